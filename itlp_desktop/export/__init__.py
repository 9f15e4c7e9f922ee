"""A result as files: GeoPackage, shapefiles, a workbook and CSV. Nothing here needs Qt."""

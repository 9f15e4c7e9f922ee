"""The file extensions that can be read. Kept apart from the readers, which are slow to load."""

FORMATS = {
    ".shp": "shapefile",
    ".dbf": "shapefile",
    ".gpkg": "geopackage",
    ".geojson": "geojson",
    ".json": "geojson",
    ".topojson": "geojson",
    ".kml": "kml",
    ".csv": "delimited",
    ".tsv": "delimited",
    ".tab": "delimited",
    ".txt": "delimited",
    ".xlsx": "workbook",
    ".xlsm": "workbook",
    ".xls": "workbook",
    ".ods": "workbook",
    ".omx": "omx",
}
ZIPS = (".zip", ".kmz")

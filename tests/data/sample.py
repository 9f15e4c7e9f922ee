"""Three zones and two sites, and the means to write them in every format."""

import struct
import zipfile
from xml.sax.saxutils import escape

import numpy as np
import pyogrio
import pytest
import shapely
import xlsxwriter

from itlp_desktop.data.importer import import_dataset
from itlp_desktop.data.questions import QuestionError
from itlp_desktop.data.request import ImportRequest

ZONE_IDS = ["1001", "1002", "1003"]
ZONE_NAMES = ["Liège", "Gent", "Köln"]
ZONE_POINTS = [(5.5, 50.5), (3.75, 51.0), (7.0, 51.25)]
SITE_POINTS = [(5.625, 50.75), (4.25, 51.125)]
ZONES = """id,name,lon,lat,population
1001,Liège,5.5,50.5,200
1002,Gent,3.75,51,300
1003,Köln,7,51.25,1000
"""
SITES = "id,name,lon,lat\nA,Trilogiport,5.625,50.75\nB,Dock,4.25,51.125\n"
DEMAND = "origin,destination,quantity\n1001,1002,1200.5\n1002,1001,35926\n1003,1001,850\n"
DEMAND_ROWS = [
    ["From", "To", "Tonnes"],
    [1001, 1002, 1200.5],
    [1002, 1001, 35926],
    [1003, 1001, 850],
]
MATRIX_ROWS = [["", 1003, 1001, 1002], [1002, 0, 35926, 0], [1001, 0, 0, 1200.5], [1003, 0, 850, 0]]
FLOWS = {("1001", "1002"): 1200.5, ("1002", "1001"): 35926, ("1003", "1001"): 850}


class Sample:
    """Imports the clean files, with any of them replaced by a path or by the content of a CSV."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def request(self, answers=None, **settings):
        options = {k: settings.pop(k) for k in ImportRequest.__dataclass_fields__ if k in settings}
        files = {
            role.replace("_", "-"): self.write(f"{role}.csv", given)
            if isinstance(given, str | bytes)
            else given
            for role, given in (
                {"zones": ZONES, "sites": SITES, "demand": DEMAND} | settings
            ).items()
            if given is not None
        }
        return ImportRequest(files, answers or {}, **options)

    def load(self, answers=None, **settings):
        return import_dataset(self.request(answers, **settings)).dataset

    def question(self, answers=None, **settings):
        with pytest.raises(QuestionError) as asked:
            self.load(answers, **settings)
        return asked.value


def flows(dataset):
    ids, quantity = dataset.zones.ids, dataset.demand.quantity
    return {(ids[i], ids[j]): quantity[i, j] for i, j in np.argwhere(quantity)}


def notes(dataset):
    return "\n".join(dataset.notes)


def write_layer(path, shapes, crs="EPSG:4326", layer=None, encoding=None, **columns):
    """Through GDAL. Without columns, the layer gets the ids and names of the zones."""
    columns = columns or {"id": ZONE_IDS, "name": ZONE_NAMES}
    kinds = {shape.geom_type for shape in shapes if shape is not None}
    kind = kinds.pop() if len(kinds) == 1 else "Unknown"
    pyogrio.raw.write(
        path,
        shapely.to_wkb(np.array(shapes, dtype=object)),
        [np.array(v, dtype=object if isinstance(v[0], str) else None) for v in columns.values()],
        list(columns),
        layer=layer,
        geometry_type=f"{kind} Z" if shapely.has_z(shapes).any() else kind,
        crs=crs,
        encoding=encoding,
        driver={".kml": "LIBKML"}.get(path.suffix),
    )
    return path


def zone_points():
    return list(shapely.points(ZONE_POINTS))


def zone_squares():
    return [shapely.box(x - 0.25, y - 0.25, x + 0.25, y + 0.25) for x, y in ZONE_POINTS]


def write_xlsx(path, corner=(0, 0), **sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows, corner[0]):
                for j, cell in enumerate(row, corner[1]):
                    if cell == "#N/A":
                        sheet.write_formula(i, j, "=NA()", None, cell)
                    else:
                        sheet.write(i, j, cell)
    return path


def write_ods(path, rows, row_attributes="", cell_attributes=""):
    def cell(value):
        if value == "#N/A":
            kind = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
        elif isinstance(value, str):
            kind = 'office:value-type="string"'
        else:
            kind = f'office:value-type="float" office:value="{value}"'
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f"<table:table-cell {cell_attributes} {kind}>{text}</table:table-cell>"

    body = "".join(
        f"<table:table-row {row_attributes}>{''.join(map(cell, row))}</table:table-row>"
        for row in rows
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            "<office:document-content><office:body><office:spreadsheet>"
            '<table:table table:name="OD">'
            f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return path


def write_dbf(path, rows, deleted=()):
    """Every field is declared numeric, whatever it holds."""
    names, *records = rows
    width = 12
    sizes = (len(records), 33 + 32 * len(names), 1 + width * len(names))
    with path.open("wb") as file:
        file.write(struct.pack("<B3xIHH20x", 3, *sizes))
        file.writelines(struct.pack("11sc4xB15x", name.encode(), b"N", width) for name in names)
        file.write(b"\r")
        for position, record in enumerate(records):
            flag = "*" if position in deleted else " "
            file.write((flag + "".join(f"{cell:>{width}}" for cell in record)).encode())
    return path


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path

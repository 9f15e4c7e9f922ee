"""KML placemarks. Network links, styles and overlays are ignored."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLParser

import shapely

from itlp_desktop.data.formats.features import Feature, table_from_features
from itlp_desktop.data.formats.text import read_text
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table

_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"']([\w-]+)")
_SPACED_COMMA = re.compile(r"\s*,\s*")
# None at all, or as GDAL and Google Earth generate them.
_MADE_UP_ID = re.compile(r"|\D.*\.\d+|[0-9A-F]{20}")
_CHUNK = 200_000


def read_kml(reading: Reading, path: Path) -> Table:
    with path.open("rb") as file:
        declared = _DECLARED_ENCODING.search(file.read(200))
    text = read_text(reading, path, declared[1].decode() if declared else None).lstrip()
    if "<!ENTITY" in text:
        raise reading.error("it defines XML entities, which KML does not use. Export it again.")
    parser = XMLParser()
    try:
        for start in range(0, len(text), _CHUNK):
            reading.check_cancel()
            parser.feed(text[start : start + _CHUNK])
        root = parser.close()
    except ParseError as error:
        raise reading.error(f"this is not valid KML ({error}). Export it again.") from error
    return table_from_features(reading, _placemarks(reading, root), "EPSG:4326")


def _placemarks(reading: Reading, root: Element) -> Iterator[Feature]:
    folders = {
        placemark: folder.findtext("{*}name")
        for folder in root.iterfind(".//{*}Folder")
        for placemark in folder.iterfind("{*}Placemark")
    }
    several_folders = len(set(folders.values())) > 1
    if several_folders:
        reading.note('all its folders are read. Filter on the column "folder" to keep only some.')
    for number, placemark in enumerate(root.iterfind(".//{*}Placemark"), 1):
        attributes = {
            "name": placemark.findtext("{*}name"),
            "description": placemark.findtext("{*}description"),
            "folder": folders.get(placemark) if several_folders else None,
            "id": None if _MADE_UP_ID.fullmatch(own_id := placemark.get("id", "")) else own_id,
        }
        for data in placemark.iterfind("{*}ExtendedData//*[@name]"):
            attributes[data.attrib["name"]] = data.findtext("{*}value", data.text or "")
        try:
            shape = _shape(placemark)
        except (ValueError, IndexError, shapely.errors.ShapelyError) as error:
            raise reading.error(
                f"placemark {number} has unreadable coordinates. Repair or delete it."
            ) from error
        yield {name: value for name, value in attributes.items() if value is not None}, shape


def _shape(placemark: Element) -> Any:
    parts = [shapely.Point(_points(e)[0]) for e in placemark.iterfind(".//{*}Point")]
    parts += [shapely.LineString(_points(e)) for e in placemark.iterfind(".//{*}LineString")]
    for polygon in placemark.iterfind(".//{*}Polygon"):
        shells = [_points(e) for e in polygon.iterfind("{*}outerBoundaryIs")]
        holes = [_points(e) for e in polygon.iterfind("{*}innerBoundaryIs/{*}LinearRing")]
        parts.append(shapely.Polygon(shells[0], holes))
    return shapely.GeometryCollection(parts) if len(parts) > 1 else next(iter(parts), None)


def _points(element: Element) -> list[tuple[float, float]]:
    text = _SPACED_COMMA.sub(",", element.findtext(".//{*}coordinates", ""))
    return [(float(lon), float(lat)) for lon, lat, *_ in (p.split(",") for p in text.split())]

"""Derive resources/basemap.npz from the Natural Earth outlines in the npm package world-atlas.

npm pack world-atlas@2.0.2
python tools/make_basemap.py world-atlas-2.0.2.tgz
"""

import argparse
import json
import tarfile
from collections import defaultdict
from pathlib import Path

import numpy as np
import pyproj
import shapely

TARGET = Path(__file__).resolve().parents[1] / "resources" / "basemap.npz"
SMALLEST_NAMED_KM = 15
"""A country is named only if a circle of this radius fits inside it."""


def polygons(geometry: dict) -> list[list[list[int]]]:
    """Each polygon is a list of rings, and each ring a list of arc numbers."""
    return geometry["arcs"] if geometry["type"] == "MultiPolygon" else [geometry["arcs"]]


def join(arcs: list[np.ndarray], ring: list[int]) -> np.ndarray:
    """TopoJSON writes ~n for arc n reversed, and repeats the point where two arcs meet."""
    pieces = [arcs[number] if number >= 0 else arcs[~number][::-1] for number in ring]
    return np.concatenate([pieces[0], *(piece[1:] for piece in pieces[1:])])


def border_arcs(countries: list[dict]) -> list[int]:
    owners = defaultdict(set)
    for position, country in enumerate(countries):
        for polygon in polygons(country):
            for ring in polygon:
                for number in ring:
                    owners[max(number, ~number)].add(position)
    return sorted(number for number, shared in owners.items() if len(shared) > 1)


def name_place(outlines: list[np.ndarray]) -> tuple[float, float, float]:
    """Longitude, latitude and radius in km of the largest circle inside a country's mainland."""
    geod = pyproj.Geod(ellps="WGS84")
    mainland = max(outlines, key=lambda ring: abs(geod.polygon_area_perimeter(*ring.T)[0]))
    lon, lat = np.unwrap(mainland[:, 0], period=360).mean(), mainland[:, 1].mean()
    local = pyproj.Proj(proj="laea", lon_0=lon, lat_0=lat, ellps="WGS84", units="km")
    shape = shapely.Polygon(np.column_stack(local(*mainland.T))).buffer(0)
    if shape.is_empty:
        return lon, lat, 0.0
    radius = shapely.maximum_inscribed_circle(shape, 1)
    return (*local(*radius.coords[0], inverse=True), radius.length)


def pack(name: str, lines: list[np.ndarray]) -> dict[str, np.ndarray]:
    """Steps between neighbouring grid points are small numbers, which compress well."""
    steps = np.diff(np.concatenate(lines), axis=0, prepend=0)
    return {
        f"{name}_steps": np.ascontiguousarray(steps.T, np.int32),
        f"{name}_sizes": np.array([len(line) for line in lines], np.int32),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("package", type=Path, help="the world-atlas .tgz file")
    with tarfile.open(parser.parse_args().package) as package:
        world = json.load(package.extractfile("package/countries-10m.json"))

    arcs = [np.cumsum(arc, axis=0) for arc in world["arcs"]]
    scale, origin = (np.array(world["transform"][key]) for key in ("scale", "translate"))
    countries = world["objects"]["countries"]["geometries"]
    land = [
        join(arcs, ring)
        for geometry in world["objects"]["land"]["geometries"]
        for polygon in polygons(geometry)
        for ring in polygon
    ]
    places = {
        country["properties"]["name"]: name_place(
            [join(arcs, polygon[0]) * scale + origin for polygon in polygons(country)]
        )
        for country in countries
    }
    named = sorted(
        (name for name, place in places.items() if place[2] >= SMALLEST_NAMED_KM),
        key=lambda name: -places[name][2],
    )
    np.savez_compressed(
        TARGET,
        scale=scale,
        origin=origin,
        **pack("land", land),
        **pack("border", [arcs[number] for number in border_arcs(countries)]),
        country_names=np.array(named),
        country_places=np.array([places[name] for name in named], np.float32),
    )
    print(f"{TARGET.name}: {TARGET.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()

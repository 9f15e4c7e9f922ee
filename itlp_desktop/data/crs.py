"""From a layer's own coordinates to WGS 84, with checks for a wrong CRS and swapped axes."""

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from itlp_desktop.data.dataset import Floats, Geometries
from itlp_desktop.data.places import in_batches
from itlp_desktop.data.reading import Reading, examples, quoted
from itlp_desktop.data.table import Mask, Table

WGS84 = "EPSG:4326"
_COMMON = {
    WGS84: "EPSG:4326  WGS 84 longitude and latitude",
    "EPSG:3035": "EPSG:3035  ETRS89 LAEA Europe",
    "EPSG:3857": "EPSG:3857  Web Mercator",
    "EPSG:31370": "EPSG:31370  Belgian Lambert 72",
    "EPSG:2154": "EPSG:2154  French Lambert-93",
    "EPSG:28992": "EPSG:28992  Dutch RD New",
    "EPSG:25832": "EPSG:25832  ETRS89 UTM zone 32N",
    "EPSG:27700": "EPSG:27700  British National Grid",
}
_EARTH_RADIUS_KM = 6371.0
_SAMPLE = 600
_NEAR_KM = 200.0
_FAR_KM = 500.0
_OUT_OF_TOWN_KM = 30.0


def to_wgs84(reading: Reading, table: Table, zones: Floats | None = None) -> Geometries:
    """The table's shapes, checked against the (longitude, latitude) of the zones if given.

    In a distribution study, the customers take the place of the zones.
    """
    assert table.shapes is not None
    bounds = shapely.bounds(table.shapes)
    corners = bounds.reshape(-1, 2)
    swapped = _axes_answer(reading, corners)
    order = [1, 0] if swapped else [0, 1]
    crs = _choose_crs(reading, table.crs, corners[:, order])
    try:
        transformer = Transformer.from_crs(crs, WGS84, always_xy=True)
    except ProjError as error:
        raise reading.error(f"{crs.name} cannot be converted to WGS 84. Choose another.") from error

    def project(xy: Floats) -> Floats:
        lon, lat = transformer.transform(xy[:, order[0]], xy[:, order[1]])
        return np.column_stack([np.where(lon > 180.001, lon - 360, lon), lat])

    inside = (np.abs(project(corners)) <= (180.001, 90.001)).reshape(-1, 4)
    lost = inside.sum(axis=1) < 4
    if lost.any():
        raise reading.error(
            f"in {crs.name}, these lie outside the world: {examples(lost, table.place)}. "
            "Correct their coordinates or the coordinate system."
        )
    if zones is not None:
        centres = ((bounds[:, :2] + bounds[:, 2:]) / 2)[:: max(1, len(bounds) // (5 * _SAMPLE))]
        _check_near(reading, project(centres), project(centres[:, ::-1]), zones, crs)
    return in_batches(reading, table.shapes, lambda batch: shapely.transform(batch, project))


def _parse(text: str | None) -> CRS | None:
    try:
        crs = CRS.from_user_input(text.strip()) if text else None
    except ProjError:
        return None
    return crs if crs and (crs.is_geographic or crs.is_projected) else None


def _fits_degrees(xy: Floats) -> bool:
    lon, lat = xy.T
    return bool(lon.min() >= -180.001 and lon.max() <= 360 and np.abs(lat).max() <= 90.001)


def _axes_answer(reading: Reading, corners: Floats) -> bool:
    answers, base = reading.request.answers, reading.base_role
    if reading.role == base and f"swap-{base}" in answers.values():
        reading.note("swapped its two axes.")
        return True
    only_fits_swapped = not _fits_degrees(corners) and _fits_degrees(corners[:, ::-1])
    stated = reading.answer("crs") or reading.request.crs
    doubtful = only_fits_swapped and not ((crs := _parse(stated)) and crs.is_projected)
    if reading.answer("axes") is None and not doubtful:
        return False
    question = (
        f"its latitudes reach {np.abs(corners[:, 1]).max():g}, so longitude and latitude seem to "
        "be swapped."
    )
    return _decide_axes(reading, question) == "swap"


def _decide_axes(reading: Reading, question: str) -> str:
    choices = {"swap": "Swap the axes of this layer"}
    if reading.role != (base := reading.base_role):
        choices[f"swap-{base}"] = f"Swap the axes of the {base}"
    choices["keep"] = "Keep them as they are"
    chosen = reading.decide("axes", "Axes", choices, question=question)
    if chosen == "swap":
        reading.note("swapped its two axes.")
    return chosen


def _choose_crs(reading: Reading, stated: str | None, corners: Floats) -> CRS:
    own, general = _parse(stated), _parse(reading.request.crs)
    in_degrees = _fits_degrees(corners)
    if not any(crs and crs.is_projected for crs in (own, general)):
        # A few mistyped coordinates are no reason to doubt the rest; they are named later.
        in_degrees |= bool((np.abs(corners) <= (180, 90)).all(axis=1).mean() > 0.6)
    if reading.request.crs and general is None:
        raise reading.error(
            f"{quoted(reading.request.crs)} is not a known coordinate system. "
            "Give a code such as EPSG:31370."
        )
    x, y = corners[np.abs(corners).sum(axis=1).argmax()]
    question = (
        f"its coordinates, such as {x:.7g}, {y:.7g}, "
        + (f"do not fit the stated {own.name}" if own else "are not degrees and it states no CRS")
        + ". Which coordinate system is it in?"
    )
    guess = next((c for c in (own, general) if c and c.is_geographic == in_degrees), None)
    if guess is None and own is None and in_degrees:
        guess = CRS(WGS84)
        if reading.answer("crs") is None:
            reading.note(f"no coordinate system is stated; it fits degrees, so {WGS84} is taken.")
    elif own and general and guess is own and not own.equals(general, ignore_axis_order=True):
        reading.note(f"its own coordinate system, {own.name}, is used rather than {general.name}.")
    choices, code = dict(_COMMON), None
    if guess is not None:
        code = guess.srs if len(guess.srs) < 20 else guess.name
        choices.setdefault(code, guess.name if code == guess.name else f"{code}  {guess.name}")
    chosen = reading.decide(
        "crs",
        "Coordinate system",
        choices,
        guess=code,
        question=question,
        accept=lambda text: _parse(text) is not None,
    )
    return guess if guess is not None and chosen == code else CRS.from_user_input(chosen.strip())


def _check_near(reading: Reading, points: Floats, swapped: Floats, zones: Floats, crs: CRS) -> None:
    apart, apart_if_swapped = _gap_km(points, zones), _gap_km(swapped, zones)
    base = reading.base_role
    lies = f"it lies about {apart:,.0f} km from the {base}"
    if apart > 20 and apart_if_swapped < apart / 4:
        _decide_axes(
            reading,
            f"{lies}, but among them with its two axes swapped. Which layer has them the wrong "
            "way round?",
        )
    elif apart > max(_NEAR_KM, _extent_km(zones) / 2):
        reading.decide(
            "far",
            f"Far from the {base}",
            {"keep": "It is in the right place"},
            question=f"read as {crs.name}, {lies}. Check that it is the right file, and correct "
            "the coordinate system of either layer.",
            other=f"the same for {base}.crs",
        )
        reading.note(f"{lies}.")
    elif base == "customers" and apart > max(_OUT_OF_TOWN_KM, _extent_km(zones) / 2):
        reading.note(f"{lies}. Check that it is the right file.")


def _gap_km(points: Floats, zones: Floats) -> float:
    """The typical distance between two layers; small also where one covers much more ground."""
    points = points[(np.abs(points) <= (360, 90)).all(axis=1)]
    if not len(points):
        return np.inf
    between = _rough_km(points, _sample(zones))
    return float(min(np.median(between.min(axis=0)), np.median(between.min(axis=1))))


def far_off(points: Floats, zones: Floats) -> Mask:
    """The points that lie well outside the area of the zones."""
    nearest = _rough_km(points, _sample(zones)).min(axis=1)
    return nearest > max(_FAR_KM, _extent_km(zones) / 2)


def outlying(points: Floats, customers: Floats) -> Mask:
    """The points far outside the area where most customers are, as badly geocoded ones lie."""
    sample = _sample(customers)
    between = _rough_km(sample, sample)
    middle = int(between.sum(axis=1).argmin())
    reach = max(_OUT_OF_TOWN_KM, 5 * float(np.quantile(between[middle], 0.75, method="lower")))
    return _rough_km(points, sample[[middle]])[:, 0] > reach


def nearest_km(point: Floats, others: Floats) -> float:
    return float(_rough_km(point[np.newaxis], others).min())


def same_spot(first: Floats, second: Floats, within: float = 1e-5) -> Mask:
    """Whether points agree to so many degrees; by default to about a metre."""
    return np.asarray(np.abs(first - second).max(axis=-1) <= within)


def _sample(points: Floats) -> Floats:
    return points[:: max(1, len(points) // _SAMPLE)]


def _extent_km(points: Floats) -> float:
    return float(_rough_km(_sample(points), _sample(points)).max())


def _rough_km(first: Floats, second: Floats) -> Floats:
    """(first, second) distances on a sphere: good enough to tell near from far."""

    def unit_vectors(lonlat: Floats) -> Floats:
        lon, lat = np.radians(lonlat).T
        return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])

    cosines = np.einsum("ik,jk->ij", unit_vectors(first), unit_vectors(second))
    return _EARTH_RADIUS_KM * np.arccos(np.clip(cosines, -1, 1))

"""How large an input may be. Each limit is checked before the memory is taken."""

from itlp_desktop.errors import InputError

FILE_BYTES = 1_000_000_000
"""A shapefile part or GeoPackage, and the unpacked contents of a zip or workbook."""
TEXT_BYTES = 500_000_000
"""CSV, GeoJSON, TopoJSON and KML, which take many times their size in memory."""
ZIP_MEMBERS = 10_000
ROWS = 5_000_000
COLUMNS = 16_384
CELLS = 30_000_000
ZONES = 5_000
"""Zones with flows: demand and distances are square matrices."""
SITES = 5_000
CUSTOMERS = 3_000
DEPOTS = 300
"""This and the limit on customers are those of the distribution solver."""


def check_count(file: str, count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(
            f"{file} has more than {limit:,} {things}, which is the limit. "
            "Cut it down to the study area, or merge its detail."
        )


def check_bytes(file: str, size: int, limit: int) -> None:
    check_count(file, -(-size // 1_000_000), limit // 1_000_000, "MB of data")


def check_table(file: str, rows: int, columns: int) -> None:
    check_count(file, rows, ROWS, "rows")
    check_count(file, columns, COLUMNS, "columns")
    check_count(file, rows * columns, CELLS, "cells")

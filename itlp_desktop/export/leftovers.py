"""Files that belong to an earlier export, and would mislead beside the one that replaces it."""

from pathlib import Path

_INDEXES = {".shp": (".qix", ".sbn", ".sbx"), ".gpkg": (".gpkg-wal", ".gpkg-shm")}
"""What GIS programs leave beside a file, and would wrongly apply to its successor."""
_PARTS = {".csv": (), ".shp": (".shx", ".dbf", ".prj", ".cpg", *_INDEXES[".shp"])}
_TRUNK_TABLES = ("central_depot", "trunk_tours", "trunk_stops")


def outdated_by(target: Path) -> list[Path]:
    """The existing files that go when this one is written, itself included."""
    indexes = [target.with_suffix(suffix) for suffix in _INDEXES.get(target.suffix, ())]
    return [file for file in (target, *indexes, *_trunk_files(target)) if file.exists()]


def _trunk_files(target: Path) -> list[Path]:
    """Those of a two-echelon plan go with its customers, as the next plan may have one echelon."""
    name, _, table = target.stem.rpartition("_")
    if table != "customers" or target.suffix not in _PARTS:
        return []
    # Without trunk tours beside it, a file of a central depot is the user's own.
    if not (target.exists() and target.with_stem(f"{name}_trunk_tours").exists()):
        return []
    suffixes = (target.suffix, *_PARTS[target.suffix])
    return [target.with_name(f"{name}_{each}{x}") for each in _TRUNK_TABLES for x in suffixes]

"""What goes into the bundle, and what is left out."""

import re
import runpy
import sys
import tomllib
from importlib import metadata
from pathlib import Path, PurePath

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[1]
VERSION: str = runpy.run_path(str(ROOT / "itlp_desktop" / "__init__.py"))["__version__"]
NOTICES = "THIRD-PARTY-LICENSE-NOTICES.txt"
MAC_APP = "ITLP Desktop.app"

Entry = tuple[str, str, str]
"""As PyInstaller lists a file: its name in the bundle, its source, and its kind."""

_PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
_UNUSED_PARTS = {
    "PySide6": "QtDBus QtNetwork QtPrintSupport QtQml QtQuick QtSvgWidgets QtTest QtUiTools",
    "scipy": "cluster datasets fft integrate interpolate io ndimage odr optimize signal stats",
    "numba": "cuda tests testing np.ufunc.omppool np.ufunc.tbbpool",
    "pyogrio": "tests",
    "pyqtgraph": "examples jupyter opengl",
}
# readline is under the GPL, and nothing here reads from a terminal.
_UNUSED_STANDARD_MODULES = ["curses", "pydoc_data", "readline", "test", "tkinter"]
_UNUSED_FILES = re.compile(
    r"PySide6/(Qt/)?translations/|opengl32sw\.dll|pyqtgraph/icons/peegee/"
    r"|(pyproj|pyogrio|shapely)/.*\.(pyi|pyx|pxd|pxi|h|cmake)$"
)


def own_modules() -> list[str]:
    """All of them, since some are imported by name."""
    files = [path for name in ("solver", "itlp_desktop") for path in (ROOT / name).rglob("*.py")]
    modules = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in files)
    return sorted(name.removesuffix(".__init__") for name in modules if "__main__" not in name)


def own_files() -> list[tuple[str, str]]:
    """Each source and its folder in the bundle, which is where the wheel has it."""
    shipped = _PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    return [
        (str(ROOT / source), target if (ROOT / source).is_dir() else str(PurePath(target).parent))
        for source, target in shipped.items()
    ]


def unwanted_modules() -> list[str]:
    """Libraries try to import pandas and much else. What the product does not require stays out."""
    required = _required(_PROJECT["project"]["dependencies"]) | {_PROJECT["project"]["name"]}
    strangers = [
        module
        for module, owners in metadata.packages_distributions().items()
        if required.isdisjoint(map(canonicalize_name, owners))
        and module not in sys.stdlib_module_names
    ]
    parts = [f"{name}.{part}" for name, names in _UNUSED_PARTS.items() for part in names.split()]
    return [*strangers, *parts, *_UNUSED_STANDARD_MODULES]


def trimmed(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if not _is_unused(*entry)]


def _is_unused(name: str, source: str, kind: str) -> bool:
    # Wheels find their libraries without these links, which a careless copy turns into duplicates.
    is_shortcut = sys.platform == "linux" and kind == "SYMLINK" and "/" not in name
    return (is_shortcut and "/" in source) or bool(_UNUSED_FILES.search(PurePath(name).as_posix()))


def _required(requirements: list[str]) -> set[str]:
    """The names of these distributions, and of all that they require in turn."""
    names: set[str] = set()
    pending = list(requirements)
    while pending:
        requirement = Requirement(pending.pop())
        name = canonicalize_name(requirement.name)
        applies = requirement.marker is None or requirement.marker.evaluate({"extra": ""})
        if applies and name not in names:
            names.add(name)
            pending += metadata.requires(name) or []
    return names

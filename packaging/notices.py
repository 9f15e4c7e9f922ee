"""The licence notices of exactly what a build has collected."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path

from packaging.utils import canonicalize_name

from contents import ROOT, VERSION, Entry

_TEXTS = ROOT / "packaging" / "licences"
_LICENCE_FILE = re.compile(r"licen[sc]e|copying|notice|authors", re.IGNORECASE)
_COMMON_LICENCE = re.compile(r"/usr/share/common-licenses/[\w.+-]*\w")
_RULE = "=" * 79
_PREFACE = f"""\
ITLP Desktop {VERSION}: third-party licence notices

This application holds the software listed below, each part under its own licence. Qt, Qt for
Python and the other parts under the GNU LGPL are unmodified and in shared libraries, which you
may replace with your own builds, and reverse-engineer to debug such changes. Their source is at
the addresses given, or in the source package of the system's distribution.
"""


@dataclass
class Part:
    title: str
    remarks: list[str] = field(default_factory=list)
    texts: list[Path] = field(default_factory=list)


def write(target: Path, entries: Iterable[Entry]) -> None:
    entries = list(entries)
    owners = _owners()
    # Namespace packages have no source.
    sources = {_normal(source): kind for _, source, kind in entries if source}
    wheels = {owners[source].name: owners[source] for source in sources if source in owners}
    wheels.pop("itlp-desktop", None)
    libraries = [Path(x) for x, kind in sources.items() if kind == "BINARY" and x not in owners]
    parts = [
        _python(),
        *(_wheel(wheels[name]) for name in sorted(wheels, key=str.lower)),
        *_system_parts(libraries),
    ]
    target.write_text(as_text(parts), encoding="utf-8")


def as_text(parts: list[Part]) -> str:
    """A text that several parts share is given once."""
    lines = [_PREFACE, *(f"  {part.title}" for part in parts)]
    first_seen: dict[str, str] = {}
    for part in parts:
        if not part.texts:
            print(f"Warning: no licence text was found for {part.title}.", file=sys.stderr)
        lines += ["", _RULE, part.title, _RULE, *part.remarks]
        for path in dict.fromkeys(part.texts):
            text = path.read_text(encoding="utf-8", errors="replace").strip("\n")
            lines += ["", f"--- {path.name} ---", "", first_seen.get(text, text)]
            first_seen.setdefault(text, f"Given above, as {path.name} of {part.title}.")
    return "\n".join(lines) + "\n"


def _normal(path: object) -> str:
    return os.path.normcase(os.path.realpath(str(path)))


def _owners() -> dict[str, metadata.Distribution]:
    """The wheel of each installed file."""
    owners = {}
    for wheel in metadata.distributions():
        home = _normal(wheel.locate_file(""))
        for file in wheel.files or ():
            owners[os.path.normcase(Path(home, file))] = wheel
    return owners


def _python() -> Part:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    texts = [path for folder in folders for path in Path(folder).glob("LICENSE.txt")]
    title = f"Python {platform.python_version()}"
    return _with_embedded("python", Part(title, ["https://www.python.org"], texts))


def _wheel(wheel: metadata.Distribution) -> Part:
    part = Part(f"{wheel.name} {wheel.version}", [f"https://pypi.org/project/{wheel.name}"])
    for file in wheel.files or ():
        path = Path(str(file.locate()))
        is_text = file.suffix not in (".py", ".pyc") and _LICENCE_FILE.search(file.name)
        if is_text or (file.parts[0].endswith(".dist-info") and "licenses" in file.parts):
            part.texts.append(path)
        elif "sboms" in file.parts and file.suffix == ".json":
            part.remarks += _rust_crates(path)
    return _with_embedded(canonicalize_name(wheel.name), part)


def _rust_crates(bill_of_materials: Path) -> Iterator[str]:
    for crate in json.loads(bill_of_materials.read_bytes()).get("components", ()):
        if crate.get("purl", "").startswith("pkg:cargo/"):
            terms = " ".join(licence.get("expression", "") for licence in crate.get("licenses", ()))
            authors = re.sub(r" <.*?>", "", crate.get("author", "its authors"))
            yield f"Holds {crate['name']} {crate['version']} ({terms}), by {authors}"


def _with_embedded(name: str, part: Part) -> Part:
    """Adds what the part holds but has no text for."""
    listed = tomllib.loads((_TEXTS / "embedded.toml").read_text(encoding="utf-8"))
    for library, facts in listed["libraries"].items():
        if name in facts["in"]:
            terms = f" ({', '.join(facts['texts'])})" if facts["texts"] else ""
            part.remarks.append(f"Holds {library}{terms}. {facts['credit']}")
            part.texts += [_TEXTS / f"{text}.txt" for text in facts["texts"]]
    return part


def _system_parts(libraries: list[Path]) -> Iterator[Part]:
    packages = _debian_packages(libraries)
    for package in sorted(set(packages.values())):
        names = sorted(path.name for path, owner in packages.items() if owner == package)
        title = _ask_dpkg("--show", "--showformat=${Package} ${Version}", package)
        texts = list(Path("/usr/share/doc", package.partition(":")[0]).glob("copyright"))
        cited = _COMMON_LICENCE.findall("".join(x.read_text("utf-8", "replace") for x in texts))
        texts += filter(Path.is_file, map(Path, sorted(set(cited))))
        yield Part(title, [f"From the system that made this build: {', '.join(names)}"], texts)
    for path in libraries:
        if path not in packages and not path.is_relative_to(_normal(sys.base_prefix)):
            yield Part(path.name, ["From the system that made this build."])


def _debian_packages(libraries: list[Path]) -> dict[Path, str]:
    if not (libraries and shutil.which("dpkg-query")):
        return {}
    # By name, because a package may know a file as /lib/x where it is really /usr/lib/x.
    found = _ask_dpkg("--search", *(f"*/{path.name}" for path in libraries))
    owners = {
        Path(file).resolve(): package
        for package, file in re.findall(r"^(\S+): (/.*)$", found, re.MULTILINE)
    }
    return {path: owners[path] for path in libraries if path in owners}


def _ask_dpkg(*arguments: str) -> str:
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True).stdout

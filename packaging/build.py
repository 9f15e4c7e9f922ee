"""Builds the application that needs no Python: DIR/itlp, an archive of it, and licence notices."""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from importlib.util import find_spec
from pathlib import Path

_HERE = Path(__file__).resolve().parent
_ARCHIVE_LEVEL = 1
"""The higher levels take much longer, and save little."""

if find_spec("PyInstaller") is None:
    sys.exit(f'The build needs more packages. Add them with: pip install "{_HERE.parent}[package]"')

import icons  # noqa: E402
from contents import MAC_APP, NOTICES, ROOT, VERSION  # noqa: E402


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("dist"), metavar="DIR")
    out = parser.parse_args().out.resolve()
    try:
        build(out)
    except OSError as error:
        sys.exit(f"Cannot build in {out}: {error}")
    except subprocess.CalledProcessError as error:
        sys.exit(f"The build failed, for the reason above. It ran: {' '.join(error.cmd)}")


def build(out: Path) -> None:
    """An earlier build stays whole until the new one is complete."""
    check_replaceable(out / "itlp")
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".itlp-build-", dir=out) as name:
        scratch = Path(name)
        made = scratch / "made"
        print("Collecting the application. This takes a minute or two.", flush=True)
        _freeze(scratch, made)
        _finish(made / "itlp")
        shutil.copy(made / "itlp" / NOTICES, made)
        print("Writing the archive.", flush=True)
        archive = _archive(made / (MAC_APP if sys.platform == "darwin" else "itlp"))
        move_in(made / "itlp", out / "itlp")
        move_in(made, out)
    print(f"Built {out / 'itlp'} and {out / archive.name}")


def check_replaceable(folder: Path) -> None:
    is_free = not folder.exists() or (folder.is_dir() and not any(folder.iterdir()))
    if not (is_free or (folder / NOTICES).is_file()):
        sys.exit(f"{folder} is not an earlier build, so it is left alone. Name another --out.")


def move_in(new: Path, folder: Path) -> None:
    """What `new` holds replaces its namesakes in `folder`. Everything else there is kept."""
    folder.mkdir(exist_ok=True)
    for path in sorted(new.iterdir()):
        target = folder / path.name
        if path.is_dir() and target.is_dir():
            shutil.rmtree(target)
        path.replace(target)
    new.rmdir()


def _freeze(scratch: Path, made: Path) -> None:
    command = [sys.executable, "-m", "PyInstaller", "--log-level=WARN", str(_HERE / "itlp.spec")]
    command += [f"--distpath={made}", f"--workpath={scratch / 'work'}"]
    settings = {
        "PYTHONPATH": os.pathsep.join([str(ROOT), str(_HERE)]),
        "PYINSTALLER_CONFIG_DIR": str(scratch / "cache"),
    }
    subprocess.run(command, cwd=scratch, env=os.environ | settings, check=True)


def _finish(bundle: Path) -> None:
    inner = bundle / "_internal"
    shutil.copy(inner / "itlp_desktop" / NOTICES, bundle)
    shutil.copy(ROOT / "LICENSE", bundle / "LICENSE.txt")
    if sys.platform != "linux":
        return
    shutil.copy(_HERE / "linux" / "install.sh", bundle)
    desktop = bundle / "desktop"
    shutil.copytree(_HERE / "linux", desktop, ignore=shutil.ignore_patterns("*.sh"))
    shutil.copy(icons.SVG, desktop / "itlp-desktop.svg")
    (desktop / "itlp-desktop.png").write_bytes(icons.png(256))
    if shutil.which("strip"):
        # Only these: strip can corrupt the libraries that a wheel's maker has patched.
        patterns = ("libpython*", "lib-dynload/*.so", "libllvmlite.so")
        libraries = [str(path) for pattern in patterns for path in inner.rglob(pattern)]
        subprocess.run(["strip", "--strip-unneeded", *libraries], check=True)


def _archive(folder: Path) -> Path:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    suffix = "zip" if system == "windows" else "tar.gz"
    path = folder.with_name(f"itlp-{VERSION}-{system}-{platform.machine().lower()}.{suffix}")
    if suffix == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=_ARCHIVE_LEVEL) as zip_:
            for file in sorted(folder.rglob("*")):
                zip_.write(file, file.relative_to(folder.parent))
    else:
        with tarfile.open(path, "w:gz", compresslevel=_ARCHIVE_LEVEL) as tar:
            tar.add(folder, folder.name, filter=_without_owner)
    return path


def _without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


if __name__ == "__main__":
    main()

"""The build's parts. packaging/smoke.py checks a whole build."""

import os
import shlex
import shutil
import struct
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage, QImageReader

import build
import contents
import icons
import notices
from itlp_desktop import locations


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def read(folder):
    files = filter(lambda path: path.is_file(), folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


def test_a_new_build_replaces_the_old_and_keeps_the_users_files(tmp_path):
    old, new = tmp_path / "itlp", tmp_path / "new"
    write(old, {locations.NOTICES: "1", "_internal/gone.so": "1", "mine/plan.itlp": "mine"})
    write(new, {contents.NOTICES: "2", "_internal/new.so": "2"})
    build.check_replaceable(old)
    build.move_in(new, old)
    assert read(old) == {locations.NOTICES: "2", "_internal/new.so": "2", "mine/plan.itlp": "mine"}


@pytest.mark.parametrize("name", ["itlp", "itlp/_internal/thesis.txt"])
def test_something_else_of_the_same_name_is_left_alone(tmp_path, name):
    write(tmp_path, {name: "mine"})
    with pytest.raises(SystemExit, match="not an earlier build"):
        build.build(tmp_path)
    assert read(tmp_path) == {name: "mine"}


def test_only_what_the_product_requires_is_let_in():
    unwanted = set(contents.unwanted_modules())
    assert {"pandas", "geopandas", "distributed", "pytest", "mypy"} <= unwanted
    assert not {"numba", "llvmlite", "qtpy", "certifi", "solver", "itlp_desktop"} & unwanted


def test_the_notices_cover_what_is_collected_and_nothing_else(tmp_path):
    import PySide6.QtCore
    import shapely

    collected = [(x.__name__, x.__file__, "EXTENSION") for x in (PySide6.QtCore, shapely)]
    notices.write(tmp_path / "notices", collected)
    text = (tmp_path / "notices").read_text(encoding="utf-8")
    assert f"\nshapely {shapely.__version__}\n" in text
    assert "PYTHON SOFTWARE FOUNDATION LICENSE" in text
    assert "This version of the GNU Lesser General Public License incorporates" in text
    assert "numba" not in text


def test_the_icons_can_be_read_in_every_size(qapp, tmp_path):
    assert QImage.fromData(icons.png(64)).pixelColor(55, 50).name() == "#0b5f9e"
    for name, content, largest in (("a.ico", icons.ico(), 256), ("a.icns", icons.icns(), 1024)):
        (tmp_path / name).write_bytes(content)
        reader = QImageReader(str(tmp_path / name))
        sizes = [reader.jumpToImage(at) and reader.read().width() for at in range(6)]
        assert (len(set(sizes)), max(sizes)) == (6, largest)
    assert struct.unpack(">I", content[4:8]) == (len(content),)


@pytest.mark.skipif(sys.platform != "linux", reason="the script is for Linux")
@pytest.mark.parametrize("has_own_command", [False, True])
def test_the_menu_entry_is_installed_and_removed(tmp_path, has_own_command):
    bundle, home = tmp_path / "mes logiciels à 100%" / "itlp", tmp_path / "home"
    shutil.copytree(contents.ROOT / "packaging" / "linux", bundle / "desktop")
    write(bundle, {"itlp": "ours", "desktop/itlp-desktop.svg": "", "desktop/itlp-desktop.png": ""})
    write(home, {".local/bin/itlp": "pip's"} if has_own_command else {})
    script = shutil.copy(bundle / "desktop" / "install.sh", bundle)
    environment = {"HOME": str(home), "PATH": os.environ["PATH"]}

    subprocess.run([script], env=environment, check=True)
    entry = (home / ".local/share/applications/itlp-desktop.desktop").read_text(encoding="utf-8")
    [command] = [line[5:] for line in entry.splitlines() if line.startswith("Exec=")]
    assert shlex.split(command.replace("%%", "%")) == [str(bundle / "itlp"), "open", "%f"]
    assert (home / ".local/bin/itlp").read_text() == ("pip's" if has_own_command else "ours")

    subprocess.run([script, "--uninstall"], env=environment, check=True)
    assert [path.name for path in home.rglob("*itlp*")] == ["itlp"] * has_own_command

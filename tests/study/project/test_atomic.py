"""However a save fails, the earlier file stays whole."""

import errno
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from itlp_desktop.errors import InputError
from itlp_desktop.study.project import Project
from itlp_desktop.study.project.file import load, save
from tests.study.corridor import corridor

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and limits")
CHANGED = Project.of(corridor(handling=9))
NOBODY = 65534
PAUSE_HALF_WAY = """
import pathlib, sys
from itlp_desktop.study.project import container, file

def pause(writer, document):
    writer._archive.fp.flush()
    print("half-way", flush=True)
    sys.stdin.read()

container.Writer.finish = pause
path = pathlib.Path(sys.argv[1])
file.save(file.load(path), path)
"""


@pytest.fixture
def path():
    """Not under tmp_path, whose parents only their owner may enter."""
    with tempfile.TemporaryDirectory() as folder:
        save(Project.of(corridor()), Path(folder, "plan.itlp"))
        yield Path(folder, "plan.itlp")


@contextmanager
def without_privileges():
    """Permissions do not bind root, so a test run as root becomes an ordinary user meanwhile."""
    if os.getuid() != 0:
        yield
        return
    os.setresuid(NOBODY, NOBODY, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)


@contextmanager
def refused(path, cause):
    before = path.read_bytes()
    with pytest.raises(InputError, match=cause):
        yield
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_process_killed_during_a_save_leaves_the_earlier_file(path):
    before = path.read_bytes()
    command = [sys.executable, "-c", PAUSE_HALF_WAY, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert child.stdout.readline().strip() == b"half-way"
        child.kill()
    assert path.read_bytes() == before
    (draft,) = set(path.parent.iterdir()) - {path}
    assert draft.stat().st_size > 0

    os.utime(draft, (0, 0))
    save(CHANGED, path)
    assert load(path).current.scenario.costs.handling == 9
    assert not draft.exists()


@posix_only
def test_a_disk_that_takes_only_part_of_the_file(path):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with refused(path, "Free some space"):
        # The system itself then fails the write half-way, as it does on a full disk.
        resource.setrlimit(resource.RLIMIT_FSIZE, (path.stat().st_size // 2, limits[1]))
        try:
            save(CHANGED, path)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_full_disk_that_shows_only_on_flushing(path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with refused(path, "no space left on device. Free some space"):
        save(CHANGED, path)


@pytest.mark.skipif(sys.platform != "linux", reason="needs setresuid")
@pytest.mark.parametrize(
    ("folder_mode", "file_mode", "cause"),
    [(0o555, 0o666, "permission denied"), (0o777, 0o444, "read-only")],
)
def test_an_unwritable_folder_or_file(path, folder_mode, file_mode, cause):
    path.chmod(file_mode)
    path.parent.chmod(folder_mode)
    with refused(path, cause), without_privileges():
        save(CHANGED, path)


def test_a_folder_that_is_gone(path):
    with refused(path, "a folder that exists"):
        save(CHANGED, path.parent / "gone" / "plan.itlp")


@posix_only
def test_a_link_stays_a_link_and_permissions_are_kept(path):
    link = path.with_name("link.itlp")
    link.symlink_to(path)
    path.chmod(0o640)
    save(CHANGED, link)
    assert link.is_symlink()
    assert load(path).current.scenario.costs.handling == 9
    assert path.stat().st_mode & 0o777 == 0o640

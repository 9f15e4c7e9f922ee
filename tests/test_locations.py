import os
import sys
import tempfile

import pytest

from itlp_desktop import __version__, locations

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the folders are those of Linux")


@pytest.fixture
def temporary(monkeypatch, tmp_path):
    """The temporary folder of a user whose cache folder cannot be made."""
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file" / "cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path


def test_compiled_code_is_kept_for_each_user_and_version(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "new"))
    expected = tmp_path / "new" / "itlp-desktop" / f"compiled-{__version__}"
    assert locations.compiled_code_dir() == expected


def test_without_a_home_it_goes_to_a_private_temporary_folder(temporary):
    private = locations.compiled_code_dir().parents[1]
    assert private == temporary / f"itlp-desktop-{os.getuid()}"
    assert private.stat().st_mode & 0o777 == 0o700


def test_a_temporary_folder_that_others_can_write_to_is_not_used(temporary):
    shared = temporary / f"itlp-desktop-{os.getuid()}"
    shared.mkdir()
    shared.chmod(0o777)
    private = locations.compiled_code_dir().parents[1]
    assert private != shared
    assert private.stat().st_mode & 0o777 == 0o700

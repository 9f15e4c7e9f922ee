import errno
import gc
import os
import sys
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from itlp_desktop.errors import InputError
from itlp_desktop.export.destination import check_file, check_folder, replacing_in
from itlp_desktop.export.formats import WRITERS
from itlp_desktop.study.progress import Steps
from tests.export.reading import contents_of
from tests.export.subjects import subject_of
from tests.study.corridor import corridor


@contextmanager
def files_of_at_most(size):
    """Writes fail beyond this size, as they do on a full disk."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def export(subject, path):
    with replacing_in(path.parent) as drafts:
        WRITERS[path.suffix](subject, drafts / path.name, Steps())


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("share", [0.0, 0.5, 0.99])
@pytest.mark.parametrize("suffix", WRITERS)
def test_running_out_of_room_leaves_the_earlier_export(tmp_path, suffix, share):
    subject, path = subject_of(corridor()), tmp_path / f"plan{suffix}"
    export(subject, path)
    before = contents_of(tmp_path)
    room = int(share * max(map(len, before.values())))
    with pytest.raises(InputError, match=r"Cannot write .*disk"), files_of_at_most(room):
        export(subject, path)
    assert contents_of(tmp_path) == before


def test_a_workbook_that_fails_as_it_is_packed_leaves_no_zip_file_open(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    subject, unraised = subject_of(corridor()), []
    monkeypatch.setattr(zipfile.ZipFile, "write", full)
    monkeypatch.setattr(sys, "unraisablehook", lambda event: unraised.append(event.exc_type))
    with pytest.raises(InputError, match="Free some space"):
        export(subject, tmp_path / "plan.xlsx")
    gc.collect()
    assert ValueError not in unraised


def test_a_file_held_by_another_program_keeps_all_the_others_as_they_were(tmp_path, monkeypatch):
    for name in "ac":
        (tmp_path / name).write_text("old")
    move = Path.replace

    def unless_held(source, target):
        if source == tmp_path / "c":
            raise PermissionError(errno.EACCES, "Permission denied")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", unless_held)
    message = "c: permission denied. Close it if another program has it open"
    with pytest.raises(InputError, match=message), replacing_in(tmp_path) as drafts:
        for name in "abc":
            (drafts / name).write_text("new")
    assert contents_of(tmp_path) == {"a": b"old", "c": b"old"}


def test_a_new_layer_does_not_inherit_the_index_of_the_old(tmp_path):
    for name in ("plan.shp", "plan.qix", "plan.qml"):
        (tmp_path / name).write_text("old")
    with replacing_in(tmp_path) as drafts:
        (drafts / "plan.shp").write_text("new")
    assert contents_of(tmp_path) == {"plan.shp": b"new", "plan.qml": b"old"}


def test_checking_a_destination_changes_nothing(tmp_path):
    check_folder(tmp_path / "a" / "b")
    check_file(tmp_path / "a" / "plan.PDF", ".pdf", new_folder=tmp_path / "a")
    assert contents_of(tmp_path) == {}


def test_a_folder_that_may_not_be_written_to_is_refused(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(os, "mkdir", refuse)
    with pytest.raises(InputError, match=r"read-only file system\. .* choose another place"):
        check_folder(tmp_path)


def export_into(folder, names):
    with replacing_in(folder) as drafts:
        for name in names:
            (drafts / name).write_text("new")
    return {file.name: file.read_text() for file in folder.iterdir()}


def test_trunk_files_go_with_the_plan_that_they_belong_to(tmp_path):
    shapes = ["a_customers.shp", "a_trunk_tours.shp", "a_trunk_tours.dbf"]
    tables = ["a_customers.csv", "a_central_depot.csv", "a_trunk_tours.csv", "a_trunk_stops.csv"]
    export_into(tmp_path, [*shapes, *tables, "b_trunk_tours.csv"])
    assert export_into(tmp_path, tables).keys() == {*shapes, *tables, "b_trunk_tours.csv"}
    assert export_into(tmp_path, tables[:1]).keys() == {*shapes, tables[0], "b_trunk_tours.csv"}
    assert export_into(tmp_path, shapes[:1]).keys() == {shapes[0], tables[0], "b_trunk_tours.csv"}


def test_a_users_own_central_depot_stays(tmp_path):
    for name in ("a_customers.csv", "a_central_depot.csv"):
        (tmp_path / name).write_text("own")
    assert export_into(tmp_path, ["a_customers.csv"])["a_central_depot.csv"] == "own"

"""Where exports go: checked before the work, and changed only once every file is complete."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from itlp_desktop.errors import InputError
from itlp_desktop.export.leftovers import outdated_by

_DRAFTS = ".itlp-export-"
_NO_ROOM = "Free some space, or choose another disk."
_CURES = {
    errno.ENOSPC: _NO_ROOM,
    errno.EDQUOT: _NO_ROOM,
    errno.EFBIG: "Choose a disk that takes larger files.",
    errno.EACCES: "Close it if another program has it open, or choose a place you may write to.",
    errno.ENAMETOOLONG: "Choose a shorter name.",
}
_GENERAL_CURE = "Check that the disk has room and may be written to, or choose another place."


def check_folder(folder: Path) -> None:
    """Raise an InputError unless files can be put in the folder, which need not exist yet."""
    with _explained(folder):
        nearest = next(place for place in (folder, *folder.absolute().parents) if place.exists())
        if not nearest.is_dir():
            raise InputError(f"Cannot write in {folder}: {nearest} is a file. Name a folder.")
        Path(tempfile.mkdtemp(prefix=_DRAFTS, dir=nearest)).rmdir()


def check_file(path: Path, suffix: str = "", new_folder: Path | None = None) -> None:
    """Raise an InputError unless the file can be written.

    Its folder must exist, or be `new_folder`. Asking for a `suffix` keeps a slip from overwriting
    a file of another kind.
    """
    with _explained(path):
        if path.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder. Name a file.")
        if suffix and path.suffix.lower() != suffix:
            raise InputError(f"Cannot write {path}: its name must end in {suffix}.")
        is_coming = new_folder is not None and path.parent.resolve() == new_folder.resolve()
        if not (is_coming or path.parent.exists()):
            raise InputError(
                f"Cannot write {path}: there is no folder {path.parent}. Create it first."
            )
        check_folder(path.parent)
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"Cannot write {path}: it is read-only. Choose another name.")


def make_folder(folder: Path) -> None:
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a draft to write, which takes the file's place if all goes well."""
    with replacing_in(path.parent, blame=path) as drafts:
        yield drafts / path.name


@contextmanager
def replacing_in(folder: Path, blame: Path | None = None) -> Iterator[Path]:
    """Gives an empty folder to write in. Either all its files then move to `folder`, or none."""
    make_folder(folder)
    with _explained(blame or folder):
        scratch = Path(tempfile.mkdtemp(prefix=_DRAFTS, dir=folder))
        try:
            drafts, earlier = scratch / "new", scratch / "old"
            drafts.mkdir()
            earlier.mkdir()
            yield drafts
            _move_in(sorted(drafts.iterdir()), folder, earlier)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


def _move_in(drafts: list[Path], folder: Path, earlier: Path) -> None:
    outdated: dict[Path, None] = {}
    for draft in drafts:
        check_file(folder / draft.name)
        with draft.open("rb+") as stream:
            os.fsync(stream.fileno())
        outdated |= dict.fromkeys(outdated_by(folder / draft.name))
    moves = [(old, earlier / old.name, old) for old in outdated]
    moves += [(draft, folder / draft.name, folder / draft.name) for draft in drafts]
    done = []
    try:
        for source, target, blame in moves:
            with _explained(blame):
                source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = error.strerror or str(error)
        cure = _CURES.get(error.errno or 0, _GENERAL_CURE)
        raise InputError(
            f"Cannot write {path}: {cause[:1].lower()}{cause[1:]}. {cure} "
            "Earlier files are unchanged."
        ) from error

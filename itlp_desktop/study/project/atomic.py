"""Writing a file so that it is, at every moment, either all of the old or all of the new."""

import errno
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from itlp_desktop.errors import InputError

_DRAFTS = ".itlp-draft-"
_ABANDONED_AFTER_SECONDS = 3600
_NO_ROOM = "Free some space, or save to another disk."
_CURES = {
    errno.ENOSPC: _NO_ROOM,
    errno.EDQUOT: _NO_ROOM,
    errno.EFBIG: _NO_ROOM,
    errno.EACCES: "Close it if another program has it open, or save where you may write.",
    errno.ENOENT: "Choose a folder that exists.",
}


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Gives a draft to write, which takes the file's place if all goes well."""
    try:
        # Through a link, it is the file linked to that is meant.
        target = path.resolve()
        exists = target.exists()
        if exists and not (target.is_file() and os.access(target, os.W_OK)):
            what = "read-only" if target.is_file() else "not a file"
            raise InputError(f"Cannot save {path}: it is {what}. Choose another name.")
        _remove_abandoned_drafts(target.parent)
        draft = target.with_name(_DRAFTS + secrets.token_hex(8))
        try:
            with draft.open("xb") as stream:
                if exists:
                    with suppress(OSError):  # Not every file system has permissions.
                        shutil.copymode(target, draft)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
    except OSError as error:
        cure = _CURES.get(error.errno or 0, "Save it in another place.")
        raise InputError(
            f"Cannot save {path}: {cause_of(error)}. {cure} Nothing was overwritten."
        ) from error
    _sync_folder(target.parent)


def cause_of(error: OSError) -> str:
    cause = error.strerror or str(error)
    return cause[:1].lower() + cause[1:]


def _remove_abandoned_drafts(folder: Path) -> None:
    """Those of a process that was killed. A young one may be another's save in progress."""
    for draft in folder.glob(_DRAFTS + "?" * 16):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                draft.unlink()


def _sync_folder(folder: Path) -> None:
    """Makes the renaming outlast a power cut. Windows cannot open a folder, and needs no help."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)

"""Decorators for kernels that call each other across the files of this package."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., object])

# No kernel allocates. Without reference counts on their many arrays they run several times faster.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))


def entry(function: _Function) -> _Function:
    """A kernel that Python calls: compiled on first use, cached on disk, run without the GIL."""
    # The cache watches only the function's own file, so its name must stand for all the others.
    function.__qualname__ += f"_{zlib.crc32(_SOURCES):08x}"
    return cast(_Function, numba.njit(cache=True, **_OPTIONS)(function))


def inner(function: _Function) -> _Function:
    """A kernel that is inlined into other kernels. Python must not call it."""
    compiler = numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)
    return cast(_Function, compiler(function))

"""Array types, and the decorator that compiles a kernel."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer]
Mask = NDArray[np.bool_]

_Function = TypeVar("_Function", bound=Callable[..., object])


def kernel(function: _Function) -> _Function:
    """Compile on first use, cached on disk, and run without the GIL.

    The cache watches only the kernel's own file, so a kernel calls kernels of that file alone.
    """
    return cast(_Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))

"""Finds compiled kernels by the solver's code, wherever the bundle is.

numba's own locators go by the path of the source and the content of the executable. They would
compile again after a move, and whenever the console and the windowed executable take turns.
"""

import hashlib
from functools import cache
from pathlib import Path

from numba.core.caching import UserProvidedCacheLocator

import solver


class BundleLocator(UserProvidedCacheLocator):
    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return f"{Path(py_file).parent.name}_{_solver_digest()}"

    def get_source_stamp(self) -> str:
        return _solver_digest()


@cache
def _solver_digest() -> str:
    sources = sorted(Path(solver.__file__).resolve().parent.rglob("*.py"))
    return hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()[:16]

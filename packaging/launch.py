"""What the packaged executables run, and so does each worker process that they start."""

import locale
import multiprocessing
import os
import sys
from pathlib import Path


def main() -> None:
    # A windowed executable has no streams on Windows.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    if sys.platform == "linux" and locale.setlocale(locale.LC_CTYPE) == "C":
        # As an installed Python does. Qt would do the same, but with a warning.
        os.environ["LC_CTYPE"] = "C.UTF-8"
    os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = "kernel_cache.BundleLocator,UserWideCacheLocator"
    multiprocessing.freeze_support()

    from itlp_desktop import cli

    cli.main()


if __name__ == "__main__":
    main()

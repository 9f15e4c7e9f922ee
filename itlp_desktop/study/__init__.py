"""Data and scenarios, turned into solver problems and results in the planner's terms."""

import os

from itlp_desktop import locations

# Every front end reaches the solver through this package, and numba reads the setting on import.
# Its default, beside the source, is not writable in an installed application.
os.environ.setdefault("NUMBA_CACHE_DIR", str(locations.compiled_code_dir()))

"""Where the real cases and public benchmarks are, which the project may not ship."""

import os
from pathlib import Path

SHARED = Path(os.environ.get("ITLP_DATA", Path(__file__).resolve().parents[2] / "shared"))
PRESENT = (SHARED / "cases").is_dir()
ABSENCE = "no real cases here: set ITLP_DATA to the folder that holds them"


def has_shared():
    """For benchmarks, which say what they skip."""
    if not PRESENT:
        print(f"Skipped, as there are {ABSENCE}")
    return PRESENT

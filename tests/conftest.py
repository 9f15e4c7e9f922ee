import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests import real_cases

# The same examples on every run, and no test that a slow machine can fail.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Keeps compiled kernels out of the user's own cache.
os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(__file__).resolve().parents[1] / ".numba_cache"))


@pytest.fixture(autouse=True)
def state_dir(monkeypatch, tmp_path_factory):
    """Keeps layouts, recent projects and autosaves out of the user's own folder."""
    folder = tmp_path_factory.mktemp("state")
    monkeypatch.setenv("ITLP_STATE_DIR", str(folder))
    return folder


@pytest.fixture(scope="session")
def shared_data():
    if not real_cases.PRESENT:
        pytest.skip(real_cases.ABSENCE)
    return real_cases.SHARED

import pytest

from itlp_desktop.ui.jobs import JobRunner
from tests.ui.importing.planner import Planner


@pytest.fixture
def runner(qapp):
    runner, failures = JobRunner(), []
    runner.failed.connect(failures.append)
    yield runner
    assert runner.shutdown()
    assert not failures


@pytest.fixture
def start(qtbot, runner):
    return lambda request=None: Planner(qtbot, runner, request)

import threading

import pytest
from PySide6.QtWidgets import QMessageBox

from itlp_desktop.errors import InputError
from itlp_desktop.ui.jobs import JobRunner


@pytest.fixture
def runner(qapp, nothing_left_running):
    runner = JobRunner()
    yield runner
    assert runner.shutdown()


def until_cancelled(job):
    job.cancel.wait()
    return "cancelled"


def raising(error):
    def work(_job):
        raise error

    return work


def test_work_runs_on_another_thread_and_is_heard_on_this_one(qtbot, runner):
    heard = []

    def work(job):
        job.report("half")
        return threading.current_thread() is threading.main_thread()

    def hear(value):
        heard.append((value, threading.current_thread() is threading.main_thread()))

    runner.start("a", work, on_result=hear, on_progress=hear, label="Working")
    assert runner.labels() == ["Working"]
    qtbot.waitUntil(lambda: not runner.is_busy())
    assert heard == [("half", True), (False, True)]
    assert runner.labels() == []


def test_only_the_newest_job_of_a_lane_is_heard(qtbot, runner):
    heard, ran = [], []

    def stale(job):
        job.report("stale progress")
        return until_cancelled(job)

    runner.start("a", stale, on_result=heard.append, on_progress=heard.append)
    runner.start("a", ran.append, on_result=heard.append)
    runner.start("a", lambda _: "newest", on_result=heard.append)
    qtbot.waitUntil(lambda: not runner.is_busy())
    assert (heard, ran) == (["newest"], [])


def test_a_short_job_does_not_wait_for_a_long_one_which_can_be_stopped(qtbot, runner):
    heard = []
    runner.start("long", until_cancelled, on_result=heard.append)
    runner.start("short", lambda _: "short", on_result=heard.append)
    qtbot.waitUntil(lambda: heard == ["short"])
    runner.stop("long")
    qtbot.waitUntil(lambda: heard == ["short", "cancelled"])


def test_a_dropped_job_is_not_heard_even_if_it_fails(qtbot, runner):
    heard = []
    runner.failed.connect(heard.append)
    runner.start("a", raising(KeyError()), on_result=heard.append, on_error=heard.append)
    runner.drop("a")
    assert not runner.is_busy()
    runner.start("a", lambda _: "next", on_result=heard.append)
    qtbot.waitUntil(lambda: heard == ["next"])


@pytest.mark.parametrize(
    ("error", "handled", "escalated"),
    [(InputError(), True, False), (InputError(), False, True), (KeyError(), True, True)],
)
def test_no_error_goes_unheard(qtbot, runner, error, handled, escalated):
    own, failed = [], []
    runner.failed.connect(failed.append)
    runner.start("a", raising(error), on_result=print, on_error=own.append if handled else None)
    qtbot.waitUntil(lambda: not runner.is_busy())
    assert (own, failed) == ([error] * handled, [error] * escalated)


def test_shutdown_says_whether_every_thread_ended_and_refuses_new_work(runner):
    stubborn = threading.Event()
    runner.start("a", lambda _: stubborn.wait(), on_result=print)
    assert not runner.shutdown(0.01)
    runner.start("b", until_cancelled, on_result=print)
    assert not runner.is_busy()
    stubborn.set()
    assert runner.shutdown()


def test_a_fault_reported_from_another_thread_is_shown_by_the_windows(planner):
    fault = RuntimeError("Off the rails")
    worker = threading.Thread(target=planner.window.problems.report, args=(fault,))
    worker.start()
    worker.join()
    assert not planner.window.findChildren(QMessageBox)
    assert "Off the rails" in planner.dialog().text()
    planner.dialog().close()
    assert planner.errors.pop() is fault

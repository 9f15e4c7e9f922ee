"""Start-up time, the longest freeze and the what-if delay, in the real window.

    python -m tests.benchmarks.window [--cold] [--europe SECONDS]

It needs a display; `xvfb-run` will do. `--cold` compiles the solver afresh, as on first use.
`--europe` also imports and solves the European case from the folder in ITLP_DATA.
Exits 1 if a target is missed.
"""

import argparse
import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from tests.real_cases import SHARED

START_UP_TARGET = 3.0
FREEZE_TARGET = 0.2
WHAT_IF_TARGET = 1.0
_TICK_MS = 5
_SHOW_WINDOW = """
from itlp_desktop import cli
from itlp_desktop.ui import app
window = app.open_window()
window.grab()
print(flush=True)
window.close()
window.runner.shutdown()
"""


def start_up_seconds():
    """From launching Python until the start page is painted."""
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", _SHOW_WINDOW], stdout=subprocess.PIPE) as child:
        if not child.stdout.readline():
            sys.exit("The window did not open.")
        return time.perf_counter() - began


class Stopwatch:
    """Times an action until the window is idle again, and the longest gap between timer ticks."""

    def __init__(self, window):
        self.window = window
        self.freezes = []

    def time(self, action, name=None):
        from PySide6.QtCore import QEventLoop, Qt, QTimer

        loop, ticks = QEventLoop(), [time.perf_counter()]

        def tick():
            ticks.append(time.perf_counter())
            # The third tick comes after the repaint that the action asked for.
            if len(ticks) > 3 and self.window.is_idle:
                loop.quit()

        timer = QTimer(interval=_TICK_MS, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(tick)
        timer.start()
        action()
        loop.exec()
        timer.stop()
        freeze = max(later - earlier for earlier, later in itertools.pairwise(ticks))
        self.freezes.append(freeze)
        seconds = ticks[-1] - ticks[0]
        if name:
            print(f"{name:<40}{seconds:7.2f} s   longest freeze {1000 * freeze:4.0f} ms")
        return seconds


def what_if_seconds(window, stopwatch):
    """Locks each terminal of the example closed in turn, until the new plan is on the map."""
    session, delays = window.session, []
    for site_id in session.result.open_ids:
        delays.append(stopwatch.time(partial(session.set_rule, site_id, "closed")))
        assert not session.is_out_of_date and site_id not in session.result.open_ids
        stopwatch.time(session.undo_stack.undo)
    return delays


def use_europe(window, stopwatch, time_limit):
    from PySide6.QtCore import Qt

    from itlp_desktop.ui.map import Selection

    def load(_job):
        from tests.study.cases import europe_on_rail_links

        study = europe_on_rail_links(SHARED)
        rates = {"drayage_rate": 0.1, "handling": 3.0, "detour": 1.0, "max_drayage_km": 150.0}
        return study.with_scenario(study.scenario.with_values(time_limit=time_limit, **rates))

    session, workspace = window.session, window.workspace
    flows = workspace.flows
    steps = {
        "import and distances": lambda: window.runner.start("open", load, on_result=session.open),
        "solve": window.commands.run.trigger,
        "show the sites": lambda: workspace.show_tab(workspace.sites),
        "explain a terminal": lambda: session.select(
            Selection("site", session.result.open_ids[:1])
        ),
        "show the flows": lambda: workspace.show_tab(flows),
        "sort them": lambda: flows.table.sortByColumn(1, Qt.SortOrder.AscendingOrder),
        "select them all": flows.table.selectAll,
        "copy them": flows.table.copy,
        "search them": lambda: flows.search.setText("bayern"),
        "switch to the dark theme": lambda: window.theme.choose("dark"),
    }
    for name, step in steps.items():
        stopwatch.time(step, f"Europe: {name}")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in window.exporter.actions:
            path = Path(folder, f"plan.{suffix}")
            stopwatch.time(partial(export, window, path), f"Europe: export as {suffix}")
            assert any(path.parent.glob(f"*.{suffix}"))


def use_tours(window, stopwatch):
    from itlp_desktop.study.project import project_of
    from tests.benchmarks.streets import study_on

    study = study_on(None)
    study = study.with_scenario(study.scenario.with_values(vehicle_capacity=20))
    stopwatch.time(partial(window.document.begin, project_of(study)), "2,000 customers: open")
    stopwatch.time(window.commands.run.trigger, "2,000 customers: stream the tours")
    assert window.session.result.tours


def export(window, path):
    from PySide6.QtWidgets import QFileDialog, QLineEdit

    window.exporter.actions[path.suffix[1:]].trigger()
    dialog = next(dialog for dialog in window.findChildren(QFileDialog) if dialog.isVisible())
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()


def measure(europe_seconds):
    start_up = statistics.median(start_up_seconds() for _ in range(3))
    print(f"{'Start-up, median of 3':<40}{start_up:7.2f} s")

    from itlp_desktop.ui import app

    window = app.open_window()
    window.showNormal()
    window.resize(1366, 768)
    window.grab()
    stopwatch = Stopwatch(window)
    stopwatch.time(window.commands.open_example.trigger, "Ready the solver, solve the example")
    before = len(stopwatch.freezes)
    delays = what_if_seconds(window, stopwatch)
    print(
        f"{'What-if on the example, median':<40}{statistics.median(delays):7.2f} s"
        f"   longest freeze {1000 * max(stopwatch.freezes[before:]):4.0f} ms"
        f"   slowest {max(delays):.2f} s"
    )
    if europe_seconds:
        use_europe(window, stopwatch, europe_seconds)
    use_tours(window, stopwatch)
    window.close_without_asking()
    window.runner.shutdown()
    return (
        start_up <= START_UP_TARGET
        and max(stopwatch.freezes) <= FREEZE_TARGET
        and max(delays) <= WHAT_IF_TARGET
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cold", action="store_true")
    parser.add_argument("--europe", type=float, metavar="SECONDS")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as empty_cache:
        if arguments.cold:
            os.environ["NUMBA_CACHE_DIR"] = empty_cache
        met = measure(arguments.europe)
    print("All targets met." if met else "A target was missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())

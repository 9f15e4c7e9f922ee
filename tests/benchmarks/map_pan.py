"""Frame times of the map on Europe and on a road network of half a million segments.

    python -m tests.benchmarks.map_pan [--cpu]

It needs a display; `xvfb-run` will do, and QT_SCALE_FACTOR=2 tries a high-DPI screen. Europe is
skipped where ITLP_DATA holds no real cases. `--cpu` counts the processor time of all threads
instead of the time that passes, for a machine that is busy. Exits 1 if a target is missed.
"""

import math
import sys
import time

import numpy as np
from PySide6.QtCore import QEventLoop, QPointF, Qt, QTimer
from PySide6.QtWidgets import QApplication

from itlp_desktop.study import run
from itlp_desktop.ui.map import Layers, MapView, Selection, build_scene
from itlp_desktop.ui.responsiveness import keep_responsive
from tests.benchmarks.distances import grid_study
from tests.real_cases import SHARED, has_shared
from tests.study.cases import europe_on_rail_links
from tests.study.corridor import with_values

FRAME_TARGET = 1 / 30
"""Seconds, for 95 % of the frames of a pan."""
FREEZE_TARGET = 0.1
_TICK_MS = 8
_STEPS = 180
clock = time.process_time if "--cpu" in sys.argv else time.perf_counter


def frame_times(view, action, steps):
    """Call `action(step)` and repaint at each timer tick, then tick on until the map is settled."""
    loop, ticks = QEventLoop(), [clock()]

    def tick():
        if len(ticks) <= steps:
            action(len(ticks))
            view.repaint()
        elif view.is_settled():
            loop.quit()
        ticks.append(clock())

    timer = QTimer(interval=_TICK_MS, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return np.diff(ticks)


def time_change(view, title, action):
    times = frame_times(view, lambda _: action(), 1)
    return report(title, f"drawn after {times.sum() * 1e3:5.0f} ms", times, True)


def time_motion(view, title, action):
    times = frame_times(view, action, _STEPS)
    median, slow = np.percentile(times[:_STEPS], [50, 95])
    figures = f"median {median * 1e3:3.0f} ms, 95 % {slow * 1e3:3.0f} ms"
    return report(title, figures, times, slow <= FRAME_TARGET)


def report(title, figures, times, met):
    met = met and times.max() <= FREEZE_TARGET
    freeze = f"longest freeze {times.max() * 1e3:4.0f} ms"
    print(f"  {title:24}{figures:30}{freeze}  {'met' if met else 'MISSED'}")
    return met


def time_map(view, result):
    def pan(step):
        view.set_viewport(view.viewport.panned(9 * math.cos(step / 15), 6 * math.sin(step / 15)))

    def zoom(step):
        view.zoom(1.03 if step <= _STEPS / 2 else 1 / 1.03)

    def point(step):
        view.pick(QPointF(view.width() * step / _STEPS, view.height() / 2))

    view.set_layers(Layers())
    everything, terminal = Layers(drayage=True, road=True), Selection("site", result.open_ids[:1])
    return [
        time_change(view, "show", lambda: view.set_scene(build_scene(result.study, result))),
        time_motion(view, "pan", pan),
        time_change(view, "switch on all flows", lambda: view.set_layers(everything)),
        time_motion(view, "pan with all flows", pan),
        time_motion(view, "zoom with all flows", zoom),
        time_motion(view, "point with all flows", point),
        time_change(view, "select a terminal", lambda: view.set_selection(terminal)),
        time_change(view, "clear the selection", lambda: view.set_selection(None)),
    ]


def cases():
    if has_shared():
        settings = {"drayage_rate": 0.1, "handling": 3, "detour": 1, "max_drayage_km": 150}
        europe = with_values(europe_on_rail_links(SHARED), time_limit=10, **settings)
        yield "Europe on its rail links", run.solve(europe)
    yield "Half a million road segments", run.evaluate(grid_study(side=160, pieces=10), range(20))


def main():
    application = QApplication(sys.argv[:1])
    view = MapView()
    keep_responsive(view)
    view.resize(1000, 600)
    view.show()
    met = []
    for title, result in cases():
        print(f"{title}: {len(result.open_sites)} terminals, {len(result.flows.origin):,} flows")
        application.processEvents()
        met += time_map(view, result)
    view.stop_drawing()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())

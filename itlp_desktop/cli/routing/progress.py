"""How a search for tours shows its progress."""

from collections.abc import Callable

from itlp_desktop.cli.terminal import Monitor
from itlp_desktop.study.progress import RunProgress


def show_routing(
    monitor: Monitor, limit: float | None, money: Callable[[float], str], progress: RunProgress
) -> None:
    if (search := progress.routing) is None:
        monitor.show_phase(progress)
    else:
        standing = f": {money(search.incumbent.total_cost)}" if search.incumbent else ""
        monitor.show_phase(progress, search.elapsed, limit, standing)

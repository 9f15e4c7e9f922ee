"""The user's road and rail lines, with the faults that were found in them."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF

from itlp_desktop.study.distances.report import NetworkReport, Snap
from itlp_desktop.study.units import km
from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.polylines import Polylines, projected
from itlp_desktop.ui.map.scene import Details, NetworkMarks
from itlp_desktop.ui.map.text import round_pen

_FAULT_WIDTH = 1.6
_MOST_STROKED_VERTICES = 20_000


def paint_networks(
    canvas: Canvas, networks: list[NetworkMarks], places: str = "zone or site"
) -> None:
    theme, keys = canvas.theme, []
    for marks in networks:
        colour = theme.road_network if marks.mode == "road" else theme.rail_network
        lines = projected(marks.network, marks.network.lines, canvas.viewport.projection)
        lines = canvas.visible(lines)
        # A dense network is drawn lighter, or it would cover the zones like a blanket.
        opacity = float(np.interp(len(lines.xy), (5_000, 20_000, 500_000), (0.85, 0.55, 0.25)))
        canvas.hairline(lines, canvas.faint(colour, opacity))
        sample = partial(symbols.line, colour=colour, width=1.2)
        keys.append(Key(sample, f"{marks.mode.capitalize()} network"))

    reports = [marks.report for marks in networks if marks.report]
    for report in reports:
        _paint_detached(canvas, report)
        _paint_snaps(canvas, report)
    fault = partial(symbols.line, colour=theme.warning, width=_FAULT_WIDTH)
    if any(len(report.detached_lines) for report in reports):
        keys.append(Key(fault, "Disconnected part"))
    if any(report.far_snaps for report in reports):
        keys.append(Key(partial(fault, dotted=True), "Far from the network"))
    if any(_trapped(report) for report in reports):
        keys.append(Key(partial(symbols.warning, theme=theme), f"Cut-off {places}"))
    if keys:
        canvas.legend.append(Section(keys=tuple(keys)))


def _trapped(report: NetworkReport) -> tuple[Snap, ...]:
    return (*report.cut_off, *report.no_way_in, *report.no_way_out)


def _paint_detached(canvas: Canvas, report: NetworkReport) -> None:
    lines = canvas.visible(projected(report, report.detached_lines, canvas.viewport.projection))
    if len(lines.xy) > _MOST_STROKED_VERTICES:
        canvas.hairline(lines, canvas.theme.warning)
    else:
        canvas.stroke(lines, canvas.theme.warning, _FAULT_WIDTH)
    details = Details(
        f"Not joined to the main {report.mode} network",
        (("Separate parts", f"{report.part_count - 1:,}"), ("In all", km(report.detached_km))),
    )
    canvas.pick_lines(lines, np.full(len(report.detached_lines), _FAULT_WIDTH), lambda _: details)


def _paint_snaps(canvas: Canvas, report: NetworkReport) -> None:
    viewport, snaps = canvas.viewport, report.far_snaps
    ends = viewport.projection.to_plane([(snap.lonlat, snap.on_line) for snap in snaps])
    connectors = canvas.visible(Polylines.of_rows(ends.reshape(-1, 2, 2)))
    pen = round_pen(canvas.theme.warning, 1.2)
    pen.setDashPattern([1.5, 2.5])
    canvas.painter.strokePath(connectors.path(), pen)

    def describe(row: int) -> Details:
        distance = km(snaps[row].connector_km)
        return Details(snaps[row].name, ((f"From the {report.mode} network", distance),))

    canvas.pick_lines(connectors, np.ones(len(snaps)), describe)
    cut_off = viewport.to_pixels([snap.lonlat for snap in _trapped(report)])
    for x, y in cut_off[canvas.holds(cut_off)]:
        symbols.warning(canvas.painter, QPointF(x, y), canvas.theme)

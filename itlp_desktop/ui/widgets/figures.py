"""Figures laid out for reading at a glance."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from itlp_desktop.ui.widgets.text import Label, Swatch

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop
_LONGEST_INLINE = 41


class Part(NamedTuple):
    name: str
    amount: float
    colour: str
    figures: tuple[str, ...]


class Breakdown(QWidget):
    """The parts of a whole as a stacked bar, above a legend with two figures for each."""

    def __init__(self) -> None:
        super().__init__()
        self._bar = _StackedBar()
        self._rows: list[tuple[Swatch, list[Label]]] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(1, 1)
        self._grid.setColumnMinimumWidth(3, self.fontMetrics().horizontalAdvance("00.0 %"))
        self._grid.setRowMinimumHeight(0, 12)
        self._grid.addWidget(self._bar, 0, 0, 1, 4, Qt.AlignmentFlag.AlignTop)

    def set_parts(self, parts: Sequence[Part]) -> None:
        self._bar.parts = parts
        self._bar.update()
        while len(self._rows) < len(parts):
            self._add_row()
        for position, (swatch, labels) in enumerate(self._rows):
            for label in (swatch, *labels):
                label.setVisible(position < len(parts))
        for (swatch, labels), part in zip(self._rows, parts, strict=False):
            swatch.set_colour(part.colour)
            for label, text in zip(labels, (part.name, *part.figures), strict=True):
                label.setText(text)

    def _add_row(self) -> None:
        swatch, labels = (
            Swatch(),
            [Label(wrap=False, muted=share) for share in (False, False, True)],
        )
        self._rows.append((swatch, labels))
        for column, label in enumerate((swatch, *labels)):
            if column >= 2:
                label.setAlignment(_RIGHT)
            self._grid.addWidget(label, len(self._rows), column)


class _StackedBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.parts: Sequence[Part] = ()
        self.setFixedHeight(8)

    def paintEvent(self, event: QPaintEvent) -> None:
        total = sum(part.amount for part in self.parts)
        outline = QPainterPath()
        outline.addRoundedRect(QRectF(self.rect()), 3, 3)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setClipPath(outline)
            painter.fillRect(self.rect(), self.palette().mid())
            left = 0.0
            for part in self.parts if total > 0 else ():
                width = self.width() * part.amount / total
                painter.fillRect(QRectF(left, 0, width, self.height()), QColor(part.colour))
                left += width


class Facts(QWidget):
    """Named values, one a line. A long value goes below its name."""

    def __init__(self) -> None:
        super().__init__()
        self._lines: list[tuple[QBoxLayout, Label, Label]] = []
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(2)
        # Or the room of lines that are no longer used is shared out among the rest.
        self._column.setAlignment(Qt.AlignmentFlag.AlignTop)

    def set_facts(self, facts: Sequence[tuple[str, str]]) -> None:
        while len(self._lines) < len(facts):
            self._add_line()
        for position, (_, *labels) in enumerate(self._lines):
            for label in labels:
                label.setVisible(position < len(facts))
        for (line, name_label, value_label), (name, value) in zip(self._lines, facts, strict=False):
            inline = len(name) + len(value) <= _LONGEST_INLINE
            directions = QBoxLayout.Direction
            line.setDirection(directions.LeftToRight if inline else directions.TopToBottom)
            line.setSpacing(8 if inline else 0)
            # Where the line is tight the name gives way, so that a figure keeps its unit.
            value_label.setWordWrap(not inline)
            name_label.setText(name)
            value_label.setAlignment(_RIGHT if inline else Qt.AlignmentFlag.AlignLeft)
            value_label.setText(value)

    def _add_line(self) -> None:
        line, name, value = QHBoxLayout(), Label(muted=True), Label()
        name.setAlignment(Qt.AlignmentFlag.AlignTop)
        value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._column.addLayout(line)
        line.addWidget(name, 1)
        line.addWidget(value)
        self._lines.append((line, name, value))

"""The budget, typed or set on a slider that lies under the investment axis."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontMetricsF, QMouseEvent
from PySide6.QtWidgets import QHBoxLayout, QSlider, QStyle, QWidget

from itlp_desktop.errors import InputError
from itlp_desktop.study.tradeoff.outcome import Point, TradeOff
from itlp_desktop.study.units import compact
from itlp_desktop.ui.tradeoff.frame import investment_span, margins
from itlp_desktop.ui.widgets.fields import TextField
from itlp_desktop.ui.widgets.numbers import read_number
from itlp_desktop.ui.widgets.text import Label, tooltip

_NOTCHES = 10_000
_Action = QSlider.SliderAction
_PLANS_MOVED = {
    _Action.SliderSingleStepAdd.value: 1,
    _Action.SliderSingleStepSub.value: -1,
    _Action.SliderPageStepAdd.value: 10,
    _Action.SliderPageStepSub.value: -10,
}


class _Slider(QSlider):
    def handle_width(self) -> int:
        return self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A press beside the handle brings it there, since the groove stands for the axis."""
        before, handle = self.value(), self.handle_width()
        along, room = round(event.position().x()) - handle // 2, self.width() - handle
        if abs(along - before / _NOTCHES * room) > handle / 2:
            self.setValue(QStyle.sliderValueFromPosition(0, _NOTCHES, along, room))
        super().mousePressEvent(event)
        if self.value() != before:
            self.triggerAction(_Action.SliderMove)


class BudgetBar(QWidget):
    plan_chosen = Signal(int)
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._trade_off: TradeOff | None = None
        self._chosen: Point | None = None
        self.field = TextField()
        self.field.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.field.setToolTip(tooltip("Type a budget, such as 250 M, to see the best plan for it."))
        self.field.entered.connect(self._enter)
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_NOTCHES)
        self.slider.setToolTip(tooltip("The arrow keys go from one plan to the next."))
        self.slider.actionTriggered.connect(self._slide)
        self.slider.sliderReleased.connect(self._place_handle)
        for control in (self.field, self.slider):
            control.setAccessibleName("Budget")

        left, right = map(round, margins(QFontMetricsF(self.font())))
        overhang = self.slider.handle_width() // 2
        label = Label("Budget", wrap=False)
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, right - overhang, 1)
        row.setSpacing(3)
        self.field.setFixedWidth(left - overhang - label.sizeHint().width() - 10)
        for widget in (label, self.field, self.slider):
            row.addWidget(widget)

    def show_budget(self, trade_off: TradeOff | None, chosen: Point | None) -> None:
        self._trade_off, self._chosen = trade_off, chosen
        self.setEnabled(trade_off is not None)
        self.field.show_value(compact(chosen.investment) if chosen else "")
        if not self.slider.isSliderDown():
            self._place_handle()

    def _place_handle(self) -> None:
        share = 0.0
        if self._trade_off and self._chosen:
            least, most = investment_span(self._trade_off)
            share = (self._chosen.investment - least) / (most - least)
        self.slider.setValue(round(share * _NOTCHES))

    def _slide(self, action: int) -> None:
        trade_off = self._trade_off
        if trade_off is None:
            return
        if action in _PLANS_MOVED:
            now = trade_off.within(self._chosen.investment) if self._chosen else None
            index = 0 if now is None else now + _PLANS_MOVED[action]
            self.plan_chosen.emit(min(max(index, 0), len(trade_off.points) - 1))
        else:
            least, most = investment_span(trade_off)
            budget = least + (most - least) * self.slider.sliderPosition() / _NOTCHES
            self.plan_chosen.emit(trade_off.within(budget) or 0)
        if not self.slider.isSliderDown():
            self._place_handle()

    def _enter(self, text: str) -> None:
        if self._trade_off is None or not text.strip():
            return
        try:
            index = self._trade_off.within(read_number(text))
        except InputError as error:
            self.refused.emit(str(error))
            return
        if index is None:
            least = self._trade_off.study.units.exact_money(self._trade_off.points[0].investment)
            self.refused.emit(f"No plan found is within that budget. The least one needs {least}.")
        else:
            self.plan_chosen.emit(index)

"""The share of demand to study, and the gravity model for a study without a demand file."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from itlp_desktop.data.request import Gravity, ImportRequest
from itlp_desktop.errors import InputError
from itlp_desktop.ui.widgets.fields import TextField
from itlp_desktop.ui.widgets.numbers import read_number, write_setting
from itlp_desktop.ui.widgets.text import Notice, tooltip

_FIRST_MODEL = Gravity(total=100_000_000.0)


class DemandOptions(QWidget):
    changed = Signal(object)
    """The edited `ImportRequest`."""

    def __init__(self) -> None:
        super().__init__()
        self._request = ImportRequest()
        self.modelled = QCheckBox("&Estimate the demand from a zone column, such as population")
        self.total, self.decay, self.share = TextField(), TextField(), TextField()
        self._refusal = Notice()
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.addRow(self.modelled)
        for label, field, advice in (
            ("&Total quantity per period", self.total, "All pairs add up to this."),
            ("&Distance decay", self.decay, "From 0 to 5. The higher, the shorter the trips."),
            (
                "&Share that suits intermodal transport (%)",
                self.share,
                "Above 0, up to 100. The rest of every flow, such as bulk, is left out.",
            ),
        ):
            field.setMaximumWidth(130)
            field.setToolTip(tooltip(advice))
            self._form.addRow(label, field)
        self._form.addRow(self._refusal)
        self.modelled.clicked.connect(self._switch_model)
        self.total.entered.connect(lambda text: self._enter("total", text))
        self.decay.entered.connect(lambda text: self._enter("decay", text))
        self.share.entered.connect(lambda text: self._enter("share", text))

    def show_request(self, request: ImportRequest) -> None:
        self._request = request
        model = None if "demand" in request.files else request.gravity
        self._form.setRowVisible(self.modelled, "demand" not in request.files)
        self.modelled.setChecked(model is not None)
        for field, value in (
            (self.total, model.total if model else None),
            (self.decay, model.decay if model else None),
        ):
            self._form.setRowVisible(field, model is not None)
            field.show_value(write_setting(value))
        self.share.show_value(f"{100 * request.suitable_share:.10g}")

    def _switch_model(self, on: bool) -> None:
        self.changed.emit(replace(self._request, gravity=_FIRST_MODEL if on else None))

    def _enter(self, setting: str, text: str) -> None:
        model = self._request.gravity or _FIRST_MODEL
        try:
            value = read_number(text.removesuffix("%"))
            if setting == "share":
                request = replace(self._request, suitable_share=value / 100)
            elif setting == "total":
                request = replace(self._request, gravity=replace(model, total=value))
            else:
                request = replace(self._request, gravity=replace(model, decay=value))
        except InputError as error:
            self._refusal.say(str(error), "error")
        else:
            self._refusal.say("")
            self.changed.emit(request)

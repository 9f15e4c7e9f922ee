"""What is going on in the background, at the foot of the window."""

from pathlib import Path

from PySide6.QtCore import QMetaObject, QObject, QUrl
from PySide6.QtWidgets import QStatusBar, QToolButton

from itlp_desktop.study.units import number
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.runs import AnyRuns, LiveRun
from itlp_desktop.ui.session import AnySession
from itlp_desktop.ui.system import show_outside
from itlp_desktop.ui.widgets.activity import ActivityBar
from itlp_desktop.ui.widgets.text import Label

_MESSAGE_MS = 10_000
_OFFER_MS = 60_000


class StatusBar(QStatusBar):
    def __init__(self, session: AnySession, runs: AnyRuns, runner: JobRunner) -> None:
        super().__init__(sizeGripEnabled=False)
        self._runner = runner
        self._connections: list[QMetaObject.Connection] = []
        self.activity = Label(wrap=False)
        self._bar = ActivityBar()
        self._bar.hide()
        self._written = QUrl()
        self.open_written = QToolButton()
        self.open_written.hide()
        self.open_written.clicked.connect(lambda: show_outside(self._written))
        self.messageChanged.connect(self.open_written.hide)
        self.setContentsMargins(6, 0, 6, 0)
        self.addPermanentWidget(self.open_written)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self._bar)
        runner.changed.connect(self._refresh)
        self.follow(session, runs)

    def follow(self, session: AnySession, runs: AnyRuns) -> None:
        """Turn to the study of another kind."""
        for connection in self._connections:
            QObject.disconnect(connection)
        self._session, self._runs = session, runs
        self._connections = [
            runs.changed.connect(self._refresh),
            session.answer_changed.connect(self._refresh),
            runs.stopped_without_plan.connect(
                lambda: self.showMessage("Stopped before a first plan was found.", _MESSAGE_MS)
            ),
            runs.kept_earlier_plan.connect(
                lambda: self.showMessage("The earlier plan is cheaper, and stays.", _MESSAGE_MS)
            ),
        ]

    def offer(self, message: str, path: Path, button: str) -> None:
        """A message with a button that opens a file or folder in its own program."""
        self.showMessage(message, _OFFER_MS)
        self._written = QUrl.fromLocalFile(path)
        self.open_written.setText(button)
        self.open_written.show()

    def _refresh(self) -> None:
        live, answer, doing = self._runs.live, self._session.answer, self._runner.labels()
        if live:
            doing.append(_phase(live))
        self._bar.fraction = live.fraction if live else None
        self._bar.setVisible(bool(doing))
        if doing:
            self.activity.setText("   ".join(f"{text}…" for text in dict.fromkeys(doing)))
        elif answer and answer.result:
            self.activity.setText(f"The last run took {answer.result.seconds:,.2f} s")
        else:
            self.activity.clear()


def _phase(live: LiveRun) -> str:
    if live.elapsed is None:
        return live.phase
    limit = live.study.scenario.search.time_limit
    allowed = "" if limit is None else f" of at most {number(limit)} s"
    return f"{live.elapsed:,.0f} s{allowed}: {live.phase}"

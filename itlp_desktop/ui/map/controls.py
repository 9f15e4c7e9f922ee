"""The buttons that lie on the map."""

from collections.abc import Mapping, Sequence
from typing import Any

import qtawesome
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QEnterEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from itlp_desktop.study.scenario import LinkRule, SiteRule
from itlp_desktop.study.sites import ScenarioSites
from itlp_desktop.ui.map.theme import Theme, blend
from itlp_desktop.ui.map.wording import SiteWords
from itlp_desktop.ui.widgets.text import Label

_RuleAction = tuple[str, str, str, str]
"""Text, key, icon and tooltip."""
LINK_RULE_ACTIONS: dict[LinkRule, _RuleAction] = {
    "free": ("Free", "F", "mdi6.circle-outline", "Lift the rule on the link"),
    "required": ("Require", "O", "mdi6.lock", "Have the link and its two terminals in every plan"),
    "forbidden": (
        "Forbid",
        "C",
        "mdi6.close-circle-outline",
        "Run no trains between the two sites",
    ),
}
_SITE_RULE_ACTIONS: dict[SiteRule, _RuleAction] = {
    "free": ("Free", "F", "mdi6.circle-outline", "Let the search decide whether to open it"),
    "open": ("Lock open", "O", "mdi6.lock", "Build a terminal here in every plan"),
    "closed": ("Lock closed", "C", "mdi6.close-circle-outline", "Leave it out of every plan"),
    "existing": ("Existing", "E", "mdi6.home", "Already built: open, at no fixed cost"),
}


def map_action(parent: QWidget, text: str, icon: str, *keys: str, tip: str = "") -> QAction:
    """Its keys work while the map has the focus, so they do not get in the way of typing."""
    action = QAction(parent)
    action.setData(icon)
    action.setShortcuts([QKeySequence(key) for key in keys])
    action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    reword(action, text, tip)
    parent.addAction(action)
    return action


def reword(action: QAction, text: str, tip: str = "") -> None:
    action.setText(text)
    action.setToolTip(f"{tip or text} ({action.shortcut().toString()})")


class _Overlay(QFrame):
    """A panel of buttons in the map's own colours."""

    entered = Signal()
    """The map is not told that the pointer has left it for one of its own children."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setObjectName("overlay")

    def enterEvent(self, event: QEnterEvent) -> None:
        self.entered.emit()

    def restyle(self, theme: Theme) -> None:
        accent = theme.legs["rail"]
        self.setStyleSheet(f"""
            #overlay {{ background: {theme.paper}; border: 1px solid {theme.rule};
                        border-radius: 4px }}
            QLabel {{ color: {theme.ink} }}
            QToolButton {{ color: {theme.ink}; background: none; padding: 3px;
                           border: 1px solid transparent; border-radius: 3px }}
            QToolButton:hover {{ background: {blend(theme.paper, theme.ink, 0.1)} }}
            QToolButton:checked {{ background: {blend(theme.paper, accent, 0.2)} }}
            QToolButton:focus {{ border-color: {accent} }}
        """)
        for button in self.findChildren(QToolButton):
            action = button.defaultAction()
            action.setIcon(qtawesome.icon(action.data(), color=theme.ink))

    def _button(self, action: QAction) -> QToolButton:
        button = QToolButton(self)
        button.setDefaultAction(action)
        button.setAccessibleName(action.text())
        action.changed.connect(lambda: button.setAccessibleName(action.text()))
        button.setIconSize(QSize(16, 16))
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return button


class ToolColumn(_Overlay):
    def __init__(self, parent: QWidget, actions: list[QAction]) -> None:
        super().__init__(parent)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(1, 1, 1, 1)
        layout.setSpacing(0)
        for action in actions:
            layout.addWidget(self._button(action))


class RuleBar(_Overlay):
    """The rules for the selected site or link. At the map's edge, it hides no catchment."""

    rule_chosen = Signal(str)

    def __init__(self, view: QWidget, choices: Mapping[Any, _RuleAction]) -> None:
        super().__init__(view)
        self.name = Label(bold=True, wrap=False)
        self._rows, self._row = QVBoxLayout(self), QHBoxLayout()
        self._rows.setContentsMargins(8, 2, 2, 2)
        self._rows.setSpacing(0)
        self._rows.addLayout(self._row)
        self._row.setSpacing(2)
        self._row.addWidget(self.name)
        self._row.addSpacing(6)
        self.rules: dict[str, QAction] = {}
        group = QActionGroup(self)
        for rule, (text, key, icon, tip) in choices.items():
            action = self.rules[rule] = group.addAction(map_action(view, text, icon, key, tip=tip))
            action.setCheckable(True)
            action.triggered.connect(lambda _=False, rule=rule: self.rule_chosen.emit(rule))
            button = self._button(action)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            self._row.addWidget(button)
        self._actions = list(self.rules.values())
        self.clear()

    def show_rule(self, names: Sequence[str], rule: str) -> None:
        """`names` are those of the site, or of the link's two sites."""
        metrics = self.name.fontMetrics()
        room = 10 * metrics.height()
        names = [" ".join(name.split()) for name in names]
        short = (metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, room) for name in names)
        self.name.setText(" \N{EN DASH} ".join(short))
        for action in self.rules.values():
            action.setEnabled(True)
        self.rules[rule].setChecked(True)
        self.show()
        self._rows.activate()
        self.adjustSize()

    def clear(self) -> None:
        for action in self._actions:
            action.setEnabled(False)
        self.hide()

    def offered(self) -> list[QAction]:
        return [action for action in self._actions if action.isEnabled()]

    def place(self, area: QRectF, keep_clear: list[QRectF]) -> None:
        """In the bottom right corner or, as far as needed, above it."""
        box = QRectF(self.rect())
        box.moveBottomRight(area.bottomRight() - QPointF(4, 2))
        for other in sorted(keep_clear, key=QRectF.top, reverse=True):
            if box.intersects(other):
                box.moveBottom(other.top())
        self.move(max(0, int(box.left())), int(box.top()))


class SiteBar(RuleBar):
    def __init__(self, view: QWidget) -> None:
        super().__init__(view, _SITE_RULE_ACTIONS)
        self.remove = map_action(view, "Remove this site", "mdi6.delete-outline", "Del")
        self._remove_button = self._button(self.remove)
        self._row.addWidget(self._remove_button)
        self.distribute = map_action(
            view,
            "Plan distribution from here\N{HORIZONTAL ELLIPSIS}",
            "mdi6.truck-delivery-outline",
            "D",
            tip="Start a two-echelon study with this terminal as its central depot",
        )
        # Or the button drops the ellipsis, which says that a dialog follows.
        self.distribute.setIconText(self.distribute.text())
        self._distribute_button = self._button(self.distribute)
        self._distribute_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._rows.addWidget(self._distribute_button, alignment=Qt.AlignmentFlag.AlignRight)
        self._actions += [self.remove, self.distribute]
        self.clear()

    def use_words(self, words: SiteWords) -> None:
        reword(self.remove, f"Remove this {words.site}")
        lock = self.rules["open"]
        reword(lock, lock.text(), f"Build a {words.opened} here in every plan")

    def show_site(self, sites: ScenarioSites, site: int, can_distribute: bool = False) -> None:
        self.distribute.setEnabled(can_distribute)
        self._distribute_button.setVisible(can_distribute)
        self.remove.setEnabled(bool(sites.added[site]))
        self._remove_button.setVisible(bool(sites.added[site]))
        self.show_rule([sites.names[site]], sites.rules[site])

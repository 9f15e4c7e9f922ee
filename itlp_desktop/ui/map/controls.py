"""The buttons that lie on the map."""

import qtawesome
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QBoxLayout, QFrame, QGridLayout, QLabel, QToolButton, QWidget

from itlp_desktop.study.scenario import SiteRule
from itlp_desktop.ui.map.theme import Theme, blend

_RULE_ACTIONS: dict[SiteRule, tuple[str, str, str, str]] = {
    "free": ("Free", "F", "mdi6.circle-outline", "Let the search decide whether to open it"),
    "open": ("Lock open", "O", "mdi6.lock", "Build a terminal here in every plan"),
    "closed": ("Lock closed", "C", "mdi6.close-circle-outline", "Leave it out of every plan"),
    "existing": ("Existing", "E", "mdi6.home", "Already built: open, at no fixed cost"),
}


def map_action(parent: QWidget, text: str, icon: str, *keys: str, tip: str = "") -> QAction:
    """Its keys work while the map has the focus, so they do not get in the way of typing."""
    action = QAction(text, parent)
    action.setData(icon)
    action.setShortcuts([QKeySequence(key) for key in keys])
    action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    action.setToolTip(f"{tip or text} ({keys[0]})")
    parent.addAction(action)
    return action


def rule_actions(parent: QWidget) -> dict[SiteRule, QAction]:
    group, actions = QActionGroup(parent), {}
    for rule, (text, key, icon, tip) in _RULE_ACTIONS.items():
        actions[rule] = group.addAction(map_action(parent, text, icon, key, tip=tip))
        actions[rule].setCheckable(True)
    return actions


class _Overlay(QFrame):
    """A panel of buttons in the map's own colours."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setObjectName("overlay")

    def restyle(self, theme: Theme) -> None:
        accent = theme.legs["rail"]
        self.setStyleSheet(f"""
            #overlay {{ background: {theme.paper}; border: 1px solid {theme.rule};
                        border-radius: 4px }}
            QLabel {{ color: {theme.ink} }}
            #hint {{ color: {theme.faint_ink} }}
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
        button.setIconSize(QSize(16, 16))
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return button


class ToolColumn(_Overlay):
    def __init__(self, parent: QWidget, actions: list[QAction]) -> None:
        super().__init__(parent)
        layout = QBoxLayout(QBoxLayout.Direction.TopToBottom, self)
        layout.setContentsMargins(1, 1, 1, 1)
        layout.setSpacing(0)
        for action in actions:
            layout.addWidget(self._button(action))


class SiteBar(_Overlay):
    """What can be done with the selected site. At the foot of the map, it hides no catchment."""

    def __init__(self, parent: QWidget, rules: list[QAction], remove: QAction) -> None:
        super().__init__(parent)
        self.name = QLabel(textFormat=Qt.TextFormat.PlainText)
        font = self.name.font()
        font.setBold(True)
        self.name.setFont(font)
        hint = QLabel("Drag it to move it")
        hint.setObjectName("hint")
        layout = QGridLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.setSpacing(2)
        layout.addWidget(self.name, 0, 0, 1, 2)
        layout.addWidget(hint, 0, 2, 1, 3, Qt.AlignmentFlag.AlignRight)
        for column, action in enumerate(rules):
            button = self._button(action)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            layout.addWidget(button, 1, column)
        self._remove = self._button(remove)
        layout.addWidget(self._remove, 1, len(rules))
        self.hide()

    def show_site(self, name: str, removable: bool) -> None:
        metrics = self.name.fontMetrics()
        room = 12 * metrics.height()
        self.name.setText(
            metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, room)
        )
        self._remove.setVisible(removable)
        self.adjustSize()
        self.show()

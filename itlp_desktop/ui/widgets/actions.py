"""Actions that first commit whatever is being typed, and the keys of their menus."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QIcon, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu

from itlp_desktop.ui.widgets.fields import finish_typing

_COMMANDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


def new_action(
    owner: QObject,
    text: str,
    handler: Callable[[], object],
    keys: str = "",
    *,
    tip: str = "",
    image: QIcon | None = None,
) -> QAction:
    """`keys` holds shortcuts, separated by "; "."""

    def act() -> None:
        finish_typing()
        handler()

    action = QAction(image or QIcon(), text, owner)
    action.setShortcuts(QKeySequence.listFromString(keys))
    action.setStatusTip(tip)
    if keys:
        native = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{action.iconText()} ({native})")
    action.triggered.connect(act)
    return action


def add_action(
    menu: QMenu, text: str, handler: Callable[[], object], keys: str = "", **looks: Any
) -> QAction:
    """As `new_action`, at the end of a menu."""
    action = new_action(menu, text, handler, keys, **looks)
    menu.addAction(action)
    return action


class MenuKeys(QObject):
    """Leaves unmodified keys to the menus that it filters, while they are in use.

    Qt would take the E of Alt+F, E for the map's key E, because a menu lists that action too.
    """

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride):
            return False
        is_function_key = Qt.Key.Key_F1 <= event.key() <= Qt.Key.Key_F35
        if is_function_key or event.modifiers() & _COMMANDING:
            return False
        event.accept()
        return True

"""Actions that first commit whatever is being typed."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QIcon, QKeySequence
from PySide6.QtWidgets import QMenu

from itlp_desktop.ui.widgets.fields import finish_typing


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

"""The manual, offline: the README and the pages that its table lists."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from itlp_desktop.ui.manual.window import ManualWindow

_viewers: "dict[QWidget, ManualWindow]" = {}


def show_manual(window: QWidget, page: str = "") -> "ManualWindow":
    """At a page of docs/, such as "tutorial" or "window.md#keys", or else where it was left."""
    from itlp_desktop.ui.manual.window import ManualWindow

    if window not in _viewers:
        # It has no parent, so that it can be read while a dialog of the window is open.
        _viewers[window] = viewer = ManualWindow()
        window.destroyed.connect(viewer.hide)
        window.destroyed.connect(viewer.deleteLater)
        viewer.destroyed.connect(lambda: _viewers.pop(window))
    viewer = _viewers[window]
    if viewer.isMinimized():
        viewer.showNormal()
    viewer.show()
    if page:
        viewer.show_page(page)
    viewer.raise_()
    viewer.activateWindow()
    return viewer

"""The corridor as files, and dropping files on the window."""

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox

TABLES = {
    "zones.csv": "id,name,lon,lat\nW,West,20,0\nM,Middle,25,0\nE,East,30,0\n",
    "sites.csv": "id,name,lon,lat\nw,Westport,20.5,0\nm,Midway,25.5,0\ne,Eastport,29.5,0\n",
    "demand.csv": "from,to,tonnes\nW,E,1000\nE,W,500\nW,M,10\nW,W,7\n",
}


def corridor_files(folder):
    for name, text in TABLES.items():
        (folder / name).write_text(text)
    return [folder / name for name in TABLES]


def let_go(planner, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    gesture = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier(0))
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(planner.window, kind(QPointF(50, 50), *gesture))


def drop(planner, *paths):
    """Returns the import dialog once it has read the files."""
    let_go(planner, *paths)
    if isinstance(planner.dialog(), QMessageBox):
        planner.answer("Discard")
    dialog = planner.dialog()
    planner.wait()
    return dialog


def load(planner, *paths):
    drop(planner, *paths).confirm.click()
    planner.window.activateWindow()
    planner.wait_for(planner.window.isActiveWindow)
    planner.wait()

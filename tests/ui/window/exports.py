"""Exporting from the window as a planner does."""

from PySide6.QtWidgets import QLineEdit


def start_export(planner, path):
    """Picks the format by the path's suffix, and types the path into the file dialog."""
    planner.window.exporter.actions[path.suffix[1:]].trigger()
    dialog = planner.dialog()
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()


def export(planner, path):
    start_export(planner, path)
    planner.wait()
    planner.window.activateWindow()
    planner.wait_for(planner.window.isActiveWindow)
    return path

"""The Help menu's answers."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from itlp_desktop import __version__, locations
from itlp_desktop.ui import theme
from itlp_desktop.ui.problems import message_box


def show_about(window: QWidget) -> None:
    credits = locations.resource("basemap-credits.txt").read_text(encoding="utf-8").strip()
    text = (
        f"ITLP Desktop {__version__}\n\n"
        "Chooses rail-road terminals, with a proof of how good the choice is.\n"
        "MIT licence. Built with Qt (LGPL 3), HiGHS and numba.\n\n"
        f"{credits}"
    )
    box = message_box(window, QMessageBox.Icon.NoIcon, "About ITLP Desktop", text)
    box.setIconPixmap(theme.application_icon().pixmap(64))
    box.open()


def show_log_folder() -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(locations.log_file().parent))

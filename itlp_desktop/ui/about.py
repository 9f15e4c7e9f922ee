"""The Help menu's answers."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QMessageBox,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from itlp_desktop import __version__, locations
from itlp_desktop.ui import theme
from itlp_desktop.ui.problems import message_box
from itlp_desktop.ui.system import show_outside

_INSTALLED_APART = (
    "Qt for Python (LGPL 3) and the other libraries were installed as Python packages of their "
    "own, under their own licences. `pip show NAME` names the licence of each."
)


def show_about(window: QWidget) -> None:
    text = (
        f"ITLP Desktop {__version__}\n\n"
        "Chooses rail-road terminals, with a proof of how good the choice is, "
        "and plans the depots and tours of the last leg.\n\n"
        "MIT licence. Built with Qt (LGPL 3), HiGHS, GDAL and numba. "
        "Map data from Natural Earth and GeoNames (CC BY 4.0)."
    )
    box = message_box(window, QMessageBox.Icon.NoIcon, "About ITLP Desktop", text)
    box.setIconPixmap(theme.application_icon().pixmap(64))
    licences = box.addButton("&Licences and credits", QMessageBox.ButtonRole.ActionRole)
    licences.clicked.connect(lambda: show_licences(window))
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Close))
    box.open()


def show_licences(window: QWidget) -> None:
    dialog = QDialog(window)
    dialog.setWindowTitle("Licences and credits")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    text = QPlainTextEdit(_licences(), readOnly=True)
    text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(text)
    layout.addWidget(buttons)
    dialog.resize(860, 600)
    dialog.show()


def show_log_folder() -> None:
    show_outside(QUrl.fromLocalFile(locations.log_file().parent))


def show_example_files() -> None:
    show_outside(QUrl.fromLocalFile(locations.resource("examples")))


def _licences() -> str:
    files = [locations.shipped("LICENSE"), *sorted(locations.resource().rglob("*credits.txt"))]
    texts = [file.read_text(encoding="utf-8").strip() for file in files]
    notices = locations.shipped(locations.NOTICES)
    texts.append(notices.read_text(encoding="utf-8") if notices.exists() else _INSTALLED_APART)
    return "\n\n\n".join(texts)

"""Questions about files. None blocks: the answer calls back."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from itlp_desktop.ui.problems import message_box

SUFFIX = ".itlp"
_Role = QMessageBox.ButtonRole


def ask(
    window: QWidget,
    title: str,
    text: str,
    choices: Mapping[str, Callable[[], object]],
    refusal: str = "Cancel",
) -> None:
    """Of several choices the first is the default, so it should be one that loses nothing."""
    box = message_box(window, QMessageBox.Icon.Warning, title, text)
    roles = (_Role.AcceptRole, *[_Role.DestructiveRole] * (len(choices) - 1))
    buttons = [box.addButton(name, role) for name, role in zip(choices, roles, strict=True)]
    way_out = box.addButton(refusal, _Role.RejectRole)
    box.setDefaultButton(buttons[0] if len(buttons) > 1 else way_out)
    box.setEscapeButton(way_out)

    def answer() -> None:
        for button, action in zip(buttons, choices.values(), strict=True):
            if button is box.clickedButton():
                action()

    box.finished.connect(answer)
    box.open()


def choose_to_open(window: QWidget, folder: Path, then: Callable[[Path], object]) -> None:
    dialog = _file_dialog(window, "Open a project", folder, then)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.open()


def choose_to_save(window: QWidget, proposal: Path, then: Callable[[Path], object]) -> None:
    dialog = _file_dialog(window, "Save the project", proposal.parent, then)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(SUFFIX)
    dialog.selectFile(proposal.name)
    dialog.open()


def _file_dialog(
    window: QWidget, title: str, folder: Path, then: Callable[[Path], object]
) -> QFileDialog:
    dialog = QFileDialog(window, title, str(folder), f"ITLP projects (*{SUFFIX})")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(lambda: then(Path(dialog.selectedFiles()[0])))
    return dialog

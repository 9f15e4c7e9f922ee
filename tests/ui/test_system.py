from unittest.mock import Mock

import pytest
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QMessageBox, QPlainTextEdit, QWidget

from itlp_desktop import __version__
from itlp_desktop.ui import about, system


@pytest.fixture
def window(qtbot):
    window = QWidget()
    qtbot.addWidget(window)
    return window


def test_other_programs_get_the_users_environment_and_not_the_bundles():
    ours = {
        "LANG": "fr_BE.UTF-8",
        "LD_LIBRARY_PATH": "/bundle:/opt/lib",
        "QT_PLUGIN_PATH": "/bundle/plugins",
        "_PYI_ARCHIVE_FILE": "/bundle/itlp",
        "NUMBA_CACHE_LOCATOR_CLASSES": "ours",
    }
    assert system.outside_environment(ours) == {"LANG": "fr_BE.UTF-8"}
    theirs = system.outside_environment(ours | {"LD_LIBRARY_PATH_ORIG": "/opt/lib"})
    assert theirs == {"LANG": "fr_BE.UTF-8", "LD_LIBRARY_PATH": "/opt/lib"}


def test_a_file_that_the_system_hands_over_is_opened(window, qapp, tmp_path):
    window.windows = Mock()
    window.installEventFilter(system.FileOpener(window))
    qapp.sendEvent(window, QFileOpenEvent(str(tmp_path / "Liège.itlp")))
    window.windows.front.opener.open_files.assert_called_once_with([tmp_path / "Liège.itlp"])


def test_about_gives_the_version_and_leads_to_the_licences(window):
    about.show_about(window)
    box = window.findChild(QMessageBox)
    assert __version__ in box.text()
    next(button for button in box.buttons() if "Licences" in button.text()).click()
    licences = window.findChild(QPlainTextEdit)
    for words in ("Permission is hereby granted", "Natural Earth", "GeoNames", "LGPL"):
        assert words in licences.toPlainText()
    licences.window().close()

"""Qt for drawing alone, as the command line needs it."""

import sys

from itlp_desktop.errors import InputError


def start_drawing() -> None:
    """Start Qt without a display, or raise an InputError that says what this system lacks."""
    try:
        from PySide6.QtGui import QFontDatabase
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(
            f"Maps and reports cannot be drawn here: {error}. "
            "Install the system libraries in the README."
        ) from error
    if QApplication.instance() is None:
        # Windows and macOS can always draw, and only their own platforms find their fonts.
        platform = [] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"]
        QApplication(["itlp", *platform])
    if not QFontDatabase.families():
        raise InputError(
            "Maps and reports cannot be drawn here, because there are no fonts. "
            "Install one, such as DejaVu Sans."
        )

"""The sizes of paper that a report is set on."""

from typing import Literal

from PySide6.QtCore import QLocale

Paper = Literal["A4", "Letter"]
_LETTER_TERRITORIES = {
    *("BZ", "CA", "CL", "CO", "CR", "GT", "MX"),
    *("NI", "PA", "PH", "PR", "SV", "US", "VE"),
}


def usual_paper(locale: QLocale) -> Paper:
    return "Letter" if QLocale.territoryToCode(locale.territory()) in _LETTER_TERRITORIES else "A4"

"""Numbers as planners type them."""

import math
import re

from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import Parameter
from itlp_desktop.study.units import compact

UNLIMITED = "unlimited"
_SUFFIX_EXPONENTS = {"": 0, "k": 3, "m": 6, "bn": 9}
_NUMBER = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:e([-+]?\d{1,3}))?(k|m|bn|)")
_COMMAS_GROUP_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?[a-z]*")


def write_setting(value: float | None) -> str:
    """In full, so that reading it back changes nothing that a planner typed."""
    if value is None:
        return ""
    return UNLIMITED if math.isinf(value) else f"{value:,.15g}"


def write_briefly(value: float | None) -> str:
    """As 50 M where that loses nothing, since a long number would not fit its field."""
    if value is not None and math.isfinite(value) and read_number(compact(value, 6)) == value:
        return compact(value, 6)
    return write_setting(value)


def read_number(text: str) -> float:
    """Reads 5,000,000 and 5 M alike. A comma that cannot group thousands is a decimal comma."""
    digits = re.sub(r"[\s']", "", text).lower()
    digits = digits.replace(",", "" if _COMMAS_GROUP_THOUSANDS.fullmatch(digits) else ".")
    match = _NUMBER.fullmatch(digits)
    if not match:
        raise InputError(f"“{text.strip()}” is not a number. Write it like 0.08, 250,000 or 5 M.")
    mantissa, exponent, suffix = match.groups()
    return float(f"{mantissa}e{int(exponent or 0) + _SUFFIX_EXPONENTS[suffix]}") + 0.0


def read_setting(parameter: Parameter, text: str) -> float | None:
    """The value that the text stands for, or an InputError that states the valid range."""
    word = text.strip().lower()
    if parameter.blank and word in ("", parameter.blank):
        return None
    if parameter.unlimited and word in (UNLIMITED, "inf"):
        return math.inf
    if not word:
        raise InputError(f"{parameter.label} cannot be empty. {advice(parameter)}")
    value = read_number(text)
    parameter.check(value)
    return int(value) if parameter.whole else value


def advice(parameter: Parameter) -> str:
    unlimited = f", or “{UNLIMITED}”" if parameter.unlimited else ""
    blank = f", or nothing for “{parameter.blank}”" if parameter.blank else ""
    return f"Enter {parameter.valid_range}{unlimited}{blank}."

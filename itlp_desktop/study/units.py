"""The user's units, and the one way numbers are written for them."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context

from itlp_desktop.errors import InputError

ROUNDING_GAP = 1e-9
"""A gap this small is the noise of floating-point sums."""
_SCALES = ((1e9, " bn"), (1e6, " M"))


def number(value: float, digits: int = 3) -> str:
    """Every whole digit, and decimals up to `digits` significant ones: 12,345 or 0.0812."""
    if math.isinf(value):
        return "unlimited"
    if value == 0:
        return "0"
    if not 1e-9 <= abs(value) < 1e18:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def compact(value: float, digits: int = 4) -> str:
    """Millions and billions shortened: 41 M, 158.2 M, 68.8 bn, but 50,000."""
    for scale, suffix in _SCALES:
        if scale <= abs(float(f"{value:.{digits}g}")) < math.inf:
            return number(value / scale, digits) + suffix
    return number(value, digits)


def rounded_up(value: float, digits: int) -> float:
    """To significant digits, so that "at most" stays true once the number is written."""
    return float(Context(prec=digits, rounding=ROUND_CEILING).create_decimal(f"{value:.12g}"))


def rounded_down(value: float, digits: int) -> float:
    """So that "no less than" stays true once the number is written."""
    return -rounded_up(-value, digits)


def percent(share: float) -> str:
    """12.3 % or 0.012 %. Only nothing reads 0 %, and only everything 100 %."""
    text = number(100 * share, 3 if abs(share) >= 0.1 else 2)
    if text == "100" and share < 1 - 1e-9:
        text = "99.9"
    return f"{text} %"


def km(distance: float) -> str:
    return "unreachable" if math.isinf(distance) else f"{number(distance, 2)} km"


def co2(tonnes: float) -> str:
    return f"{compact(tonnes)} t CO2"


def counted(count: int, noun: str) -> str:
    """1 terminal, 2 terminals."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: list[str], most: int = 5) -> str:
    """Lyon, Metz and Basel; a long list ends in "and 7 more"."""
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


@dataclass(frozen=True)
class Units:
    """Names only: nothing is converted. Fixed costs and demand must cover the same period."""

    currency: str = "EUR"
    quantity: str = "t"
    period: str = "year"

    def __post_init__(self) -> None:
        for what, name in vars(self).items():
            if not name.strip():
                raise InputError(f"The {what} unit has no name. Give it one.")

    def money(self, value: float) -> str:
        """41 M EUR, 300 EUR or 4.78 EUR: a third decimal would read as thousands."""
        if 1 <= abs(value) < 1000:
            return f"{value:,.2f}".removesuffix(".00") + f" {self.currency}"
        return f"{compact(value)} {self.currency}"

    def exact_money(self, value: float) -> str:
        """158,218,946.17 EUR"""
        return f"{value:,.2f} {self.currency}"

    def unit_cost(self, value: float) -> str:
        """12.35 EUR/t"""
        return f"{number(value, 4)} {self.currency}/{self.quantity}"

    def amount(self, value: float) -> str:
        """24.64 M t"""
        return "unlimited" if math.isinf(value) else f"{compact(value)} {self.quantity}"

    def haulage(self, value: float) -> str:
        """2.026 bn t-km"""
        return f"{compact(value)} {self.quantity}-km"

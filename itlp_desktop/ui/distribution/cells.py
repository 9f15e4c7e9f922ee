"""How the tables of a distribution study get and write their figures."""

from collections.abc import Sequence

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distribution.result import Trip
from itlp_desktop.study.units import number


def two_decimals(value: float) -> str:
    return f"{value:,.2f}"


def quantity(value: float) -> str:
    return number(value, 4)


def figures_of(trips: Sequence[Trip], name: str) -> Floats:
    return np.array([getattr(trip, name) for trip in trips], float)

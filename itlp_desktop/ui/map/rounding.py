"""Round figures for legends and the scale bar."""

import math

_STEPS = (1, 2, 5, 10)


def round_down(value: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on that is at most this positive value."""
    return max(step for step in _around(value) if step <= value * (1 + 1e-9))


def round_up(value: float) -> float:
    return min(step for step in _around(value) if step >= value * (1 - 1e-9))


def _around(value: float) -> list[float]:
    return [step * 10.0 ** math.floor(math.log10(value)) for step in _STEPS]

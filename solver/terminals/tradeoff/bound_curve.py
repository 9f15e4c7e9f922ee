"""What the exact solves prove about the least transport cost at every investment."""

import numpy as np

from solver.arrays import Floats


class BoundCurve:
    def __init__(self) -> None:
        self._lines = {0.0: 0.0}
        """By weight: no plan has a lower transport cost plus weighted investment."""
        self._steps: dict[float, float] = {}
        """By budget: no plan within it has a lower transport cost."""

    def add_line(self, weight: float, bound: float) -> None:
        self._lines[weight] = max(bound, self._lines.get(weight, 0.0))

    def add_step(self, budget: float, bound: float) -> None:
        self._steps[budget] = max(bound, self._steps.get(budget, 0.0))

    def at(self, investments: Floats, *, just_above: bool = False) -> Floats:
        weights, bounds = np.array(list(self._lines.items())).T
        on_lines = np.max(bounds - weights * investments[:, None], axis=1)
        budgets, levels = np.array([*sorted(self._steps.items()), (np.inf, 0.0)]).T
        levels = np.maximum.accumulate(levels[::-1])[::-1]
        step = np.searchsorted(budgets, investments, side="right" if just_above else "left")
        return np.maximum(on_lines, levels[step])

    def corners(self, least: float, most: float) -> Floats:
        """(points, 2) every corner between two investments, so that straight joins are exact."""
        weights, bounds = np.array(list(self._lines.items())).T
        levels = np.array(list(self._steps.values()))
        with np.errstate(divide="ignore", invalid="ignore"):
            # Each line leads until the first flatter one meets it.
            meets = (bounds[:, None] - bounds) / (weights[:, None] - weights)
            bends = np.min(meets, axis=1, where=weights[:, None] > weights, initial=np.inf)
            falls = (bounds - levels[:, None]) / weights
            reaches = np.max(falls, axis=1, where=weights > 0, initial=-np.inf)
        places = np.concatenate([[least, most], bends, reaches, list(self._steps)])
        places = np.unique(places.clip(least, most))
        heights = np.column_stack([self.at(places), self.at(places, just_above=True)])
        points = np.column_stack([places.repeat(2), heights.ravel()])[:-1]
        return points[np.append(True, np.diff(points, axis=0).any(axis=1))]

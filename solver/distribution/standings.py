"""The best solution for each set of depots and number of tours."""

from solver.distribution.depot_sets import DepotSet
from solver.distribution.model import Model, Solution

Leader = tuple[DepotSet, Solution]


class Standings:
    """A solution with a tour more or less is a rival of its own: it may win once it is polished."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._best: dict[tuple[DepotSet, int], Solution] = {}

    def enter(self, solution: Solution) -> None:
        allowed = tuple(sorted(solution.depots.tolist()))
        depots = self._model.used(solution) if solution.feasible else allowed
        key = depots, int((solution.sequence < self._model.depot_count).sum())
        if key not in self._best or solution.cost < self._best[key].cost:
            self._best[key] = solution

    def leaders(self, per_set: int = 1) -> list[Leader]:
        """Cheapest first."""
        seen: dict[DepotSet, int] = {}
        leaders = []
        for (depots, _), solution in sorted(self._best.items(), key=lambda entry: entry[1].cost):
            seen[depots] = seen.get(depots, 0) + 1
            if seen[depots] <= per_set:
                leaders.append((depots, solution))
        return leaders

    def contenders(self, margin: float, per_set: int, least: int) -> list[Leader]:
        """The first `least`, and all that trail by at most `margin` of the running cost."""
        leaders = self.leaders(per_set)
        depots, best = leaders[0]
        running_cost = max(best.cost - self._model.problem.opening_cost[list(depots)].sum(), 0.0)
        close = sum(solution.cost <= best.cost + margin * running_cost for _, solution in leaders)
        return leaders[: max(close, least)]

"""The paper's two constructions, GRASP and ABHC, and its ADD and REMOVE local search."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from solver.arrays import Ints, Mask
from solver.control import Clock
from solver.terminals.heuristics.archive import DiverseArchive, Scored, best_distinct
from solver.terminals.heuristics.regret import RegretEstimate
from solver.terminals.heuristics.settings import HeuristicSettings
from solver.terminals.model import Model
from solver.terminals.plan import Layout
from solver.terminals.problem import Problem
from solver.terminals.reporting import Reporter


def require_all_connected(problem: Problem, method: str) -> None:
    if problem.chooses_links:
        raise ValueError(
            f"The method {method} assumes that all terminals are connected, so it cannot count or "
            "price links. Use the method auto."
        )


def run_paper(
    model: Model,
    method: str,
    seed: int,
    settings: HeuristicSettings,
    clock: Clock,
    reporter: Reporter,
) -> list[Mask]:
    """The designs of the final archive, best first by estimate."""
    reporter.report("Listing routes", list)
    estimate = RegretEstimate.prepare(model, clock)
    if estimate is None:
        return []
    archive = PaperSearch(model, estimate, settings, clock, reporter).run(method, seed)
    reporter.report("Routing the archive exactly", lambda: _estimated_layouts(model, archive))
    return [entry.design for entry in archive]


def _estimated_layouts(model: Model, entries: list[Scored]) -> list[Layout]:
    served = (entry for entry in entries if entry.cost < model.ceiling)
    return [model.assets.layout(design, cost, estimated=True) for cost, design in served]


def cost_per_capacity(model: Model) -> np.ndarray:
    """(sites,) the paper's measure of a site. A site without capacity ranks with the worst."""
    problem = model.problem
    usable = problem.capacity > 0
    ratio = np.divide(problem.fixed_cost, problem.capacity, np.zeros(len(usable)), where=usable)
    return np.where(usable, ratio, ratio.max(initial=0))


def free_sites_by_ratio(model: Model) -> Ints:
    free = np.flatnonzero(model.assets.allowed & ~model.assets.required)
    return free[np.argsort(cost_per_capacity(model)[free], kind="stable")]


def construct(model: Model, draw: Callable[[list[int]], int]) -> Iterator[Mask]:
    """Opens one site after another, from the locked ones on, and yields each permitted layout.

    `draw` picks a place in the remaining sites, which are sorted by cost per capacity.
    """
    assets = model.assets
    design, remaining = assets.required, free_sites_by_ratio(model).tolist()
    while remaining:
        grown = _toggled(design, remaining.pop(draw(remaining)))
        if assets.can_complete(grown):
            design = grown
            if assets.permits(design):
                yield design


def _toggled(design: Mask, site: int) -> Mask:
    changed = design.copy()
    changed[site] = not changed[site]
    return changed


class PaperSearch:
    """One run. All costs in it are estimates."""

    def __init__(
        self,
        model: Model,
        estimate: RegretEstimate,
        settings: HeuristicSettings,
        clock: Clock,
        reporter: Reporter,
    ) -> None:
        self._model, self._estimate, self._settings = model, estimate, settings
        self._clock, self._reporter = clock, reporter
        self._assets, self._order = model.assets, free_sites_by_ratio(model)
        self._phase, self._evaluations = "Constructing layouts", 0
        self._archive: list[Scored] = []
        self._best: list[Scored] = []

    def run(self, method: str, seed: int) -> list[Scored]:
        """The final archive, best first."""
        if method == "abhc":
            self._archive = self._climb()
        else:
            self._grasp(np.random.default_rng(seed))
        self._phase = "Improving the archive"
        constructed = self._archive = best_distinct(self._archive, self._settings.archive_size)
        for entry in constructed:
            self._archive = [*self._archive, self._add_and_remove(entry)]
        return self._leaders()

    def _leaders(self) -> list[Scored]:
        return best_distinct(self._archive + self._best, self._settings.archive_size)

    def _score(self, design: Mask) -> Scored:
        scored = Scored(self._estimate.transport_cost(design) + self._assets.spent(design), design)
        self._evaluations += 1
        if self._assets.permits(design):
            self._best = [min([*self._best, scored], key=lambda entry: entry.cost)]
        self._reporter.report(self._phase, lambda: _estimated_layouts(self._model, self._leaders()))
        return scored

    def _grasp(self, random: np.random.Generator) -> None:
        settings, ratio = self._settings, cost_per_capacity(self._model)
        most_evaluations = math.inf
        if settings.stop == "abhc-time":
            # Counted in evaluations, not seconds, so that a seed always gives the same plan.
            self._climb()
            most_evaluations = 2 * self._evaluations
            self._best, self._archive = [], []

        def draw(remaining: list[int]) -> int:
            ratios = ratio[remaining]
            limit = ratios[0] + settings.alpha * (ratios[-1] - ratios[0])
            return int(random.integers(np.searchsorted(ratios, limit, side="right")))

        distance = settings.min_distance
        archive = DiverseArchive(
            settings.archive_size, len(ratio) // 4 if distance is None else distance
        )
        self._archive = archive.entries
        self._score(self._assets.required)
        stalled = 0
        while not self._clock.expired() and self._evaluations < most_evaluations:
            best_before, evaluations_before = (
                [entry.cost for entry in self._best],
                self._evaluations,
            )
            for design in construct(self._model, draw):
                archive.offer(self._score(design))
                if self._clock.expired():
                    break
            stalled = stalled + 1 if best_before == [entry.cost for entry in self._best] else 0
            if self._evaluations == evaluations_before:
                break
            if settings.stop == "stall" and stalled >= settings.patience:
                break
        for best in self._best:
            archive.offer(best, overrule=True)

    def _climb(self) -> list[Scored]:
        """ABHC: keeps a layout that is the best yet with some site open, or some site closed."""
        assets, sites = self._assets, np.arange(len(self._assets))
        current = self._score(assets.required)
        record = np.full((2, len(sites)), np.inf)
        holder = np.full((2, len(sites)), -1)
        accepted: list[Scored] = []

        def accept(scored: Scored) -> bool:
            state = scored.design.astype(int)
            beaten = scored.cost < record[state, sites]
            record[state[beaten], sites[beaten]] = scored.cost
            holder[state[beaten], sites[beaten]] = len(accepted)
            accepted.append(scored)
            return bool(beaten.any())

        if assets.permits(current.design):
            accept(current)
        improved = True
        while improved:
            improved = False
            for site in self._order[~current.design[self._order]]:
                grown = _toggled(current.design, site)
                if self._clock.expired() or not assets.can_complete(grown):
                    continue
                scored = self._score(grown)
                if not assets.permits(grown) or accept(scored):
                    current, improved = scored, True
        return [accepted[place] for place in np.unique(holder[holder >= 0])]

    def _add_and_remove(self, current: Scored) -> Scored:
        for is_open in (False, True):
            for site in self._order[current.design[self._order] == is_open]:
                changed = _toggled(current.design, site)
                if self._assets.permits(changed) and not self._clock.expired():
                    current = min(current, self._score(changed), key=lambda entry: entry.cost)
        return current

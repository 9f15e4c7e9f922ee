"""The default method: a race of depot sets under annealing, finished by set partitioning."""

import math
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import cycle, islice
from typing import Literal, NamedTuple

import numpy as np

from solver.control import Clock
from solver.distribution.depot_sets import DepotSet, Estimate, in_turn
from solver.distribution.model import Model, Solution, cheapest
from solver.distribution.partition import TourPool
from solver.distribution.trial import Trial
from solver.distribution.workers import Workers


class _Round(NamedTuple):
    entrants: Literal["new", "nearby", "leaders"]
    trials: int
    share: float
    """Of the race's iterations."""
    heat: float
    margin: float = math.inf
    """How far a leader may trail the best, as a share of the cost without opening costs."""
    recombines: bool = False


_ROUNDS = (
    _Round("new", 96, 0.10, 0.4),
    _Round("leaders", 32, 0.08, 0.3, 0.08),
    _Round("nearby", 48, 0.08, 0.15),
    _Round("leaders", 16, 0.08, 0.3, 0.04),
    _Round("nearby", 32, 0.06, 0.15),
    _Round("leaders", 10, 0.14, 0.4, 0.025),
    _Round("leaders", 6, 0.16, 0.4, 0.012, True),
    _Round("leaders", 4, 0.16, 0.3, 0.006, True),
    _Round("leaders", 4, 0.12, 0.15, 0.003, True),
    _Round("leaders", 2, 0.02, 0.05, 0.0),
)
_WALKS = ((0.85, 0.4), (0.6, 0.15), (1.1, 0.7), (0.75, 0.3))
"""Weights for the estimate: no one pair suits both long and short tours."""
_REHEATS = (1.0, 2.5, 0.6, 1.6)
"""Several runs from one solution start at different temperatures."""
_LEAST_PER_CUSTOMER = 10
_MOST_UNTIMED = 8_000_000

_Entrant = tuple[DepotSet, Solution | None]


class Race:
    def __init__(self, model: Model, workers: Workers, seed: int, iterations: int | None) -> None:
        self._model, self._workers, self._clock = model, workers, workers.clock
        self._rng = np.random.default_rng(seed)
        self._estimate, self._pool = Estimate(model), TourPool(model)
        self._standings: dict[DepotSet, Solution] = {}
        self._candidates: list[DepotSet] = []
        self._favourites: list[DepotSet] = []
        self._limited = iterations is not None or self._clock.remaining < math.inf
        self._left = iterations or (math.inf if self._limited else _MOST_UNTIMED)
        self._done, self._seconds = 0, 0.0

    def run(self, start: Solution | None) -> None:
        """Races until a limit is reached, or until racing again has long been in vain."""
        customers = len(self._model.customers)
        self._open(start)
        effort = max(200 * customers**2, 10_000)
        patience = effort * (min(1 + customers // 10, 8) if self._limited else 1)
        best, improved_at = math.inf, 0
        while self._done - improved_at < patience and self._affordable() > customers:
            # A race that would leave too little for another takes everything.
            self._race(effort if self._affordable() > 1.7 * effort else math.inf)
            if self._workers.best and self._workers.best.cost < best * (1 - 1e-6):
                best, improved_at = self._workers.best.cost, self._done
                effort = int(effort * 1.5)

    def _open(self, start: Solution | None) -> None:
        """A first plan from every depot, as likely to be feasible as any, and sets to race."""
        model, brief = self._model, 3 * len(self._model.customers)
        everywhere = np.union1d(model.usable, model.locked_open)
        trials = [Trial(everywhere, brief, self._seed())]
        if start is not None:
            depots = start.depots if model.can_carry(start.depots) else everywhere
            trials.append(Trial(depots, brief, self._seed(), start, heat=0.05))
        tasks = [partial(trial.run, model, on_better=self._workers.offer) for trial in trials]
        began = self._clock.elapsed
        for trial, solution in zip(trials, self._workers.run("First plan", tasks), strict=True):
            self._enter(solution)
            self._done += trial.iterations
        self._seconds += (self._clock.elapsed - began) * len(trials) / self._workers.threads

        allowance = Clock(self._clock.remaining / 8)

        def walk(weights: tuple[float, float], seed: int, clock: Clock) -> list[DepotSet]:
            seconds = allowance.remaining * min(self._workers.threads / 2, 1)
            return Estimate(model, *weights).walk(seed, clock.within(seconds))

        walks = [partial(walk, weights, self._seed()) for weights in _WALKS]
        rankings = self._workers.run(f"Listing sets of {model.kind}s", walks)
        self._candidates = [depots for _, depots in islice(in_turn(rankings), 500)]
        self._favourites = self._candidates[:2]

    def _race(self, effort: float) -> None:
        ahead = sum(stage.share for stage in _ROUNDS)
        for stage in _ROUNDS:
            iterations = min(effort, self._affordable()) * min(stage.share / ahead, 1.0)
            if iterations >= 1:
                self._round(stage, int(iterations))
            effort, ahead = effort - iterations, ahead - stage.share

    def _affordable(self) -> float:
        if self._clock.expired():
            return 0.0
        return min(self._left, self._clock.remaining * self._done / max(self._seconds, 1e-6))

    def _round(self, stage: _Round, iterations: int) -> None:
        model, workers = self._model, self._workers
        count = min(stage.trials, iterations // (_LEAST_PER_CUSTOMER * len(model.customers)))
        count = workers.threads * max(1, round(count / workers.threads))
        entrants, repeats = self._entrants(stage, count), Counter[DepotSet]()
        collects, trials = stage.margin < 0.03, []
        for depots, start in entrants:
            heat = stage.heat * _REHEATS[repeats[depots] % len(_REHEATS)]
            repeats[depots] += 1
            pool, length = self._pool.collector() if collects else None, -(-iterations // count)
            trials.append(Trial(np.array(depots), length, self._seed(), start, heat, pool))
        tasks: list[Callable[[Clock], Solution | None]] = [partial(self._try, t) for t in trials]
        if stage.recombines:
            leaders = [start for _, start in entrants[: len(repeats)] if start and start.feasible]
            seconds = self._clock.remaining * iterations / max(self._affordable(), iterations)
            tasks.insert(0, partial(self._recombine, leaders[:3], seconds, self._seed()))
        began = self._clock.elapsed
        phase = "Improving the tours" if collects else f"Comparing sets of {model.kind}s"
        for solution in filter(None, workers.run(phase, tasks)):
            self._enter(solution)
        done = sum(trial.iterations for trial in trials)
        self._done, self._left = self._done + done, self._left - done
        self._seconds += self._clock.elapsed - began
        if collects:
            self._pool.absorb([trial.pool for trial in trials if trial.pool])

    def _entrants(self, stage: _Round, count: int) -> list[_Entrant]:
        leaders = sorted(self._standings.items(), key=lambda entry: entry[1].cost)
        if stage.entrants == "new":
            # A later race turns to the sets not yet tried before it repeats any.
            self._candidates.sort(key=self._standings.__contains__)
            return [(depots, None) for depots in self._candidates[:count]]
        if stage.entrants == "nearby":
            rankings = [self._estimate.around(depots, self._rng) for depots, _ in leaders[:3]]
            racing = {depots for depots, _ in leaders[:8]}
            nearby = ((depots, leaders[parent][1]) for parent, depots in in_turn(rankings))
            return list(islice((entrant for entrant in nearby if entrant[0] not in racing), count))
        depots, best = leaders[0]
        running_cost = max(best.cost - self._model.problem.opening_cost[list(depots)].sum(), 0.0)
        close = dict(leaders[: count // 6])
        if stage.margin > 0.03:
            # One short run can misjudge a set with hardly any capacity to spare.
            close |= {
                key: self._standings[key] for key in self._favourites if key in self._standings
            }
        worst = best.cost + stage.margin * running_cost
        close |= {key: solution for key, solution in leaders if solution.cost <= worst}
        return list(islice(cycle(({depots: best} | close).items()), count))

    def _try(self, trial: Trial, clock: Clock) -> Solution | None:
        return None if clock.expired() else trial.run(self._model, clock, self._workers.offer)

    def _recombine(
        self, leaders: list[Solution], seconds: float, seed: int, clock: Clock
    ) -> Solution | None:
        model, allowance, best = self._model, clock.within(seconds), None
        for leader in leaders:
            if not allowance.expired() and (combined := self._pool.recombine(leader, allowance)):
                polish = Trial(leader.depots, 20 * len(model.customers), seed, combined, heat=0.02)
                best = cheapest(best, polish.run(model, clock, self._workers.offer))
        return best

    def _enter(self, solution: Solution) -> None:
        self._workers.offer(solution)
        depots = (
            self._model.used(solution)
            if solution.feasible
            else tuple(sorted(solution.depots.tolist()))
        )
        if depots not in self._standings or solution.cost < self._standings[depots].cost:
            self._standings[depots] = solution

    def _seed(self) -> int:
        return int(self._rng.integers(2**62))

"""The default method: a race of depot sets under annealing, finished by set partitioning."""

import math
from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from solver.control import Clock
from solver.distribution.depot_sets import DepotSet, Estimate, in_turn
from solver.distribution.model import Model, Solution
from solver.distribution.partition import TourPool
from solver.distribution.standings import Standings
from solver.distribution.trial import Trial
from solver.distribution.workers import Workers


class _Stage(Enum):
    NEW = auto()
    """Candidate sets, from scratch."""
    NEARBY = auto()
    """Sets one change away from a leader, from its tours."""
    QUALIFYING = auto()
    """The best solution of each leading set."""
    SEMI_FINAL = auto()
    """The leading solutions, whose tours are pooled."""
    FINAL = auto()
    """The same, while the pooled tours are recombined."""


class _Round(NamedTuple):
    stage: _Stage
    trials: int
    share: float
    """Of the race's iterations."""
    heat: float
    margin: float = 0.0
    """How far a leader may trail the best, as a share of the cost without opening costs."""


_ROUNDS = (
    _Round(_Stage.NEW, 96, 0.10, 0.4),
    _Round(_Stage.QUALIFYING, 32, 0.08, 0.3, 0.08),
    _Round(_Stage.NEARBY, 48, 0.08, 0.15),
    _Round(_Stage.QUALIFYING, 16, 0.08, 0.3, 0.04),
    _Round(_Stage.NEARBY, 32, 0.06, 0.15),
    _Round(_Stage.SEMI_FINAL, 12, 0.16, 0.4, 0.025),
    _Round(_Stage.FINAL, 6, 0.16, 0.4, 0.015),
    _Round(_Stage.FINAL, 4, 0.14, 0.3, 0.008),
    _Round(_Stage.FINAL, 4, 0.12, 0.15, 0.003),
    _Round(_Stage.SEMI_FINAL, 2, 0.02, 0.05),
)
_REJOINING = _ROUNDS[-3]
_WALKS = ((0.85, 0.4), (0.6, 0.15), (1.1, 0.7), (0.75, 0.3))
"""Weights for the estimate: no one pair suits both long and short tours."""
_REHEATS = (1.0, 2.5, 0.6, 1.6)
"""Several runs from one solution start at different temperatures."""
_FEWER_TOURS = (None, None, 0, 0, 1)
_LEAST_PER_CUSTOMER = 10
_MOST_UNTIMED = 8_000_000

_Entrant = tuple[DepotSet, Solution | None]


class Race:
    def __init__(self, model: Model, workers: Workers, seed: int, iterations: int | None) -> None:
        self._model, self._workers, self._clock = model, workers, workers.clock
        self._rng = np.random.default_rng(seed)
        self._estimate, self._pool = Estimate(model), TourPool(model)
        self._standings = Standings(model)
        self._candidates: list[DepotSet] = []
        self._favourites: list[DepotSet] = []
        self._limited = iterations is not None or self._clock.remaining < math.inf
        # A step takes longer with more customers, so very large problems get fewer.
        untimed = _MOST_UNTIMED * min(1.0, 600 / len(model.customers)) ** 1.5
        self._left = iterations or (math.inf if self._limited else untimed)
        self._done, self._seconds = 0, 0.0

    def run(self, start: Solution | None) -> None:
        """Races until a limit is reached, or until racing again has long been in vain."""
        customers = len(self._model.customers)
        self._open(start)
        effort = max(120 * customers**2, 10_000)
        patience = effort * (min(1 + customers // 10, 8) if self._limited else 1)
        best, improved_at = math.inf, 0
        while self._done - improved_at < patience and self._affordable() > customers:
            # A race that would leave too little for another takes everything.
            self._race(effort if self._affordable() > 1.7 * effort else math.inf, best < math.inf)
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

    def _race(self, effort: float, afresh: bool) -> None:
        """If `afresh`, the earlier solutions stand aside until the last rounds."""
        earlier = self._standings.leaders() if afresh else []
        if afresh:
            tried = dict(earlier)
            untried = [depots for depots in self._candidates if depots not in tried]
            self._candidates = [depots for _, depots in in_turn([list(tried), untried])]
            self._standings = Standings(self._model)
        ahead = sum(round_.share for round_ in _ROUNDS)
        for round_ in _ROUNDS:
            if round_ is _REJOINING:
                for _, solution in earlier:
                    self._standings.enter(solution)
            iterations = min(effort, self._affordable()) * min(round_.share / ahead, 1.0)
            if iterations >= 1:
                self._run_round(round_, int(iterations))
            effort, ahead = effort - iterations, ahead - round_.share

    def _affordable(self) -> float:
        if self._clock.expired():
            return 0.0
        return min(self._left, self._clock.remaining * self._done / max(self._seconds, 1e-6))

    def _run_round(self, round_: _Round, iterations: int) -> None:
        model, workers = self._model, self._workers
        count = min(round_.trials, iterations // (_LEAST_PER_CUSTOMER * len(model.customers)))
        count = workers.threads * max(1, round(count / workers.threads))
        entrants = self._entrants(round_, count)[:count]
        trials = self._trials(round_, entrants, count, math.ceil(iterations / count))
        tasks: list[Callable[[Clock], list[Solution]]] = [partial(self._try, t) for t in trials]
        if round_.stage is _Stage.FINAL:
            leaders = [start for _, start in entrants if start and start.feasible]
            seconds = self._clock.remaining * iterations / max(self._affordable(), iterations)
            tasks.insert(0, partial(self._recombine, leaders[:3], seconds, self._seed()))
        pools = [trial.pool for trial in trials if trial.pool]
        phase = "Improving the tours" if pools else f"Comparing sets of {model.kind}s"
        began = self._clock.elapsed
        for solution in chain.from_iterable(workers.run(phase, tasks)):
            self._enter(solution)
        if pools:
            self._pool.absorb(pools)
        done = sum(trial.iterations for trial in trials)
        self._done, self._left = self._done + done, self._left - done
        self._seconds += self._clock.elapsed - began

    def _entrants(self, round_: _Round, count: int) -> Sequence[_Entrant]:
        leaders = self._standings.leaders()
        if round_.stage is _Stage.NEW or not leaders:
            return [(depots, None) for depots in self._candidates]
        if round_.stage is _Stage.NEARBY:
            rankings = [self._estimate.around(depots, self._rng) for depots, _ in leaders[:3]]
            racing = dict(leaders[:8])
            nearby = ((depots, leaders[parent][1]) for parent, depots in in_turn(rankings))
            return [entrant for entrant in nearby if entrant[0] not in racing]
        if round_.stage is _Stage.QUALIFYING:
            # One short run can misjudge a set that has hardly any capacity to spare.
            favourites = [leader for leader in leaders if leader[0] in self._favourites]
            contenders = self._standings.contenders(round_.margin, 1, count // 6)
            return list(dict(contenders[:1] + favourites + contenders).items())
        return self._standings.contenders(round_.margin, 2, count // 6)

    def _trials(
        self, round_: _Round, entrants: Sequence[_Entrant], count: int, iterations: int
    ) -> list[Trial]:
        """Where there are fewer leaders than trials, each runs several times."""
        if round_.stage in (_Stage.NEW, _Stage.NEARBY):
            return [
                Trial(np.array(depots), iterations, self._seed(), start, round_.heat)
                for depots, start in entrants
            ]
        trials = []
        for number in range(count):
            repeat, place = divmod(number, len(entrants))
            depots, start = entrants[place]
            heat = round_.heat * _REHEATS[repeat % len(_REHEATS)]
            fewer = _FEWER_TOURS[self._rng.integers(len(_FEWER_TOURS))]
            pool = None if round_.stage is _Stage.QUALIFYING else self._pool.collector()
            trials.append(
                Trial(np.array(depots), iterations, self._seed(), start, heat, fewer, pool)
            )
        return trials

    def _try(self, trial: Trial, clock: Clock) -> list[Solution]:
        return [] if clock.expired() else [trial.run(self._model, clock, self._workers.offer)]

    def _recombine(
        self, leaders: list[Solution], seconds: float, seed: int, clock: Clock
    ) -> list[Solution]:
        model, allowance, found = self._model, clock.within(seconds), []
        for leader in leaders:
            if not allowance.expired() and (combined := self._pool.recombine(leader, allowance)):
                polish = Trial(leader.depots, 20 * len(model.customers), seed, combined, heat=0.02)
                found.append(polish.run(model, clock, self._workers.offer))
        return found

    def _enter(self, solution: Solution) -> None:
        self._workers.offer(solution)
        self._standings.enter(solution)

    def _seed(self) -> int:
        return int(self._rng.integers(2**62))

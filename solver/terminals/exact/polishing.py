"""Local search around the best plan: to improve it, and to list its closest rivals."""

from collections import deque

from solver.arrays import Ints
from solver.control import Clock
from solver.terminals import neighbours
from solver.terminals.model import Model, Routing
from solver.terminals.neighbours import Move
from solver.terminals.routing import route
from solver.terminals.shortlist import Shortlist

_EFFORT_PER_PAIR_AND_MOVE = 20


class Polisher:
    """Sweeps over all moves again and again, a batch at a time, for as long as one gains."""

    def __init__(self, model: Model, shortlist: Shortlist, clock: Clock) -> None:
        self._model, self._shortlist, self._clock = model, shortlist, clock
        self._moves: deque[Move] = deque()
        self._swept: Routing | None = None

    def has_moves(self, candidates: Ints) -> bool:
        """False while the best plan is one that a whole sweep could not improve."""
        best = self._shortlist.best
        if not self._moves and best and best is not self._swept:
            self._swept = best
            self._moves.extend(neighbours.moves(self._model, best, candidates))
        return bool(self._moves)

    def take(self, effort: int) -> list[Move]:
        """The next moves, as many as take about that effort, so that no core waits for another."""
        count = 1 + effort // (
            _EFFORT_PER_PAIR_AND_MOVE * (1000 + len(self._model.network.quantity))
        )
        return [self._moves.popleft() for _ in range(min(count, len(self._moves)))]

    def descend(self, routing: Routing, batch: list[Move]) -> Routing:
        """Takes each move that gains. Runs on any thread, so it changes nothing."""
        shortlist = self._shortlist
        for move in batch:
            neighbour = neighbours.apply(self._model, routing, move)
            if neighbour and not self._clock.expired():
                cutoff = shortlist.cost(routing) * (1 - 1e-9) - shortlist.charge(neighbour.design)
                found = route(self._model, neighbour.design, self._clock, neighbour.prices, cutoff)
                routing = min(routing, found.routing or routing, key=shortlist.cost)
        return routing


def add_rivals(model: Model, shortlist: Shortlist, candidates: Ints, clock: Clock) -> None:
    """Fills the shortlist with the best designs that are one move from its best."""
    ranked = [
        (bound + shortlist.charge(neighbour.design), neighbour)
        for neighbour, bound in neighbours.bounded(model, shortlist.routings[0], candidates, clock)
    ]
    ranked.sort(key=lambda entry: entry[0])
    for bound, (design, prices) in ranked[: 3 * shortlist.size]:
        if bound < shortlist.entry_cost:
            cutoff = shortlist.entry_cost - shortlist.charge(design)
            rival = route(model, design, clock, prices, cutoff).routing
            if rival and not clock.expired():
                shortlist.add(rival)

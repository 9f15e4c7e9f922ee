"""Which place a label in a distance matrix stands for, where layers may share their ids."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data.crs import same_spot
from itlp_desktop.data.distribution.dataset import Customers, Depots, Source
from itlp_desktop.data.ids import UNKNOWN, IdIndex
from itlp_desktop.data.reading import Reading, listed
from itlp_desktop.data.table import Distinct, Table, as_cells, cell_text, unique_names

_PREFIXED = re.compile(r"(depot|satellite|customer|source)[\s:_-]*(.+)", re.IGNORECASE)
_COPY_MARK = re.compile(r" \(\d+\)$")


class Stops:
    """The depots, the customers, then the source: the order of `DistributionData.own_km`."""

    def __init__(self, depots: Depots, customers: Customers, source: Source | None) -> None:
        self._depot_word = "satellite" if source else "depot"
        layers = {self._depot_word: depots.ids, "customer": customers.ids}
        layers |= {"source": (source.id,)} if source else {}
        self.ids = [own_id for ids in layers.values() for own_id in ids]
        self.layers = np.array([word for word, ids in layers.items() for _ in ids])
        self.lonlat = np.vstack(
            [depots.lonlat, customers.lonlat, *([source.lonlat] if source else [])]
        )
        self._indexes = {word: IdIndex(ids) for word, ids in layers.items()}
        self._starts = {word: int((self.layers == word).argmax()) for word in layers}
        self.twin = np.array([self._first_twin(stop) for stop in range(len(self.ids))])
        """For each stop, the first with its id and position: a shop may also be a depot."""

    def label(self, stop: int) -> str:
        """The id, after the word for its layer if it is not unique."""
        own_id = self.ids[stop]
        return own_id if len(self._meanings(own_id)) == 1 else self._prefixed(stop)

    def known_labels(self) -> IdIndex:
        return IdIndex([*self.ids, *map(self._prefixed, range(len(self.ids)))])

    def locate(self, reading: Reading, labels: Distinct) -> NDArray[np.int16]:
        """The stop of each cell, or UNKNOWN. Refuses labels that could mean several."""
        found = [self._meanings(label) for label in labels.values]
        if shared := [at for at, stops in enumerate(found) if len(stops) > 1]:
            ids = listed([cell_text(labels.values[at]) for at in shared], most=5)
            examples = listed([self._prefixed(stop) for stop in found[shared[0]]])
            raise reading.error(
                f"different places share the ids {ids}, so it cannot tell them apart. Write them "
                f"here as {examples}, or give each place an id of its own."
            )
        # Two bytes hold any stop, and a full matrix has ten million cells.
        return np.array([stops[0] if stops else UNKNOWN for stops in found], np.int16)[labels.codes]

    def with_repeats_told_apart(self, reading: Reading, table: Table) -> Table:
        """A matrix that lists one layer after another has a shared id once for each layer."""
        corner, *heads = table.columns
        heads = [_COPY_MARK.sub("", head) for head in heads]
        rows = table.texts(corner) if len(table) <= 2 * len(heads) else []
        repeats = self._repeats(heads)
        if not repeats or repeats != self._repeats(rows):
            return table
        orders = {",".join(order): order for order in permutations(self._indexes)}
        chosen = reading.decide(
            "order",
            "Order of shared ids",
            {key: ", then ".join(order).capitalize() for key, order in orders.items()},
            question=f"the layers share the ids {listed(sorted(repeats), most=5)}, and it lists "
            "them once for each. In which order do they come?",
        )
        columns = [as_cells(self._told_apart(rows, repeats, orders[chosen]))]
        columns += list(table.columns.values())[1:]
        names = unique_names([corner, *self._told_apart(heads, repeats, orders[chosen])])
        return Table(dict(zip(names, columns, strict=True)), table.rows, table.row_word)

    def _repeats(self, labels: Iterable[str]) -> set[str]:
        counts = Counter(labels).items()
        return {label for label, count in counts if 1 < count == len(self._with_id(label))}

    def _told_apart(self, labels: list[str], repeats: set[str], order: Sequence[str]) -> list[str]:
        waiting = {
            label: iter(sorted(self._with_id(label), key=lambda s: order.index(self.layers[s])))
            for label in repeats
        }
        return [self._prefixed(next(waiting[text])) if text in repeats else text for text in labels]

    def _prefixed(self, stop: int) -> str:
        return f"{self.layers[stop]}:{self.ids[stop]}"

    def _first_twin(self, stop: int) -> int:
        here = self.lonlat[stop]
        return min(s for s in self._with_id(self.ids[stop]) if same_spot(self.lonlat[s], here))

    def _with_id(self, label: Any) -> list[int]:
        found = {word: index.find(label) for word, index in self._indexes.items()}
        stops = [self._starts[word] + at for word, at in found.items() if at >= 0]
        return [stop for stop in stops if self.ids[stop] == label] or stops

    def _meanings(self, label: Any) -> list[int]:
        stops = self._with_id(label)
        if not stops and (prefixed := _PREFIXED.fullmatch(cell_text(label))):
            word = prefixed[1].casefold()
            layer = word if word in ("customer", "source") else self._depot_word
            if layer in self._indexes and (at := self._indexes[layer].find(prefixed[2])) >= 0:
                stops = [self._starts[layer] + at]
        return sorted({int(self.twin[stop]) for stop in stops})

"""Turns a request into a dataset."""

import threading
from dataclasses import dataclass

import numpy as np

from itlp_desktop.data import words
from itlp_desktop.data.dataset import Dataset, Demand, Leg, LegMatrix, Network, Zones
from itlp_desktop.data.demand import demand_matrix
from itlp_desktop.data.gravity import modelled_demand
from itlp_desktop.data.ids import IdIndex
from itlp_desktop.data.legs import read_leg_matrix, read_network
from itlp_desktop.data.link_costs import read_link_costs
from itlp_desktop.data.outlines import add_outlines
from itlp_desktop.data.pairs import read_pairs
from itlp_desktop.data.reading import amount, counted
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.data.sites import read_sites
from itlp_desktop.data.steps import ImportSteps, extent
from itlp_desktop.data.steps import OnProgress as OnProgress
from itlp_desktop.data.zones import read_zones, take_zones
from itlp_desktop.errors import InputError

_MATRIX_ROLES: dict[Leg, Role] = {
    "road": "road-matrix",
    "drayage": "drayage-matrix",
    "rail": "rail-matrix",
}


@dataclass(frozen=True)
class Imported:
    dataset: Dataset
    summary: tuple[str, ...]
    """What came in. What was assumed, merged or left out is in `dataset.notes`."""


def import_dataset(
    request: ImportRequest,
    on_progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
) -> Imported:
    """Raises `InputError`, which may be a `QuestionError`, or `CancelledError` once cancelled."""
    return Importer(request, on_progress, cancel).run()


class Importer(ImportSteps):
    """The import of a terminal study."""

    def run(self) -> Imported:
        if missing := self._request.missing:
            message = f"A study needs a file of {missing[0]}. Give one with --{missing[0]}"
            if missing[0] == "demand":
                message += ", or estimate it from a zone column with --gravity and --gravity-total"
            raise InputError(f"{message}.")
        for role in self.readings:
            self.load(role)
        zones, demand = self._zones_and_demand()
        sites = read_sites(*self._turn_to("sites"), zones.lonlat)
        ends = {
            "road": (zones.ids, zones.ids),
            "drayage": (zones.ids, sites.ids),
            "rail": (sites.ids, sites.ids),
        }
        matrices: dict[Leg, LegMatrix] = {
            leg: read_leg_matrix(*self._turn_to(role), *ends[leg])
            for leg, role in _MATRIX_ROLES.items()
            if role in self.readings
        }
        link_costs = None
        if "link-costs" in self.readings:
            link_costs = read_link_costs(*self._turn_to("link-costs"), sites.ids)
        dataset = Dataset(
            zones,
            sites,
            demand,
            self._network("road-network", zones),
            self._network("rail-network", zones),
            matrices,
            sources=self._sources(),
            notes=self._notes(),
            link_costs=link_costs,
        )
        return Imported(dataset, self._summary(dataset))

    def _zones_and_demand(self) -> tuple[Zones, Demand]:
        model = None if "demand" in self.readings else self._request.gravity
        if model:
            zones, table = read_zones(*self._turn_to("zones"), used_ids=())
            reading = self.readings["zones"]
            used, matrix = modelled_demand(reading, table, zones, model)
        else:
            layer = self.tables["zones"]
            known = IdIndex([text for name in layer.columns for text in layer.texts(name)])
            pairs = read_pairs(*self._turn_to("demand"), known, "quantity", words.QUANTITY)
            zones, table = read_zones(*self._turn_to("zones"), pairs.ids())
            reading = self._step("demand", "Matching")
            used, matrix = demand_matrix(reading, pairs, zones)
        if idle := len(zones.ids) - len(used):
            self.readings["zones"].note(
                f"left out {idle:,} of {counted(len(zones.ids), 'zone')}, which have no flow."
            )
        zones = take_zones(zones, used)
        if "outlines" in self.readings:
            zones = add_outlines(*self._turn_to("outlines"), zones, table.take(used))
        if (share := self._request.suitable_share) < 1:
            reading.note(
                f"kept the {100 * share:g} % of {amount(matrix.sum())} that suits intermodal "
                "transport; costs and shares cover only that part."
            )
        return zones, Demand(matrix * share, modelled=model is not None)

    def _network(self, role: Role, zones: Zones) -> Network | None:
        return read_network(*self._turn_to(role), zones.lonlat) if role in self.readings else None

    def _summary(self, dataset: Dataset) -> tuple[str, ...]:
        quantity = dataset.demand.quantity
        lines = [
            f"{counted(len(dataset.zones.ids), 'zone')} with flows",
            extent(dataset.zones.lonlat),
            counted(len(dataset.sites.ids), "candidate site"),
            f"Total quantity {amount(quantity.sum())} over "
            f"{counted(np.count_nonzero(quantity), 'pair')}"
            + (" (modelled)" if dataset.demand.modelled else ""),
        ]
        for leg, network in (("Road", dataset.road_network), ("Rail", dataset.rail_network)):
            if network:
                lines.append(f"{leg} network of {counted(len(network.lines), 'line')}")
        lines += [f"Own {leg} {matrix.kind}s" for leg, matrix in dataset.matrices.items()]
        if dataset.link_costs is not None:
            priced = np.isfinite(dataset.link_costs).sum() // 2
            lines.append(f"Own costs of {counted(priced, 'link')}")
        return tuple(lines)

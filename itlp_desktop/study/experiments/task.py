"""All that a worker needs for any run of an experiment, and the solving of one run."""

import time
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from threading import Event

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Leg
from itlp_desktop.errors import InputError
from itlp_desktop.study import run
from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.distances.table import Distances
from itlp_desktop.study.experiments.design import Design, Robustness
from itlp_desktop.study.experiments.outcome import Outcome, Run, layout_ids
from itlp_desktop.study.experiments.variation import Variation, variation
from itlp_desktop.study.model import Model
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from solver import terminals
from solver.terminals.plan import Plan

_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Task:
    """Picklable. Its distances are measured already, so it carries no networks or outlines."""

    study: Study
    design: Design
    distances: Distances
    """At a detour factor of 1."""
    direct: dict[Leg, NDArray[np.bool_]]
    """The distances that the detour factor multiplies."""

    @classmethod
    def prepare(cls, study: Study, design: Design, steps: Steps) -> "Task":
        once, twice = (
            measure(study.with_scenario(study.scenario.with_values(detour=detour)), steps)
            for detour in (1.0, 2.0)
        )
        data = study.dataset
        lean = replace(
            data,
            zones=replace(data.zones, shapes=None),
            road_network=None,
            rail_network=None,
            sources={},
            notes=(),
            credits=(),
        )
        return cls(
            replace(study, dataset=lean),
            design,
            replace(once, reports=(), notes=(), tracers={}),
            {leg: km != twice.km[leg] for leg, km in once.km.items()},
        )

    def solve(self, index: int, cancel: Event | None = None) -> Run:
        """A run depends on its index alone. Raises CancelledError rather than give half a run."""
        run.warm_up()
        try:
            model = self._model(variation(self.study, self.design, index))
            problem = model.problem()
        except InputError as contradiction:
            return Run(index, "infeasible", str(contradiction))
        search, kept = model.study.scenario.search, None
        if isinstance(self.design, Robustness):
            kept = _routed(model, problem, self.design, cancel)
        if kept and problem.budget is not None:
            # Dearer sites must not rule out the very layout that the others are measured against.
            problem = replace(problem, budget=max(problem.budget, kept.fixed_cost))
        plan = run.search(problem, search, start=kept, cancel=cancel)
        if cancel is not None and cancel.is_set():
            raise CancelledError
        if kept:
            plan = _no_worse_than(kept, plan)
        try:
            result = run.checked_result(model, problem, plan, time.perf_counter(), cancel)
        except run.NoPlanError as refusal:
            return Run(index, "infeasible" if refusal.proven else "unknown", str(refusal))
        open_sites, links = layout_ids(result)
        return Run(
            index,
            result.status,
            total_cost=float(result.total_cost),
            lower_bound=result.lower_bound,
            road_only_cost=result.road_only_cost,
            intermodal_share=result.split.intermodal_share,
            co2=result.co2,
            open_sites=open_sites,
            links=links,
            kept_cost=float(kept.total_cost) if kept else None,
        )

    def _model(self, change: Variation) -> Model:
        study = change.applied_to(self.study)
        detour = study.scenario.costs.detour
        km = {
            leg: np.where(self.direct[leg], km * detour, km)
            for leg, km in self.distances.km.items()
        }
        return Model(study, _repriced(replace(self.distances, km=km), change))


def result_of(outcome: Outcome, shown: Run, cancel: Event | None = None) -> Result:
    """A finished run in full, by routing its layout again under its own inputs."""
    began, change = time.perf_counter(), variation(outcome.study, outcome.design, shown.index)
    study = change.applied_to(outcome.study)
    # The distances are remembered for the original data, which a draw's demand has replaced.
    distances = measure(replace(study, dataset=outcome.study.dataset), Steps(cancel=cancel))
    model = Model(study, _repriced(distances, change))
    problem = replace(model.problem(), budget=None)
    plan = _routed(model, problem, shown, cancel)
    Steps(cancel=cancel).report("Adding up")
    if plan is None:
        raise InputError("This run's layout cannot carry the freight. Run the experiment again.")
    return run.checked_result(model, problem, plan, began, cancel)


def _repriced(distances: Distances, change: Variation) -> Distances:
    costs = {leg: change.leg_costs(leg, x) for leg, x in distances.imported_costs.items()}
    return replace(distances, imported_costs=costs)


def _routed(
    model: Model, problem: terminals.Problem, layout: Robustness | Run, cancel: Event | None
) -> Plan | None:
    """None where the layout cannot carry the freight that has no road."""
    position = {site_id: site for site, site_id in enumerate(model.study.sites.ids)}
    links = None
    if layout.links is not None:
        links = [(position[start], position[end]) for start, end in layout.links]
    sites = [position[site_id] for site_id in layout.open_sites]
    plan = terminals.evaluate(problem, sites, links, cancel=cancel)
    return None if plan.conflict else plan


def _no_worse_than(kept: Plan, found: Plan) -> Plan:
    """A heuristic or a short time limit may miss the kept layout. That is no gain from keeping."""
    same = (found.open_sites, found.links) == (kept.open_sites, kept.links)
    if found.total_cost < kept.total_cost * (1 - _ROUNDING) and not same:
        return found
    if found.lower_bound is None:
        return kept
    return replace(kept, status=found.status, lower_bound=min(found.lower_bound, kept.total_cost))

"""The inputs behind a result, as the workbook and the report both state them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.study.project import AnyStudy
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import compact, number


class Assumption(NamedTuple):
    topic: str
    label: str
    value: float | str
    unit: str = ""

    @property
    def text(self) -> str:
        value = self.value if isinstance(self.value, str) else number(self.value, 10)
        return f"{value} {self.unit}".strip()


def assumptions(study: Study) -> list[Assumption]:
    """Topic by topic. Settings that had no effect on the result are left out."""
    scenario, dataset = study.scenario, study.dataset
    has_network = dataset.road_network is not None or dataset.rail_network is not None
    search = names_in(scenario.search)
    if scenario.search.method == "auto":
        search = ["method", "time_limit", "gap", "seed"]
    of_sites = ["fixed_cost", "capacity"]
    unstated = [*of_sites, *(["terminal_costs"] * (scenario.costs.terminal_costs == "counted"))]
    return [
        *_data(study),
        *source_files(dataset.sources),
        *settings(study, "Data", names_in(scenario.forecast)),
        *settings(study, "Costs", [n for n in names_in(scenario.costs) if n not in unstated]),
        *(site_figure(study, "Costs", f"{PARAMETERS[n].label} of a site", n) for n in of_sites),
        *settings(study, "Rules", names_in(scenario.rules)),
        *settings(
            study, "Rules", names_in(scenario.links) if scenario.links.chosen else ["link_choice"]
        ),
        *settings(study, "Networks", names_in(scenario.networks) if has_network else []),
        *settings(study, "Search", search),
        *site_edits(study, "Sites", "terminal", partial(_edited_figures, study)),
        *_link_rules(study),
    ]


def notes(result: Result) -> list[str]:
    return [*result.study.dataset.notes, *result.study.notes, *result.distances.notes]


def names_in(group: Any) -> list[str]:
    """The parameters in one of a scenario's groups of settings."""
    return [field.name for field in fields(group)]


def source_files(sources: Mapping[str, str]) -> Iterator[Assumption]:
    for part, name in sources.items():
        yield Assumption("Data", f"File of {part.replace('_', ' ').replace('-', ' ')}", name)


def settings(study: AnyStudy, topic: str, names: list[str]) -> Iterator[Assumption]:
    for name in names:
        parameter, value = study.parameters[name], study.scenario.value(name)
        if value is None:
            yield Assumption(topic, parameter.label, parameter.blank or "")
        elif parameter.choices:
            yield Assumption(topic, parameter.label, dict(parameter.choices)[value])
        elif value == np.inf:
            yield Assumption(topic, parameter.label, "unlimited")
        else:
            yield Assumption(topic, parameter.label, value, parameter.unit(study.units))


def site_figure(study: AnyStudy, topic: str, label: str, name: str) -> Assumption:
    """What the sites really have, which need not be the scenario's default."""
    values, unit = getattr(study.sites, name), study.parameters[name].unit(study.units)
    least, most = float(values.min()), float(values.max())
    if least == np.inf:
        return Assumption(topic, label, "unlimited")
    if most == np.inf:
        return Assumption(topic, label, f"from {compact(least)} {unit}".strip() + " to unlimited")
    value = least if least == most else f"{compact(least)} to {compact(most)}"
    return Assumption(topic, label, value, unit)


def site_edits(
    study: AnyStudy, topic: str, noun: str, figures: Callable[[int], list[str]]
) -> Iterator[Assumption]:
    """`noun` is the word for an open site, and `figures` words the edited figures of a site."""
    sites, edits = study.sites, study.scenario.site_edits
    rules = {"open": "must be open", "closed": "must stay closed", "existing": f"existing {noun}"}
    for site, (site_id, name) in enumerate(zip(sites.ids, sites.names, strict=True)):
        if site_id not in edits:
            continue
        changes = [rules[rule]] if (rule := edits[site_id].rule) in rules else []
        if sites.added[site] or sites.moved[site]:
            lon, lat = sites.lonlat[site]
            verb = "added at" if sites.added[site] else "moved to"
            changes.append(f"{verb} longitude {lon:.4f}, latitude {lat:.4f}")
        if changes := changes + figures(site):
            label = site_id if name == site_id else f"{name} ({site_id})"
            yield Assumption(topic, label, "; ".join(changes))


def _data(study: Study) -> Iterator[Assumption]:
    dataset, units = study.dataset, study.units
    yield Assumption("Data", "Zones", len(dataset.zones.ids))
    yield Assumption("Data", "Candidate sites", len(study.sites.ids))
    demand = "Demand (modelled)" if dataset.demand.modelled else "Demand"
    total = round(float(study.demand.sum()), 2)
    yield Assumption("Data", demand, total, f"{units.quantity}/{units.period}")


def _link_rules(study: Study) -> Iterator[Assumption]:
    sites, scenario = study.sites, study.scenario
    names = dict(zip(sites.ids, sites.names, strict=True))
    for rule, links in (
        ("required", scenario.required_links),
        ("forbidden", scenario.forbidden_links),
    ):
        for link in links:
            yield Assumption("Links", " - ".join(names.get(end, end) for end in link), rule)


def _edited_figures(study: Study, site: int) -> list[str]:
    sites, units = study.sites, study.units
    edit, figures = study.scenario.site_edits[sites.ids[site]], []
    # A figure that all sites share is stated once, under the costs.
    if edit.fixed_cost is not None and len(set(sites.fixed_cost)) > 1:
        figures.append(f"fixed cost {units.money(sites.fixed_cost[site])}")
    if edit.capacity is not None and len(set(sites.capacity)) > 1:
        figures.append(f"capacity {units.amount(edit.capacity)}")
    return figures

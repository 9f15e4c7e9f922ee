"""The inputs behind a distribution plan, as the workbook and the report both state them."""

import math
from collections.abc import Iterator
from functools import partial

from itlp_desktop.export.assumptions import (
    Assumption,
    names_in,
    settings,
    site_edits,
    site_figure,
    source_files,
)
from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.units import number


def distribution_assumptions(study: DistributionStudy) -> list[Assumption]:
    """Topic by topic. Settings that had no effect on the result are left out."""
    scenario, noun = study.scenario, study.site_noun
    depots, search = f"{noun.capitalize()}s", ["method", "time_limit", "seed"]
    if scenario.search.method == "multistart":
        search = names_in(scenario.search)
    return [
        *_data(study),
        *source_files(study.dataset.sources),
        *settings(study, "Data", names_in(scenario.forecast)),
        *settings(study, "Vehicles", names_in(scenario.vehicles)),
        *settings(study, "Trucks", names_in(scenario.trucks) if study.two_echelons else []),
        *(
            site_figure(study, depots, study.parameters[name].label, name)
            for name in names_in(scenario.depots)
        ),
        *settings(study, "Distances", _measuring(study)),
        *settings(study, "Search", search),
        *site_edits(study, f"Edited {noun}s", noun, partial(_edited_figures, study)),
    ]


def distribution_notes(result: DistributionResult) -> list[str]:
    return [*result.study.dataset.notes, *result.study.notes, *result.survey.notes]


def _data(study: DistributionStudy) -> Iterator[Assumption]:
    units, total = study.units, round(float(study.demand.sum()), 2)
    yield Assumption("Data", "Customers", len(study.demand))
    yield Assumption("Data", f"Candidate {study.site_noun}s", len(study.sites.ids))
    if source := study.dataset.source:
        yield Assumption("Data", "Central depot", source.name)
    yield Assumption("Data", "Demand", total, f"{units.quantity}/{units.period}")


def _measuring(study: DistributionStudy) -> list[str]:
    """The settings behind the distances. Depots that are added or moved are always measured."""
    dataset, sites = study.dataset, study.sites
    if dataset.own_km is not None and not (sites.added | sites.moved).any():
        return []
    return names_in(study.scenario.networks if dataset.road_network else study.scenario.roads)


def _edited_figures(study: DistributionStudy, site: int) -> list[str]:
    edit = study.scenario.site_edits[study.sites.ids[site]]
    figures = []
    for name, parameter in edit.FIGURES.items():
        if getattr(edit, name) is not None:
            value, unit = float(getattr(study.sites, name)[site]), parameter.unit(study.units)
            amount = "unlimited" if math.isinf(value) else f"{number(value, 10)} {unit}".strip()
            figures.append(f"{parameter.label.lower()} {amount}")
    return figures

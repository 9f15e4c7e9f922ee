"""Scenarios side by side: their results' indicators, and the inputs in which they differ."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from itlp_desktop.study.distribution import compare as distribution
from itlp_desktop.study.parameters import Parameter
from itlp_desktop.study.project import AnyProject, Entry, Project
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import SiteEdit
from itlp_desktop.study.study import BaseStudy, Study
from itlp_desktop.study.units import Units, compact, number, percent

_RULES = {"open": "locked open", "closed": "locked closed", "existing": "existing"}
_HEADLINES: tuple[str, ...] = ("Total cost", "Terminals", "Intermodal share", "CO2")
_Figure = tuple[str, str, Callable[[Any], float | None]]


class Indicator(NamedTuple):
    label: str
    unit: str
    values: tuple[float | None, ...]
    """One for each scenario, None where it has no plan. Shares are in per cent."""
    texts: tuple[str, ...]
    """Rounded, and without the unit unless that is "%"."""


class Input(NamedTuple):
    label: str
    """With its unit."""
    texts: tuple[str, ...]


@dataclass(frozen=True)
class Comparison:
    entries: tuple[Entry, ...]
    states: tuple[str, ...]
    indicators: tuple[Indicator, ...]
    inputs: tuple[Input, ...]
    """Those that gave the results, even if they have changed since; without a run, the present."""
    headlines: tuple[str, ...] = _HEADLINES
    """The labels of the few indicators that matter most."""

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(entry.name for entry in self.entries)


def compare(project: AnyProject) -> Comparison:
    entries: tuple[Entry, ...] = project.entries
    studies: list[Any] = [e.answer.study if e.answer else project.study(e.key) for e in entries]
    rows = [*_settings(studies, project.units), *_site_edits(studies)]
    figures: Iterable[_Figure]
    if isinstance(project, Project):
        figures, headlines = _figures(project.units), _HEADLINES
        rows += _link_rules(studies)
    else:
        study = project.study()
        figures, headlines = distribution.figures(study), distribution.headlines(study)
    return Comparison(
        entries,
        tuple(state(project, entry.key) for entry in entries),
        tuple(_indicator(figure, [entry.result for entry in entries]) for figure in figures),
        tuple(row for row in rows if len(set(row.texts)) > 1),
        headlines,
    )


def state(project: AnyProject, key: int) -> str:
    """A word or two on a scenario's result."""
    answer = project.entry(key).answer
    if answer is None:
        return "Not run"
    if project.is_out_of_date(key):
        return "Out of date"
    if answer.result is None:
        return "No plan"
    return answer.result.standing


def _indicator(figure: _Figure, results: list[Any]) -> Indicator:
    label, unit, read = figure
    values = [read(result) if result else None for result in results]
    write, scale = (percent, 100) if unit == "%" else (compact, 1)
    return Indicator(
        label,
        unit,
        tuple(None if value is None else scale * value for value in values),
        tuple("" if value is None else write(value) for value in values),
    )


def _figures(units: Units) -> Iterator[tuple[str, str, Callable[[Result], float | None]]]:
    money, quantity = f"{units.currency}/{units.period}", f"{units.quantity}/{units.period}"
    yield "Total cost", money, lambda r: r.total_cost
    yield "Saving against road only", money, lambda r: r.saving
    yield "Terminals", "", lambda r: len(r.open_sites)
    yield "Rail links", "", lambda r: len(r.links.start)
    yield "Intermodal share", "%", lambda r: r.split.intermodal_share
    yield "CO2", f"t/{units.period}", lambda r: r.co2
    yield "Investment", money, lambda r: r.plan.fixed_cost
    yield "Transport cost", money, lambda r: r.plan.transport_cost
    yield "Intermodal freight", quantity, lambda r: r.split.intermodal_quantity
    yield "Road-only freight", quantity, lambda r: r.split.road_quantity
    yield "Rail share of haulage", "%", lambda r: r.split.rail_haulage_share
    yield "CO2 saved against road only", f"t/{units.period}", lambda r: r.co2_saving
    yield "Lower bound on the cost", money, lambda r: r.lower_bound


def _settings(studies: Sequence[BaseStudy], units: Units) -> Iterator[Input]:
    for name, parameter in studies[0].parameters.items():
        unit = parameter.unit(units)
        yield Input(
            f"{parameter.label} ({unit})" if unit else parameter.label,
            tuple(_written(parameter, study.scenario.value(name)) for study in studies),
        )


def _written(parameter: Parameter, value: str | float | None) -> str:
    if value is None:
        return parameter.blank or ""
    if isinstance(value, str):
        return dict(parameter.choices).get(value, value)
    return number(value, 12)


def _site_names(studies: Sequence[BaseStudy]) -> dict[str, str]:
    """As the data has them, or else the first scenario that adds the site."""
    names: dict[str, str] = {}
    for study in reversed(studies):
        names.update(zip(study.sites.ids, study.sites.names, strict=True))
    data = studies[0].data_sites
    return names | dict(zip(data.ids, data.names, strict=True))


def _site_edits(studies: Sequence[BaseStudy]) -> Iterator[Input]:
    names, in_data = _site_names(studies), set(studies[0].data_sites.ids)
    noun = studies[0].site_noun.capitalize()
    for site in dict.fromkeys(site for study in studies for site in study.scenario.site_edits):
        edits = (study.scenario.site_edits.get(site) for study in studies)
        yield Input(f"{noun} {names[site]}", tuple(_edit(edit, site in in_data) for edit in edits))


def _edit(edit: SiteEdit | None, in_data: bool) -> str:
    if edit is None:
        return "as in the data" if in_data else "absent"
    parts = [_RULES[edit.rule]] if edit.rule in _RULES else []
    if edit.lonlat is not None:
        longitude, latitude = edit.lonlat
        parts.append(f"{'moved to' if in_data else 'added at'} {longitude:.4f}, {latitude:.4f}")
    for name, parameter in edit.FIGURES.items():
        if (value := getattr(edit, name)) is not None:
            parts.append(f"{parameter.label.lower()} {number(value, 12)}")
    if edit.name:
        parts.append(f"named {edit.name}")
    return "; ".join(parts)


def _link_rules(studies: list[Study]) -> Iterator[Input]:
    names, scenarios = _site_names(studies), [study.scenario for study in studies]
    for link in sorted({x for s in scenarios for x in (*s.required_links, *s.forbidden_links)}):
        start, end = (names.get(site, site) for site in link)
        yield Input(f"Link {start} to {end}", tuple(s.link_rule(link) for s in scenarios))

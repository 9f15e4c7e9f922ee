"""What the scenario options of all kinds of study share."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import typer

from itlp_desktop.cli.places import find_places
from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import Parameter
from itlp_desktop.study.scenario import BaseScenario, SiteRule
from itlp_desktop.study.sites import ScenarioSites
from itlp_desktop.study.units import Units

_ScenarioT = TypeVar("_ScenarioT", bound=BaseScenario)
_SHORT_FLAGS = {
    "max_drayage_km": "--max-drayage",
    "join_tolerance_m": "--join-tolerance",
    "link_count": "--links",
}
_RULES: dict[str, SiteRule] = {"open": "open", "existing": "existing", "close": "closed"}


def flag_of(name: str) -> str:
    return _SHORT_FLAGS.get(name, "--" + name.replace("_", "-"))


def setting_option(name: str, parameter: Parameter, default: Any, units: Units, panel: str) -> Any:
    stated = parameter.blank if default is None else f"{default} {parameter.unit(units)}".strip()
    return typer.Option(
        flag_of(name),
        metavar="|".join(value for value, _ in parameter.choices) or "N",
        help=f"{parameter.tooltip} Default: {stated}.",
        rich_help_panel=panel,
    )


def rule_option(text: str, metavar: str = "ID,ID", panel: str = "Rules") -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel)


def given_values(options: object, parameters: Mapping[str, Parameter]) -> dict[str, Any]:
    """The options that were given and are among the parameters, each checked."""
    values = {}
    for name, value in vars(options).items():
        if name not in parameters or value is None:
            continue
        values[name] = None if value == math.inf and parameters[name].blank else value
        try:
            parameters[name].check(values[name])
        except InputError as error:
            raise InputError(f"{flag_of(name)}: {error}") from error
    return values


def given_rules(
    options: object, ids: Sequence[str], names: Sequence[str], noun: str
) -> dict[int, SiteRule]:
    """What --open, --existing and --close say, by the position of the site."""
    rules: dict[int, SiteRule] = {}
    for name, rule in _RULES.items():
        for site in find_places(getattr(options, name) or [], ids, names, flag_of(name), noun):
            if rule == "closed" and rules.get(site, rule) != rule:
                named = "" if names[site] == ids[site] else f" ({names[site]})"
                raise InputError(
                    f"{noun.capitalize()} {ids[site]}{named} is in both "
                    f"{flag_of(rules[site])} and --close. Take it out of one."
                )
            rules[site] = rule
    return rules


def with_given_rules(
    options: object, scenario: _ScenarioT, sites: ScenarioSites, noun: str
) -> _ScenarioT:
    for site, rule in given_rules(options, sites.ids, sites.names, noun).items():
        scenario = scenario.with_site(sites.ids[site], rule=rule)
    return scenario

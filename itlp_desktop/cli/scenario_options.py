"""The options that change a scenario's costs, rules and search."""

import math
import re
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from itlp_desktop.cli.places import find_links, find_places
from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.study.scenario import Scenario, SiteRule
from itlp_desktop.study.sites import ScenarioSites
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import Units

_SHORT_FLAGS = {
    "max_drayage_km": "--max-drayage",
    "join_tolerance_m": "--join-tolerance",
    "link_count": "--links",
}


def _flag(name: str) -> str:
    return _SHORT_FLAGS.get(name, "--" + name.replace("_", "-"))


def _setting(name: str, panel: str) -> Any:
    parameter, default = PARAMETERS[name], Scenario().value(name)
    stated = parameter.blank if default is None else f"{default} {parameter.unit(Units())}".strip()
    return typer.Option(
        _flag(name),
        metavar="|".join(value for value, _ in parameter.choices) or "N",
        help=f"{parameter.tooltip} Default: {stated}.",
        rich_help_panel=panel,
    )


def _rule(text: str, metavar: str = "ID,ID", panel: str = "Rules") -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel)


def _link_rule(text: str) -> Any:
    return _rule(f"{text} Repeat it for each link.", panel="Rail links")


@dataclass(frozen=True)
class ScenarioOptions:
    """None leaves the study's own value."""

    road_rate: Annotated[float | None, _setting("road_rate", "Costs")] = None
    drayage_rate: Annotated[float | None, _setting("drayage_rate", "Costs")] = None
    rail_rate: Annotated[float | None, _setting("rail_rate", "Costs")] = None
    handling: Annotated[float | None, _setting("handling", "Costs")] = None
    road_co2: Annotated[float | None, _setting("road_co2", "Costs")] = None
    rail_co2: Annotated[float | None, _setting("rail_co2", "Costs")] = None
    carbon_price: Annotated[float | None, _setting("carbon_price", "Costs")] = None
    terminal_costs: Annotated[str | None, _setting("terminal_costs", "Costs")] = None
    demand_growth: Annotated[float | None, _setting("demand_growth", "Costs")] = None
    detour: Annotated[float | None, _setting("detour", "Distances")] = None
    join_tolerance_m: Annotated[float | None, _setting("join_tolerance_m", "Distances")] = None
    snap_to: Annotated[str | None, _setting("snap_to", "Distances")] = None
    far_snap_km: Annotated[float | None, _setting("far_snap_km", "Distances")] = None
    open: Annotated[list[str] | None, _rule("Sites that must be open.")] = None
    close: Annotated[list[str] | None, _rule("Sites that must stay closed.")] = None
    existing: Annotated[list[str] | None, _rule("Sites that are open at no fixed cost.")] = None
    terminals: Annotated[str | None, _rule("How many terminals to open.", "N|MIN:MAX")] = None
    budget: Annotated[float | None, _setting("budget", "Rules")] = None
    max_drayage_km: Annotated[float | None, _setting("max_drayage_km", "Rules")] = None
    link_choice: Annotated[str | None, _setting("link_choice", "Rail links")] = None
    link_count: Annotated[int | None, _setting("link_count", "Rail links")] = None
    link_cost: Annotated[float | None, _setting("link_cost", "Rail links")] = None
    link_fixed_cost: Annotated[float | None, _setting("link_fixed_cost", "Rail links")] = None
    require_link: Annotated[list[str] | None, _link_rule("Two sites that must be linked.")] = None
    forbid_link: Annotated[list[str] | None, _link_rule("Two sites that must not be.")] = None
    method: Annotated[str | None, _setting("method", "Search")] = None
    time_limit: Annotated[float | None, _setting("time_limit", "Search")] = None
    gap: Annotated[float | None, _setting("gap", "Search")] = None
    seed: Annotated[int | None, _setting("seed", "Search")] = None
    alpha: Annotated[float | None, _setting("alpha", "Heuristics")] = None
    archive_size: Annotated[int | None, _setting("archive_size", "Heuristics")] = None
    min_distance: Annotated[int | None, _setting("min_distance", "Heuristics")] = None
    stop: Annotated[str | None, _setting("stop", "Heuristics")] = None
    patience: Annotated[int | None, _setting("patience", "Heuristics")] = None

    def __post_init__(self) -> None:
        # A mistyped option should not wait for the import to be found.
        Scenario().with_values(**self._values())
        if (
            self.link_choice == "all"
            and (self.link_count, self.link_cost, self.link_fixed_cost) != (None,) * 3
        ):
            raise InputError(
                "With --link-choice all, links are neither counted nor paid for. "
                "Leave out either it or the number and costs of links."
            )

    def applied_to(self, study: Study) -> Study:
        scenario, sites = study.scenario.with_values(**self._values()), study.sites
        given: list[tuple[str, SiteRule, list[str] | None]] = [
            ("--open", "open", self.open),
            ("--existing", "existing", self.existing),
            ("--close", "closed", self.close),
        ]
        opened_by: dict[int, str] = {}
        for flag, rule, texts in given:
            for site in find_places(texts or [], sites.ids, sites.names, flag, "site"):
                if rule != "closed":
                    opened_by[site] = flag
                elif site in opened_by:
                    raise InputError(
                        f"Site {sites.ids[site]} ({sites.names[site]}) is in both "
                        f"{opened_by[site]} and --close. Take it out of one."
                    )
                scenario = scenario.with_site(sites.ids[site], rule=rule)
        return study.with_scenario(self._with_link_rules(scenario, sites))

    def _with_link_rules(self, scenario: Scenario, sites: ScenarioSites) -> Scenario:
        required = find_links(self.require_link or [], sites.ids, sites.names, "--require-link")
        for link in required:
            scenario = scenario.with_link(link, "required")
        for link in find_links(self.forbid_link or [], sites.ids, sites.names, "--forbid-link"):
            if link in required:
                raise InputError(
                    f"The link {','.join(link)} is in both --require-link and --forbid-link. "
                    "Take it out of one."
                )
            scenario = scenario.with_link(link, "forbidden")
        return scenario

    def _values(self) -> dict[str, Any]:
        values = {} if self.terminals is None else _terminal_range(self.terminals)
        for name, value in vars(self).items():
            if name not in PARAMETERS or value is None:
                continue
            values[name] = None if value == math.inf and PARAMETERS[name].blank else value
            try:
                PARAMETERS[name].check(values[name])
            except InputError as error:
                raise InputError(f"{_flag(name)}: {error}") from error
        return values


def _terminal_range(text: str) -> dict[str, Any]:
    if not re.fullmatch(r"[0-9]{1,9}|[0-9]{0,9}:[0-9]{0,9}", text):
        raise InputError(
            f'--terminals takes a number or a range, such as 8, 5:12 or :12, not "{text}".'
        )
    ends = [int(end) if end else None for end in text.split(":")]
    return {"least_terminals": ends[0], "most_terminals": ends[-1]}

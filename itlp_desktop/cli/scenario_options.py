"""The options that change a scenario's costs, rules and search."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

from itlp_desktop.cli.places import find_links
from itlp_desktop.cli.settings import given_values, setting_option, with_given_rules
from itlp_desktop.cli.settings import rule_option as _rule
from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.study.scenario import Scenario
from itlp_desktop.study.sites import ScenarioSites
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import Units


def _setting(name: str, panel: str) -> Any:
    return setting_option(name, PARAMETERS[name], Scenario().value(name), Units(), panel)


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
        scenario = with_given_rules(self, scenario, sites, study.site_noun)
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
        counts = {} if self.terminals is None else _terminal_range(self.terminals)
        return counts | given_values(self, PARAMETERS)


def _terminal_range(text: str) -> dict[str, Any]:
    if not re.fullmatch(r"[0-9]{1,9}|[0-9]{0,9}:[0-9]{0,9}", text):
        raise InputError(
            f'--terminals takes a number or a range, such as 8, 5:12 or :12, not "{text}".'
        )
    ends = [int(end) if end else None for end in text.split(":")]
    return {"least_terminals": ends[0], "most_terminals": ends[-1]}

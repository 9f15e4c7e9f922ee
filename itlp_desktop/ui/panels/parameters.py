"""A terminal scenario's settings in plain words. A new one needs only its name in `_GROUPS`."""

from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.study.study import Study
from itlp_desktop.ui.panels.parameter_form import UNITS, Group, ParameterForm
from itlp_desktop.ui.session import Session

_OF_CHOSEN_LINKS = ("link_count", "link_cost", "link_fixed_cost")
_GROUPS = (
    Group(
        "Transport costs",
        ("road_rate", "drayage_rate", "rail_rate", "handling", "detour"),
        "The default figures are illustrative.",
    ),
    Group("Rail links", ("link_choice", *_OF_CHOSEN_LINKS), unlabelled=("link_choice",)),
    Group(
        "Terminals",
        ("fixed_cost", "capacity"),
        "For sites without their own. "
        "Fixed costs and demand must cover the same period ({period}).",
    ),
    Group(
        "Rules", ("budget", "least_terminals", "most_terminals", "max_drayage_km", "terminal_costs")
    ),
    Group("Demand", ("demand_growth",)),
    Group("CO2", ("carbon_price", "road_co2", "rail_co2"), "The default factors are illustrative."),
    UNITS,
    Group(
        "Networks",
        ("join_tolerance_m", "snap_to", "far_snap_km"),
        "For studies with road or rail lines.",
        folded=True,
    ),
    Group(
        "Advanced",
        (
            *("method", "time_limit", "gap", "seed"),
            *("alpha", "archive_size", "min_distance", "stop", "patience"),
        ),
        folded=True,
    ),
)


class ParametersPanel(ParameterForm):
    def __init__(self, session: Session) -> None:
        super().__init__(session, PARAMETERS, _GROUPS, widest=("Fewest terminals", "EUR/t CO2"))

    def applies(self, name: str, study: Study) -> bool:
        return name not in _OF_CHOSEN_LINKS or study.scenario.links.chosen

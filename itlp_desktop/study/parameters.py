"""Each setting's label, unit, explanation and range, shared by the window and the command line."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any

from itlp_desktop.errors import InputError
from itlp_desktop.study.units import Units

MOST_AMOUNT = 1e15
"""Beyond this, sums of money or quantity lose whole units to rounding."""


@dataclass(frozen=True)
class Parameter:
    label: str
    tooltip: str
    unit_template: str = ""
    least: float = 0.0
    most: float = MOST_AMOUNT
    whole: bool = False
    blank: str | None = None
    """What None means, where it is allowed."""
    unlimited: bool = False
    """Whether inf is allowed."""
    choices: tuple[tuple[str, str], ...] = ()
    """Values with their labels, for a setting that is not a number."""

    def unit(self, units: Units) -> str:
        return self.unit_template.format(
            currency=units.currency, quantity=units.quantity, period=units.period
        )

    def check(self, value: object) -> None:
        """Raise an InputError that states the range unless the value is in it."""
        if not self._allows(value):
            shown = f"{value:,.12g}" if isinstance(value, float) else repr(value)
            raise InputError(f"{self.label} must be {self.valid_range}, not {shown}.")

    @property
    def valid_range(self) -> str:
        if self.choices:
            return "one of " + ", ".join(value for value, _ in self.choices)
        kind = "a whole number" if self.whole else "a number"
        most = "10^15" if self.most == MOST_AMOUNT else f"{self.most:,.12g}"
        return f"{kind} from {self.least:,.12g} to {most}"

    def _allows(self, value: object) -> bool:
        if value is None:
            return self.blank is not None
        if self.choices:
            return value in dict(self.choices)
        if not isinstance(value, Real):
            return False
        number = float(value)
        if number == math.inf:
            return self.unlimited
        return self.least <= number <= self.most and (number.is_integer() or not self.whole)


_RATE = "{currency}/{quantity}-km"
_MONEY = "{currency}/{period}"
_EMISSION = "g/{quantity}-km"
_MOST_RATE = 1e9
_MOST_SITES = 100_000
_MOST_LINKS = 10_000_000

PARAMETERS: dict[str, Parameter] = {
    "road_rate": Parameter(
        "Road rate", "The cost of going all the way by road.", _RATE, most=_MOST_RATE
    ),
    "drayage_rate": Parameter(
        "Drayage rate",
        "The cost of the road leg between a zone and a terminal.",
        _RATE,
        most=_MOST_RATE,
    ),
    "rail_rate": Parameter(
        "Rail rate", "The cost of the rail leg between two terminals.", _RATE, most=_MOST_RATE
    ),
    "handling": Parameter(
        "Handling",
        "The cost of a transfer between road and rail, paid at each of the two terminals.",
        "{currency}/{quantity}",
        most=_MOST_RATE,
    ),
    "detour": Parameter(
        "Detour factor",
        "Multiplies direct distances. Network and imported distances are used as they are.",
        least=1.0,
        most=10.0,
    ),
    "fixed_cost": Parameter(
        "Fixed cost",
        "The cost of having a terminal, for sites without a figure of their own. "
        "It must cover the same period as the demand.",
        _MONEY,
    ),
    "capacity": Parameter(
        "Capacity",
        "What a terminal can handle, arriving plus departing, for sites without a figure of "
        "their own. It must cover the same period as the demand.",
        "{quantity}/{period}",
        unlimited=True,
    ),
    "road_co2": Parameter(
        "Road CO2", "Emitted on the road, drayage included.", _EMISSION, most=1e9
    ),
    "rail_co2": Parameter("Rail CO2", "Emitted on the rail leg.", _EMISSION, most=1e9),
    "carbon_price": Parameter(
        "Carbon price",
        "Charged on all CO2 emitted, so that it counts in the choice of terminals and routes.",
        "{currency}/t CO2",
        most=_MOST_RATE,
    ),
    "terminal_costs": Parameter(
        "Terminal costs",
        "Ignoring the terminals' fixed costs asks where a given number of them serve best.",
        choices=(("counted", "Count them"), ("ignored", "Ignore them")),
    ),
    "demand_growth": Parameter(
        "Demand growth",
        "Raises all demand by this percentage, or lowers it if negative. Capacities stay the same.",
        "%",
        least=-100.0,
        most=10_000.0,
    ),
    "link_choice": Parameter(
        "Rail links",
        "Whether trains run between any two terminals, or only on links that the plan chooses "
        "and pays for. Freight uses one link, and never changes trains.",
        choices=(("all", "All terminals are connected"), ("chosen", "Choose the links too")),
    ),
    "link_count": Parameter(
        "Number of links",
        "Build exactly this many links. A link joins two terminals in both directions.",
        most=_MOST_LINKS,
        whole=True,
        blank="any",
    ),
    "link_cost": Parameter(
        "Cost per km",
        "The cost of having a link, per km of its length and for the same period as the demand, "
        "whatever it carries. An imported cost of the link replaces it.",
        "{currency}/km",
        most=_MOST_RATE,
    ),
    "link_fixed_cost": Parameter(
        "Cost per link",
        "The cost of having a link, whatever its length, on top of the cost per km. "
        "An imported cost of the link replaces it.",
        _MONEY,
    ),
    "budget": Parameter(
        "Budget",
        "The most that the fixed costs of terminals and links may add up to. "
        "Existing terminals are free.",
        _MONEY,
        blank="no limit",
    ),
    "least_terminals": Parameter(
        "Fewest terminals",
        "Open at least this many terminals, existing ones included.",
        most=_MOST_SITES,
        whole=True,
        blank="no limit",
    ),
    "most_terminals": Parameter(
        "Most terminals",
        "Open at most this many terminals, existing ones included.",
        most=_MOST_SITES,
        whole=True,
        blank="no limit",
    ),
    "max_drayage_km": Parameter(
        "Longest drayage",
        "A zone may use only terminals within this distance by road.",
        "km",
        most=40_000.0,
        blank="no limit",
    ),
    "join_tolerance_m": Parameter(
        "Join tolerance",
        "Network lines are joined where their vertices lie this close together.",
        "m",
        most=10_000.0,
    ),
    "snap_to": Parameter(
        "Connect to",
        "Whether zones and sites connect to the nearest line of all, or pass over lines that are "
        "cut off from the network's main part.",
        choices=(("nearest", "The nearest line"), ("main", "The main network")),
    ),
    "far_snap_km": Parameter(
        "Far from network",
        "Zones and sites farther than this from the nearest line are reported.",
        "km",
        most=40_000.0,
    ),
    "method": Parameter(
        "Method",
        "The exact search proves how good its plan is. The two heuristics give no proof.",
        choices=(("auto", "Exact search"), ("grasp", "GRASP"), ("abhc", "Hill climber (ABHC)")),
    ),
    "time_limit": Parameter(
        "Time limit",
        "The search stops after this long and gives the best plan so far.",
        "s",
        most=1e7,
        blank="no limit",
    ),
    "gap": Parameter(
        "Accepted gap",
        "A plan counts as proven best once no other can be cheaper by more than this share of "
        "its cost: 0.0001 is 0.01 %.",
        most=0.5,
    ),
    "seed": Parameter(
        "Random seed", "The same seed repeats the same random choices.", most=2**31 - 1, whole=True
    ),
    "alpha": Parameter(
        "GRASP randomness",
        "How freely GRASP picks the next site: 0 takes the most promising, 1 any.",
        most=1.0,
    ),
    "archive_size": Parameter(
        "Layouts kept",
        "How many of the best distinct layouts the heuristics keep and improve.",
        least=1,
        most=1000,
        whole=True,
    ),
    "min_distance": Parameter(
        "Layouts differ by",
        "The fewest sites in which the layouts that GRASP keeps must differ.",
        "sites",
        most=_MOST_SITES,
        whole=True,
        blank="automatic",
    ),
    "stop": Parameter(
        "GRASP stops",
        "After a run of attempts without gain, or after as long as the hill climber takes.",
        choices=(("stall", "When it stalls"), ("abhc-time", "After the hill climber's time")),
    ),
    "patience": Parameter(
        "GRASP patience",
        "How many attempts without gain count as a stall.",
        least=1,
        most=1_000_000,
        whole=True,
    ),
}
"""By the name of the field in one of a scenario's groups of settings, such as `Costs`."""


def check_fields(settings: Any, parameters: Mapping[str, Parameter] = PARAMETERS) -> None:
    """Check each field of a frozen dataclass against its parameter, and make counts ints."""
    for field in fields(settings):
        parameter, value = parameters[field.name], getattr(settings, field.name)
        parameter.check(value)
        if parameter.whole and value not in (None, math.inf):
            object.__setattr__(settings, field.name, int(value))

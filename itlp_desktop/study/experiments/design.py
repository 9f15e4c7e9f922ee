"""What an experiment asks: a grid of values, or a number of random draws."""

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import product

from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import PARAMETERS, Parameter
from itlp_desktop.study.scenario import LinkIds, Networks, Search
from itlp_desktop.study.units import Units, compact

MOST_RUNS = 10_000
_MOST_FACTOR = 1000.0


def _factor(what: str, text: str) -> Parameter:
    return Parameter(f"{what} factor", f"Multiplies {text}.", most=_MOST_FACTOR)


FACTORS: dict[str, Parameter] = {
    "fixed_cost_factor": _factor("Fixed cost", "every site's fixed cost, own figure or default"),
    "capacity_factor": _factor("Capacity", "every site's capacity, own figure or default"),
    "road_cost_factor": _factor("Road cost", "the road rate and imported road costs"),
    "drayage_cost_factor": _factor("Drayage cost", "the drayage rate and imported drayage costs"),
    "rail_cost_factor": _factor("Rail cost", "the rail rate and imported rail costs"),
}
SITE_FIGURES = ("fixed_cost", "capacity")
"""A sweep gives these to every site, where a scenario's setting is only a default."""
_TECHNICAL = {setting.name for group in (Search, Networks) for setting in fields(group)}
VARIABLES: dict[str, Parameter] = {
    name: replace(parameter, tooltip="One figure for all sites, in place of their own.")
    if name in SITE_FIGURES
    else parameter
    for name, parameter in PARAMETERS.items()
    if name not in _TECHNICAL and not parameter.choices
} | FACTORS
"""All that a sweep can vary."""


def _spread(label: str, text: str) -> Parameter:
    return Parameter(label, f"{text} by up to this much, up or down.", "%", most=100.0)


DRAW_SETTINGS: dict[str, Parameter] = {
    "draws": Parameter(
        "Draws", "How many random futures to solve.", least=1, most=MOST_RUNS, whole=True
    ),
    "seed": PARAMETERS["seed"],
    "demand_spread": _spread("Total demand", "All demand changes together"),
    "zone_spread": _spread("Each zone", "On top of that, each zone's demand changes"),
    "cost_spread": _spread("Transport costs", "Road, drayage, rail and handling costs each change"),
    "fixed_cost_spread": _spread("Fixed costs", "Each site's fixed cost changes"),
}
"""By the name of the field in `Uncertainty`."""


@dataclass(frozen=True)
class Axis:
    variable: str
    """A name in `VARIABLES`."""
    values: tuple[float, ...]
    """Kept distinct and in rising order."""

    def __post_init__(self) -> None:
        if self.variable not in VARIABLES:
            raise InputError(f"A sweep cannot vary {self.variable!r}.")
        if not self.values or not all(map(math.isfinite, self.values)):
            raise InputError(f"{self.parameter.label} needs one or more finite values.")
        for value in self.values:
            self.parameter.check(value)
        object.__setattr__(self, "values", tuple(sorted(set(map(float, self.values)))))

    @classmethod
    def between(cls, variable: str, first: float, last: float, steps: int) -> "Axis":
        """Evenly spaced with both ends included, and rounded where the variable is a count."""
        ends = cls(variable, (first, last))
        if not 2 <= steps <= MOST_RUNS:
            raise InputError(f"A range takes from 2 to {MOST_RUNS:,} values, not {steps:,}.")
        if first == last:
            raise InputError(f"{ends.parameter.label} must end at another value than it starts.")
        spaced = (first + (last - first) * step / (steps - 1) for step in range(steps - 1))
        # 0.035 rather than 0.035000000000000003, so that a run can be repeated by typing it.
        tidy = [round(x) if ends.parameter.whole else float(f"{x:.12g}") for x in spaced]
        return cls(variable, (*(x if abs(x) > 1e-12 * abs(last) else 0.0 for x in tidy), last))

    @property
    def parameter(self) -> Parameter:
        return VARIABLES[self.variable]

    def title(self, units: Units) -> str:
        """Rail rate (EUR/t-km)"""
        unit = self.parameter.unit(units)
        return f"{self.parameter.label} ({unit})" if unit else self.parameter.label

    def describe(self, value: float, units: Units) -> str:
        """Rail rate 0.035 EUR/t-km"""
        return f"{self.parameter.label} {compact(value, 6)} {self.parameter.unit(units)}".strip()


@dataclass(frozen=True)
class Sweep:
    axes: tuple[Axis, ...]

    def __post_init__(self) -> None:
        if not 1 <= len(self.axes) <= 2:
            raise InputError(f"A sweep varies one or two parameters, not {len(self.axes)}.")
        if len({axis.variable for axis in self.axes}) < len(self.axes):
            raise InputError(f"{self.axes[0].parameter.label} is varied twice. Choose another.")
        if self.run_count > MOST_RUNS:
            raise InputError(
                f"{self.run_count:,} runs are more than the limit of {MOST_RUNS:,}. "
                "Take fewer values."
            )

    @property
    def run_count(self) -> int:
        return math.prod(len(axis.values) for axis in self.axes)

    @cached_property
    def points(self) -> list[tuple[float, ...]]:
        """Each run's values, one for each axis. The last axis changes fastest."""
        return list(product(*(axis.values for axis in self.axes)))


@dataclass(frozen=True)
class Uncertainty:
    """Spreads are per cent either way, and every change within one is equally likely."""

    draws: int = 30
    seed: int = 0
    demand_spread: float = 20.0
    zone_spread: float = 20.0
    cost_spread: float = 10.0
    fixed_cost_spread: float = 20.0

    def __post_init__(self) -> None:
        for name, parameter in DRAW_SETTINGS.items():
            value = getattr(self, name)
            parameter.check(value)
            object.__setattr__(self, name, int(value) if parameter.whole else float(value))


@dataclass(frozen=True)
class Robustness:
    uncertainty: Uncertainty
    open_sites: tuple[str, ...]
    """The chosen layout, by site id."""
    links: tuple[LinkIds, ...] | None = None
    """None where all terminals are connected."""

    @property
    def run_count(self) -> int:
        return self.uncertainty.draws


Design = Sweep | Robustness
AS_IT_STANDS = Sweep((Axis("fixed_cost_factor", (1.0,)),))
"""Its only run is the study itself."""

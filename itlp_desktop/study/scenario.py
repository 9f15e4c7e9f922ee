"""A scenario: the costs, rules and edits that a planner lays over a study's data.

Everything here is frozen. An edit makes a new value, so a running job keeps a true snapshot and a
result is out of date exactly when its scenario differs from the current one.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self, get_args

from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import PARAMETERS, Parameter, check_fields

SiteRule = Literal["free", "open", "closed", "existing"]
"""An existing terminal is locked open and costs nothing to build."""
LinkRule = Literal["free", "required", "forbidden"]
LinkIds = tuple[str, str]
"""The ids of a link's two sites. A link has no direction."""


@dataclass(frozen=True)
class Costs:
    """Rates are per unit of quantity and km. The defaults are illustrative."""

    road_rate: float = 0.08
    drayage_rate: float = 0.12
    rail_rate: float = 0.03
    handling: float = 2.5
    """Per unit, at each of the two terminals."""
    detour: float = 1.25
    """Multiplies direct distances, not network or imported ones."""
    fixed_cost: float = 5_000_000.0
    """Per period, for sites that have no figure of their own."""
    capacity: float = 2_000_000.0
    """Per period, for sites that have no figure of their own; may be inf."""
    road_co2: float = 112.0
    """Grams per unit and km; applies to drayage too."""
    rail_co2: float = 18.0
    carbon_price: float = 0.0
    """Per tonne of CO2."""
    terminal_costs: Literal["counted", "ignored"] = "counted"

    def __post_init__(self) -> None:
        check_fields(self)


@dataclass(frozen=True)
class Forecast:
    demand_growth: float = 0.0
    """Per cent, on all of the data's demand."""

    def __post_init__(self) -> None:
        check_fields(self)

    @property
    def factor(self) -> float:
        return 1 + self.demand_growth / 100


@dataclass(frozen=True)
class Links:
    """The count and the costs apply only where links are chosen."""

    link_choice: Literal["all", "chosen"] = "all"
    link_count: int | None = None
    link_cost: float = 0.0
    """Per km and period. With the fixed part, it prices links that have no imported cost."""
    link_fixed_cost: float = 0.0

    def __post_init__(self) -> None:
        check_fields(self)

    @property
    def chosen(self) -> bool:
        return self.link_choice == "chosen"


@dataclass(frozen=True)
class Rules:
    """None means no limit."""

    budget: float | None = None
    least_terminals: int | None = None
    most_terminals: int | None = None
    max_drayage_km: float | None = None

    def __post_init__(self) -> None:
        check_fields(self)
        least, most = self.least_terminals, self.most_terminals
        if least is not None and most is not None and least > most:
            raise InputError(
                f"At least {least} terminals and at most {most} cannot both hold. "
                "Lower the first or raise the second."
            )


@dataclass(frozen=True)
class Networks:
    """How road and rail lines are turned into distances."""

    join_tolerance_m: float = 5.0
    snap_to: Literal["nearest", "main"] = "nearest"
    far_snap_km: float = 10.0

    def __post_init__(self) -> None:
        check_fields(self)


@dataclass(frozen=True)
class SiteEdit:
    """A scenario's changes to one site; None keeps the data's value.

    An edit whose id is not in the data adds a site, and must have a position.
    """

    FIGURES: ClassVar[Mapping[str, Parameter]] = {
        name: PARAMETERS[name] for name in ("fixed_cost", "capacity")
    }
    """The fields that replace a figure of the data, or the scenario's default of that name."""

    rule: SiteRule = "free"
    name: str | None = None
    lonlat: tuple[float, float] | None = None
    fixed_cost: float | None = None
    capacity: float | None = None

    def __post_init__(self) -> None:
        if self.rule not in get_args(SiteRule):
            raise InputError(f"A site is free, open, closed or existing, not {self.rule!r}.")
        if self.lonlat is not None and not (
            abs(self.lonlat[0]) <= 180 and abs(self.lonlat[1]) <= 90
        ):
            raise InputError(
                "A site needs a longitude from -180 to 180 and a latitude from -90 to 90, "
                f"not {self.lonlat[0]:g} and {self.lonlat[1]:g}."
            )
        for name, parameter in self.FIGURES.items():
            if getattr(self, name) is not None:
                parameter.check(getattr(self, name))


@dataclass(frozen=True)
class Search:
    method: Literal["auto", "grasp", "abhc"] = "auto"
    time_limit: float | None = 60.0
    """Seconds."""
    gap: float = 1e-4
    seed: int = 0
    alpha: float = 0.4
    """This and the rest steer the 2012 paper's heuristics; the defaults are the paper's."""
    archive_size: int = 10
    min_distance: int | None = None
    stop: Literal["stall", "abhc-time"] = "stall"
    patience: int = 10

    def __post_init__(self) -> None:
        check_fields(self)


@dataclass(frozen=True)
class BaseScenario:
    """What the scenarios of all kinds of study share: groups of settings, and edits of sites."""

    GROUPS: ClassVar[tuple[str, ...]]
    """The fields that hold settings, each a frozen dataclass."""
    NO_EDIT: ClassVar[SiteEdit]

    name: str = "Base"

    if TYPE_CHECKING:
        # Each kind has its own field, since the order of fields is part of its constructor.
        @property
        def site_edits(self) -> Mapping[str, SiteEdit]: ...

    def value(self, parameter: str) -> Any:
        """The setting with this name in the study's `parameters`."""
        return getattr(getattr(self, self._group_of(parameter)), parameter)

    def with_values(self, **values: Any) -> Self:
        """A copy with settings changed, by their names in the study's `parameters`."""
        changes: dict[str, dict[str, Any]] = {}
        for name, value in values.items():
            changes.setdefault(self._group_of(name), {})[name] = value
        groups = {group: replace(getattr(self, group), **new) for group, new in changes.items()}
        return self._with(**groups)

    def with_site(self, site_id: str, **changes: Any) -> Self:
        """A copy with fields of one site's `SiteEdit` changed."""
        edit = replace(self.site_edits.get(site_id, self.NO_EDIT), **changes)
        if edit == self.NO_EDIT:
            return self.without_site_edit(site_id)
        return self._with(site_edits={**self.site_edits, site_id: edit})

    def without_site_edit(self, site_id: str) -> Self:
        """A copy in which the site is as in the data or, if it was added, gone."""
        kept = {other: edit for other, edit in self.site_edits.items() if other != site_id}
        return self._with(site_edits=kept)

    def for_other_sites(self, old_ids: Collection[str], new_ids: Collection[str]) -> Self:
        """A copy for new data, without what it said about sites that are gone."""
        gone = set(old_ids) - set(new_ids)
        kept = {site: edit for site, edit in self.site_edits.items() if site not in gone}
        return self._with(site_edits=kept)

    def _with(self, **changes: Any) -> Self:
        return replace(self, **changes)

    def _group_of(self, parameter: str) -> str:
        for group in self.GROUPS:
            if parameter in vars(getattr(self, group)):
                return group
        raise KeyError(parameter)


@dataclass(frozen=True)
class Scenario(BaseScenario):
    GROUPS: ClassVar = ("costs", "forecast", "rules", "links", "networks", "search")
    NO_EDIT: ClassVar = SiteEdit()

    name: str = "Base"
    costs: Costs = Costs()
    rules: Rules = Rules()
    site_edits: Mapping[str, SiteEdit] = field(default_factory=dict)
    """By site id."""
    search: Search = Search()
    networks: Networks = Networks()
    forecast: Forecast = Forecast()
    links: Links = Links()
    required_links: tuple[LinkIds, ...] = ()
    """These and the forbidden links hold whether or not links are chosen."""
    forbidden_links: tuple[LinkIds, ...] = ()

    def __post_init__(self) -> None:
        for name in ("required_links", "forbidden_links"):
            in_order = sorted({_in_order(link) for link in getattr(self, name)})
            object.__setattr__(self, name, tuple(in_order))

    def with_values(self, **values: Any) -> Self:
        """A copy with settings changed, by their names in `PARAMETERS`.

        A number or a cost of links would mean nothing with all terminals connected, so giving one
        has the links chosen, unless `link_choice` is given too.
        """
        if any(self._group_of(name) == "links" and values[name] is not None for name in values):
            values.setdefault("link_choice", "chosen")
        return super().with_values(**values)

    def for_other_sites(self, old_ids: Collection[str], new_ids: Collection[str]) -> Self:
        scenario = super().for_other_sites(old_ids, new_ids)
        return scenario.with_links_among((*new_ids, *scenario.site_edits))

    def link_rule(self, link: LinkIds) -> LinkRule:
        if _in_order(link) in self.required_links:
            return "required"
        return "forbidden" if _in_order(link) in self.forbidden_links else "free"

    def with_link(self, link: LinkIds, rule: LinkRule) -> "Scenario":
        """A copy in which this is the one rule on the link."""

        def ruled(links: tuple[LinkIds, ...], kind: LinkRule) -> tuple[LinkIds, ...]:
            others = tuple(other for other in links if other != _in_order(link))
            return (*others, link) if rule == kind else others

        return replace(
            self,
            required_links=ruled(self.required_links, "required"),
            forbidden_links=ruled(self.forbidden_links, "forbidden"),
        )

    def with_links_among(self, site_ids: Collection[str]) -> Self:
        """A copy without the rules on links that end at any other site."""

        def kept(links: tuple[LinkIds, ...]) -> tuple[LinkIds, ...]:
            return tuple(link for link in links if all(end in site_ids for end in link))

        return replace(
            self,
            required_links=kept(self.required_links),
            forbidden_links=kept(self.forbidden_links),
        )


def _in_order(link: LinkIds) -> LinkIds:
    one, other = sorted(link)
    if one == other:
        raise InputError(f"A link joins two different sites, but both its ends are '{one}'.")
    return one, other

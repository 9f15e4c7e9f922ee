"""What to import, and how."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, Self

from itlp_desktop.data.distribution.dataset import Source
from itlp_desktop.errors import InputError

StudyKind = Literal["terminals", "location-routing", "two-echelon"]
KIND_TITLES: dict[StudyKind, str] = {
    "terminals": "Terminals",
    "location-routing": "Depots and tours",
    "two-echelon": "Two echelons",
}

Role = Literal[
    "zones",
    "sites",
    "demand",
    "outlines",
    "road-network",
    "rail-network",
    "road-matrix",
    "drayage-matrix",
    "rail-matrix",
    "link-costs",
    "customers",
    "depots",
    "source",
    "distance-matrix",
]
ROLE_TITLES: dict[Role, str] = {
    "zones": "Zones",
    "sites": "Candidate sites",
    "demand": "Demand",
    "outlines": "Zone outlines",
    "road-network": "Road network",
    "rail-network": "Rail network",
    "road-matrix": "Road matrix",
    "drayage-matrix": "Drayage matrix",
    "rail-matrix": "Rail matrix",
    "link-costs": "Link costs",
}
"""The files of a terminal study."""
ROLES_BY_KIND: dict[StudyKind, dict[Role, str]] = {
    "terminals": ROLE_TITLES,
    "location-routing": {
        "customers": "Customers",
        "depots": "Candidate depots",
        "road-network": "Road network",
        "distance-matrix": "Distance matrix",
    },
    "two-echelon": {
        "customers": "Customers",
        "depots": "Satellites",
        "source": "Central depot",
        "road-network": "Road network",
        "distance-matrix": "Distance matrix",
    },
}


@dataclass(frozen=True)
class Gravity:
    """Demand in proportion to the sizes of two zones, over their distance to a power."""

    total: float
    """The quantity per period that all pairs add up to."""
    column: str | None = None
    """The zone column that gives its size; by default one named like "population"."""
    decay: float = 1.0

    def __post_init__(self) -> None:
        if not 0 < self.total < math.inf:
            raise InputError(f"The total of modelled demand must be above 0, not {self.total:g}.")
        if not 0 <= self.decay <= 5:
            raise InputError(f"The distance decay must be from 0 to 5, not {self.decay:g}.")


@dataclass(frozen=True)
class ImportRequest:
    files: Mapping[Role, Path] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    """Columns, layers and answers to questions by "role.topic", such as {"zones.id": "num"}."""
    filters: Mapping[Role, str] = field(default_factory=dict)
    """The rows to keep, such as {"sites": "rail=1,road=1", "demand": "GRP=0|1"}."""
    crs: str | None = None
    """For layers that do not state theirs."""
    fixed_cost: str | float | None = None
    """A site column or one number for all sites; by default the column "fixed_cost", if any."""
    capacity: str | float | None = None
    """A site column or one number for all sites; by default the column "capacity", if any."""
    suitable_share: float = 1.0
    """The part of the demand that suits intermodal transport; the rest is left out."""
    gravity: Gravity | None = None
    """Estimates the demand when there is no demand file."""
    kind: StudyKind = "terminals"
    """In a distribution study, `fixed_cost` and `capacity` are those of the depots."""
    source: Source | None = None
    """The central depot of two echelons, unless a file gives it."""
    customer_demand: str | float | None = None
    """A customer column or one number for all; by default the one column named like a demand."""
    handling_cost: str | float | None = None
    """A depot column or one number for all; by default the column "handling_cost", if any."""
    vehicle_limit: str | float | None = None
    """A depot column or one number for all; by default the column "vehicle_limit", if any."""

    def __post_init__(self) -> None:
        if not 0 < self.suitable_share <= 1:
            raise InputError(
                "The share of demand that suits intermodal transport must be above 0 and at "
                f"most 1 (100 %), not {self.suitable_share:g} ({100 * self.suitable_share:g} %)."
            )
        if isinstance(self.fixed_cost, int | float) and not 0 <= self.fixed_cost < math.inf:
            raise InputError(f"The fixed cost must be 0 or more, not {self.fixed_cost:g}.")
        if isinstance(self.capacity, int | float) and not self.capacity >= 0:
            raise InputError(f"The capacity must be 0 or more, not {self.capacity:g}.")
        self._check_distribution()
        for key in self.answers:
            if key.partition(".")[0] not in self.roles:
                raise InputError(
                    f'"{key}" answers no question. Write ROLE.TOPIC, such as demand.layer, where '
                    f"ROLE is one of {', '.join(self.roles)}."
                )

    def _check_distribution(self) -> None:
        demand, handling, limit = self.customer_demand, self.handling_cost, self.vehicle_limit
        if isinstance(demand, int | float) and not 0 < demand < math.inf:
            raise InputError(f"The demand of a customer must be above 0, not {demand:g}.")
        if isinstance(handling, int | float) and not 0 <= handling < math.inf:
            raise InputError(f"The handling cost must be 0 or more, not {handling:g}.")
        if isinstance(limit, int | float) and not (limit == math.inf or limit % 1 == 0 <= limit):
            raise InputError(f"The vehicle limit must be a whole number from 0, not {limit:g}.")

    @property
    def roles(self) -> dict[Role, str]:
        """The files that this kind of study can have, with their titles."""
        return ROLES_BY_KIND[self.kind]

    @property
    def missing(self) -> list[Role]:
        """The files without which there is no study."""
        needed: list[Role] = ["zones", "sites", "customers", "depots"]
        needed += [] if self.gravity else ["demand"]
        needed += [] if self.source else ["source"]
        return [role for role in needed if role in self.roles and role not in self.files]

    def answered(self, key: str, value: str) -> Self:
        return replace(self, answers={**self.answers, key: value})

    def with_kind(self, kind: StudyKind) -> Self:
        """Keeps the files that the other kind has a role for, and what was said about them."""
        request = self
        for role in self.roles.keys() - ROLES_BY_KIND[kind].keys():
            request = request.with_file(role, None)
        return replace(request, kind=kind, source=self.source if kind == "two-echelon" else None)

    def with_parts_of(self, other: "ImportRequest") -> Self:
        """Takes the other's file, answers and filter for each role that has no file here."""
        roles = [role for role in other.files if role in self.roles and role not in self.files]
        answers = {k: v for k, v in other.answers.items() if k.partition(".")[0] in roles}
        return replace(
            self,
            files={**self.files, **{role: other.files[role] for role in roles}},
            answers={**self.answers, **answers},
            filters={**self.filters, **{r: v for r, v in other.filters.items() if r in roles}},
        )

    def with_file(self, role: Role, path: Path | None) -> Self:
        """Sets or removes a file, and forgets what was said about the one it replaces."""
        files = {other: file for other, file in self.files.items() if other != role}
        return replace(
            self,
            files=files if path is None else {**files, role: path},
            answers={k: v for k, v in self.answers.items() if not k.startswith(f"{role}.")},
            filters={other: text for other, text in self.filters.items() if other != role},
        )

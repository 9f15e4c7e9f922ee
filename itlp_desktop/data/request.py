"""What to import, and how."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, Self

from itlp_desktop.errors import InputError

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
        for key in self.answers:
            if key.partition(".")[0] not in ROLE_TITLES:
                raise InputError(
                    f'"{key}" answers no question. Write ROLE.TOPIC, such as demand.layer, where '
                    f"ROLE is one of {', '.join(ROLE_TITLES)}."
                )

    @property
    def missing(self) -> list[Role]:
        """The files without which there is no study."""
        needed: list[Role] = ["zones", "sites"] if self.gravity else ["zones", "sites", "demand"]
        return [role for role in needed if role not in self.files]

    def answered(self, key: str, value: str) -> Self:
        return replace(self, answers={**self.answers, key: value})

    def with_file(self, role: Role, path: Path | None) -> Self:
        """Sets or removes a file, and forgets what was said about the one it replaces."""
        files = {other: file for other, file in self.files.items() if other != role}
        return replace(
            self,
            files=files if path is None else {**files, role: path},
            answers={k: v for k, v in self.answers.items() if not k.startswith(f"{role}.")},
            filters={other: text for other, text in self.filters.items() if other != role},
        )

"""The parameters of the paper's methods."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class HeuristicSettings:
    """The defaults are the paper's."""

    alpha: float = 0.4
    """GRASP: 0 is greedy, 1 is random."""
    archive_size: int = 10
    min_distance: int | None = None
    """GRASP: the least Hamming distance within the archive; None is a quarter of the sites."""
    stop: Literal["stall", "abhc-time"] = "stall"
    """GRASP: after `patience` constructions without a gain, or after as much work as ABHC does."""
    patience: int = 10

    def __post_init__(self) -> None:
        if not 0 <= self.alpha <= 1:
            raise ValueError(f"alpha must lie between 0 and 1; got {self.alpha}")
        if self.archive_size < 1 or self.patience < 1:
            raise ValueError("archive_size and patience must be 1 or more")
        if self.min_distance is not None and self.min_distance < 0:
            raise ValueError(f"min_distance must be 0 or more, or None; got {self.min_distance}")
        if self.stop not in ("stall", "abhc-time"):
            raise ValueError(f'stop must be "stall" or "abhc-time", not {self.stop!r}')

"""The choices that the multi-start paper leaves to its user."""

from dataclasses import dataclass

PERTURBATIONS = ("prize", "rand1")
REPAIRS = ("distance", "max_weight", "min_weight", "50d_50w", "75d_25w", "25d_75w")


@dataclass(frozen=True)
class MultiStartSettings:
    perturbation: str = "prize"
    repair: str = "75d_25w"
    threshold: float = 0.25
    """The paper's delta: how far above the best cost a plan still counts as promising."""
    starts: int = 100
    """Per thread, unless `iterations` is given. With 0, only the clustering heuristics run."""

    def __post_init__(self) -> None:
        for name, choices in (("perturbation", PERTURBATIONS), ("repair", REPAIRS)):
            if (choice := getattr(self, name)) not in choices:
                raise ValueError(f"{name} must be one of {', '.join(choices)}; got {choice!r}")
        for name in ("threshold", "starts"):
            if not (value := getattr(self, name)) >= 0:
                raise ValueError(f"{name} must be 0 or more; got {value}")

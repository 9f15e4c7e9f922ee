"""Names that the legend, the details and the controls share."""

from collections.abc import Sequence
from dataclasses import dataclass

from itlp_desktop.data.dataset import Leg
from itlp_desktop.study.scenario import SiteRule


@dataclass(frozen=True)
class SiteWords:
    """What a kind of study calls its sites."""

    site: str
    opened: str
    """A site that a plan opens."""

    @property
    def rules(self) -> dict[SiteRule, str]:
        return {
            "free": f"Candidate {self.site}",
            "open": "Locked open",
            "closed": "Locked closed",
            "existing": f"Existing {self.opened}",
        }


TERMINAL_WORDS = SiteWords("site", "terminal")
DEPOT_WORDS = SiteWords("depot", "depot")
SATELLITE_WORDS = SiteWords("satellite", "satellite")

LEG_NAMES: dict[Leg, str] = {"rail": "Rail", "drayage": "Drayage", "road": "Road only"}
RULE_NAMES = TERMINAL_WORDS.rules


def searching_notice(best: str) -> str:
    return f"Searching. Best so far: {best}"


def stale_notice(searching: bool) -> str:
    return "Updating the plan" if searching else "Out of date: the inputs have changed"


def difference_notice(names: Sequence[str]) -> str:
    return "From {} to {}".format(*names)

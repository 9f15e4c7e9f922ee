"""Names that the legend, the details and the controls share."""

from itlp_desktop.data.dataset import Leg
from itlp_desktop.study.scenario import SiteRule

LEG_NAMES: dict[Leg, str] = {"rail": "Rail", "drayage": "Drayage", "road": "Road only"}
RULE_NAMES: dict[SiteRule, str] = {
    "free": "Candidate site",
    "open": "Locked open",
    "closed": "Locked closed",
    "existing": "Existing terminal",
}

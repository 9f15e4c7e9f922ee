"""Why a plan is as it is: for a site, a pair of zones, a zone or a rail link."""

from itlp_desktop.study.explain.explanation import Explanation
from itlp_desktop.study.explain.links import explain_link
from itlp_desktop.study.explain.pairs import explain_pair
from itlp_desktop.study.explain.sites import explain_site
from itlp_desktop.study.explain.traffic import explain_zone

__all__ = ["Explanation", "explain_link", "explain_pair", "explain_site", "explain_zone"]

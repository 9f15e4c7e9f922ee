"""The candidate sites of a terminal study, as an editable table."""

from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.panels.site_table import SiteColumn, SiteTable, figure_column
from itlp_desktop.ui.session import RULE_NAMES, Session

NAME, RULE, FIXED_COST, CAPACITY, IN_PLAN, LONGITUDE, LATITUDE, ID = range(8)


class SitesTab(SiteTable):
    def __init__(self, session: Session, runner: JobRunner) -> None:
        super().__init__("site", RULE_NAMES, "Fixed cost", session, runner)

    def figures(self, study: Study, result: Result | None) -> list[SiteColumn]:
        units = study.units
        return [
            figure_column(
                study,
                "fixed_cost",
                f"Fixed cost ({units.currency})",
                f"Per {units.period}, like the demand.",
            ),
            figure_column(
                study,
                "capacity",
                f"Capacity ({units.quantity})",
                f"Arriving plus departing, per {units.period}, or “unlimited”.",
            ),
            self.in_plan(),
        ]

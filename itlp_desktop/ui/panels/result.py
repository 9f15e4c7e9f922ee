"""The answer: what the plan costs and saves, how sure that is, and where the freight goes."""

from itlp_desktop.study.links import link_name, links_by_id, what_is_built
from itlp_desktop.study.result import Result
from itlp_desktop.study.units import co2, percent, rounded_down
from itlp_desktop.ui.panels.plan_panel import ROUNDING, PlanPanel, parts
from itlp_desktop.ui.runs import LiveRun, Runs
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.widgets.figures import Breakdown
from itlp_desktop.ui.widgets.section import Section, column
from itlp_desktop.ui.widgets.text import Label, Notice, tooltip


class ResultPanel(PlanPanel):
    def __init__(self, session: Session, runs: Runs) -> None:
        super().__init__(session, runs)
        self.saving = Label(bold=True)
        self.why_empty = Notice()
        self.quantities, self.haulage = Breakdown(), Breakdown()
        self.lay_out(
            (self.saving, self.emissions, self.proof, self.why_empty),
            Section("Freight", column(self.quantities, self.haulage, spacing=7)),
        )

    def show_figures(self, result: Result) -> None:
        units, split = result.study.units, result.split
        caption = "Total cost per {}, with {}" if result.chosen_links is None else "Cost per {}, {}"
        self.caption.setText(caption.format(units.period, result.built))
        self.total.setToolTip(tooltip(_exact_figures(result)))
        self.saving.setText(_saving(result))
        proof = "" if self._session.alternative else result.proof
        self.proof.say(proof, "good" if proof.startswith("Proven") else "note")
        self.why_empty.say(result.why_empty or "", "warning")
        quantities = [("Road", split.road_quantity), ("Intermodal", split.intermodal_quantity)]
        self.quantities.set_parts(parts(quantities, units.amount))
        legs = [
            ("Road", split.road_haulage),
            ("Drayage", split.drayage_haulage),
            ("Rail", split.rail_haulage),
        ]
        self.haulage.set_parts(parts(legs, units.haulage))
        self.emissions.setText(_emissions(result))
        road_only = result.road_only_co2
        self.emissions.setToolTip("" if road_only is None else f"Road only: {co2(road_only)}")

    def best_so_far(self, live: LiveRun) -> list[str]:
        assert live.search
        best, money, bound = live.incumbent, live.study.units.money, live.search.lower_bound
        cost = money(best.total_cost) + (" (estimate)" if best.estimated else "")
        lines = [f"Best so far: {cost}, {what_is_built(best.open_sites, best.links)}."]
        if bound is not None:
            least = rounded_down(bound, 4 if bound >= 10 else 3)
            lines.append(f"No plan costs less than {money(least)}.")
        return lines

    def further_changes(self, result: Result, other: Result) -> list[str]:
        if result.chosen_links is None or other.chosen_links is None:
            return []
        changes = []
        for verb, one, another in (("adds", result, other), ("drops", other, result)):
            kept = set(map(frozenset, another.link_ids))
            own = [link for link in one.link_ids if frozenset(link) not in kept]
            if len(own) == 1:
                changes.append(f"{verb} {link_name(one.study, *links_by_id(one.study, own))}")
            elif own:
                changes.append(f"{verb} {len(own):,} links")
        return changes


def _saving(result: Result) -> str:
    if result.saving is None or result.saving_share is None:
        return "Road only is not possible: some freight has no road."
    if abs(result.saving_share) < ROUNDING:
        return "No saving against road only"
    amount = f"{result.study.units.money(abs(result.saving))} ({percent(abs(result.saving_share))})"
    return f"{amount} {'below' if result.saving > 0 else 'above'} road only"


def _exact_figures(result: Result) -> str:
    figures = {
        "This plan": result.total_cost,
        "Road only": result.road_only_cost,
        "No plan costs less than": result.lower_bound,
    }
    write = result.study.units.exact_money
    return "\n".join(f"{name}: {write(x)}" for name, x in figures.items() if x is not None)


def _emissions(result: Result) -> str:
    if result.co2_saving is None or not result.road_only_co2:
        return co2(result.co2)
    share = result.co2_saving / result.road_only_co2
    if abs(share) < ROUNDING:
        return f"{co2(result.co2)}, as with road only"
    return f"{co2(result.co2)}, {percent(abs(share))} {'below' if share > 0 else 'above'} road only"

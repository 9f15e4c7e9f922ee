"""The links that a map marks beside the flows: those built by choice, and those with a rule."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from itlp_desktop.study.links import Link, link_between, link_name, ruled_links
from itlp_desktop.study.result import NO_SITE, Result
from itlp_desktop.study.scenario import LinkRule
from itlp_desktop.study.study import Study
from itlp_desktop.ui.map import study_details
from itlp_desktop.ui.map.scene import Details, LinkMarks, Selection
from itlp_desktop.ui.map.study_flows import site_positions

if TYPE_CHECKING:
    from solver.terminals.plan import Layout


def link_marks(study: Study, result: Result | None, incumbent: "Layout | None") -> LinkMarks | None:
    rules: dict[Link, LinkRule] = dict.fromkeys(ruled_links(study, "required"), "required")
    rules.update(dict.fromkeys(ruled_links(study, "forbidden"), "forbidden"))
    rows = _rows_by_link(study, result) if result else {}
    built = set(incumbent.links or ()) if incumbent else set(rows)
    is_chosen = incumbent is not None or (result is not None and result.chosen_links is not None)
    links = sorted(rules.keys() | (built if is_chosen else set()))
    if not links:
        return None
    idle = {link for link, row in rows.items() if result and not result.links.quantity[row]}
    return LinkMarks(
        np.array(links),
        is_built=np.array([link in built for link in links]),
        is_idle=np.array([link in idle for link in links]),
        rules=tuple(rules.get(link, "free") for link in links),
        describe=partial(_details, study, result, links, rows),
    )


def _rows_by_link(study: Study, result: Result) -> dict[Link, int]:
    """The rows of `result.links` whose sites the study still has."""
    position = site_positions(study, result)
    ends = zip(position[result.links.start], position[result.links.end], strict=True)
    return {link_between(*link): row for row, link in enumerate(ends) if NO_SITE not in link}


def _details(
    study: Study, result: Result | None, links: list[Link], rows: dict[Link, int], mark: int
) -> Details:
    link = links[mark]
    ids = study.sites.ids[link[0]], study.sites.ids[link[1]]
    facts: tuple[tuple[str, str], ...] = ()
    if (rule := study.scenario.link_rule(ids)) != "free":
        facts += (("Rule", rule.capitalize()),)
    if result and link in rows:
        facts += study_details.flow(result, "rail", "both ways", result.links, rows[link]).facts
    return Details(link_name(study, link), facts, Selection("link", ids))

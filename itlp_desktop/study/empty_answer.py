"""Why a plan sends nothing by rail."""

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.model import Model
from itlp_desktop.study.units import counted, km, percent
from solver.terminals.plan import Plan


def why_empty(model: Model, plan: Plan) -> str:
    if not model.study.demand.any():
        return "There is no demand to carry."
    sites = model.study.sites
    usable = np.array([rule != "closed" for rule in sites.rules], dtype=bool) & (sites.capacity > 0)
    return _rules_forbid(model, usable) or _costs_forbid(model, plan, usable)


def _rules_forbid(model: Model, usable: np.ndarray) -> str | None:
    study = model.study
    rules, money = study.scenario.rules, study.units.money
    needs_two = "Nothing can go by rail: a rail trip needs two terminals, and"
    if usable.sum() < 2:
        return f"{needs_two} the study has {counted(int(usable.sum()), 'site')} to use."
    if rules.most_terminals is not None and rules.most_terminals < 2:
        return f"{needs_two} the rules allow {rules.most_terminals}."
    links = study.scenario.links
    if links.chosen and links.link_count == 0:
        return "Nothing can go by rail: the rules allow no links."
    served = np.isfinite(model.distances.km["rail"][np.ix_(usable, usable)]).sum() > usable.sum()
    if served and not model.allowed_links[np.ix_(usable, usable)].any():
        return "Nothing can go by rail: every link is forbidden or has no cost in the table."
    cheapest = _least_investment(model, usable)
    if rules.budget is not None and rules.budget < cheapest < np.inf:
        return (
            f"{needs_two} the {'cheapest two with their link' if links.chosen else 'two cheapest'} "
            f"cost {money(cheapest)}; the budget is {money(rules.budget)}."
        )
    return None


def _least_investment(model: Model, usable: np.ndarray) -> float:
    """What two terminals and the link between them cost at least."""
    fixed_cost = model.study.sites.fixed_cost
    costs = fixed_cost[:, None] + model.link_costs + fixed_cost
    return float(costs[model.allowed_links & usable & usable[:, None]].min(initial=np.inf))


def _costs_forbid(model: Model, plan: Plan, usable: np.ndarray) -> str:
    study = model.study
    demand, units = study.demand, study.units
    wanted = demand > 0
    quantity = demand[wanted]
    best = _cheapest_intermodal(model, usable)[wanted]
    if np.isinf(best).all():
        longest = study.scenario.rules.max_drayage_km
        reach = "by road" if longest is None else f"within the longest drayage of {km(longest)}"
        return (
            "Nothing can go by rail: no pair of zones with demand has sites at both ends that "
            f"are {reach} and joined by rail."
        )
    gain = np.maximum(model.unit_costs["road"][wanted] - best, 0.0)
    most_saved = float(quantity @ gain)
    cheapest = _least_investment(model, usable)
    with_link = " with their link" if study.scenario.links.chosen else ""
    facts = [_break_even(model, model.distances.km["road"][wanted], quantity)]
    if most_saved:
        gaining, room = quantity[gain > 0].sum(), np.sort(study.sites.capacity[usable])[-2]
        facts.append(
            "with every allowed site open, rail would be cheaper for "
            f"{percent(gaining / quantity.sum())} of the freight and save at most "
            f"{units.money(most_saved)}, while the two cheapest terminals{with_link} cost "
            f"{units.money(cheapest)}"
        )
        if room < gaining:
            facts.append(
                f"the sites' capacity lets two terminals carry at most {units.amount(room)}"
            )
    else:
        facts.append(
            "even with every allowed site open, drayage and handling make each rail route dearer"
        )
    first, *rest = filter(None, facts)
    verdict = _verdict(model, plan, hopeless=most_saved <= cheapest)
    return " ".join([f"{verdict}: {first}.", *(f"{f[0].upper()}{f[1:]}." for f in rest)])


def _verdict(model: Model, plan: Plan, hopeless: bool) -> str:
    """Only a proof, or a gain too small for any two terminals, shows that no layout would pay."""
    rules = model.study.scenario.rules
    if plan.open_sites:
        return "Nothing goes by rail"
    if not hopeless and plan.status != "optimal":
        return "This plan has no terminals, though one with terminals may be cheaper"
    limited = not hopeless and (rules.budget is not None or rules.most_terminals is not None)
    if limited or model.study.sites.with_rule("closed") or model.study.scenario.forbidden_links:
        return "No terminal pays off within the rules"
    return "No terminal pays off"


def _break_even(model: Model, road_km: Floats, quantity: Floats) -> str | None:
    """The trip length at which rail's lower rate has paid for the handling."""
    if model.distances.imported_costs:
        return None
    road, rail = (model.rate(leg) + model.carbon_rate(leg) for leg in ("road", "rail"))
    if rail >= road:
        return "rail costs no less per km than road"
    distance = 2 * model.study.scenario.costs.handling / (road - rail)
    share = quantity[road_km > distance].sum() / quantity.sum()
    if share > 0.5:
        return None  # most freight goes far enough, so distance is not the reason
    return (
        f"even without drayage, rail beats road only beyond {km(distance)}, "
        f"and {percent(share)} of the freight travels that far"
    )


def _cheapest_intermodal(model: Model, usable: np.ndarray) -> Floats:
    """(zones, zones) the least unit cost through two different usable sites."""
    drayage = model.unit_costs["drayage"][:, usable]
    rail = np.where(model.allowed_links, model.unit_costs["rail"], np.inf)[np.ix_(usable, usable)]
    cheapest = np.full((len(drayage), len(drayage)), np.inf)
    for origin, access in enumerate(drayage):
        near = np.isfinite(access)
        if near.any():
            to_exit = (access[near, None] + rail[near]).min(axis=0)
            cheapest[origin] = (to_exit + drayage).min(axis=1)
    return cheapest

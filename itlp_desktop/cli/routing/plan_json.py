"""Tours as strict JSON, with the user's ids. What is unlimited or impossible is null."""

from dataclasses import asdict

from itlp_desktop.cli.result_json import Json, finite
from itlp_desktop.cli.routing.answer import RouteAnswer


def plan_as_json(answer: RouteAnswer) -> Json:
    plan, depots, customers = answer.plan, answer.depot_ids, answer.customer_ids
    content: Json = {
        "status": plan.status,
        "total_cost": plan.total_cost,
        "costs": asdict(plan.costs),
        "open_depots": [depots[depot] for depot in plan.open_depots],
        "depots": [row | {"capacity": finite(row["capacity"])} for row in answer.depot_rows()],
        "routes": [
            {"depot": depots[tour.depot], "customers": [customers[c] for c in tour.customers]}
            for tour in plan.tours
        ],
        "route_figures": [
            {"load": tour.load, "length": tour.length, "cost": tour.cost} for tour in plan.tours
        ],
    }
    if answer.two_echelons:
        content["trunk_routes"] = [
            {"satellites": [depots[s] for s in tour.satellites], "loads": tour.loads}
            for tour in plan.trunk_tours
        ]
        content["trunk_route_figures"] = [
            {"load": sum(tour.loads), "length": tour.length, "cost": tour.cost}
            for tour in plan.trunk_tours
        ]
    return {**content, **answer.details, "seconds": answer.seconds}


def no_tours_as_json(reason: str, proven: bool) -> Json:
    nothing: Json = {"total_cost": None, "open_depots": [], "routes": [], "trunk_routes": []}
    return {"status": "infeasible", **nothing, "reason": reason, "proven": proven}

from dataclasses import replace

import numpy as np
import pytest

from solver.distribution import Costs, Fleet, Plan, Tour, TrunkTour, check_plan
from tests.solver.distribution.cases import supplied_street

WEST, EAST = Tour(0, (0, 1), 9, 40, 40), Tour(1, (3, 2), 9, 40, 40)
TRUCK = TrunkTour((0, 1), (9, 9), 200, 200)
PLAN = Plan("feasible", (0, 1), (WEST, EAST), (TRUCK,), Costs(driving=80, trunk_driving=200))


def test_sound_plan_passes():
    assert check_plan(supplied_street(), PLAN) == []
    assert PLAN.total_cost == 280


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"status": "infeasible"}, "marked infeasible"),
        ({"tours": (WEST,)}, "customer 2 is visited 0 times"),
        ({"tours": (WEST, WEST, EAST)}, "customer 0 is visited 2 times"),
        ({"tours": (WEST, replace(EAST, customers=(3, -1)))}, "no customer -1"),
        ({"tours": (WEST, replace(EAST, depot=2))}, "no depot 2"),
        ({"tours": (WEST, replace(EAST, length=39))}, "40.0 long, not 39"),
        ({"tours": (WEST, replace(EAST, load=8))}, "carries 9.0, not 8"),
        ({"tours": (WEST, replace(EAST, cost=8))}, "costs 40.0, not 8"),
        ({"open_depots": (0,)}, "depot 1 must be open"),
        ({"trunk_tours": (replace(TRUCK, loads=(10, 8)),)}, "satellite 0 receives 10"),
        ({"trunk_tours": (replace(TRUCK, loads=(19, -1)),)}, "leaves -1"),
        ({"costs": Costs(driving=80)}, "trunk_driving cost is 200"),
    ],
)
def test_damaged_plans_fail(changes, fault):
    assert fault in " / ".join(check_plan(supplied_street(), replace(PLAN, **changes)))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"vehicles": Fleet(8.9)}, "tour 0 carries 9.0, over"),
        ({"vehicles": Fleet(10, 1)}, "2 tours are driven by 1"),
        ({"trucks": Fleet(17)}, "trunk tour 0 carries 18, over"),
        ({"trucks": Fleet(20, 0)}, "driven by 0 trucks"),
        ({"depot_capacity": [9, 8]}, "depot 1 delivers 9.0, over"),
        ({"vehicle_limit": [0, 1]}, "depot 0 has 1 tours, over"),
        ({"must_close": [1]}, "depot 1 must be closed"),
        ({"handling_cost": [1, 2]}, "handling cost is 27"),
        ({"opening_cost": [1, 2]}, "opening cost is 3"),
        ({"distance": np.full((6, 6), np.inf)}, "no way"),
    ],
)
def test_plans_fail_under_other_rules(changes, fault):
    assert fault in " / ".join(check_plan(supplied_street(**changes), PLAN))

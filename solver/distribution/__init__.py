"""Which depots to open and which tours to drive: location-routing and two-echelon routing."""

from solver.distribution.checker import check_plan
from solver.distribution.conflict import Conflict, Wording
from solver.distribution.papers.settings import PERTURBATIONS, REPAIRS, MultiStartSettings
from solver.distribution.plan import Costs, Plan, Progress, Tour, TrunkTour
from solver.distribution.problem import (
    Fleet,
    LocationRoutingProblem,
    Problem,
    TooLargeError,
    TwoEchelonProblem,
    check_size,
)
from solver.distribution.readers import Instance, read_instance
from solver.distribution.solving import methods_for, solve, warm_up

__all__ = [
    "PERTURBATIONS",
    "REPAIRS",
    "Conflict",
    "Costs",
    "Fleet",
    "Instance",
    "LocationRoutingProblem",
    "MultiStartSettings",
    "Plan",
    "Problem",
    "Progress",
    "TooLargeError",
    "Tour",
    "TrunkTour",
    "TwoEchelonProblem",
    "Wording",
    "check_plan",
    "check_size",
    "methods_for",
    "read_instance",
    "solve",
    "warm_up",
]

"""Which rail-road terminals and links to build."""

from solver.terminals.checker import check_plan
from solver.terminals.conflict import Conflict, Wording
from solver.terminals.front import Front, FrontPoint, FrontProgress, Measures
from solver.terminals.generator import generate
from solver.terminals.heuristics.settings import HeuristicSettings
from solver.terminals.plan import FLOW, Layout, Plan, Progress
from solver.terminals.problem import Problem, TooLargeError, check_size
from solver.terminals.solving import METHODS, evaluate, solve, warm_up
from solver.terminals.tradeoff.pareto import PARETO_METHODS, pareto

__all__ = [
    "FLOW",
    "METHODS",
    "PARETO_METHODS",
    "Conflict",
    "Front",
    "FrontPoint",
    "FrontProgress",
    "HeuristicSettings",
    "Layout",
    "Measures",
    "Plan",
    "Problem",
    "Progress",
    "TooLargeError",
    "Wording",
    "check_plan",
    "check_size",
    "evaluate",
    "generate",
    "pareto",
    "solve",
    "warm_up",
]

"""Small linear and integer programs, solved by HiGHS within the clock."""

from dataclasses import dataclass
from typing import NamedTuple

import highspy
import numpy as np
from scipy import sparse

from solver.arrays import Floats, Mask
from solver.control import Clock

_SHORT_SEARCH = {
    "mip_max_nodes": 50,
    "mip_rel_gap": 1e-6,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Found(NamedTuple):
    values: Floats
    proven: bool


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise `cost @ x` with `least <= matrix @ x <= most` and `x >= 0`."""

    cost: Floats
    matrix: sparse.csc_array
    least: Floats
    most: Floats
    binary: Mask

    def restricted(self, columns: Mask) -> "Program":
        matrix = self.matrix[:, columns]
        return Program(self.cost[columns], matrix, self.least, self.most, self.binary[columns])

    def relax(self, clock: Clock) -> tuple[float, Floats] | None:
        """The linear relaxation's value and reduced costs."""
        highs = self._load(clock, np.zeros_like(self.binary))
        highs.setOptionValue("presolve", "off")
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return highs.getObjectiveValue(), np.array(highs.getSolution().col_dual)

    def solve(
        self, clock: Clock, start: Floats | None = None, below: float = np.inf
    ) -> Found | None:
        """The best solution that a short search finds. It ignores those not `below` a cost."""
        highs = self._load(clock, self.binary)
        for option, value in (_SHORT_SEARCH | {"objective_bound": below}).items():
            highs.setOptionValue(option, value)
        if start is not None:
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        highs.run()
        if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return None
        proven = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return Found(np.array(highs.getSolution().col_value), proven)

    def _load(self, clock: Clock, binary: Mask) -> highspy.Highs:
        lp = highspy.HighsLp()
        lp.num_row_, lp.num_col_ = self.matrix.shape
        lp.col_cost_, lp.col_lower_ = self.cost, np.zeros(len(self.cost))
        lp.col_upper_ = np.where(binary, 1.0, np.inf)
        lp.row_lower_, lp.row_upper_ = self.least, self.most
        lp.a_matrix_.start_, lp.a_matrix_.index_ = self.matrix.indptr, self.matrix.indices
        lp.a_matrix_.value_ = self.matrix.data
        if binary.any():
            lp.integrality_ = [highspy.HighsVarType(int(whole)) for whole in binary]
        highs = highspy.Highs()
        highs.silent()
        # Not "threads": HiGHS refuses to run if that differs from an earlier solve on this thread.
        highs.setOptionValue("parallel", "off")
        highs.setOptionValue("time_limit", clock.remaining)
        highs.passModel(lp)
        for event in (highs.cbSimplexInterrupt, highs.cbMipInterrupt):
            event.subscribe(lambda check: check.interrupt(clock.expired()))
        return highs

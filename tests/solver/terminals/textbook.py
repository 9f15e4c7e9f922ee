"""The papers' mixed-integer program, in full: the reference for tests and benchmarks."""

import itertools
import math

import highspy
import numpy as np
from scipy import sparse


def textbook_optimum(problem, *, layout=None, gap=0.0, time_limit=math.inf):
    """The least total cost, inf without a plan, or None where time ran out.

    `layout` fixes the open sites. Routes that do not beat their road are left out, in its favour.
    """
    sites = problem.site_count
    rail = np.array(problem.rail)
    for k, m in problem.must_not_link:
        rail[k, m] = rail[m, k] = np.inf
    link_cost = np.zeros_like(rail) if problem.link_cost is None else problem.link_cost
    links = [
        (k, m)
        for k, m in itertools.combinations(range(sites), 2)
        if min(rail[k, m], rail[m, k]) < np.inf and link_cost[k, m] < np.inf
    ]
    if not set(problem.must_link) <= set(links):
        return math.inf
    link_at = np.full((sites, sites), -1)
    for place, (k, m) in enumerate(links):
        link_at[k, m] = link_at[m, k] = place
    rail[link_at < 0] = np.inf

    i, j = np.nonzero(problem.demand)
    demand, road = problem.demand[i, j], problem.road[i, j]
    unit = problem.access[i, :, None] + rail[None] + problem.egress.T[j, None, :]
    pair, entry, exit_ = np.nonzero(unit < road[:, None, None])

    model = _Model()
    y = model.variables(problem.fixed_cost, 1, integer=True)
    x = model.variables(unit[pair, entry, exit_], demand[pair])
    w = model.variables(np.where(np.isinf(road), 0, road), np.where(np.isinf(road), 0, demand))
    each_route, each_pair = np.arange(len(x)), np.arange(len(w))
    model.rows(len(w), [(pair, x, 1), (each_pair, w, 1)], demand, demand)
    for end in (entry, exit_):
        model.rows(len(x), [(each_route, x, 1), (each_route, y[end], -demand[pair])], -np.inf, 0)
    model.rows(sites, [(entry, x, 1), (exit_, x, 1)], -np.inf, problem.capacity)
    model.rows(1, [(0, y, 1)], *problem.terminal_range)
    spending = [(0, y, problem.fixed_cost)]

    if problem.chooses_links:
        prices = np.array([link_cost[link] for link in links])
        z, each_link = model.variables(prices, 1, integer=True), np.arange(len(links))
        used = z[link_at[entry, exit_]]
        model.rows(len(x), [(each_route, x, 1), (each_route, used, -demand[pair])], -np.inf, 0)
        for end in np.array(links, int).reshape(-1, 2).T:
            model.rows(len(z), [(each_link, z, 1), (each_link, y[end], -1)], -np.inf, 0)
        if problem.link_count is not None:
            model.rows(1, [(0, z, 1)], problem.link_count, problem.link_count)
        for link in problem.must_link:
            model.rows(1, [(0, z[[link_at[link]]], 1)], 1, 1)
        spending.append((0, z, prices))
    if problem.budget is not None:
        model.rows(1, spending, -np.inf, problem.budget)

    opened = {*problem.must_open, *itertools.chain(*problem.must_link), *(layout or ())}
    closed = {*problem.must_close, *(() if layout is None else set(range(sites)) - set(layout))}
    for chosen, value in ((opened, 1), (closed, 0)):
        model.rows(len(chosen), [(np.arange(len(chosen)), y[sorted(chosen)], 1)], value, value)
    return model.minimum(gap, time_limit)


class _Model:
    def __init__(self):
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)

    def variables(self, cost, upper, integer=False):
        count, highs = len(cost), self._highs
        columns = np.arange(count, dtype=np.int32) + highs.getNumCol()
        highs.addVars(count, np.zeros(count), np.full(count, upper, float))
        highs.changeColsCost(count, columns, np.array(cost, float))
        highs.changeColsIntegrality(count, columns, np.full(count, integer, np.uint8))
        return columns

    def rows(self, count, terms, lower, upper):
        parts = [np.broadcast_arrays(*term) for term in terms]
        row, column, factor = (np.concatenate(part) for part in zip(*parts, strict=True))
        shape = count, self._highs.getNumCol()
        matrix = sparse.csr_array((factor.astype(float), (row, column)), shape)
        lower, upper = np.full(count, lower, float), np.full(count, upper, float)
        self._highs.addRows(
            count, lower, upper, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
        )

    def minimum(self, gap, time_limit):
        self._highs.setOptionValue("mip_rel_gap", gap)
        self._highs.setOptionValue("time_limit", time_limit)
        self._highs.run()
        status = self._highs.getModelStatus()
        if status == highspy.HighsModelStatus.kTimeLimit:
            return None
        if status == highspy.HighsModelStatus.kInfeasible:
            return math.inf
        assert status == highspy.HighsModelStatus.kOptimal, status
        return self._highs.getInfo().objective_function_value

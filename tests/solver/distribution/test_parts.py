"""The steps inside the methods, where a whole run would hide a fault."""

import numpy as np
import pytest

from solver import terminals
from solver.control import Clock
from solver.distribution import PERTURBATIONS, REPAIRS, Fleet, MultiStartSettings, check_plan, solve
from solver.distribution.depot_sets import Estimate
from solver.distribution.kernels.annealing import anneal
from solver.distribution.kernels.state import MOVE
from solver.distribution.kernels.tabu import Memory, tabu_search
from solver.distribution.model import Model, Solution
from solver.distribution.papers.multistart import assignment_odds, repair_order
from solver.distribution.partition import TourPool
from solver.distribution.trial import Trial, set_prices
from tests.solver.distribution.cases import scattered, street, supplied_street
from tests.solver.terminals.cases import figure_one


def test_linear_rule_follows_the_papers_formula():
    odds = assignment_odds(np.array([[1.0, 2, 3, 4]]), "rand1")

    assert odds[0] == pytest.approx(np.array([0.9, 0.8, 0.7, 0.6]) / 3)


def test_prize_rule_rewards_the_two_nearest_and_drops_the_fourth():
    odds = assignment_odds(np.array([[4.0, 2, 3, 1]]), "prize")

    weights = np.array([0, 0.2 * 0.8 / 3 + 0.1, 0.2 * 0.7 / 3, 0.2 * 0.9 / 3 + 0.7])
    assert odds[0] == pytest.approx(weights / weights.sum())


@pytest.mark.parametrize(
    ("rule", "first"),
    [
        ("distance", 0),
        ("75d_25w", 1),
        ("50d_50w", 2),
        ("25d_75w", 3),
        ("max_weight", 4),
        ("min_weight", 5),
    ],
)
def test_each_repair_rule_moves_its_own_customer_first(rule, first):
    distance, demand = np.array([100.0, 95, 80, 50, 10, 5]), np.array([10.0, 50, 80, 95, 100, 1])

    assert repair_order(distance, demand, rule)[0] == first


@pytest.mark.parametrize("perturbation", PERTURBATIONS)
@pytest.mark.parametrize("repair", REPAIRS)
def test_every_variant_gets_past_the_first_clustering(perturbation, repair):
    """One satellite is best, but with two vehicles no single customer can change sides."""
    problem = supplied_street(vehicles=Fleet(9, 2), trucks=Fleet(20, distance_cost=10))
    rules = {"perturbation": perturbation, "repair": repair}

    clustered = solve(problem, "multistart", settings=MultiStartSettings(**rules, starts=0))
    restarted = solve(problem, "multistart", threads=1, settings=MultiStartSettings(**rules))

    assert (clustered.total_cost, restarted.total_cost) == (80 + 2_000, 220 + 1_000)
    assert check_plan(problem, restarted) == []


def test_unknown_rule_is_refused():
    with pytest.raises(ValueError, match="repair must be one of distance"):
        MultiStartSettings(repair="nearest")


def test_tabu_moves_change_the_cost_as_predicted():
    model = Model(scattered(30, 3))
    start = Trial(model.usable, 0, seed=0).run(model, Clock())
    search = model.search(model.usable, model.tours(start.sequence), 0)
    set_prices(model, search)
    search.prices["least"] = search.prices["most"] = search.prices["value"] = 50
    memory = Memory(np.zeros(997, np.int64), np.zeros(33, np.int64), np.zeros(1, MOVE))
    arcs = np.array([(a, b) for a in model.customers for b in model.customers if a != b])
    tabu_search(model.network, search, memory, arcs, 0)

    for _ in range(200):
        before, memory.moved[:] = search.run[0]["objective"], 0
        tabu_search(model.network, search, memory, arcs, 1)
        assert search.run[0]["objective"] - before == pytest.approx(
            memory.state[0]["change"], abs=1e-6
        )
    assert search.run[0]["best_cost"] < start.cost


def test_partitioning_joins_the_good_halves_of_two_solutions():
    # An earlier use of HiGHS on this thread must not disturb it.
    terminals.evaluate(figure_one(), [0, 1])
    model = Model(street())
    pool, depots = TourPool(model), np.array([0, 1])
    halves = [np.array([0, 2, 3, 1, 4, 1, 5]), np.array([0, 2, 0, 3, 1, 4, 5])]
    for sequence in halves:
        collector, search = pool.collector(), model.search(depots, model.tours(sequence), 0)
        anneal(model.network, search, collector, model.customers, 1, 0.0, 1.0)
        pool.absorb([collector])

    combined = pool.recombine(Solution(halves[0], depots, 185.0, feasible=True), Clock())

    assert combined.cost == pytest.approx(160)
    assert sorted(tour.tolist() for tour in model.tours(combined.sequence)) == [
        [0, 2, 3],
        [1, 4, 5],
    ]


def test_estimate_prices_a_full_depot():
    """Customers at 10, 20, 80 and 90 pay a fifth of their distance per unit."""
    roomy = Estimate(Model(street()), stem_weight=1)
    tight = Estimate(Model(street(depot_capacity=[5, 20])), stem_weight=1)

    assert roomy((0, 1)) == pytest.approx(70 + (40 + 100 + 80 + 50) / 5)
    assert tight((0,)) == np.inf
    assert roomy((0, 1)) + 40 < tight((0, 1)) <= roomy((0, 1)) + 4 * 60 / 5 + 1e-6

import pytest
import shapely

from itlp_desktop.study import run
from itlp_desktop.study.example import load_example
from tests.study.corridor import with_values


@pytest.fixture(scope="module")
def example():
    return load_example()


def test_the_example_imports_cleanly_and_credits_its_sources(example):
    data = example.dataset
    assert (len(data.zones.ids), len(data.sites.ids)) == (80, 50)
    assert shapely.contains_xy(data.zones.shapes, *data.zones.lonlat.T).all()
    assert {"Lyon", "Kraków"} <= set(data.sites.names)
    assert data.demand.modelled
    assert (data.notes, example.notes) == ((), [])
    assert "GeoNames" in " ".join(data.credits)


def test_ten_to_twenty_terminals_pay_off(example):
    result = run.solve(with_values(example, time_limit=10.0))
    assert 10 <= len(result.open_sites) <= 20
    assert result.saving > 0

    runner_up = result.alternatives[1]
    viewed = run.evaluate(result.study, runner_up.open_sites, result)
    assert viewed.total_cost == pytest.approx(runner_up.total_cost)
    assert viewed.lower_bound == result.lower_bound

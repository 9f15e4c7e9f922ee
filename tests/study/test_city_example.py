import pytest

from itlp_desktop.study.distribution import run
from itlp_desktop.study.distribution.example import load_city_example


@pytest.mark.parametrize("two_echelons", [False, True])
def test_the_city_imports_cleanly_and_gives_an_instructive_plan(two_echelons):
    study = load_city_example(two_echelons)
    data = study.dataset
    assert (len(data.customers.ids), len(data.depots.ids)) == (150, 10)
    assert "Créteil" in data.customers.names
    assert (data.notes, study.notes) == ((), [])
    assert "GeoNames" in data.credits[0]
    assert "illustrative" in data.credits[1]

    result = run.solve(study, threads=1, iterations=20_000)
    assert 3 <= len(result.open_sites) <= 6
    assert 17 <= len(result.tours) <= 24
    assert len(result.trunk_tours) in ((4, 5) if two_echelons else (0,))

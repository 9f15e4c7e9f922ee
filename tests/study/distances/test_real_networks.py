import numpy as np
import pytest

from itlp_desktop.study import run
from itlp_desktop.study.distances.measure import measure
from tests.study.cases import belgium_on_networks, europe_on_rail_links
from tests.study.corridor import with_values
from tests.study.distances.reference import GEOD, ReferenceNetwork

METRES_20 = 0.02


def assert_matches(found, network, starts, ends):
    """A place's distance to itself is left out, as no freight travels it."""
    reference = ReferenceNetwork(network.lines)
    expected = np.array([reference.distances(start, ends) for start in starts])
    apart = found > 0
    assert apart.sum() >= found.size - len(starts)
    np.testing.assert_allclose(found[apart], expected[apart], atol=METRES_20, rtol=1e-5)


def test_belgium_matches_an_independent_calculation(shared_data):
    study = belgium_on_networks(shared_data)
    data, found = study.dataset, measure(study)
    zones, sites = data.zones.lonlat, data.sites.lonlat
    assert_matches(found.km["road"][::2], data.road_network, zones[::2], zones)
    assert_matches(found.km["drayage"][1::2], data.road_network, zones[1::2], sites)
    assert_matches(found.km["rail"], data.rail_network, sites, sites)
    assert [report.part_count for report in found.reports] == [4, 1]


def test_belgium_draws_on_its_lines_the_haulage_that_it_pays_for(shared_data):
    result = run.solve(with_values(belgium_on_networks(shared_data), handling=0.5))
    for leg, freight, haulage in [
        ("road", result.road, result.split.road_haulage),
        ("drayage", result.drayage, result.split.drayage_haulage),
        ("rail", result.links, result.split.rail_haulage),
    ]:
        loads = result.distances.trace(leg, freight.start, freight.end, freight.quantity)
        drawn_km = [GEOD.geometry_length(line) / 1000 for line in loads.lines]
        assert loads.quantity @ drawn_km == pytest.approx(haulage)
        assert haulage > 0


def test_europe_matches_an_independent_calculation(shared_data):
    study = europe_on_rail_links(shared_data)
    found, sites = measure(study), study.sites.lonlat
    (report,) = found.reports
    assert (report.part_count, len(report.far_snaps)) == (4, 28)
    starts = [3, 400, report.far_snaps[0].position, report.cut_off[0].position]
    ends = np.arange(0, len(sites), 40)
    sample = found.km["rail"][np.ix_(starts, ends)]
    assert np.isinf(sample).any()
    assert_matches(sample, study.dataset.rail_network, sites[starts], sites[ends])

import math
import subprocess
import sys
from dataclasses import fields

import numpy as np
import pytest

from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.study.scenario import Costs, Forecast, Links, Networks, Rules, Scenario, Search
from itlp_desktop.study.units import Units
from tests.study.corridor import corridor, with_site


def test_every_setting_has_one_parameter():
    names = [
        field.name
        for kind in (Costs, Forecast, Rules, Links, Networks, Search)
        for field in fields(kind)
    ]
    assert sorted(names) == sorted(PARAMETERS)


def test_a_parameter_speaks_in_the_users_units():
    assert PARAMETERS["rail_rate"].unit(Units("CHF", "TEU")) == "CHF/TEU-km"


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"road_rate": -1.0}, "Road rate must be a number from 0 to 1,000,000,000, not -1."),
        ({"detour": 0.9}, "Detour factor must be a number from 1 to 10"),
        ({"handling": math.nan}, "Handling must be"),
        ({"fixed_cost": math.inf}, "Fixed cost must be"),
        ({"rail_rate": None}, "Rail rate must be"),
        ({"budget": "5"}, "Budget must be"),
        ({"most_terminals": 2.5}, "a whole number"),
        ({"method": "magic"}, "one of auto, grasp, abhc"),
        ({"least_terminals": 5, "most_terminals": 3}, "At least 5 terminals and at most 3"),
    ],
)
def test_a_setting_out_of_range_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        Scenario().with_values(**values)


@pytest.mark.parametrize(
    "change", [{"rule": "ajar"}, {"lonlat": (0, 91)}, {"lonlat": (math.nan, 0)}, {"capacity": -1}]
)
def test_a_bad_site_edit_is_refused(change):
    with pytest.raises(InputError):
        Scenario().with_site("a", **change)


def test_taking_an_edit_back_restores_the_scenario():
    assert Scenario().with_site("a", rule="open").with_site("a", rule="free") == Scenario()


def test_sites_combine_data_defaults_and_edits():
    study = with_site(corridor(capacity=70.0), "w", rule="existing", fixed_cost=9.0)
    study = with_site(study, "m", lonlat=(1.0, 2.0), capacity=3.0, name="Moved")
    sites = study.with_new_site((4.0, 5.0)).with_new_site((6.0, 7.0)).sites
    assert sites.ids == ("w", "m", "e", "new-1", "new-2")
    assert sites.names == ("Westport", "Moved", "Eastport", "New site 1", "New site 2")
    assert sites.fixed_cost.tolist() == [0, 5000, 5000, 5000, 5000]
    assert sites.capacity.tolist() == [70, 3, 70, 70, 70]
    assert sites.lonlat[[1, 4]].tolist() == [[1, 2], [6, 7]]
    assert (np.flatnonzero(sites.moved).tolist(), np.flatnonzero(sites.added).tolist()) == (
        [1],
        [3, 4],
    )
    assert np.isnan(study.dataset.sites.fixed_cost).all()
    assert study.notes[1] == "The default capacity of 70 t per year applies to 2 sites."


def test_an_edit_of_an_unknown_site_needs_a_position():
    with pytest.raises(InputError, match="no site with the id 'x'"):
        _ = with_site(corridor(), "x", rule="open").sites


def test_the_types_and_the_command_line_import_nothing_heavy():
    code = "import sys, itlp_desktop.cli, itlp_desktop.study.result; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numba", "scipy", "pandas", "pyproj", "PySide6"} & set(loaded)

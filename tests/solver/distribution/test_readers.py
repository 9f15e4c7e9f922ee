import json

import numpy as np
import pytest

from solver.distribution import Fleet, read_instance

PRODHON = "2\r\n1\r\n\r\n0 0\r\n\r\n1 1\r\n3 4\r\n70\r\n140\r\n11\r\n12\r\n500\r\n1000\r\n0\r\n"
SCHNEIDER = json.dumps(
    {
        "customers": [{"x": 1, "y": 1, "demand": 11}, {"x": 3, "y": 4, "demand": 12}],
        "depots": [{"x": 0, "y": 0, "capacity": 140, "costs": 500}],
        "vehicle_capacity": 70,
        "vehicle_costs": 1000,
    }
)
UNIFIED = "!Trucks\n3,100,2,7\n!Vans\n2,4,30,1,5\n0,0   3,4,0.5\n!Customers\n3,5,11   6,8,12\n"
HEADER = """NAME : two
SATELLITES : 1
CUSTOMERS : 2
FLEET_SECTION
L1CAPACITY : 100
L2CAPACITY : 30
L1FLEET: 3
L2FLEET: 4
"""
SECTIONS = """NODE_COORD_SECTION\n1 0 0\n2 3 5\n3 6 8\nSATELLITE_SECTION\n1 3 4
DEMAND_SECTION\n1 0\n2 11\n3 12\nDEPOT_SECTION\n0\n-1\nEOF"""
TAGGED = """NODE_WEIGHT_DEMAND_SECTION:
c 1 3 5 11 -1\nc 2 6 8 12 -1\ns 1 3 4 2 -1\nd 0 0 0 100000 -1\n-1\nEOF"""


@pytest.fixture
def read(tmp_path):
    def read_text(text):
        (tmp_path / "case.txt").write_bytes(text.encode())
        return read_instance(tmp_path / "case.txt")

    return read_text


@pytest.mark.parametrize(("text", "layout"), [(PRODHON, "prodhon"), (SCHNEIDER, "schneider")])
def test_location_routing_rounds_each_leg_up(read, text, layout):
    instance = read(text)
    problem = instance.problem

    assert instance.layout == layout
    assert problem.distance[0].tolist() == [0, 142, 500]
    assert problem.demand.tolist() == [11, 12]
    assert problem.vehicles == Fleet(70, fixed_cost=1000)
    assert (problem.depot_capacity[0], problem.opening_cost[0]) == (140, 500)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_byte_order_mark_names_the_encoding(tmp_path, encoding):
    (tmp_path / "case.dat").write_bytes(f"\ufeff{PRODHON}".encode(encoding))

    assert read_instance(tmp_path / "case.dat").problem.demand.tolist() == [11, 12]


def test_real_costs_and_padded_depot_lines(read):
    problem = read(PRODHON.replace("0 0", "0 0 .0 0.000").removesuffix("0\r\n") + "1").problem

    assert problem.distance[0] == pytest.approx([0, 2**0.5, 5])


@pytest.mark.parametrize(
    ("text", "trucks", "vehicles", "limit", "handling"),
    [
        (UNIFIED, Fleet(100, 3, 7, 2), Fleet(30, 4, 5, 1), 2, 0.5),
        (HEADER + SECTIONS, Fleet(100, 3), Fleet(30, 4), np.inf, 0),
        (HEADER + TAGGED, Fleet(100, 3), Fleet(30, 4), 2, 0),
    ],
)
def test_two_echelon_layouts(read, text, trucks, vehicles, limit, handling):
    problem = read(text).problem

    assert (problem.trucks, problem.vehicles) == (trucks, vehicles)
    assert (problem.vehicle_limit[0], problem.handling_cost[0]) == (limit, handling)
    assert problem.trunk_distance.tolist() == [[0, 5], [5, 0]]
    assert problem.distance[0].tolist() == [0, 1, 5]
    assert problem.demand.tolist() == [11, 12]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no known benchmark layout"),
        ("id,name\n1,Ghent", "no known benchmark layout"),
        (PRODHON.replace("70", "seventy"), "line 8: expected numbers, but found 'seventy'"),
        (PRODHON[:28], "ends before the last depot's capacity"),
        (PRODHON + "5", "line 15: after 2 customers"),
        (PRODHON.replace("12", "-12"), r"demand\[1\] is -12"),
        (SCHNEIDER[:-5], "line 1 column"),
        (
            SCHNEIDER.replace('"demand": 12', '"d": 12'),
            r'customers\[1\] needs a number called "demand"',
        ),
        (UNIFIED.replace("6,8,12", "6,8"), "line 7: expected x,y,demand, but found '6,8'"),
        (UNIFIED.replace("0,0   3,4,0.5\n", ""), "expected 4 lines"),
        (HEADER.replace("L2FLEET: 4\n", "") + TAGGED, "no line L2FLEET"),
        (HEADER + SECTIONS.replace("3 12\n", ""), "DEMAND_SECTION has 2 lines"),
    ],
)
def test_errors_name_the_file_and_the_place(read, text, message):
    with pytest.raises(ValueError, match=rf"case\.txt: .*{message}"):
        read(text)


def test_every_public_file_has_its_folders_layout(shared_data):
    layouts = {
        "schneider": "schneider",
        "prodhon": "prodhon",
        "tuzun": "prodhon",
        "barreto": "prodhon",
    }
    files = [
        f for kind in ("clrp", "2evrp") for f in (shared_data / "benchmarks" / kind).glob("*/*")
    ]

    assert len(files) > 400
    for file in files:
        two_echelon = "two-echelon" + "-original" * file.parent.name.endswith("original")
        assert read_instance(file).layout == layouts.get(file.parent.name, two_echelon)

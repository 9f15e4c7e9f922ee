import pytest
import shapely

from itlp_desktop.data.distribution.dataset import Source
from itlp_desktop.data.distribution.importer import import_distribution
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.data.sorting import with_files_sorted
from tests.data.distribution.city import CUSTOMERS, DEMANDS, DEPOTS, SOURCE, demands
from tests.data.sample import DEMAND, write_layer, write_xlsx

KM = "from,to,km\n11,12,4"


def sort(city, files, request=None):
    paths = [city.write(f"{name}.csv", text) for name, text in files.items()]
    return with_files_sorted(request or ImportRequest(), paths, suggest_kind=request is None)


@pytest.mark.parametrize(
    ("files", "kind", "roles"),
    [
        ({"a": DEPOTS, "b": CUSTOMERS}, "location-routing", ["depots", "customers"]),
        (
            {"shops": DEPOTS, "depot": SOURCE, "x": KM},
            "location-routing",
            ["customers", "depots", "distance-matrix"],
        ),
        (
            {"central_depot": SOURCE, "customers": CUSTOMERS, "depots": DEPOTS, "od_km": KM},
            "two-echelon",
            ["source", "customers", "depots", "distance-matrix"],
        ),
        (
            {"depot": SOURCE, "clients": CUSTOMERS, "satellites": DEPOTS},
            "two-echelon",
            ["source", "customers", "depots"],
        ),
        (
            {"customers": CUSTOMERS, "depots": DEPOTS, "x": DEMAND},
            "terminals",
            ["zones", "sites", "demand"],
        ),
        ({"zones": CUSTOMERS, "depots": DEPOTS}, "terminals", ["zones", "sites"]),
    ],
)
def test_files_suggest_the_kind_and_find_their_roles(city, files, kind, roles):
    request = sort(city, files)
    assert request.kind == kind
    assert {role: path.stem for role, path in request.files.items()} == dict(
        zip(roles, files, strict=True)
    )


def test_files_that_come_one_by_one_end_up_in_place(city):
    files = [
        city.write("depot.csv", SOURCE),
        city.write("customers.csv", CUSTOMERS),
        write_layer(city.folder / "x.gpkg", [shapely.LineString([(4, 51), (5, 51)])], id=[1]),
        city.write("satellites.csv", DEPOTS),
    ]
    request, kinds = ImportRequest(), []
    for file in files:
        request = with_files_sorted(request, [file], suggest_kind=True)
        kinds.append(request.kind)
    assert kinds == ["terminals", "location-routing", "location-routing", "two-echelon"]
    assert request.files == dict(
        zip(["source", "customers", "road-network", "depots"], files, strict=True)
    )


def test_each_sheet_finds_its_role(city):
    texts = {"Hub": SOURCE, "Sites": DEPOTS, "Orders": CUSTOMERS}
    sheets = {name: [row.split(",") for row in text.splitlines()] for name, text in texts.items()}
    path = write_xlsx(city.folder / "all.xlsx", **sheets)
    request = with_files_sorted(ImportRequest(), [path], suggest_kind=True)
    data = import_distribution(request).dataset
    assert (demands(data), data.depots.ids, data.source.id) == (DEMANDS, ("A", "B"), "H")


def test_a_given_source_is_not_replaced_unasked(city):
    preset = ImportRequest(kind="two-echelon", source=Source("T", "Terminal", (4.0, 51.0)))
    request = sort(city, {"central": SOURCE, "shops": CUSTOMERS, "hubs": DEPOTS}, preset)
    assert request.files.keys() == {"customers", "depots"}
    assert not request.missing

"""What the rows of a demand table mean, however they are written."""

import pytest

from itlp_desktop.errors import InputError
from tests.data.sample import DEMAND, FLOWS, ZONES, flows, notes

SAME_AS_CLEAN = {
    "upper case": DEMAND.replace("origin,destination,quantity", "ORG,DST,QTY"),
    "German": DEMAND.replace("origin,destination,quantity", "Von,Nach,Menge (t)"),
    "compound names": DEMAND.replace("origin,destination,quantity", "FromZone,to_zone,Tonnes2020"),
    "other order": "Tonnes,To,From\n1200.5,1002,1001\n35926,1001,1002\n850,1001,1003",
    "names beside ids": "origin_name,origin_id,dest_name,dest_id,t\nLiège,1001,Gent,1002,1200.5\n"
    "Gent,1002,Liège,1001,35926\nKöln,1003,Liège,1001,850",
    "unnamed ends": DEMAND.replace("origin,destination,quantity", "i,j,flow"),
    "no header": DEMAND.partition("\n")[2],
    "crossed-out diagonal": ",1001,1002,1003\n1001,x,1200.5,0\n1002,35926,x,0\n1003,850,0,x",
    "tabs": DEMAND.replace(",", "\t"),
    "spaces": DEMAND.replace(",", "   "),
    "decimal comma": "from;to;t\n1001;1002;1.200,5\n1002;1001;35.926\n1003;1001;850",
    "thousands": 'from,to,t\n1001,1002,"1,200.5"\n1002,1001,"35,926"\n1003,1001,850',
    "French spaces": "from;to;t\n1001;1002;1\u202f200,5\n1002;1001;35\u00a0926\n1003;1001;850",
    "Swiss": "from;to;t\n1001;1002;1'200.5\n1002;1001;35'926\n1003;1001;8.5E2",
    "Excel's hint": "sep=;\n" + DEMAND.replace(",", ";"),
    "titles": "Freight, all goods, by road\nYear:,2020\n\n" + DEMAND + "\nSource: the ministry\n",
    "blank rows": DEMAND.replace("\n", "\r\n,,\r\n\r\n"),
    "old Mac line ends": DEMAND.replace("\n", "\r"),
    "repeated header": DEMAND.replace("1003", "origin,destination,quantity\n1003"),
    "totals row": DEMAND + "Grand total,,37976.5\n",
    "unlabelled totals row": DEMAND + ",,37976.5\n",
    "subtotal": DEMAND + "1001,Total,1200.5\n",
    "repeated pair": DEMAND.replace("850", "800\n1003,1001,50"),
    "zero flow": DEMAND + "1003,1002,0\n",
    "respelled ids": "from,to,t\n01001,1002.0,1200.5\n 1002 ,001001,35926\n'1003,1001.00,850",
    "UTF-8 with a mark": DEMAND.encode("utf-8-sig"),
    "UTF-16": DEMAND.encode("utf-16"),
    "UTF-16 without a mark": DEMAND.encode("utf-16-le"),
    "matrix": ",1003,1001,1002\n1002,0,35926,0\n1001,0,0,1200.5\n1003,0,850,0",
    "sparse matrix": "Flows\nfrom/to;1001;1002;1003\n1001;-;1200,5\n1002;35926\n1003;850;;-",
    "matrix with totals": "zone,1001,1002,1003,Total\n1001,0,1200.5,0,1200.5\n"
    "1002,35926,0,0,35926\n1003,850,0,0,850\nTotal,36776,1200.5,0,37976.5",
    "matrix with an unlabelled totals row": ",1001,1002,Sum\n1001,0,1200.5,1200.5\n"
    "1002,35926,0,35926\n1003,850,0,850\n,36776,1200.5,37976.5",
    "matrix with names": "id,name,1001,1002\n1001,Liège,0,1200.5\n1002,Gent,35926,0\n"
    "1003,Köln,850,0",
    "matrix from R": "1001,1002,1003\n1001,0,1200.5,0\n1002,35926,0,0\n1003,850,0,0",
}


@pytest.mark.parametrize("content", SAME_AS_CLEAN.values(), ids=SAME_AS_CLEAN)
def test_ordinary_files_give_the_same_flows(sample, content):
    assert flows(sample.load(demand=content)) == FLOWS


def test_says_what_was_summed_and_left_out(sample):
    zones = ZONES + "1004,Idle,4,50,1\n"
    dataset = sample.load(zones=zones, demand=DEMAND + "1003,1001,50\n1002,1002,7\n")
    assert flows(dataset) == FLOWS | {("1003", "1001"): 900}
    assert dataset.zones.ids == ("1001", "1002", "1003")
    assert "summed 4 rows into 3 pairs" in notes(dataset)
    assert "1 intrazonal row, carrying 7" in notes(dataset)
    assert "left out 1 of 4 zones" in notes(dataset)


@pytest.mark.parametrize(
    ("row", "topic", "named"),
    [
        ("1001,9999,5", "unknown-ids", '"9999" in row 5'),
        (",1002,5", "unknown-ids", '"" in row 5'),
        ("1001,1003,-5", "bad-numbers", '"-5" in row 5'),
        ("1001,1003,n/a", "bad-numbers", '"n/a" in row 5'),
        ("1001,1003,inf", "bad-numbers", '"inf" in row 5'),
        ("1001,1003,", "bad-numbers", '"" in row 5'),
    ],
)
def test_a_faulty_row_is_named_and_may_be_dropped(sample, row, topic, named):
    question = sample.question(demand=DEMAND + row)
    assert named in question.text
    assert f"--answer demand.{topic}=drop" in str(question)
    dataset = sample.load({question.decision.key: "drop"}, demand=DEMAND + row)
    assert flows(dataset) == FLOWS
    assert named in notes(dataset)


def test_a_faulty_matrix_cell_is_named_by_row_and_column(sample):
    question = sample.question(demand=",1001,1002\n1001,0,x\n1002,5,0")
    assert '"x" in row 2, column "1002"' in question.text


@pytest.mark.parametrize(("mark", "value"), [("point", 1.234), ("comma", 1234)])
def test_a_number_that_reads_two_ways_is_asked_about(sample, mark, value):
    demand = "from;to;t\n1001;1002;1.234\n"
    assert sample.question(demand=demand).decision.key == "demand.decimal"
    assert flows(sample.load({"demand.decimal": mark}, demand=demand)) == {("1001", "1002"): value}


def test_mixed_decimal_marks_are_asked_about(sample):
    question = sample.question(demand="from;to;t\n1001;1002;1.5\n1002;1001;2,5\n")
    assert '"1.5" and "2,5"' in question.text


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (['"1,200"', "850"], [1200, 850]),
        (['"8,622"', '"35,926"'], [8622, 35926]),
        (["1.125", "850"], [1.125, 850]),
    ],
)
def test_commas_between_columns_settle_the_decimal_mark(sample, cells, values):
    dataset = sample.load(demand="from,to,t\n1001,1002,{}\n1002,1001,{}".format(*cells))
    assert list(flows(dataset).values()) == values
    assert f"is read as {values[0]}" in notes(dataset)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (DEMAND + "1001,1003,1,200\n", "row 5 has 4 cells"),
        (DEMAND.replace("1200.5", '"1200.5'), "row 2 opens a quotation mark"),
        ("from,to,t\n", "no rows"),
        ("from,to,t\n1001,1001,5\n", "no flow between two different zones"),
        (",1001,1002\n1001,0,1\n1002,1,0\n1001,0,2", "both row 2 and row 4"),
        (",1001,1002,1002\n1001,0,1,1\n1002,1,0,0", 'two columns for "1002"'),
        ("from,to,t\nX,Y,5\n", "none of its columns holds the zone ids"),
    ],
)
def test_a_broken_table_is_refused_with_the_cause(sample, content, cause):
    with pytest.raises(InputError, match=cause):
        sample.load(demand=content)


def test_unnamed_ends_are_taken_in_order_and_the_summary_says_so(sample):
    dataset = sample.load(demand="start,end,t\n1001,1002,5")
    assert flows(dataset) == {("1001", "1002"): 5}
    assert '"start" is taken as the origin and "end" as the destination' in notes(dataset)


@pytest.mark.parametrize("answer", [{"demand.origin": "j"}, {"demand.destination": "I"}])
def test_naming_one_of_two_unnamed_ends_settles_the_other(sample, answer):
    dataset = sample.load(answer, demand="i,j,t\n1001,1002,5")
    assert flows(dataset) == {("1002", "1001"): 5}
    assert "taken as the origin" not in notes(dataset)


def test_three_unnamed_columns_of_ids_are_asked_about(sample):
    question = sample.question(demand="a,b,c,t\n1001,1002,1003,5")
    assert question.decision.key == "demand.origin"


def test_the_many_rows_of_one_unknown_id_do_not_hide_another(sample):
    question = sample.question(demand=DEMAND + "77,1001,1\n1001,77,1\n" * 4 + "1002,88,1")
    assert '9 rows with an unknown zone id: "77" in row 5; "88" in row 13.' in question.text


def test_a_pivot_table_gives_each_origin_once(sample):
    demand = "from,to,t\n1001,1002,1\n,1003,2\n1002,1001,3\n,1003,4\n1002 Total,,7"
    key = sample.question(demand=demand).decision.key
    quantity = sample.load({key: "above"}, demand=demand).demand.quantity
    assert quantity.tolist() == [[0, 1, 2], [3, 0, 4], [0, 0, 0]]


def test_two_quantity_columns_are_asked_about(sample):
    demand = "from,to,tonnes_2019,tonnes_2020\n1001,1002,1,2\n"
    assert "--quantity tonnes_2020" in str(sample.question(demand=demand))
    dataset = sample.load({"demand.quantity": "TONNES_2020"}, demand=demand)
    assert flows(dataset) == {("1001", "1002"): 2}


def test_a_misspelled_column_lists_the_real_ones(sample):
    message = str(sample.question({"demand.quantity": "weight"}))
    assert '"weight"' in message
    assert "--quantity quantity" in message


def test_a_misspelled_answer_is_pointed_out(sample):
    assert '"demand.quantty"' in notes(sample.load({"demand.quantty": "quantity"}))


@pytest.mark.parametrize(("answer", "total"), [("2020", 2), ("all", 3)])
def test_years_are_not_added_up_unasked(sample, answer, total):
    demand = "year,from,to,t\n2019,1001,1002,1\n2020,1001,1002,2\n"
    assert sample.question(demand=demand).decision.key == "demand.year"
    assert sample.load({"demand.year": answer}, demand=demand).demand.quantity.sum() == total


def test_a_total_over_commodities_is_not_counted_twice(sample):
    demand = "goods,from,to,t\nore,1001,1002,1\nfood,1001,1002,2\nTOTAL,1001,1002,3\n"
    key = sample.question(demand=demand).decision.key
    assert sample.load({key: "drop"}, demand=demand).demand.quantity.sum() == 3


def test_a_matrix_that_says_its_rows_are_destinations(sample):
    demand = "to\\from,1001,1002\n1001,0,5\n1002,0,0"
    key = sample.question(demand=demand).decision.key
    assert flows(sample.load({key: "destinations"}, demand=demand)) == {("1002", "1001"): 5}


def test_ids_that_differ_only_in_zeros_stay_apart(sample):
    zones = "id,lon,lat\n01,5,50\n1,4,51\n2,6,51\n"
    dataset = sample.load(zones=zones, demand="from,to,t\n01,2,5\n1,2,7")
    assert flows(dataset) == {("01", "2"): 5, ("1", "2"): 7}
    question = sample.question(zones=zones, demand="from,to,t\n1.0,2,5\n")
    assert '"1.0", which fits several zones, in row 2' in question.text


def test_a_row_counter_is_not_taken_for_the_zone_id(sample):
    zones = "FID,zone,lon,lat\n1,2,5,50\n2,1,4,51\n"
    dataset = sample.load(zones=zones, demand="from,to,t\n1,2,5")
    assert dict(zip(dataset.zones.ids, dataset.zones.lonlat[:, 0], strict=True)) == {"2": 5, "1": 4}


def test_the_row_numbers_that_pandas_writes_are_not_taken_for_the_zone_id(sample):
    zones = ",taz,lon,lat\n0,1,5,50\n1,0,4,51\n"
    dataset = sample.load(zones=zones, demand="from,to,t\n0,1,5")
    assert dict(zip(dataset.zones.ids, dataset.zones.lonlat[:, 0], strict=True)) == {"1": 5, "0": 4}


def test_an_unlabelled_matrix_row_that_is_no_total_is_named(sample):
    question = sample.question(demand=",1001,1002\n1001,0,5\n1002,7,0\n,3,4")
    assert question.decision.key == "demand.unknown-ids"


def test_a_matrix_without_ids_is_not_matched_by_position(sample):
    question = sample.question(demand="0,11,12,13\n14,0,15,16\n17,18,0,19\n21,22,23,0")
    assert "square like a matrix, but lacks ids" in question.text


def test_two_columns_that_both_fit_the_demand_are_asked_about(sample):
    zones = "id,model,lon,lat\n1,2,5,50\n2,1,4,51\n"
    assert "--zone-id model" in str(sample.question(zones=zones, demand="from,to,t\n1,2,5"))


def test_demand_may_refer_to_zones_by_name(sample):
    assert flows(sample.load(demand="from,to,t\nLIÈGE,Köln,5")) == {("Liège", "Köln"): 5}


def test_the_suitable_share_scales_every_flow(sample):
    dataset = sample.load(suitable_share=0.25)
    assert flows(dataset) == {pair: quantity / 4 for pair, quantity in FLOWS.items()}
    assert "25 %" in notes(dataset)


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("group=0", 1),
        ("GROUP = 0|2", 101),
        ("group=0,2", 101),
        ("group=0,group=2", 101),
        ("group!=0", 110),
        ("group>=1,t<50", 10),
        ('goods="Coal, coke"', 10),
        ("goods=", 100),
    ],
)
def test_filters(sample, text, total):
    demand = (
        'group,goods,from,to,t\n0,Ore,1001,1002,1\n1,"Coal, coke",1001,1002,10\n2,,1001,1002,100'
    )
    assert sample.load(demand=demand, filters={"demand": text}).demand.quantity.sum() == total


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("mode=1", '"mode", which is no column'),
        ("origin=7", 'holds "1001", "1002" and "1003"'),
        ("origin", "cannot be read"),
        ("quantity>many", "needs one number"),
    ],
)
def test_a_bad_filter_is_explained(sample, text, cause):
    with pytest.raises(InputError, match=cause):
        sample.load(filters={"demand": text})

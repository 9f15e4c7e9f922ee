import math

import pytest

from itlp_desktop.errors import InputError
from itlp_desktop.study.units import Units, compact, km, listed, percent, rounded_down


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (0.08126, "0.08126"),
        (100, "100"),
        (50_000, "50,000"),
        (999_999.7, "1 M"),
        (41e6, "41 M"),
        (-158_218_946.17, "-158.2 M"),
        (999_990_000, "1 bn"),
        (68_802_100_631, "68.8 bn"),
        (math.inf, "unlimited"),
    ],
)
def test_compact(value, text):
    assert compact(value) == text


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0 %"), (0.000123, "0.012 %"), (0.1234, "12.3 %"), (0.99999, "99.9 %"), (1, "100 %")],
)
def test_percent(share, text):
    assert percent(share) == text


def test_a_lower_bound_is_never_written_higher_than_it_is():
    assert compact(rounded_down(63_245_500_000, 4)) == "63.24 bn"
    assert compact(rounded_down(41e6, 4)) == "41 M"


def test_distances_and_lists():
    assert [km(310.4), km(0.26), km(math.inf)] == ["310 km", "0.26 km", "unreachable"]
    assert [listed(list("abcd"[:n]), 3) for n in (0, 1, 2, 4)] == [
        "",
        "a",
        "a and b",
        "a, b, c and 1 more",
    ]


def test_units_are_the_users_and_must_have_names():
    assert Units("CHF", "TEU").unit_cost(12.345678) == "12.35 CHF/TEU"
    with pytest.raises(InputError, match="currency"):
        Units(" ")


def test_small_amounts_of_money_have_two_decimals_or_none():
    written = [Units().money(value) for value in (4.776, -213.4, 300, 999.999, 0.0123)]
    assert written == ["4.78 EUR", "-213.40 EUR", "300 EUR", "1,000 EUR", "0.0123 EUR"]

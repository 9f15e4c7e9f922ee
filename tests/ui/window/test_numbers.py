import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.ui.widgets.numbers import read_number, read_setting, write_briefly, write_setting


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.08", 0.08),
        ("0,08", 0.08),
        ("0,125", 0.125),
        ("2,5", 2.5),
        ("1,500", 1500),
        ("1,234,567.5", 1234567.5),
        ("5 000 000", 5e6),
        ("8.2 M", 8_200_000),
        ("1,5m", 1.5e6),
        ("250k", 250_000),
        ("2 bn", 2e9),
        ("1e-4", 0.0001),
    ],
)
def test_numbers_are_read_as_planners_type_them(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize("text", ["", "abc", "nan", "1.000.000", "1.234,5", "12,34,56", "5 t"])
def test_what_could_be_misread_is_refused(text):
    with pytest.raises(InputError, match="not a number"):
        read_number(text)


def test_words_stand_for_no_limit_only_where_that_is_allowed():
    assert read_setting(PARAMETERS["budget"], " ") is None
    assert read_setting(PARAMETERS["capacity"], "Unlimited") == math.inf
    for text in ("", "unlimited", "1e999"):
        with pytest.raises(InputError):
            read_setting(PARAMETERS["fixed_cost"], text)


def test_a_figure_is_shortened_only_if_nothing_is_lost():
    assert [write_briefly(x) for x in (5e7, 2_250_000, 50_000, 5_000_001)] == [
        "50 M",
        "2.25 M",
        "50,000",
        "5,000,001",
    ]


@given(st.decimals(0, 10**11, places=4))
def test_what_is_shown_reads_back_unchanged(decimal):
    value = float(decimal)
    assert read_number(write_setting(value)) == read_number(write_briefly(value)) == value

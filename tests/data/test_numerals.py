import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from itlp_desktop.data.numerals import spelled_number


@given(st.integers(-(10**12), 10**12), st.sampled_from([",.", ".,", " ,", "\u00a0,", "'."]))
def test_any_amount_survives_any_spelling(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert spelled_number(text, marks[1]) == cents / 100


@pytest.mark.parametrize(
    ("text", "value"),
    [("€ 1,250.50", 1250.5), ("1250 EUR", 1250), ("12,34,567", 1234567), ("\u22125", -5)],
)
def test_decorated_numbers(text, value):
    assert spelled_number(text, ".") == value


@pytest.mark.parametrize(
    "text", ["1,23", "1,2345", "1.2.3", "12 kt", "5%", "1_000", "nan", "0,123"]
)
def test_what_is_not_plainly_a_number_is_unreadable(text):
    assert math.isnan(spelled_number(text, "."))

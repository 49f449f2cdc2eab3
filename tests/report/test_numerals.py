from fractions import Fraction

import pytest

from abcstruct._report.numerals import exactly, number, span


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (10**17 + 1, "100,000,000,000,000,001"),
        (Fraction(5, 2), "2.50"),
        (Fraction(99_999, 10_000), "10.00"),
        (Fraction(87_049, 60), "1,450.82"),
        (Fraction(1, 30_000), "0.00003333"),
        (Fraction(1, 10**5000), "1.000e-5000"),
        (Fraction(2 * 10**5000, 3), "6.667e+4999"),
        (((5, 1200), (4, 3)), "(5; 1,200); (4; 3)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_number(value, text):
    assert number(value) == text


def test_a_range_is_rounded_outwards():
    assert span(Fraction(2, 3), Fraction(4, 3)) == "0.6666 to 1.34"


def test_the_fraction_is_given_where_it_adds_something():
    values = [Fraction(125, 6), Fraction(5, 2), Fraction(1, 3**200), (Fraction(1, 3),)]
    assert list(map(exactly, values)) == ["125/6", "", "", ""]

"""Numbers as sentences write them."""

import math

import pytest

from bvs_core.formats import number, share_text


@pytest.mark.parametrize(
    ("value", "spec", "text"),
    [(-1.234, ".2f", "−1.23"), (-0.001, ".2f", "0.00"), (-math.inf, ".3g", "−∞"), (math.nan, ".3g", "nan")],
)
def test_a_number_has_a_sign_only_if_it_shows_one(value, spec, text):
    assert number(value, spec) == text


def test_a_share_is_never_rounded_to_all_or_nothing():
    assert [share_text(share) for share in (0.0004, 0.25, 0.9996)] == ["under 0.1%", "25.0%", "over 99.9%"]

"""The small pieces that figures are built from."""

import html

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from bvs_core.plots import style
from bvs_core.plots.density import binned_density
from bvs_core.plots.variables import highest


@settings(derandomize=True)
@given(st.text("<>&$%{}#;ab \n", max_size=20))
def test_escaped_text_reads_back_the_same(text):
    assert not set("<>$%\n") & set(style.plain(text))
    assert html.unescape(style.plain(text)) == " ".join(text.split())


@settings(derandomize=True)
@given(st.lists(st.sampled_from([0, 0.1, 0.5, 1]), min_size=1), st.integers(1, 8))
def test_highest_agrees_with_sorting(values, count):
    assert (
        list(highest(np.array(values), count)) == sorted(range(len(values)), key=lambda j: -values[j])[:count]
    )


@pytest.mark.parametrize("unit", [1e-8, 1, 1e8])
def test_binned_density_agrees_with_a_direct_kernel_sum(unit):
    draws = unit * np.random.default_rng(0).gamma(5, size=2000)
    grid, density = binned_density(draws, 80)
    bandwidth = 0.9 * min(draws.std(), stats.iqr(draws) / 1.34) * len(draws) ** -0.2
    direct = stats.norm.pdf(grid[:, None], draws, bandwidth).mean(axis=1)
    assert density == pytest.approx(direct, abs=0.01 * direct.max())


def test_single_precision_is_not_used_where_it_would_show():
    assert np.diff(style.compact([1e9, 1e9 + 1, np.nan]))[0] == 1
    assert style.compact([0, 1e-60])[1] == 1e-60
    assert style.compact([0, 0.5]).dtype == np.float32

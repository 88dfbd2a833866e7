import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from bvs_core import InputError, simulate

N = 40_000
FIVE_SE = 5 / np.sqrt(N)  # 1/√n is the standard error of a mean of unit variance, and about a correlation's
STRUCTURES = ["independent", "ar1", "equicorrelated", "blocks", "genotypes"]
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=50)


@st.composite
def designs(draw):
    structure = draw(st.sampled_from(STRUCTURES))
    return {
        # Enough rows that no genotype is constant, and so left out.
        "n": draw(st.integers(100, 130)),
        "p": draw(st.integers(3, 70)),
        "structure": structure,
        "rho": 0 if structure == "independent" else draw(st.floats(0, 0.99)),
        "block_size": draw(st.integers(1, 9)),
        "seed": draw(st.integers(0, 2**70)),
    }


def noise(data):
    return data.y - data.X @ data.truth.to_numpy()


def test_the_default_is_the_classroom_example():
    data = simulate()
    assert (data.n, data.p) == (250, 30)
    assert data.names == [f"x{j}" for j in range(1, 31)]
    assert_allclose(data.truth, [np.sqrt(1 / 19)] * 3 + [0] * 27)


@pytest.mark.parametrize(
    ("structure", "rho"), [("independent", 0), *((name, rho) for name in STRUCTURES[1:] for rho in (0, 0.7))]
)
def test_each_structure_has_its_correlation(structure, rho):
    p = 38  # crosses from one random stream to the next, and ends in part of a block
    i, j = np.indices((p, p))
    expected = {
        "independent": 0,
        "ar1": rho ** abs(i - j),
        "equicorrelated": rho,
        "blocks": rho * (i // 5 == j // 5),
        "genotypes": rho * (i // 5 == j // 5),
    }[structure]
    X = simulate(N, p, rho=rho, structure=structure).X
    assert_allclose(np.corrcoef(X.T), np.where(i == j, 1, expected), atol=FIVE_SE)
    if structure != "genotypes":
        assert_allclose(X.mean(axis=0), 0, atol=FIVE_SE)
        assert_allclose(X.var(axis=0), 1, atol=np.sqrt(2) * FIVE_SE)


def test_genotypes_are_in_hardy_weinberg_proportions():
    X = simulate(N, 20, rho=0.8, structure="genotypes").X
    frequency = X.mean(axis=0) / 2
    assert set(np.unique(X)) == {0, 1, 2}
    assert_allclose((X == 1).mean(axis=0), 2 * frequency * (1 - frequency), atol=FIVE_SE / 2)


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("phi", [0.05, 0.6])
def test_phi_is_the_share_of_variance_that_one_effect_explains(structure, phi):
    data = simulate(N, 6, phi, n_effects=1, rho=0 if structure == "independent" else 0.5, structure=structure)
    five_se = 2 * np.sqrt(phi) * (1 - phi) * FIVE_SE  # of R², by the delta method
    assert np.corrcoef(data.X[:, 0], data.y)[0, 1] ** 2 == pytest.approx(phi, abs=five_se)


def test_the_noise_is_standard_and_unrelated_to_the_predictors():
    data = simulate(N, 40, phi=0.5, rho=0.5)
    errors = noise(data)
    assert errors.mean() == pytest.approx(0, abs=FIVE_SE)
    assert errors.var() == pytest.approx(1, abs=np.sqrt(2) * FIVE_SE)
    assert_allclose(errors @ data.X / N, 0, atol=FIVE_SE)


@seeded
@given(designs(), st.floats(0, 0.99), st.integers(0, 3))
def test_the_effects_change_the_signal_and_nothing_else(design, phi, n_effects):
    before, after = simulate(**design), simulate(**design, phi=phi, n_effects=n_effects)
    assert_array_equal(after.X, before.X)
    assert_allclose(noise(after), noise(before), atol=1e-12)


@seeded
@given(designs())
def test_the_predictors_do_not_move_the_noise(design):
    plain = simulate(design["n"], seed=design["seed"])
    assert_allclose(noise(simulate(**design)), noise(plain), atol=1e-12)


@seeded
@given(designs(), st.integers(0, 40), st.integers(0, 40))
def test_raising_n_or_p_extends_the_same_data(design, more_rows, more_columns):
    small = simulate(**design)
    large = simulate(**design | {"n": small.n + more_rows, "p": small.p + more_columns})
    assert_array_equal(large.X[: small.n, : small.p], small.X)
    assert_array_equal(large.y[: small.n], small.y)


@seeded
@given(designs())
def test_another_seed_gives_another_sample(design):
    one, other = simulate(**design), simulate(**design | {"seed": design["seed"] + 1})
    assert not np.array_equal(one.X, other.X)
    assert not np.allclose(noise(one), noise(other))


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"n_effects": 0}, []),
        ({"p": 1}, [0]),
        ({"spread": True}, [0, 10, 20]),
        ({"n_effects": 0, "spread": True}, []),
        ({"positions": [29, 4]}, [4, 29]),
        ({"positions": []}, []),
        ({"n": 50.0, "p": 2.0}, [0, 1]),
    ],
)
def test_where_the_effects_are(arguments, expected):
    assert np.flatnonzero(simulate(**arguments).truth).tolist() == expected


@seeded
@given(designs())
def test_a_second_block_adds_its_own_effects_and_changes_nothing_else(design):
    one, two = simulate(**design), simulate(**design, two_blocks=True, p2=40)
    X, Z = two.X
    assert_array_equal(X, one.X)
    assert sparse.issparse(Z)
    assert two.names == one.names + [f"z{j}" for j in range(1, 41)]
    assert list(two.truth.index[two.truth != 0]) == ["x1", "x2", "x3", "z1", "z2"]
    assert_allclose(two.y, one.y + Z @ two.truth.to_numpy()[one.p :], atol=1e-12)
    assert_array_equal(simulate(**design, two_blocks=True, p2=70).X[1][:, :40].toarray(), Z.toarray())


def test_the_second_block_is_mostly_zero_and_its_effects_have_the_size_phi():
    data = simulate(N, 2, phi=0.3, n_effects=0, two_blocks=True, p2=10, n_effects2=1)
    Z = data.X[1].toarray()
    assert set(np.unique(Z)) == {0, 1, 2}
    assert (Z == 0).mean() > 0.6
    assert np.corrcoef(Z[:, 0], data.y)[0, 1] ** 2 == pytest.approx(0.3, abs=FIVE_SE)


def test_coefficients_intercept_and_predictor_mean_can_be_given():
    plain, data = simulate(p=4), simulate(p=4, coefficients=[2, 0, -1], intercept=7, x_mean=10)
    assert data.truth.tolist() == [2, 0, -1, 0]
    assert_allclose(data.X, plain.X + 10)
    assert_allclose(noise(data), noise(plain) + 7)


@seeded
@given(st.integers(3, 8), st.floats(0, 0.99), st.integers(0, 1000))
def test_a_tiny_sample_of_genotypes_keeps_its_truth_in_step_with_its_names(n, rho, seed):
    data = simulate(n, 100, rho=rho, structure="genotypes", seed=seed)
    assert set(data.truth.index[data.truth != 0]) == {"x1", "x2", "x3"} & set(data.names)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"n": 2}, "n must be a whole number of at least 3"),
        ({"n": 10.5}, "n must be a whole number"),
        ({"p": 0}, "p must be a whole number of at least 1"),
        ({"p": "many"}, "p must be a whole number"),
        ({"phi": 1}, "phi must be"),
        ({"phi": np.nan}, "phi must be"),
        ({"rho": -0.1}, "rho must be"),
        ({"rho": 0.5, "structure": "independent"}, "Independent predictors have rho = 0"),
        ({"structure": "banded"}, "structure must be one of independent, ar1"),
        ({"block_size": 0}, "block_size must be"),
        ({"n_effects": 31}, "n_effects = 31 .* p = 30"),
        ({"two_blocks": True, "p2": 1}, "n_effects2 = 2 .* p2 = 1"),
        ({"two_blocks": True, "p2": 10**7}, "over the limit"),
        ({"seed": -1}, "seed must be"),
        ({"seed": None}, "seed must be"),
        ({"n": 10**6, "p": 10**6}, "over the limit"),
        ({"positions": [30]}, "positions must be .* 0 to 29"),
        ({"positions": 3}, "positions must be"),
        ({"positions": [0, [1, 2]]}, "positions must be"),
        ({"positions": [4, 4]}, "positions must be .*different"),
        ({"positions": [0], "coefficients": [1]}, "not both"),
        ({"positions": [0], "n_effects": 2}, "n_effects = 2 .* 1 position"),
        ({"coefficients": [1] * 31}, "31 coefficients for p = 30"),
        ({"coefficients": [1, np.inf]}, "coefficients has an infinite value"),
        ({"coefficients": [[1, 2], [3, 4]]}, "coefficients must be one list"),
        ({"intercept": np.inf}, "intercept must be"),
        ({"x_mean": "ten"}, "x_mean must be"),
    ],
)
def test_bad_settings_name_their_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        simulate(**arguments)


def test_a_large_table_that_is_drawn_once_stays_as_drawn():
    small = simulate(10, 10, rho=0.5)
    simulate(500, 500, rho=0.5, x_mean=3)
    simulate(500, 500, rho=0.5, phi=0.2).X[:] = 0
    np.testing.assert_array_equal(simulate(500, 500, rho=0.5).X[:10, :10], small.X)
    assert (simulate(500, 500, rho=0.5, seed=1).X[:10, :10] != small.X).all()

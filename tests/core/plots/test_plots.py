import html
from functools import cache

import numpy as np
import pytest
from scipy import stats

import bvs_core as bvs
from bvs_core import plots
from bvs_core.fitting import fit
from bvs_core.plots import style
from bvs_core.plots.variables import highest
from bvs_core.priors import MAIN_PRIORS, PRIORS

every_prior = pytest.mark.parametrize("key", PRIORS)


def awkward_names():
    data = bvs.simulate(n=100, p=4, phi=0.3, n_effects=2)
    return bvs.Dataset(data.X * [1, 10, 1, 1], data.y, names=["<b>x", "$a$", "%{y}", "a&b"], response="<i>y")


DATA = {
    "classroom": bvs.simulate,
    "correlated": lambda: bvs.simulate(rho=0.95),
    "diabetes": bvs.load_dataset,
    "single": lambda: bvs.simulate(p=1),
    "wide": lambda: bvs.simulate(n=100, p=150, phi=0.4, positions=[10, 70, 140]),
    "noise": lambda: bvs.simulate(n_effects=0),
    "names": awkward_names,
}


@cache
def fitted(case="classroom", key="point-mass"):
    return fit(DATA[case](), PRIORS[key]())


def named(figure, start):
    return [trace for trace in figure.data if (trace.name or "").startswith(start)]


def axis_names(figure):
    return [name.strip() for name in figure.layout.xaxis2.labelalias.values()]


def outlines(trace):
    """Each closed shape's x and y, by the slot it stands at."""
    cuts = np.flatnonzero(np.isnan(trace.x)) + 1
    pieces = zip(np.split(trace.x, cuts)[:-1], np.split(trace.y, cuts)[:-1], strict=True)
    return {round(float(x[:-1].mean())): (x[:-1], y[:-1]) for x, y in pieces}


def with_truth(post, truth):
    figures = [
        draw(post, truth=truth)
        for draw in (plots.pip_bars, plots.shrinkage_bars, plots.violins, plots.credible_sets)
    ]
    return figures + ([plots.single_effects(post, truth=truth)] if post.prior.key == "susie" else [])


def all_figures(post):
    others = [plots.trace(post), plots.model_size(post), plots.prior_shape(post.prior, post.data)]
    return with_truth(post, True) + others


@every_prior
@pytest.mark.parametrize("case", DATA)
def test_every_figure_has_axis_titles_and_leaves_the_theme_alone(case, key):
    for figure in all_figures(fitted(case, key)):
        layout = figure.layout
        assert layout.paper_bgcolor is layout.plot_bgcolor is layout.font.color is None
        if figure.data:
            assert layout.yaxis.title.text
            assert layout.xaxis.title.text or layout.xaxis2.title.text
        else:
            assert layout.annotations[0].text
        assert len(figure.to_json()) < 120_000


@pytest.mark.parametrize("key", MAIN_PRIORS)
def test_bars_are_the_pips_with_the_prior_and_the_truth(key):
    post = fitted(key=key)
    figure = plots.pip_bars(post)
    assert figure.data[0].y == pytest.approx(post.pip.to_numpy())
    assert figure.data[0].marker.color == post.prior.colour
    assert figure.layout.yaxis.range == (0, 1)
    assert named(figure, "Prior")[0].y == pytest.approx([post.prior_inclusion.iloc[0]] * 2)
    assert list(named(figure, "Truth")[0].x) == [0, 1, 2]
    assert axis_names(figure) == post.data.names


def test_the_prior_line_steps_between_blocks():
    data = bvs.simulate(p=10)
    post = fit(bvs.Dataset([data.X[:, :4], data.X[:, 4:]], data.y), bvs.SVEN(w=(0.4, 0.1)))
    line = named(plots.pip_bars(post), "Prior")[0]
    np.testing.assert_array_equal(line.x, [-0.5, 3.5, np.nan, 3.5, 9.5])
    assert np.delete(line.y, 2) == pytest.approx([0.4, 0.4, 0.1, 0.1])


@pytest.mark.parametrize("case", ["classroom", "wide"])
@every_prior
def test_a_hidden_truth_leaves_no_clue(case, key):
    post = fitted(case, key)
    unknown = fit(bvs.Dataset(post.data.X, post.data.y), PRIORS[key]())
    assert [f.to_json() for f in with_truth(post, False)] == [f.to_json() for f in with_truth(unknown, True)]


@pytest.mark.parametrize("seed", range(3))
def test_names_in_a_crowd_of_points_keep_off_the_prior_line_and_each_other(seed):
    data = bvs.simulate(n=400, p=200, n_effects=0, seed=seed)
    post = fit(data, bvs.PointMass(pi=0.5), bvs.Gibbs(draws=100, burn_in=20, chains=1))
    labels = plots.pip_bars(post).layout.annotations
    assert labels[0].text == post.pip.idxmax()
    middles = np.array([label.ax + (10 if label.xanchor == "left" else -10) for label in labels])
    heights = np.array([label.ay for label in labels])
    assert (abs(heights - 0.5) > 0.05).all()
    for label, middle in zip(labels, middles, strict=True):
        assert (label.x, label.y) == (data.names.index(label.text) + 1, post.pip[label.text])
        assert ((abs(middles - middle) < 15) & (abs(heights - label.ay) < 0.1)).sum() == 1
        assert not ((abs(np.arange(1, 201) - middle) < 6) & (abs(post.pip - label.ay) < 0.05)).any()


def test_at_large_p_pips_are_points_and_only_leading_variables_are_detailed():
    data = bvs.simulate(n=100, p=150, coefficients=np.bincount([10, 70, 140], [1, 1, 1e-3], 150))
    post = fit(data, bvs.SuSiE())
    figure = plots.pip_bars(post)
    assert figure.data[0].y == pytest.approx(post.pip.to_numpy(), abs=1e-6)
    assert {label.text for label in figure.layout.annotations} >= {"x11", "x71"}
    leading = set(post.pip.nlargest(20).index)
    assert set(axis_names(plots.violins(post))) == leading | {"x141"}
    assert set(axis_names(plots.violins(post, truth=False))) == leading


def test_with_thousands_of_variables_every_pip_is_within_a_pixel_of_a_point():
    post = fit(bvs.simulate(n=60, p=20_000, phi=0.3), bvs.SuSiE(n_effects=3, tau2=0.2))
    pip, points = post.pip.to_numpy(), plots.pip_bars(post).data[0]
    assert len(points.x) < 3000
    assert points.y == pytest.approx(pip[points.x.astype(int) - 1], abs=1e-6)
    for j in [*range(0, 20_000, 37), *highest(pip, 100)]:
        assert ((abs(points.x - j - 1) <= 25) & (abs(points.y - pip[j]) <= 1 / 150)).any()


@pytest.mark.parametrize("key", ["point-mass", "susie", "sven"])
def test_violins_keep_the_mass_at_zero_apart(key):
    post = fitted(key=key)
    figure, pip, summary = plots.violins(post), post.pip.to_numpy(), post.summary()
    dots = named(figure, "Zero")[0]
    assert not np.any(dots.y)
    area = dots.marker.size**2
    assert area / area.max() == pytest.approx((1 - pip) / (1 - pip).max())
    shapes = outlines(figure.data[0])
    assert set(shapes) == set(np.flatnonzero(pip >= 0.001))
    for j, (x, y) in shapes.items():
        assert np.ptp(x) == pytest.approx(0.92 * pip[j], abs=1e-4)
        if pip[j] > 0.5:
            centre = np.average(y, weights=abs(x - j))
            assert centre == pytest.approx(summary.mean_if_included.iloc[j], abs=0.01)
    assert named(figure, "Truth")[0].y == pytest.approx(post.data.truth[:3].to_numpy())
    bars = plots.pip_bars(post)
    assert (figure.layout.xaxis, figure.layout.margin) == (bars.layout.xaxis, bars.layout.margin)


def test_the_mixtures_spike_is_its_own_narrow_shape():
    post = fitted(key="mixture")
    figure = plots.violins(post)
    assert not named(figure, "Zero")
    x, y = outlines(named(figure, "Spike")[0])[20]
    assert np.ptp(x) == pytest.approx(0.92 * (1 - post.pip.iloc[20]), abs=1e-4)
    sd = np.sqrt(np.average(y**2, weights=abs(x - 20)))
    assert sd == pytest.approx(np.sqrt(post.prior.epsilon * post.sigma2), rel=0.2)


def test_unlike_units_are_shown_per_sd_with_the_raw_values_in_the_hover():
    post = fitted("diabetes")
    figure, j = plots.violins(post), post.data.names.index("bmi")
    raw = post.summary().mean_if_included["bmi"]
    x, y = outlines(figure.data[0])[j]
    assert np.average(y, weights=abs(x - j)) == pytest.approx(raw * post.data.X[:, j].std(ddof=1), rel=0.02)
    assert "per SD" in figure.layout.yaxis.title.text
    assert f"included {raw:.3g} " in next(trace for trace in figure.data if trace.hovertext).hovertext[j]


@pytest.mark.parametrize("case", ["classroom", "correlated", "diabetes", "wide", "noise"])
def test_the_coefficient_axis_holds_still_across_priors(case):
    span = plots.coefficient_range(fitted(case).data, True, True)
    assert {plots.violins(fitted(case, key), y_range=span).layout.yaxis.range for key in MAIN_PRIORS} == {
        span
    }


def test_the_range_covers_effects_that_show_only_together():
    data = bvs.simulate(p=2, rho=0.95, coefficients=[2, -2])
    for standardize in (True, False):
        low, high = plots.coefficient_range(data, standardize, True)
        assert -3.5 < low < -2
        assert 2 < high < 3.5


def test_a_range_is_widened_rather_than_hide_an_effect():
    low, high = plots.violins(fitted(), y_range=(-0.01, 0.01)).layout.yaxis.range
    assert low < 0 < fitted().mean.max() < high


@pytest.mark.parametrize(
    ("prior", "spike", "slab"),
    [
        (bvs.PointMass(pi=0.3, tau2=4.0), 0.7, stats.norm(0, 2)),
        (bvs.PointMass(pi=bvs.Beta(1, 3), tau2=bvs.InverseGamma(2, 0.5)), 0.75, stats.t(4, 0, 0.5)),
        (bvs.ContinuousMixture(tau2=1.0, epsilon=0.1), 0.5, stats.norm(0, 1)),
        (bvs.SVEN(w=0.1, lam=100.0), 0.9, stats.norm(0, 0.1)),
        (bvs.GPrior(g=4 * 249, pi=0.2), 0.8, stats.norm(0, 2)),
        (bvs.GPrior(g="zellner-siow"), 0.5, stats.cauchy(0, np.sqrt(250 / 249))),
        (bvs.SuSiE(n_effects=1, tau2=0.25), 29 / 30, stats.norm(0, 0.5)),
    ],
)
def test_the_prior_picture_is_the_prior(prior, spike, slab):
    curve, _, tip = plots.prior_shape(prior, bvs.simulate()).data
    assert tip.y[0] == pytest.approx(spike)
    assert curve.y == pytest.approx((1 - spike) * slab.pdf(curve.x), rel=1e-4, abs=1e-12)


def test_the_g_priors_picture_follows_the_units_of_unstandardised_predictors():
    plain = bvs.simulate(p=2)
    data = bvs.Dataset(plain.X * [1, 3] + 2, plain.y)
    curve = plots.prior_shape(bvs.GPrior(g=50), data, standardize=False, intercept=False).data[0]
    slabs = stats.norm.pdf(curve.x[:, None], scale=np.sqrt(50 / (data.X**2).sum(axis=0)))
    assert curve.y == pytest.approx(0.5 * slabs.mean(axis=1), rel=1e-4, abs=1e-12)


def test_single_effects_that_land_together_add_their_variances():
    curve, _, tip = plots.prior_shape(bvs.SuSiE(n_effects=2, tau2=0.25), bvs.simulate(p=2)).data
    assert tip.y[0] == pytest.approx(0.25)
    assert np.trapezoid(curve.y * curve.x**2, curve.x) == pytest.approx(0.25, rel=0.01)


@pytest.mark.parametrize(
    ("kind", "field", "values"),
    [
        (bvs.PointMass, "pi", [1e-4, 2e-4, 0.5, 0.99, bvs.Beta(1, 2), bvs.Beta(2, 1)]),
        (bvs.PointMass, "tau2", [1e-3, 1.0, 100.0, 1e6, bvs.InverseGamma(0.001, 1e4)]),
        (bvs.ContinuousMixture, "epsilon", [1e-8, 1e-7, 0.5]),
        (bvs.SuSiE, "n_effects", [1, 2, 30]),
        (bvs.SuSiE, "tau2", [None, 0.2, 1.0]),
        (bvs.SVEN, "lam", [1e-7, None, 1e4]),
    ],
)
def test_the_prior_pictures_words_follow_every_setting(kind, field, values):
    figures = [plots.prior_shape(kind(**{field: value}), bvs.simulate()) for value in values]
    assert len({tuple(label.text for label in f.layout.annotations) for f in figures}) == len(values)


def test_chains_are_thinned_draws_at_their_own_sweeps():
    post = fitted()
    for wanted, values in [
        ({"variable": "x5"}, post.trace.coefficient(4)),
        ({"parameter": "sigma2"}, post.trace.parameters["sigma2"]),
    ]:
        for line, chain in zip(named(plots.trace(post, **wanted), "Chain"), values, strict=True):
            assert line.y == pytest.approx(chain[np.searchsorted(post.trace.sweeps, line.x)], rel=1e-6)
    zero = named(plots.trace(post, "x5"), "Zero")[0]
    assert zero.x[1] == pytest.approx((post.trace.coefficient(4) == 0).mean())


def test_learned_settings_have_a_density_on_their_own_domain():
    post = fit(bvs.simulate(), bvs.PointMass(pi=bvs.Beta(1, 1), tau2=bvs.InverseGamma(0.5, 0.125)))
    pi, tau2, size = (plots.trace(post, parameter=name) for name in ("pi", "tau2", "model_size"))
    assert 0 <= pi.data[-1].y.min() < pi.data[-1].y.max() <= 1
    assert tau2.layout.yaxis.type == "log"
    assert size.data[-1].x @ size.data[-1].y == pytest.approx(post.trace.parameters["model_size"].mean())


@pytest.mark.parametrize(
    ("wanted", "cause"),
    [
        ({"variable": "x99"}, "No predictor is called x99"),
        ({"parameter": "pi"}, "no draws of “pi”"),
        ({"variable": "x1", "parameter": "sigma2"}, "not both"),
    ],
)
def test_a_trace_of_something_absent_is_refused(wanted, cause):
    with pytest.raises(bvs.InputError, match=cause):
        plots.trace(fitted(), **wanted)


def test_susies_trace_ends_at_its_answer():
    post = fitted("correlated", "susie")
    elbo, *paths = plots.trace(post, "x30").data
    assert elbo.y == pytest.approx(post.trace.elbo)
    assert paths[0].name == "x30"
    assert [path.y[-1] for path in paths] == pytest.approx([post.pip[path.name] for path in paths], abs=1e-6)


def test_the_search_has_a_line_for_each_temperature():
    post = fitted(key="sven")
    lines = plots.trace(post).data[: len(post.trace.temperatures)]
    np.testing.assert_allclose([line.y for line in reversed(lines)], post.trace.log_posterior, rtol=1e-6)
    assert len({line.line.color for line in lines}) == len(lines)


def test_sets_show_their_members_and_rejected_ones_are_grey_with_the_reason():
    post = fit(bvs.simulate(phi=0.2, rho=0.9, n_effects=1), bvs.SuSiE(n_effects=2, tau2=0.2))
    accepted, rejected = post.credible_sets(0.9, rejected=True)
    figure = plots.credible_sets(post, 0.9)
    for row, each, colour in [(0, accepted, post.prior.colour), (1, rejected, style.GREY)]:
        assert list(figure.data[row].x) == sorted(post.data.positions(each.variables))
        assert figure.data[row].marker.color == colour
        assert f"{each.coverage:.3f}" in figure.layout.annotations[row].text
    assert rejected.rejection in html.unescape(figure.layout.annotations[1].text.replace("<br>", " "))


def test_single_effects_shows_those_switched_on():
    post = fitted("correlated", "susie")
    assert plots.single_effects(post).data[0].z == pytest.approx(
        post.trace.alpha[post.trace.tau2 > 0], abs=1e-6
    )
    with pytest.raises(bvs.InputError, match="no single effects"):
        plots.single_effects(fitted())


def test_model_size_is_drawn_where_there_is_one():
    bars = plots.model_size(fitted()).data[0]
    assert bars.y == pytest.approx(fitted().model_size.to_numpy()[bars.x])
    assert bars.y.sum() > 0.999
    assert "no posterior" in plots.model_size(fitted(key="susie")).layout.annotations[0].text


@every_prior
def test_users_names_are_never_markup(key):
    post = fitted("names", key)
    assert [html.unescape(name) for name in axis_names(plots.violins(post))] == post.data.names
    for figure in all_figures(post):
        spec = repr(figure.to_dict())
        assert not any(markup in spec for markup in ("<b>x", "$a$", "%{y}'", "<i>", "a&b"))

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import bvs_core as bvs
from bvs_core import links
from bvs_core.datasets.examples import examples
from bvs_core.datasets.simulation import Simulation
from bvs_core.fitting import fit
from bvs_core.links import Draft, from_link, to_link
from bvs_core.priors import PRIORS
from bvs_core.scenario import Scenario

quick = settings(max_examples=150, deadline=None, derandomize=True, database=None)
PAIRS = [(prior, method) for prior in PRIORS.values() for method in prior.methods]


def parameters_of(prior, method):
    fields = [
        one for owner in (Simulation, Scenario, prior, method) for one in links.parameters(owner).values()
    ]
    fields += [one.by_block[1] for one in fields if one.setting.per_block]
    return fields + [part for one in fields for part in one.parts]


def valid_text(parameter):
    setting = parameter.setting
    if setting.of_variables:
        item = some.sampled_from(["x1", "x2", "x7", "z1"])
        if setting.slider:
            item = some.builds("{}:{!r}".format, item, some.floats(*setting.slider[:2]))
        return some.lists(item, max_size=3).map(",".join)
    if setting.choices:
        return some.sampled_from(list(setting.choices))
    if setting.slider is None:
        return some.sampled_from(["true", "false"])
    if setting.most:
        return some.lists(some.floats(*setting.slider[:2]).map(repr), max_size=4).map(",".join)
    numbers = (some.integers if setting.domain.whole else some.floats)(*setting.slider[:2]).map(repr)
    return some.one_of(numbers, *map(some.just, parameter.words))


@some.composite
def valid_links(draw):
    prior, method = draw(some.sampled_from(PAIRS))
    optional = {one.key: valid_text(one) for one in parameters_of(prior, method)}
    fixed = {"prior": some.just(prior.key), "method": some.just(method.key)}
    link = draw(some.fixed_dictionaries(fixed, optional=optional))
    return link | {"two_blocks": "true"} if {"w2", "lam2"} & set(link) else link


# Links that have been handed out must keep their meaning.
@pytest.mark.parametrize(
    ("query", "scenario"),
    [
        ("prior=point-mass", Scenario()),
        (
            "prior=susie&n=100&p=50&phi=0.1&rho=0.9&seed=2",
            Scenario(data=Simulation(n=100, p=50, phi=0.1, rho=0.9), prior=bvs.SuSiE(), seed=2),
        ),
        (
            "prior=susie&K=4&tau2=0.3&n_effects=2",
            Scenario(data=Simulation(n_effects=2), prior=bvs.SuSiE(n_effects=4, tau2=0.3)),
        ),
        (
            "prior=point-mass&pi=learned&pi_b=30&tau2=learned&tau2_scale=2&sigma2=1&scaled=false&data=crime",
            Scenario(
                data="crime",
                prior=bvs.PointMass(
                    pi=bvs.Beta(1, 30), tau2=bvs.InverseGamma(0.5, 2), sigma2=1, scaled=False
                ),
            ),
        ),
        (
            "prior=mixture&pi_a=7&epsilon=1e-06&standardize=false&intercept=false&sampler=single-site",
            Scenario(
                prior=bvs.ContinuousMixture(pi=bvs.Beta(7, 0.5), epsilon=1e-6),
                method=bvs.Gibbs(sampler="single-site"),
                standardize=False,
                intercept=False,
            ),
        ),
        (
            "prior=sven&w=0.0123456789&method=gibbs&draws=333",
            Scenario(prior=bvs.SVEN(w=0.0123456789), method=bvs.Gibbs(draws=333)),
        ),
        ("prior=g&g=zellner-siow", Scenario(prior=bvs.GPrior(g="zellner-siow"))),
        ("prior=g&g=100&method=exact", Scenario(prior=bvs.GPrior(g=100), method=bvs.Exact())),
        ("prior=g&g=learned&g_shape=2", Scenario(prior=bvs.GPrior(g=bvs.InverseGamma(2, 125)))),
        (
            "prior=sven&w=0.2&two_blocks=true&p2=40&n_effects2=1&w2=0.2&lam2=3",
            Scenario(
                data=Simulation(two_blocks=True, p2=40, n_effects2=1), prior=bvs.SVEN(w=0.2, lam=(None, 3))
            ),
        ),
    ],
)
def test_a_link_and_its_scenario(query, scenario):
    link = dict(pair.split("=") for pair in query.split("&"))
    assert from_link(link) == (scenario, [])
    assert to_link(scenario) == link
    assert hash(from_link(link)[0]) == hash(scenario)


@pytest.mark.parametrize(("prior", "method"), PAIRS)
def test_no_two_settings_share_a_parameter(prior, method):
    keys = [one.key for one in parameters_of(prior, method)] + ["prior", "method", "data"]
    assert len(keys) == len(set(keys))


@quick
@given(valid_links())
def test_valid_values_are_read_and_written_exactly(link):
    draft, problems = Draft.read(link)
    assert not problems
    scenario, _ = draft.scenario()
    assert Draft.read(draft.link())[0].scenario()[0] == scenario
    assert from_link(to_link(scenario)) == (scenario, [])


@quick
@given(valid_links(), some.data())
def test_any_text_in_any_parameter_gives_a_scenario(link, data):
    key = data.draw(some.sampled_from(sorted({*link, "data", "other"})))
    scenario, _ = from_link(link | {key: data.draw(some.text() | some.floats().map(repr))})
    assert isinstance(scenario.method, scenario.prior.methods)
    assert from_link(to_link(scenario)) == (scenario, [])


@pytest.mark.parametrize(
    ("key", "text"),
    [
        *(("n", text) for text in ["abc", "", "-5", "50.5", "1000000000", "nan", "inf", "9" * 5000]),
        ("phi", "1"),
        ("pi", "0"),
        ("tau2", "auto"),
        ("seed", "-1"),
        ("structure", "spiral"),
        ("intercept", "perhaps"),
        ("prior", "elastic-net"),
        ("prior_odds", "x1"),
        ("prior_odds", "x1:0"),
        ("method", "ibss"),
        ("data", "iris"),
        ("draws", "1e9"),
        ("epsilon", "0.1"),
        ("colour", "red"),
    ],
    ids=lambda text: text[:12],
)
def test_a_bad_value_is_named_and_costs_no_other(key, text):
    scenario, problems = from_link({"p": "12", "chains": "2", key: text})
    assert scenario == Scenario(data=Simulation(p=12), method=bvs.Gibbs(chains=2))
    assert len(problems) == 1
    assert key in problems[0]
    assert len(problems[0]) < 300


@pytest.mark.parametrize(
    ("link", "words", "meanwhile"),
    [
        ({"p": "2"}, "n_effects = 3", Scenario(data=Simulation(p=2, n_effects=2))),
        ({"n": "5000", "p": "5000"}, "10,000,000", Scenario(data=Simulation(n=5000))),
        (
            {"prior": "mixture", "tau2": "0.01", "epsilon": "0.5"},
            "epsilon = 0.5",
            Scenario(prior=bvs.ContinuousMixture(tau2=0.01)),
        ),
    ],
)
def test_a_clash_is_explained_and_loses_no_setting(link, words, meanwhile):
    draft, _ = Draft.read(link)
    scenario, (problem,) = draft.scenario()
    assert words in problem
    assert scenario == meanwhile
    assert link.items() <= draft.link().items()


def test_an_idle_setting_is_no_clash():
    scenario, problems = from_link({"structure": "independent", "rho": "0.5"})
    assert (scenario.data, problems) == (Simulation(structure="independent"), [])


def test_a_hyperprior_setting_implies_learning():
    assert from_link({"pi_b": "9"})[0].prior.pi == bvs.Beta(1, 9)


def test_a_scenario_fits_as_the_library_does():
    prior = bvs.PointMass(pi=0.2)
    scenario = Scenario(
        data=Simulation(n=60, p=8, x_mean=2), prior=prior, seed=3, standardize=False, intercept=False
    )
    direct = fit(bvs.simulate(n=60, p=8, x_mean=2, seed=3), prior, seed=3, standardize=False, intercept=False)
    assert scenario.fit().pip.equals(direct.pip)


def test_only_simulated_data_depend_on_the_seed():
    real = Scenario(data=next(iter(examples())))
    assert replace(real, seed=1).source == real.source
    assert Scenario(seed=1).source != Scenario().source

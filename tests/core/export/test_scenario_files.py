"""Scenario files and links of every version open for ever, and bad files are refused."""

import json
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import bvs_core as bvs
from bvs_core import links
from bvs_core.export import scenario_file
from bvs_core.priors import MAIN_PRIORS
from support.stored import GIBBS, OWN, SIMULATION, STORED, scenario

FOLDER = Path(__file__).parents[2] / "fixtures" / "version_1"
LINKS = json.loads((FOLDER / "links.json").read_text())


def opened(draft):
    draft.shared[links.UPLOAD] = OWN
    found, problems = draft.scenario()
    assert not problems
    return found


def edited(name="mixture", outer=(), **changes):
    file = json.loads((FOLDER / f"{name}.json").read_text())
    file["settings"] = {key: one for key, one in (file["settings"] | changes).items() if one is not ...}
    return json.dumps(file | dict(outer)).encode()


@pytest.mark.parametrize("name", [*MAIN_PRIORS, "upload"])
def test_version_1_files_and_links_open_as_they_were_saved(name):
    assert opened(scenario_file.read((FOLDER / f"{name}.json").read_bytes())) == STORED[name]
    draft, problems = links.Draft.read(dict(parse_qsl(LINKS[name])))
    assert (opened(draft), problems) == (STORED[name], [])


UNEQUAL = scenario(
    replace(SIMULATION, n=50, p=100, coefficients=(4, -5.5, 0, 6), intercept=0.5),
    bvs.GPrior(g=None, pi=bvs.Beta(1, 1)),
    GIBBS,
)


@pytest.mark.parametrize(
    ("name", "stored"), [("unequal-effects", UNEQUAL), ("equal-effects", STORED["susie"])]
)
def test_version_2_files_and_links_open_as_they_were_saved(name, stored):
    folder = FOLDER.with_name("version_2")
    assert opened(scenario_file.read((folder / f"{name}.json").read_bytes())) == stored
    assert opened(scenario_file.read(scenario_file.write(stored).encode())) == stored
    link = dict(parse_qsl(json.loads((folder / "links.json").read_text())[name]))
    assert links.from_link(link) == (stored, [])


VERSION_3 = {
    "limited-and-plain": replace(
        scenario("diabetes", bvs.GPrior(g=None, pi=bvs.Beta(1, 1), max_size=4), replace(GIBBS, jumps=False)),
        log_y=True,
    ),
    "refined": replace(STORED["susie"], method=bvs.IBSS(tol=1e-6, max_iter=500, refine=True)),
    "no-restarts": replace(STORED["sven"], method=replace(STORED["sven"].method, restarts=False)),
}


@pytest.mark.parametrize("name", VERSION_3)
def test_version_3_files_and_links_open_as_they_were_saved(name):
    folder = FOLDER.with_name("version_3")
    assert opened(scenario_file.read((folder / f"{name}.json").read_bytes())) == VERSION_3[name]
    link = dict(parse_qsl(json.loads((folder / "links.json").read_text())[name]))
    assert links.from_link(link) == (VERSION_3[name], [])


VERSION_4 = {
    "lasso": STORED["lasso"],
    "horseshoe": STORED["horseshoe"],
    "known": replace(
        scenario("crime", bvs.GPrior(g="hyper-g", pi=0.5), bvs.Exact()),
        always=("M", "M.F"),
        prior_odds=(("Po1", 4), ("Ineq", 0.25)),
    ),
}


@pytest.mark.parametrize("name", VERSION_4)
def test_version_4_files_and_links_open_as_they_were_saved(name):
    folder = FOLDER.with_name("version_4")
    assert opened(scenario_file.read((folder / f"{name}.json").read_bytes())) == VERSION_4[name]
    link = dict(parse_qsl(json.loads((folder / "links.json").read_text())[name]))
    assert links.from_link(link) == (VERSION_4[name], [])


def test_older_files_open_with_no_limit_no_logarithm_and_the_same_susie():
    point_mass, susie, sven = (
        opened(scenario_file.read((FOLDER / f"{name}.json").read_bytes()))
        for name in ("point-mass", "susie", "sven")
    )
    assert (point_mass.prior.max_size, point_mass.log_y, susie.method.refine) == (None, False, False)
    assert (point_mass.method.jumps, sven.method.restarts) == (True, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", STORED)
def test_what_is_written_reads_back(name, encoding):
    assert opened(scenario_file.read(scenario_file.write(STORED[name]).encode(encoding))) == STORED[name]


def test_a_file_holds_the_defaults_too():
    usual = bvs.Scenario()
    stored = json.loads(scenario_file.write(usual))["settings"]
    for item in (usual, usual.data, usual.prior, usual.method):
        assert {one.key for one in links.parameters(type(item)).values()} <= set(stored)
    assert stored["sigma2_shape"] == usual.prior.sigma2.shape


def test_a_file_holds_nothing_of_an_upload():
    text = scenario_file.write(replace(STORED["upload"], prior_odds=(("secret", 2),)))
    assert not any(part in text for part in ("secret", "4.125"))
    assert scenario_file.read(text.encode()).needs_file


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "cannot be read as JSON"),
        (lambda: edited()[:-9], "cannot be read as JSON"),
        (lambda: b"\xff\x00\x9c", "cannot be read as JSON"),
        (lambda: b"[" * 50_000, "cannot be read as JSON"),
        (lambda: edited() + b" " * 100_000, "too large"),
        (lambda: b"[1]", "not a BVS Lab scenario"),
        (lambda: edited(outer={"version": 99}), "newer BVS Lab"),
        (lambda: edited(outer={"version": True}), "no valid version"),
        (lambda: edited(tau2=[1]), "must be numbers"),
        (lambda: edited("susie", outer={"version": 2}), "beta is missing"),
        (lambda: edited(outer={"version": 3}), "max_size is missing"),
        (lambda: edited("susie", beta="1,x"), "beta must be a list of up to 50 numbers"),
        (lambda: edited(tau2=...), "tau2 is missing"),
        (lambda: edited(tau2=float("nan")), "tau2 must be a number from"),
        (lambda: edited(draws=10**9), "draws must be a whole number from 20 to 20000"),
        (lambda: edited(prior="elastic-net"), "prior must be one of"),
        (lambda: edited(K=3), "do not take: “K”"),
        (lambda: edited(tau2=0.1, epsilon=0.5), "spike must be narrower"),
        (lambda: edited(data="upload", tau2=0.1, epsilon=0.5), "spike must be narrower"),
        (lambda: edited("susie", n=5000, p=5000), "limit of 10,000,000 cells"),
        (lambda: edited("susie", p=2), "need as many predictors"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(make, cause):
    with pytest.raises(bvs.InputError, match=cause):
        scenario_file.read(make())


@settings(max_examples=150, derandomize=True, deadline=None)
@given(some.data(), some.sampled_from([*MAIN_PRIORS, "upload"]))
def test_any_value_is_either_refused_or_kept(data, name):
    key = data.draw(some.sampled_from(list(json.loads(edited(name))["settings"])))
    value = data.draw(some.none() | some.booleans() | some.integers() | some.floats() | some.text(max_size=5))
    try:
        draft = scenario_file.read(edited(name, **{key: value}))
    except bvs.InputError:
        return
    found = opened(draft)
    assert opened(scenario_file.read(scenario_file.write(found).encode())) == found

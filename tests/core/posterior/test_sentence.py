from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import bvs_core as bvs
from bvs_core import Dataset, simulate
from bvs_core.fitting import fit
from bvs_core.parts import Part
from bvs_core.posterior.sentence import result_sentence


def result(pip, truth=None, sets=(), names=None):
    """The parts of a posterior that the sentence is made from."""
    names = names or [f"x{j + 1}" for j in range(len(pip))]
    alike = simulate(20, len(pip), rho=0.99)
    post = SimpleNamespace(
        has=lambda part: part is Part.INCLUSION,
        pip=pd.Series(pip, names),
        data=Dataset(alike.X, alike.y, names=names, truth=truth),
        credible_sets=lambda: [SimpleNamespace(variables=members, coverage=share) for members, share in sets],
    )
    post.free = post
    return post


@pytest.mark.parametrize(
    ("pip", "truth", "sentence"),
    [
        (
            [0.8, 0.9, 0.3, 0.6],
            [1, -1, 1, 0],
            "PIP > 0.5 found 2 of 3 true effects, x2 (0.90) and x1 (0.80); "
            "it missed x3 (0.30), and wrongly picked x4 (0.60).",
        ),
        (
            [1.0, 0.9, 0.1],
            [1, 1, 0],
            "PIP > 0.5 found both true effects, x1 (>0.99) and x2 (0.90), and picked nothing wrongly.",
        ),
        (
            [0.0, 0.1],
            [1, 0],
            "PIP > 0.5 missed the one true effect, x1 (<0.01), and picked nothing wrongly.",
        ),
        (
            [0.1, 0.2],
            [0, 0],
            "There are no true effects, and no variable has PIP > 0.5; the highest is x2 (0.20).",
        ),
        ([0.7, 0.2], [0, 0], "There are no true effects, but PIP > 0.5 wrongly picked x1 (0.70)."),
        ([0.7, 0.2, 0.9], None, "2 of 3 variables have PIP > 0.5: x3 (0.90) and x1 (0.70)."),
        ([0.5, 0.2], None, "No variable has PIP > 0.5; the highest is x1 (0.50)."),
        ([0.5002, 0.2], None, "1 of 2 variables has PIP > 0.5: x1 (0.501)."),
    ],
)
def test_sentence(pip, truth, sentence):
    assert result_sentence(result(pip, truth)) == sentence


def test_a_hidden_truth_leaves_no_clue():
    pip = [0.8, 0.3, 0.6]
    assert result_sentence(result(pip, [1, 1, 0]), truth=False) == result_sentence(result(pip))


def test_many_variables_are_counted_and_the_highest_named():
    sentence = result_sentence(result([0.6] * 1999 + [0.9]))
    assert sentence.startswith("2,000 of 2,000 variables have PIP > 0.5: x2000 (0.90), x1 (0.60), x2 ")
    assert sentence.endswith("and 1,995 more.")


def test_only_a_set_with_no_picked_member_is_mentioned():
    sentence = result_sentence(
        result([0.99, 0.4, 0.3, 0.3], sets=[(("x1",), 0.99), (("x2", "x3", "x4"), 0.97)])
    )
    assert sentence.endswith(
        "x1 (0.99); none of x2, x3 and x4 passes 0.5 alone, "
        "but at least one of them is in the model with probability 0.97."
    )


def test_names_stay_as_they_are_on_one_line():
    assert "<b>x (0.90) and $a$ b (0.80)" in result_sentence(result([0.9, 0.8], names=["<b>x", "$a$\nb"]))


@pytest.mark.parametrize("prior", [bvs.PointMass(), bvs.SuSiE()], ids=lambda prior: prior.key)
def test_near_copies_of_one_effect_are_read_as_a_group(prior):
    rng = np.random.default_rng(0)
    X = rng.standard_normal((200, 12))
    X[:, :4] = X[:, [0]] + 0.002 * rng.standard_normal((200, 4))
    sentence = result_sentence(fit(bvs.Dataset(X, X[:, 0] + rng.standard_normal(200)), prior))
    group = sentence.partition("none of ")[2].partition(" passes")[0]
    assert sorted(group.replace(" and", ",").split(", ")) == ["x1", "x2", "x3", "x4"]

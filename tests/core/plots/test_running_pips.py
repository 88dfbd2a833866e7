import bvs_core as bvs
from bvs_core.plots.computation.running_pips import running_pips


def colours(p, seed):
    data = bvs.simulate(n=60, p=p, n_effects=0, seed=seed)
    figure = running_pips(bvs.fit(data, bvs.PointMass(), bvs.Gibbs(draws=50)))
    return {(line.name, line.line.color) for line in figure.data}


def test_each_of_ten_variables_keeps_its_own_colour_whatever_its_rank():
    pairs = set().union(*(colours(10, seed) for seed in range(6)))
    assert len(pairs) == len(dict(pairs)) == len({colour for _, colour in pairs}) > 7


def test_no_two_variables_in_a_chart_share_a_colour():
    for seed in range(6):
        assert len({colour for _, colour in colours(40, seed)}) == 7

from dataclasses import replace

import numpy as np
import pytest

from psipm_core import InputError, solve
from psipm_core.files.samples import SAMPLES, load_sample
from psipm_core.graphs.mass import Mass
from tests.reference import assert_optimal, highs


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_solves(name, cholesky):
    problem = load_sample(name).problem()
    result = solve(problem)
    assert_optimal(problem, result, highs(problem))
    assert result.history[-1].linear_solver == cholesky


def test_the_samples_show_what_their_notices_say():
    def solved(name, **changes):
        return solve(replace(load_sample(name), **changes).problem())

    assert solved("four-nodes").cost == pytest.approx(0.5 * 1 + 0.5 * 4)
    terrain = solved("terrain").history
    assert terrain[-1].edges_kept < 0.9 * terrain[0].edges_kept
    assert np.all(solved("tied-routes").flow[: load_sample("tied-routes").graph.edges] > 1e-3)
    river = load_sample("bottleneck").graph
    bridges = solved("bottleneck").flow[: river.edges][np.isfinite(river.capacity)]
    assert bridges == pytest.approx([3, 4, 3])
    swapped = load_sample("one-way").mass.swapped()
    assert solved("one-way", mass=swapped).cost != pytest.approx(solved("one-way").cost)


def test_bounds_and_supplies_make_raw_amounts_the_default():
    assert not load_sample("bottleneck").normalize
    assert load_sample("bottleneck").figure_name == "Cost"
    assert load_sample("terrain").figure_name == "W₁"


def test_raw_amounts_must_balance():
    scenario = replace(load_sample("four-nodes"), mass=Mass([3, 0, 0, 0], [0, 2, 0, 0]))
    assert solve(scenario.problem()).cost == pytest.approx(1)
    with pytest.raises(InputError, match="sources total 3 but the sinks total 2"):
        replace(scenario, normalize=False).problem()


def test_equal_distributions_are_at_distance_zero_despite_rounding():
    amounts = np.array([0.1, 0.2, 0.7, 0.3])
    scenario = replace(load_sample("four-nodes"), mass=Mass(amounts, 3 * amounts))
    assert solve(scenario.problem()).cost == 0

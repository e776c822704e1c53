"""What each of the three methods promises."""

import numpy as np
import pytest

from psipm_core import Settings, generate, load_sample, solve
from psipm_core.files.samples import DEFAULT_SAMPLE, SAMPLES
from psipm_core.graphs.generators import FAMILIES
from tests.reference import assert_optimal, highs, loaded

MANUAL = Settings(method="manual")
EXAMPLE = load_sample(DEFAULT_SAMPLE).problem()


@pytest.mark.parametrize("method", ["manual", "automatic"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_every_sample_is_certified(sample, method):
    assert solve(load_sample(sample).problem(), Settings(method=method)).status == "optimal"


@pytest.mark.parametrize("costs", ["unit", "random"])
@pytest.mark.parametrize("family", FAMILIES)
def test_manual_certifies_every_family(family, costs):
    problem = generate(family, 300, costs).problem()
    assert_optimal(problem, solve(problem, MANUAL), highs(problem))


@pytest.mark.parametrize("change", [{"rho": 0.01}, {"delta": 0.1}, {"c_t": 100}])
def test_in_manual_each_of_the_three_settings_can_double_the_iterations(change):
    settings = Settings(method="manual", **change)
    result = solve(EXAMPLE, settings)
    assert result.status == "optimal"
    assert result.iterations >= 2 * solve(EXAMPLE, MANUAL).iterations
    rows = {(row.rho, row.delta, row.cg_steps) for row in result.history}
    assert rows == {(settings.rho, settings.delta, 0)}


def test_in_manual_sparsification_shrinks_the_factor_of_a_random_graph_tenfold():
    problem = loaded("erdos-renyi", 2000)
    results = [solve(problem, Settings(method="manual", c_t=c_t)) for c_t in (0, 10)]
    full, sparse = (np.mean([row.factor_nonzeros for row in r.history[1:]]) for r in results)
    assert [result.status for result in results] == ["optimal"] * 2
    assert full >= 10 * sparse


def test_automatic_chooses_rho_and_delta_unless_they_were_changed():
    def first(**values):
        row = solve(EXAMPLE, Settings(max_iterations=0, **values)).history[0]
        return row.rho, row.delta

    rho, delta = first()
    assert (rho < Settings.rho, delta < Settings.delta) == (True, True)
    assert first(rho=0.5) == (0.5, delta)
    assert first(delta=0.5) == (rho, 0.5)


def test_automatic_takes_as_many_iterations_whatever_c_t_is():
    counts = [solve(EXAMPLE, Settings(c_t=c_t)).iterations for c_t in (0, 0.4, 1000)]
    assert max(counts) - min(counts) <= 2

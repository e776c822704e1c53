from dataclasses import replace

import numpy as np
import pytest

from psipm_core import Settings, generate, load_sample, solve
from psipm_core.solver.trace import trace
from psipm_ui.sliders.mechanism import mechanism_of

MESH = generate("delaunay", 60, "random")
SCENARIOS = {
    "mesh": MESH,
    "capacities": load_sample("bottleneck"),
    "a closed edge": MESH.edited(("close", 3)),
    "unequal totals": MESH.with_mass({0: 5, 1: 2}, {40: 3}, partial=True),
    "four nodes": load_sample("four-nodes"),
}


@pytest.mark.parametrize("method", ["manual", "automatic", "published"])
@pytest.mark.parametrize("name", SCENARIOS)
def test_it_agrees_with_the_run_and_with_dense_eigenvalues(name, method):
    settings = Settings(method=method, c_t=4, delta=1e-3, max_iterations=12)
    scenario = replace(SCENARIOS[name], settings=settings)
    result = solve(scenario.problem(), settings)
    found = mechanism_of(scenario, result.iterations)
    assert np.sum(found.header["kept"], axis=1).tolist() == [r.arcs_kept for r in result.history]
    assert found.shades.shape == (result.iterations + 1, scenario.graph.edges)

    curves = found.header["curves"]
    for index, step in enumerate(trace(scenario.problem(), settings, result.iterations)[:4]):
        values = np.linalg.eigvalsh(step.full.lower_triangle().toarray())
        assert curves["greatest_eigenvalue"][index] == pytest.approx(values[-1], rel=1e-3)
        assert curves["least_eigenvalue"][index] == pytest.approx(values[0], abs=1e-12 * values[-1])
    assert np.all(np.less_equal(curves["greatest_eigenvalue"], curves["eigenvalue_bound"]))
    assert curves["flow_shift"][0] == 0 < curves["flow_shift"][1]


def test_a_stopped_recording_gives_nothing():
    assert mechanism_of(MESH, 5, stopped=lambda: True) is None

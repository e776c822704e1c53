from dataclasses import replace

import pytest

from psipm_core import Settings, Status, load_sample
from psipm_ui.sliders.summary import RunSummary
from psipm_ui.sliders.what_changed import Side, what_changed

FOUR = replace(load_sample("four-nodes"), settings=Settings(method="manual"))
RUN = RunSummary(Status.OPTIMAL, cost=2.5, iterations=13, factor_size=1000, cg_steps=0)
BEFORE = Side(FOUR, RUN)


def side(settings, **run):
    return Side(replace(FOUR, settings=replace(FOUR.settings, **settings)), RUN._replace(**run))


@pytest.mark.parametrize(
    ("after", "sentence"),
    [
        (
            side({"c_t": 10}, iterations=36, factor_size=690),
            "Cₜ 0.4 → 10: the factor is 31% smaller, but the run takes 36 iterations instead "
            "of 13.",
        ),
        (
            side({"c_t": 4}, iterations=12, factor_size=80),
            "Cₜ 0.4 → 4: the factor is 12 times smaller, and the run takes 12 iterations instead "
            "of 13.",
        ),
        (
            side({"c_t": 0}, factor_size=1010),
            "Cₜ 0.4 → off: the factor keeps about its size, and the run still takes 13 iterations.",
        ),
        (
            side({"rho": 0.01}, iterations=130, factor_size=900),
            "ρ 1e-4 → 0.01: the run takes 130 iterations instead of 13.",
        ),
        (
            side({"delta": 1}, status=Status.ITERATION_LIMIT, cost=None, iterations=200),
            "δ 1e-6 → 1: the run reaches its limit of 200 iterations with no answer. Before, it "
            "took 13.",
        ),
        (
            Side(replace(FOUR, mass=FOUR.mass.swapped()), RUN._replace(cost=3, iterations=9)),
            "The mass changed: W₁ goes from 2.5 to 3, in 9 iterations.",
        ),
        (BEFORE, ""),
    ],
)
def test_the_sentence_compares_the_two_runs(after, sentence):
    assert what_changed(BEFORE, after) == sentence


@pytest.mark.parametrize("status", sorted(set(Status) - {Status.OPTIMAL}), ids=str)
def test_every_ending_has_words_in_both_directions(status):
    failed = side({"rho": 1}, status=status, cost=None)
    assert what_changed(BEFORE, failed).startswith("ρ 1e-4 → 1: the run ")
    assert what_changed(failed, BEFORE).endswith("now finds the optimum, in 13 iterations.")

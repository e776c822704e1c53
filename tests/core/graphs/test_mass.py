import pytest

from psipm_core import InputError
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.mass import PRESETS, Mass, random_tenth


def test_painting_adds_to_one_side_and_clears_the_other():
    mass = Mass([1, 0, 5], [0, 2, 0]).painted("source", [0, 1]).painted("erase", [2])
    assert mass == Mass([2, 1, 0], [0, 0, 0])


def test_negative_amounts_and_unknown_nodes_are_refused():
    with pytest.raises(InputError, match="got -1"):
        Mass([-1], [0])
    with pytest.raises(InputError, match=r"nodes\[0\] is 2"):
        Mass.none(2).painted("sink", [2])


@pytest.mark.parametrize("preset", PRESETS.values())
@pytest.mark.parametrize("size", [10, 300])
def test_presets_balance_as_raw_amounts_and_do_not_overlap(preset, size):
    mass = preset(GraphSpec("geometric", size).build())
    assert mass.source.sum() == mass.sink.sum() > 0
    assert mass.source @ mass.sink == 0


def test_the_random_tenth_loads_a_tenth():
    mass = random_tenth(GraphSpec("delaunay", 300).build())
    assert ((mass.source + mass.sink) > 0).sum() == 30

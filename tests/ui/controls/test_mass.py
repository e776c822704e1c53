import numpy as np

from psipm_core.files.samples import load_sample
from psipm_core.graphs.mass import Mass
from psipm_ui.controls.mass import amounts_table, mass_from_table

FOUR = load_sample("four-nodes")


def test_the_amounts_table_round_trips_and_reads_a_blank_as_nothing():
    table = amounts_table(FOUR.graph, FOUR.mass)
    assert list(table["Node"]) == ["A", "B", "D", "C"]
    assert mass_from_table(table) == FOUR.mass
    table.loc[3, "Sink"] = np.nan
    assert mass_from_table(table) == Mass([2, 0, 0, 0], [0, 1, 0, 0])

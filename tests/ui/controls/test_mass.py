import numpy as np

from psipm_core import Site
from psipm_core.files.samples import load_sample
from psipm_core.graphs.mass import Mass
from psipm_ui.controls.mass import amounts_table, mass_from_table, sites_table, with_sites_table

FOUR = load_sample("four-nodes")


def test_the_amounts_table_round_trips_and_reads_a_blank_as_nothing():
    table = amounts_table(FOUR.graph, FOUR.mass)
    assert list(table["Node"]) == ["A", "B", "D", "C"]
    assert mass_from_table(table) == FOUR.mass
    table.loc[3, "Sink"] = np.nan
    assert mass_from_table(table) == Mass([2, 0, 0, 0], [0, 1, 0, 0])


def test_the_table_of_sites_edits_each_site_at_a_shared_node():
    sites = [Site("Mill", 0, "source", 9), Site("Shop", 3, "sink", 2), Site("Cafe", 3, "sink", 1)]
    town = load_sample("four-nodes").with_sites(sites, partial=True)
    table = sites_table(town)
    table.loc[1, ["Site", "Amount"]], table.loc[2, "Site"] = ("Market", 4.0), None
    edited = with_sites_table(town, table.iloc[::-1])
    assert [(site.name, site.amount) for site in edited.sites[1:]] == [("Market", 4), ("Cafe", 1)]
    assert (edited.mass.sink[3], edited.partial) == (5, True)

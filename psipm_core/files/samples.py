"""Load the sample graphs that `sample_graphs/index.toml` lists."""

import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from psipm_core.errors import InputError
from psipm_core.files.assembly.assemble import assemble
from psipm_core.files.formats.nested.json_file import parse_json
from psipm_core.files.formats.nested.node_link import read_node_link
from psipm_core.files.formats.streets.geojson import geojson_features
from psipm_core.files.formats.streets.network import read_streets
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.tables.contents import MassTable
from psipm_core.files.tables.delimited import read_table
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass
from psipm_core.scenario import Scenario

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the folder inside `psipm_core`, and a checkout has it at the top.
FOLDER = next(
    p for p in (_PACKAGE / "sample_graphs", _PACKAGE.parent / "sample_graphs") if p.is_dir()
)


class Sample(NamedTuple):
    """An entry of `index.toml`. `notice` tells the visitor what to look for in the graph.

    A sample with a list of `sites` is a street map in GeoJSON, whose totals may differ.
    """

    title: str
    notice: str
    sites: str | None = None


SAMPLES = {
    name: Sample(**entry)
    for name, entry in tomllib.loads((FOLDER / "index.toml").read_text("utf-8")).items()
}
DEFAULT_SAMPLE = next(iter(SAMPLES))
BLANK = "blank"  # the empty stage, to draw on


@cache
def load_sample(name: str) -> Scenario:
    """Load one of the sample graphs, with its mass.

    Args:
        name: The name of its file in `sample_graphs`, without the ending: "terrain", "four-nodes",
            "tied-routes", "bottleneck", "hedge-maze", "one-way", "river-town", "minnesota" or
            "india-backbone".

    Returns:
        The sample as the app opens it, with the default settings.

    Raises:
        InputError: If there is no sample of that name.

    Examples:
        >>> load_sample("four-nodes").graph
        Graph('Four nodes, by hand', 4 nodes, 5 edges)
    """
    if name == BLANK:
        return Scenario(_empty_graph(), Mass.none(0), origin=name)
    if name not in SAMPLES:
        raise InputError(f"There is no sample called {name!r}; there are {', '.join(SAMPLES)}.")
    if sites := SAMPLES[name].sites:
        return _street_sample(name, sites)
    file = InputFile.open(FOLDER / f"{name}.json")
    scenario = assemble(read_node_link(file, parse_json(file)), Choices())
    graph = replace(scenario.graph, name=SAMPLES[name].title)
    return Scenario(graph, scenario.mass, scenario.normalize, origin=name)


def _street_sample(name: str, sites: str) -> Scenario:
    file, choices = InputFile.open(FOLDER / f"{name}.geojson"), Choices(capacity="capacity")
    streets = read_streets(geojson_features(file, parse_json(file)), choices)
    mass = (MassTable(read_table(InputFile.open(FOLDER / sites))),)
    town = assemble(replace(streets, mass=mass), choices)
    graph = replace(town.graph, name=SAMPLES[name].title)
    return Scenario(graph, town.mass, origin=name).with_sites(town.site_list, partial=True)


def _empty_graph() -> Graph:
    ends = np.zeros(0, np.intp)
    return Graph(
        ids=[],
        tails=ends,
        heads=ends,
        costs=np.zeros(0),
        directed=np.zeros(0, bool),
        coordinates=np.zeros((0, 2)),
        name="Your drawing",
    )

"""Pick a sample, or generate a graph."""

from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from psipm_core.files.samples import BLANK, SAMPLES, load_sample
from psipm_core.graphs.generators import COSTS, FAMILIES, LARGEST_SEED, Recipe
from psipm_core.scenario import Scenario, generate
from psipm_ui.controls.binding import bind
from psipm_ui.workspace.limits import allowance
from psipm_ui.workspace.state import Workspace

SIZES = (12, 30, 60, 100, 300, 600, 1000, 2000, 5000, 10_000, 20_000, 50_000, 350_000)
_TITLES = (
    {name: sample.title for name, sample in SAMPLES.items()}
    | {name: f"Generate: {family.title}" for name, family in FAMILIES.items()}
    | {BLANK: "Draw your own"}
)


def graph_controls(workspace: Workspace) -> None:
    origin = workspace.scenario.origin
    st.selectbox(
        "Graph",
        list(_TITLES),
        format_func=_TITLES.__getitem__,
        index=None if origin is None else 0,
        placeholder=workspace.scenario.graph.name,
        help="A sample with its mass placed, or a family of graphs to generate.",
        **bind(
            "graph",
            origin.family if isinstance(origin, Recipe) else origin,
            lambda name: _choose(workspace, name),
        ),
    )
    with st.container():
        if isinstance(origin, Recipe):
            _recipe_controls(workspace, origin)


def _recipe_controls(workspace: Workspace, recipe: Recipe) -> None:
    size, costs, seed = st.columns([6, 6, 4], gap="xsmall")
    size.selectbox(
        "Nodes",
        sorted({recipe.size, *(size for size in SIZES if size <= allowance().generated)}),
        format_func="{:,}".format,
        help="About how many nodes to generate.",
        **bind("size", recipe.size, lambda size: _vary(workspace, size=size)),
    )
    costs.selectbox(
        "Costs",
        COSTS,
        help="Each edge costs 1, its length as drawn, or a log-uniform amount from 1 to 100.",
        **bind("costs", recipe.costs, lambda costs: _vary(workspace, costs=costs)),
    )
    seed.number_input(
        "Seed",
        min_value=0,
        max_value=LARGEST_SEED,
        help="The same seed always gives the same graph.",
        **bind("seed", recipe.seed, lambda seed: _vary(workspace, seed=seed)),
    )


def _choose(workspace: Workspace, name: str | None) -> None:
    if name is None:
        return
    if name not in FAMILIES:
        _switch(workspace, load_sample(name))
    elif isinstance(workspace.scenario.origin, Recipe):
        _vary(workspace, family=name)
    else:
        _switch(workspace, generate(name))


def _vary(workspace: Workspace, **changes: Any) -> None:
    old = workspace.scenario
    if isinstance(old.origin, Recipe):
        new = generate(**asdict(old.origin) | changes)
        if changes.keys() == {"costs"} and not old.edits:  # the same nodes, so the mass can stay
            new = replace(new, mass=old.mass, normalize=old.normalize)
        _switch(workspace, new)


def _switch(workspace: Workspace, scenario: Scenario) -> None:
    workspace.open(replace(scenario, settings=workspace.scenario.settings))

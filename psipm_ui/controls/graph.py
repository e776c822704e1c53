"""The sidebar's widgets for choosing a sample or generating a graph."""

from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from psipm_core.files.samples import BLANK, SAMPLES, load_sample
from psipm_core.graphs.generators import COST_KINDS, FAMILIES, MAX_SEED, GraphSpec
from psipm_core.scenario import generate
from psipm_ui.controls.binding import bind
from psipm_ui.workspace.limits import current_limits
from psipm_ui.workspace.state import Workspace

SIZES = (12, 30, 60, 100, 300, 600, 1000, 2000, 5000, 10_000, 20_000, 50_000, 350_000)
_TITLES = (
    {name: sample.title for name, sample in SAMPLES.items()}
    | {name: f"Generate: {family.title}" for name, family in FAMILIES.items()}
    | {BLANK: "Draw your own"}
)


def graph_controls(workspace: Workspace) -> None:
    origin = workspace.scenario.origin
    name = origin.family if isinstance(origin, GraphSpec) else origin
    st.selectbox(
        "Graph",
        list(_TITLES),
        format_func=_TITLES.__getitem__,
        index=None if name is None else list(_TITLES).index(name),
        placeholder=workspace.scenario.graph.name,
        help="A sample with its mass placed, or a family of graphs to generate.",
        **bind("graph", name, lambda chosen: _choose(workspace, chosen)),
    )
    with st.container():
        if isinstance(origin, GraphSpec):
            _generator_controls(workspace, origin)


def _generator_controls(workspace: Workspace, spec: GraphSpec) -> None:
    size, costs, seed = st.container(key="generator").columns([6, 6, 4], gap="xsmall")
    sizes = sorted({spec.size, *(n for n in SIZES if n <= current_limits().generated_nodes)})
    size.selectbox(
        "Nodes",
        sizes,
        sizes.index(spec.size),
        format_func="{:,}".format,
        help="About how many nodes to generate.",
        **bind("size", spec.size, lambda size: _regenerate(workspace, size=size)),
    )
    costs.selectbox(
        "Costs",
        COST_KINDS,
        COST_KINDS.index(spec.costs),
        help="Each edge costs 1, its length as drawn, or a log-uniform amount from 1 to 100.",
        **bind("costs", spec.costs, lambda costs: _regenerate(workspace, costs=costs)),
    )
    seed.number_input(
        "Seed",
        min_value=0,
        max_value=MAX_SEED,
        value=spec.seed,
        help="The same seed always gives the same graph.",
        **bind("seed", spec.seed, lambda seed: _regenerate(workspace, seed=seed)),
    )


def _choose(workspace: Workspace, name: str | None) -> None:
    """Open a graph of the list in the manual method, unless the published one is being studied."""
    if name is None:
        return
    old = workspace.scenario
    if name not in FAMILIES:
        new = load_sample(name)
    elif isinstance(old.origin, GraphSpec):
        new = generate(**asdict(replace(old.origin, family=name)))
    else:
        new = generate(name)
    method = "published" if old.settings.method == "published" else "manual"
    workspace.open(replace(new, settings=replace(old.settings, method=method)))


def _regenerate(workspace: Workspace, **changes: Any) -> None:
    old = workspace.scenario
    if isinstance(old.origin, GraphSpec):
        new = generate(**asdict(old.origin) | changes)
        if changes.keys() == {"costs"} and not old.edits:  # the same nodes, so the mass can stay
            new = replace(new, mass=old.mass, normalize=old.normalize, partial=old.partial)
        workspace.open(replace(new, settings=old.settings))

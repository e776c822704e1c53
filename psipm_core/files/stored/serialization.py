"""Encode, decode and validate the parts that scenario files and links have in common."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from psipm_core.arrays import as_nodes, as_numbers
from psipm_core.errors import InputError
from psipm_core.files.samples import load_sample
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.mass import Mass
from psipm_core.graphs.sites import Site, mass_of
from psipm_core.scenario import Scenario, generate
from psipm_core.settings import DECLARED, Settings, values_of, with_stated

VERSION = 2  # version 1 has no method, time limit, partial, sites, streets, baseline or remarks
MAX_GENERATED_NODES = 350_000  # in the app
MAX_STORED_EDITS = 1000  # in one link or file


def require_version(version: object) -> None:
    if type(version) is not int or version < 1:
        raise InputError(f"The version must be a whole number from 1; got {version!r}.")
    if version > VERSION:
        raise InputError(
            f"This is version {version}, from a newer psipm, which is needed to open it."
        )


def unpack_settings(values: object) -> Settings:
    """A setting that is left out has its default. `safeguards` alone also chooses the method."""
    return with_stated(Settings(), _named_values(values, DECLARED, "settings"))


def _named_values(values: object, names: Collection[str], noun: str) -> Mapping[str, Any]:
    """Check that `values` is a mapping with only these names. `noun` is its name in errors."""
    if not isinstance(values, Mapping):
        raise InputError(f"The {noun} must be a set of named values.")
    if unknown := sorted(values.keys() - set(names)):
        raise InputError(f"The name {unknown[0][:40]!r} in the {noun} is not known.")
    return values


def require_widget_ranges(settings: Settings) -> Settings:
    """Refuse settings that the app's own controls could not have made."""
    for name, value in values_of(settings).items():
        low, high = DECLARED[name].useful
        if type(value) in (int, float) and not (
            low <= value <= high or (name == "c_t" and value == 0)
        ):
            raise InputError(f"In the app, {name} runs from {low:g} to {high:g}; got {value:g}.")
    return settings


def from_origin(origin: object, max_nodes: int = MAX_GENERATED_NODES) -> Scenario:
    """Load a sample by its name, or generate a graph from the fields of a `GraphSpec`."""
    if isinstance(origin, str):
        return load_sample(origin)
    if isinstance(origin, Mapping) and "family" not in origin:
        raise InputError("The recipe names no family.")
    spec = GraphSpec(**_named_values(origin, [field.name for field in fields(GraphSpec)], "recipe"))
    if spec.size > max_nodes:
        raise InputError(f"size must be at most {max_nodes:,}; got {spec.size:,}.")
    return generate(spec.family, spec.size, spec.costs, spec.seed)


def replay_edits(scenario: Scenario, edits: object) -> Scenario:
    if not isinstance(edits, list) or len(edits) > MAX_STORED_EDITS:
        raise InputError(f"The edits must be a list of at most {MAX_STORED_EDITS:,}.")
    return scenario.edited(*edits)


def pack_sites(sites: Sequence[Site]) -> list[list[Any]]:
    rows = ([s.name, s.node, s.role, s.amount, s.snap_distance] for s in sites)
    return [row[:-1] if row[-1] is None else row for row in rows]


def unpack_sites(rows: object, nodes: int) -> tuple[Site, ...]:
    if not (isinstance(rows, list) and all(isinstance(r, list) and len(r) in (4, 5) for r in rows)):
        raise InputError("Each site needs a name, a node, a role and an amount.")
    sites = tuple(
        Site(name.encode(errors="replace").decode() if isinstance(name, str) else name, *rest)
        for name, *rest in rows
    )
    mass_of(sites, nodes)  # this checks their nodes
    return sites


def require_flag(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false; got {value!r:.40}.")
    return value


def pack_mass(mass: Mass) -> dict[str, Any]:
    return {
        side: {"nodes": np.flatnonzero(amounts).tolist(), "amounts": amounts[amounts > 0].tolist()}
        for side, amounts in (("source", mass.source), ("sink", mass.sink))
    }


def unpack_mass(packed: Any, nodes: int) -> Mass:
    sides = np.zeros((2, nodes))
    for dense, side in zip(sides, ("source", "sink"), strict=True):
        try:
            at, amounts = packed[side]["nodes"], packed[side]["amounts"]
        except (KeyError, TypeError, IndexError):
            raise InputError(f"The {side} mass needs its nodes and its amounts.") from None
        at, amounts = as_nodes(f"{side} nodes", at, nodes), as_numbers(f"{side} amounts", amounts)
        if not len(set(at.tolist())) == len(at) == len(amounts):
            raise InputError(f"The {side} mass needs one amount for each of its nodes.")
        dense[at] = amounts
    return Mass(*sides)

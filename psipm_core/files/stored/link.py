"""Encode a scenario as the query parameters of a URL, and decode it again.

A link names its graph and does not contain it, so the graph must be a sample or generated.
"""

import base64
import json
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, fields, replace
from typing import Any

import numpy as np

from psipm_core.errors import InputError
from psipm_core.files.samples import load_sample
from psipm_core.files.stored import serialization
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.mass import Mass
from psipm_core.scenario import Scenario
from psipm_core.settings import DECLARED, Settings, changed_values

MAX_CHARACTERS = 7000  # of mass and edits; many servers refuse a URL of over 8,000
MAX_UNPACKED_BYTES = 2**22
_SINCE_VERSION_2 = {"method", "time_limit", "partial", "sites", "baseline"}
_GRAPH_KEYS = {"sample", *asdict(GraphSpec("grid"))}
KEYS = frozenset({"v", "edits", "mass", "normalize", *_GRAPH_KEYS, *DECLARED, *_SINCE_VERSION_2})


def to_query(scenario: Scenario) -> dict[str, str]:
    """Raises `InputError`, with the reason, for a scenario that a link cannot hold."""
    origin = scenario.origin
    if origin is None:
        raise InputError("A link cannot hold a graph of your own.")
    settings = changed_values(serialization.require_widget_ranges(scenario.settings))
    values: dict[str, Any] = {"v": 1}
    values |= asdict(origin) if isinstance(origin, GraphSpec) else {"sample": origin}
    values |= settings
    values["normalize"] = scenario.normalize
    if scenario.edits:
        values["edits"] = _compress(scenario.edits)
        if (
            len(values["edits"]) > MAX_CHARACTERS
            or len(scenario.edits) > serialization.MAX_STORED_EDITS
        ):
            raise InputError("There are too many edits here for a link to hold.")
    if isinstance(origin, GraphSpec) or scenario.edits or scenario.mass != load_sample(origin).mass:
        values["mass"] = _encode_mass(scenario.mass)
        if len(values["mass"] + values.get("edits", "")) > MAX_CHARACTERS:
            raise InputError("There is too much mass here for a link to hold.")
    # Like the mass, these are left out if they are those of the unedited sample.
    start = None if isinstance(origin, GraphSpec) else load_sample(origin)
    if scenario.partial != bool(start and start.partial):
        values["partial"] = scenario.partial
    if scenario.site_list != (
        start.edited(*scenario.edits).site_list if start and start.site_list else ()
    ):
        values["sites"] = _compress(serialization.pack_sites(scenario.site_list))
    if scenario.baseline:
        if scenario.baseline.origin != origin:
            raise InputError("A link cannot hold a baseline that is on another graph.")
        parts = to_query(replace(scenario.baseline, baseline=None, settings=Settings()))
        values["baseline"] = _compress({k: v for k, v in parts.items() if k not in _GRAPH_KEYS})
    if (
        sum(len(values.get(key, "")) for key in ("edits", "mass", "sites", "baseline"))
        > MAX_CHARACTERS
    ):
        raise InputError("The sites or the baseline are too large for a link to hold.")
    # A reader ignores parameters that it does not know, so a link with newer ones must say so.
    values["v"] = 2 if values.keys() & _SINCE_VERSION_2 else 1
    return {name: v if isinstance(v, str) else json.dumps(v) for name, v in values.items()}


def from_query(
    query: Mapping[str, str], max_nodes: int = serialization.MAX_GENERATED_NODES
) -> Scenario:
    """Open a link. Unknown parameters, such as those that mail programs add, are ignored."""
    serialization.require_version(_parse_value(query.get("v", "1")))
    spec = {f.name: _parse_value(query[f.name]) for f in fields(GraphSpec) if f.name in query}
    scenario = serialization.from_origin(query.get("sample", spec), max_nodes)
    if "edits" in query:
        scenario = serialization.replay_edits(scenario, _decompress(query["edits"], "edits are"))
    settings = serialization.unpack_settings(
        {name: _parse_value(query[name]) for name in DECLARED if name in query}
    )
    normalize, partial = (
        serialization.require_flag(name, _parse_value(query[name])) if name in query else default
        for name, default in (("normalize", scenario.normalize), ("partial", scenario.partial))
    )
    sites = scenario.site_list
    if "sites" in query:
        rows = _decompress(query["sites"], "sites are")
        sites = serialization.unpack_sites(rows, scenario.graph.nodes)
    mass = _decode_mass(query["mass"], scenario.graph.nodes) if "mass" in query else scenario.mass
    return replace(
        scenario,
        mass=mass,
        normalize=normalize,
        partial=partial,
        site_list=sites,
        baseline=_decode_baseline(query, max_nodes) if "baseline" in query else None,
        settings=serialization.require_widget_ranges(settings),
    )


def _decode_baseline(query: Mapping[str, str], max_nodes: int) -> Scenario:
    """The baseline is a link of its own, without the parameters that name the graph."""
    parts = _decompress(query["baseline"], "baseline is")
    is_query = isinstance(parts, dict) and all(isinstance(v, str) for v in parts.values())
    if not is_query or parts.keys() & {"baseline", *_GRAPH_KEYS}:
        raise InputError("The link's baseline is damaged.")
    return from_query(parts | {key: query[key] for key in _GRAPH_KEYS & query.keys()}, max_nodes)


def _parse_value(text: str) -> Any:
    try:
        value = json.loads(text[:100])
    except ValueError:
        return text[:100]
    return value if isinstance(value, int | float) else text[:100]


def _encode_mass(mass: Mass) -> str:
    sides = serialization.pack_mass(mass)
    for side in sides.values():  # differences compress far better than node numbers
        side["nodes"] = np.diff(side["nodes"], prepend=0).astype(int).tolist()
    return _compress(sides)


def _decode_mass(text: str, nodes: int) -> Mass:
    sides = _decompress(text, "mass is")
    try:
        for side in sides.values():
            side["nodes"] = np.cumsum(np.array(side["nodes"], np.float64))
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError):
        raise InputError("The link's mass is damaged.") from None
    return serialization.unpack_mass(sides, nodes)


def _compress(value: object) -> str:
    text = json.dumps(value, separators=(",", ":"))
    return base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def _decompress(text: str, subject: str) -> Any:
    with suppress(ValueError, zlib.error, RecursionError):
        inflater = zlib.decompressobj()
        data = inflater.decompress(base64.urlsafe_b64decode(text + "=="), MAX_UNPACKED_BYTES)
        if inflater.eof:
            return json.loads(data)
    raise InputError(f"The link's {subject} damaged; the link may have been cut short.")

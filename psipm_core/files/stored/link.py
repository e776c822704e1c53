"""A scenario on a sample or generated graph, as the query of an address."""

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
from psipm_core.graphs.generators import Recipe
from psipm_core.graphs.mass import Mass
from psipm_core.scenario import Scenario
from psipm_core.settings import DECLARED, Settings

LONGEST = (
    7000  # characters of mass and edits; servers and proxies commonly refuse addresses past 8,000
)
KEYS = frozenset({"v", "sample", "edits", "mass", "normalize", *DECLARED, *asdict(Recipe("grid"))})
MOST_UNPACKED = 2**22  # bytes


def to_query(scenario: Scenario) -> dict[str, str]:
    """Raises `InputError`, with the reason, for a scenario that a link cannot hold."""
    origin = scenario.origin
    if origin is None:
        raise InputError("A link cannot hold a graph of your own.")
    values: dict[str, Any] = {"v": serialization.VERSION}
    values |= asdict(origin) if isinstance(origin, Recipe) else {"sample": origin}
    settings = asdict(serialization.require_widget_ranges(scenario.settings))
    values |= {name: value for name, value in settings.items() if value != getattr(Settings, name)}
    values["normalize"] = scenario.normalize
    if scenario.edits:
        values["edits"] = _squeezed(scenario.edits)
        if len(values["edits"]) > LONGEST or len(scenario.edits) > serialization.MOST_EDITS:
            raise InputError("There are too many edits here for a link to hold.")
    if isinstance(origin, Recipe) or scenario.edits or scenario.mass != load_sample(origin).mass:
        values["mass"] = _packed(scenario.mass)
        if len(values["mass"] + values.get("edits", "")) > LONGEST:
            raise InputError("There is too much mass here for a link to hold.")
    return {name: v if isinstance(v, str) else json.dumps(v) for name, v in values.items()}


def from_query(query: Mapping[str, str], most_nodes: int = serialization.MOST_NODES) -> Scenario:
    """Parameters that are not ours, such as those that mail programs add, are passed over."""
    serialization.require_version(_value(query.get("v", "1")))
    recipe = {f.name: _value(query[f.name]) for f in fields(Recipe) if f.name in query}
    scenario = serialization.from_origin(query.get("sample", recipe), most_nodes)
    if "edits" in query:
        scenario = serialization.replayed(scenario, _inflated(query["edits"], "edits are"))
    settings = Settings(**{name: _value(query[name]) for name in DECLARED if name in query})
    normalize = _value(query["normalize"]) if "normalize" in query else scenario.normalize
    if not isinstance(normalize, bool):
        raise InputError(f"normalize must be true or false; got {normalize!r}.")
    mass = _unpacked(query["mass"], scenario.graph.nodes) if "mass" in query else scenario.mass
    return replace(
        scenario,
        mass=mass,
        normalize=normalize,
        settings=serialization.require_widget_ranges(settings),
    )


def _value(text: str) -> Any:
    try:
        value = json.loads(text[:100])
    except ValueError:
        return text[:100]
    return value if isinstance(value, int | float) else text[:100]


def _packed(mass: Mass) -> str:
    sides = serialization.pack_mass(mass)
    for side in sides.values():  # gaps compress far better than numbers
        side["nodes"] = np.diff(side["nodes"], prepend=0).astype(int).tolist()
    return _squeezed(sides)


def _unpacked(text: str, nodes: int) -> Mass:
    sides = _inflated(text, "mass is")
    try:
        for side in sides.values():
            side["nodes"] = np.cumsum(np.array(side["nodes"], np.float64))
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError):
        raise InputError("The link's mass is damaged.") from None
    return serialization.unpack_mass(sides, nodes)


def _squeezed(value: object) -> str:
    text = json.dumps(value, separators=(",", ":"))
    return base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def _inflated(text: str, subject: str) -> Any:
    with suppress(ValueError, zlib.error, RecursionError):
        inflater = zlib.decompressobj()
        data = inflater.decompress(base64.urlsafe_b64decode(text + "=="), MOST_UNPACKED)
        if inflater.eof:
            return json.loads(data)
    raise InputError(f"The link's {subject} damaged; the link may have been cut short.")

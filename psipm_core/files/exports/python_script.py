"""Write a short Python script that reproduces a run."""

from dataclasses import asdict

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.files.samples import load_sample
from psipm_core.graphs.generators import GraphSpec
from psipm_core.scenario import Scenario, generate
from psipm_core.settings import changed_values

SCENARIO_FILE = "scenario.json"
MAX_LISTED_ITEMS = 60  # nodes with mass, or edits; with more, the script reads a scenario file
_MASS_FIELDS = ("mass", "normalize", "partial", "site_list")


def python_script(scenario: Scenario) -> str:
    function, steps = _scenario_code(scenario)
    stated = {name: getattr(scenario.settings, name) for name in ("method", "rho", "delta", "c_t")}
    stated |= changed_values(scenario.settings)
    lines = [
        f"from psipm_core import Settings, {function}, solve",
        "",
        *steps,
        f"settings = Settings({_arguments(stated)})",
        "result = solve(scenario.problem(), settings)",
        "print(result.status, result.cost)",
    ]
    return "\n".join(lines) + "\n"


def _scenario_code(scenario: Scenario) -> tuple[str, list[str]]:
    """Return the function to import, and the lines that build the scenario with it."""
    origin, mass = scenario.origin, scenario.mass
    from_file = "read_graph", [f"scenario = read_graph({SCENARIO_FILE!r})  # the saved scenario"]
    if origin is None or len(scenario.edits) > MAX_LISTED_ITEMS:
        return from_file
    if isinstance(origin, GraphSpec):
        function, arguments, start = (
            "generate",
            _arguments(asdict(origin)),
            generate(**asdict(origin)),
        )
    else:
        function, arguments, start = "load_sample", repr(origin), load_sample(origin)
    steps = [f"scenario = {function}({arguments})"]
    if scenario.edits:
        steps.append(f"scenario = scenario.edited({', '.join(map(repr, scenario.edits))})")
        start = start.edited(*scenario.edits)
    if all(getattr(scenario, name) == getattr(start, name) for name in _MASS_FIELDS):
        return function, steps
    if scenario.site_list or np.count_nonzero([mass.source, mass.sink]) > MAX_LISTED_ITEMS:
        return from_file

    def by_node_id(amounts: Floats) -> dict[str, float]:
        return {
            scenario.graph.ids[node]: float(amounts[node])
            for node in np.flatnonzero(amounts).tolist()
        }

    totals: dict[str, object] = (
        {"partial": True} if scenario.partial else {"normalize": scenario.normalize}
    )
    return function, [
        *steps,
        f"sources = {by_node_id(mass.source)}",
        f"sinks = {by_node_id(mass.sink)}",
        f"scenario = scenario.with_mass(sources, sinks, {_arguments(totals)})",
    ]


def _arguments(values: dict[str, object]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in values.items())

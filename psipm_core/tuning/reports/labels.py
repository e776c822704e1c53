"""The words for a sweep's settings, measurements and problems, in tables and figures."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from psipm_core.formatting import counted, duration, format_number
from psipm_core.graphs.generators import FAMILIES
from psipm_core.settings import DECLARED, Settings
from psipm_core.tuning.instances import Instance, identity
from psipm_core.tuning.strategies import STRATEGY, STRATEGY_TITLES
from psipm_core.tuning.trial import Trial


class Metric(NamedTuple):
    """A number that is measured for each run."""

    label: str
    axis_label: str
    to_text: Callable[[float], str]
    read: Callable[[Trial], float | None]


def _whole(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0") if value < 100 else f"{value:,.0f}"


def _time(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 0.01 else duration(seconds)


METRICS = {
    "iterations": Metric("Iterations", "Iterations", _whole, lambda t: t.iterations),
    "seconds": Metric("Time", "Total time (s)", _time, lambda t: t.seconds),
    "seconds_per_iteration": Metric(
        "Time per iteration",
        "Time per iteration (s)",
        _time,
        lambda t: t.seconds / max(t.iterations, 1),
    ),
    "cg_steps": Metric("CG steps", "CG steps", _whole, lambda t: t.cg_steps),
    "factor_nonzeros": Metric(
        "Factor size", "Factor size (non-zeros)", _whole, lambda t: t.factor_nonzeros
    ),
    "edges_kept": Metric("Edges kept", "Edges kept", _whole, lambda t: t.edges_kept),
    "error": Metric(
        "Cost error", "Relative cost error", lambda e: format_number(e, 1), lambda t: t.error
    ),
}
_ALWAYS_STATED = ("method", "rho", "delta", "c_t", "tol", "linear_solver")


def axis_label(name: str) -> str:
    return "Strategy" if name == STRATEGY else DECLARED[name].label


def value_label(name: str, value: Any) -> str:
    if name == STRATEGY:
        return STRATEGY_TITLES[value]
    if value is None or isinstance(value, str):
        return value or "none"
    return format_number(value, 6)


def point_label(values: Iterable[tuple[str, Any]]) -> str:
    """Such as "ρ = 0.01, Cₜ = 4". A strategy is known by its title alone."""
    return ", ".join(
        value_label(name, value)
        if name == STRATEGY
        else f"{axis_label(name)} = {value_label(name, value)}"
        for name, value in values
    )


def shared_settings(settings: Iterable[Settings]) -> str:
    """The main settings, and any other that is not at its default, where all runs share them."""
    every, stated = list(dict.fromkeys(settings)), []
    for name in DECLARED:
        values = {getattr(each, name) for each in every}
        matters = name in _ALWAYS_STATED or values != {getattr(Settings, name)}
        if name == "c_t" and len({each.linear_solver for each in every}) > 1 and len(values) == 2:
            values -= {0}  # among strategies, that of the ones that sparsify
            stated += [f"Cₜ = {value_label(name, max(values))} or 0"] * (len(values) == 1)
        elif len(values) == 1 and matters and name != "safeguards":
            stated.append(point_label([(name, values.pop())]))
    text = f"{', '.join(stated)}." if stated else ""
    if any(each.method == "automatic" for each in every):
        text += " The automatic method lowers ρ and δ, and replaces their defaults by its own."
    return text.strip()


def problems_label(instances: Iterable[Instance]) -> str:
    """A sentence that says which problems were solved."""
    every = list({identity(each): each for each in instances}.values())
    if not every:
        return ""
    first = every[0]
    if first.family:
        title = FAMILIES[first.family].title if first.family in FAMILIES else first.family
        sizes = sorted({each.size or 0 for each in every})
        return (
            f"{title}, {first.costs} costs, {first.preset} mass, size{'s' * (len(sizes) > 1)} "
            f"{', '.join(map(str, sizes))}, {_seeds(sorted({each.seed or 0 for each in every}))}."
        )
    if len(every) > 1:
        names = ", ".join(each.file or each.fingerprint for each in every[:4])
        return f"{counted(len(every), 'problem')}: {names}{', …' if len(every) > 4 else '.'}"
    if first.nodes is None or first.arcs is None:
        return "One problem."
    counts = f"{counted(first.nodes, 'node')} and {counted(first.arcs, 'arc')}"
    return f"{first.file or 'One problem'}, with {counts}."


def _seeds(seeds: Sequence[int]) -> str:
    if len(seeds) > 2 and seeds[-1] - seeds[0] == len(seeds) - 1:
        return f"seeds {seeds[0]} to {seeds[-1]}"
    return f"seed{'s' * (len(seeds) > 1)} {', '.join(map(str, seeds))}"

"""The solver's settings. Each is declared once, with its default, range and meaning."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from psipm_core.errors import InputError


@dataclass(frozen=True)
class Declaration:
    """What a setting is called, what it does and which values it may take."""

    label: str
    meaning: str
    kind: type = float
    between: tuple[float, float] = (0, math.inf)  # open at both ends, unless `may_be_zero`
    may_be_zero: bool = False
    useful: tuple[float, float] = (0, 1)  # the part of the range that a slider should offer
    choices: tuple[str, ...] = ()
    optional: bool = False  # whether None is a value


def _declare(default: object, label: str, meaning: str, **limits: Any) -> Any:
    kind = float if default is None else type(default)
    declared = Declaration(label, meaning, kind, optional=default is None, **limits)
    return field(default=default, metadata={"declared": declared})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How PS-IPM runs: an immutable, hashable value. Use `dataclasses.replace` to change it.

    The defaults are the paper's where it gives them, except `tol`. `safeguards` is a second way
    to choose the method. If `dataclasses.replace` changes only one of the two, the other follows.

    Args:
        method: `"automatic"` chooses and lowers ρ and δ, and solves the full Newton system.
            `"manual"` uses ρ, δ and Cₜ as set, on scaled data. `"published"` is the paper's
            method without changes; it fails on many problems.
        rho: The primal regularization ρ > 0. The automatic method replaces the default by a much
            smaller value, and uses any other value as its starting value.
        delta: The dual regularization δ > 0. The automatic method treats it as it treats `rho`.
        c_t: The sparsification constant Cₜ ≥ 0. An arc leaves the Newton matrix when its weight
            is below about Cₜ·μ. With 0, all arcs stay. From 30,000 arcs, the automatic method
            with `linear_solver="auto"` also keeps them all while Cₜ has its default.
        tol: The largest relative error that the certificate accepts, in (0, 1).
        max_iterations: The largest number of Newton steps, over all proximal steps.
        time_limit: Seconds, or None for no limit. The run stops with the status `time_limit`
            after the first iteration that ends later than this.
        safeguards: False chooses the published method. It reads True for the other two.
        linear_solver: `"cholesky"`; conjugate gradients with incomplete Cholesky (`"pcg-ichol"`)
            or approximate Cholesky (`"pcg-approx"`); or `"auto"`, which chooses by predicted fill.
        step_rule: `"mehrotra"` for the predictor-corrector, or `"path-following"` for the
            paper's Algorithm 2.
        drop_tol: Incomplete Cholesky drops entries below this share of their column, in [0, 1).
        tau_1: τ₁ > 0. A larger value solves each proximal subproblem more exactly.
        sigma_r: σᵣ in (0, 1). Each proximal step multiplies the subproblem's tolerance by σᵣ.
        sigma: σ in (0, `sigma_bar`). Algorithm 2 aims each step at σ·μ.
        sigma_bar: σ̄ in (`sigma`, 1). In Algorithm 2, a step of length α must reduce xᵀs by the
            share (1 − σ̄)·α.
        gamma_low: In (0, 1). Algorithm 2 keeps every product xᵢsᵢ above this multiple of μ.
        gamma_high: Above 1. Algorithm 2 keeps every product xᵢsᵢ below this multiple of μ.
        c_inexact: In (0, 1). Algorithm 2 keeps the Newton system's error ‖ζ‖ below this multiple
            of xᵀs.

    Raises:
        InputError: if a value has the wrong type or is out of range.

    Example:
        >>> settings = Settings(method="manual", rho=1e-2, time_limit=60)
        >>> settings.delta, settings.safeguards
        (1e-06, True)
        >>> replace(settings, safeguards=False).method
        'published'
    """

    method: str = _declare(
        "automatic",
        "Method",
        "automatic adjusts ρ and δ and solves the full Newton system; manual uses ρ, δ and Cₜ "
        "as set, on scaled data; published is the paper's method without changes.",
        choices=("automatic", "manual", "published"),
    )
    rho: float = _declare(
        1e-4,
        "ρ",
        "Primal regularization: how strongly the flow is kept near the last proximal point.",
        useful=(1e-10, 10),
    )
    delta: float = _declare(
        1e-6,
        "δ",
        "Dual regularization: how strongly the potentials are kept near the last proximal point.",
        useful=(1e-10, 10),
    )
    c_t: float = _declare(
        0.4,
        "Cₜ",
        "Sparsification: an arc leaves the Newton matrix when its weight is below about Cₜ·μ.",
        may_be_zero=True,
        useful=(0.01, 1000),
    )
    tol: float = _declare(
        1e-9,
        "Tolerance",
        "The largest relative error that the certificate accepts.",
        between=(0, 1),
        useful=(1e-12, 1e-3),
    )
    max_iterations: int = _declare(
        200,
        "Iteration limit",
        "The largest number of Newton steps, over all proximal steps.",
        may_be_zero=True,
        useful=(1, 500),
    )
    time_limit: float | None = _declare(
        None,
        "Time limit",
        "The run stops after the first iteration that ends later than this many seconds.",
        may_be_zero=True,
        useful=(0, 1e6),
    )
    safeguards: bool = _declare(
        True,
        "Safeguards",
        "Another way to choose the method: on is automatic, and off is published.",
    )
    linear_solver: str = _declare(
        "auto",
        "Linear solver",
        "How the normal equations are solved; auto chooses by the predicted fill.",
        choices=("auto", "cholesky", "pcg-ichol", "pcg-approx"),
    )
    step_rule: str = _declare(
        "mehrotra",
        "Step rule",
        "Mehrotra's predictor-corrector, or the paper's Algorithm 2 with its neighbourhood.",
        choices=("mehrotra", "path-following"),
    )
    drop_tol: float = _declare(
        1e-3,
        "Drop tolerance",
        "Incomplete Cholesky drops entries below this share of their column.",
        between=(0, 1),
        may_be_zero=True,
        useful=(1e-6, 0.1),
    )
    tau_1: float = _declare(
        1e-4,
        "τ₁",
        "A larger τ₁ solves each proximal subproblem more exactly, in more inner iterations.",
        useful=(1e-6, 100),
    )
    sigma_r: float = _declare(
        0.7,
        "σᵣ",
        "Each proximal step multiplies the tolerance of its subproblem by σᵣ.",
        between=(0, 1),
        useful=(0.05, 0.95),
    )
    sigma: float = _declare(
        0.4,
        "σ",
        "Algorithm 2 aims each step at σ·μ.",
        between=(0, 1),
        useful=(0.05, 0.9),
    )
    sigma_bar: float = _declare(
        0.95,
        "σ̄",
        "A step of length α must reduce xᵀs by the share (1 − σ̄)·α. It must exceed σ.",
        between=(0, 1),
        useful=(0.1, 0.95),
    )
    gamma_low: float = _declare(
        0.01,
        "Lower γ",
        "Algorithm 2 keeps every product xᵢsᵢ above this multiple of μ.",
        between=(0, 1),
        useful=(1e-4, 0.9),
    )
    gamma_high: float = _declare(
        1000.0,
        "Upper γ",
        "Algorithm 2 keeps every product xᵢsᵢ below this multiple of μ.",
        between=(1, math.inf),
        useful=(2, 1e4),
    )
    c_inexact: float = _declare(
        0.1,
        "C_inexact",
        "Algorithm 2 lets the Newton system's error ‖ζ‖ be this multiple of xᵀs.",
        between=(0, 1),
        useful=(1e-4, 0.5),
    )
    # `dataclasses.replace` copies this, so the copy can tell which of `method` and `safeguards`
    # was changed.
    _copied_method: str = field(default="automatic", repr=False, compare=False)

    def __post_init__(self) -> None:
        for name in DECLARED:
            object.__setattr__(self, name, _checked(name, getattr(self, name)))
        method = self.method
        if method == self._copied_method and self.safeguards != _has_safeguards(method):
            method = "automatic" if self.safeguards else "published"
        vars(self).update(method=method, _copied_method=method, safeguards=_has_safeguards(method))
        if self.sigma >= self.sigma_bar:
            raise InputError(
                f"Algorithm 2 needs sigma (σ = {self.sigma:g}) to be below "
                f"sigma_bar (σ̄ = {self.sigma_bar:g})."
            )

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from before `method` existed has only `safeguards` to say which method it is."""
        vars(self).update(state)
        self.__post_init__()


DECLARED: dict[str, Declaration] = {
    f.name: f.metadata["declared"] for f in fields(Settings) if f.metadata
}
INDEPENDENT = tuple(name for name in DECLARED if name != "safeguards")  # `method` implies that one


def values_of(settings: Settings) -> dict[str, Any]:
    """The value of each declared setting, by name."""
    return {name: getattr(settings, name) for name in DECLARED}


def changed_values(settings: Settings, base: Settings | None = None) -> dict[str, Any]:
    """The fewest values that turn `base`, or else the defaults, into `settings`."""
    old, new = values_of(base or Settings()), values_of(settings)
    return {name: new[name] for name in INDEPENDENT if new[name] != old[name]}


def with_stated(settings: Settings, stated: Mapping[str, Any]) -> Settings:
    """`settings` with the values that a command or a file states, which must not conflict."""
    if unknown := sorted(stated.keys() - DECLARED.keys()):
        raise InputError(f"There is no setting {unknown[0][:40]!r}.")
    result = replace(settings, **stated)
    method, safeguards = stated.get("method"), stated.get("safeguards")
    if in_conflict(method, safeguards):
        raise InputError(
            f"The setting method = {method} conflicts with safeguards = {str(safeguards).lower()}. "
            "Remove safeguards, because the method is enough."
        )
    return result


def parse_value(name: str, text: str) -> Any:
    """The value of a setting from its text in a command or a CSV file. The range is not checked.

    Raises:
        ValueError: if the text is not of the setting's type.
    """
    declared, text = DECLARED[name], text.strip().lower()
    if declared.optional and text == "none":
        return None
    if declared.kind is bool:
        return ["false", "true"].index(text) == 1
    return declared.kind(text)


def in_conflict(method: str | None, safeguards: bool | None) -> bool:
    """Whether both are stated, and disagree. None stands for a value that is not stated."""
    return method is not None and safeguards is not None and safeguards != _has_safeguards(method)


def _has_safeguards(method: str) -> bool:
    return method != "published"


def _checked(name: str, value: object) -> object:
    """Return `value` as the plain type of the setting."""
    declared, kind = DECLARED[name], DECLARED[name].kind
    if declared.optional and (value is None or (isinstance(value, float) and value == math.inf)):
        return None
    if kind is str:
        if not isinstance(value, str) or value not in declared.choices:
            raise InputError(f"{name} must be one of {', '.join(declared.choices)}; got {value!r}.")
        return value
    if kind is bool:
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"{name} must be True or False; got {value!r}.")
        return bool(value)
    if isinstance(value, bool) or not isinstance(value, Integral if kind is int else Real):
        raise InputError(f"{name} must be a {'whole ' * (kind is int)}number; got {value!r}.")
    try:
        number = kind(value)
    except OverflowError:
        number = math.inf
    low, high = declared.between
    if not (low < number < high or (declared.may_be_zero and number == 0)):
        start = f"at least {low:g}" if declared.may_be_zero else f"above {low:g}"
        end = "finite" if high == math.inf else f"below {high:g}"
        raise InputError(f"{name} must be {start} and {end}; got {number}.")
    return number

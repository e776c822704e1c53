"""Widgets for the solver's settings, derived from their declarations."""

import math
from typing import Any

import streamlit as st

from psipm_core import Settings
from psipm_core.linear.selection import cholesky_backend
from psipm_core.settings import DECLARED
from psipm_ui.controls.binding import Binding, bind
from psipm_ui.sliders.stops import SLIDERS, stops
from psipm_ui.text.setting_labels import format_setting
from psipm_ui.workspace.state import Workspace

_ALGORITHM_2 = ("sigma", "sigma_bar", "gamma_low", "gamma_high", "c_inexact")
_METHOD_CAPTIONS = {
    "automatic": "Adjusts ρ and δ itself, and corrects for the edges that Cₜ drops.",
    "manual": "Uses ρ, δ and Cₜ exactly as you set them.",
    "published": "The paper's method: ρ, δ and Cₜ as set, with no safeguards.",
}


def settings_controls(workspace: Workspace) -> None:
    """Every setting, for a page whose player has no sliders."""
    method_control(workspace)
    for name in SLIDERS:
        _control(workspace, name)
    advanced_controls(workspace)


def method_control(workspace: Workspace) -> None:
    declared, method = DECLARED["method"], workspace.scenario.settings.method
    with st.container(key="method", gap="xxsmall"):
        st.segmented_control(
            declared.label,
            declared.choices,
            default=method,
            format_func=str.title,
            required=True,
            width="stretch",
            help=declared.meaning,
            **bind("method", method, lambda new: workspace.change_settings(method=new)),
        )
        st.caption(_METHOD_CAPTIONS[method])


def advanced_controls(workspace: Workspace) -> None:
    settings = workspace.scenario.settings
    with st.expander("Advanced"):
        _control(workspace, "linear_solver")
        st.caption(
            f"Cholesky is by {cholesky_backend().name}. With Cₜ off it factorizes the full matrix."
        )
        if settings.linear_solver == "pcg-ichol" or settings.method == "published":
            _control(workspace, "drop_tol")
        _control(workspace, "step_rule")
        for name in _ALGORITHM_2 if settings.step_rule == "path-following" else ():
            _control(workspace, name)
        for name in ("tau_1", "sigma_r", "tol", "max_iterations"):
            _control(workspace, name)
        _time_limit_control(workspace)
        defaults = Settings(method=settings.method)
        st.button(
            "Reset settings",
            help="Go back to the defaults. The method stays as it is.",
            on_click=lambda: workspace.change(settings=defaults),
            disabled=settings == defaults,
        )


def _time_limit_control(workspace: Workspace) -> None:
    declared, limit = DECLARED["time_limit"], workspace.scenario.settings.time_limit
    low, high = (float(end) for end in declared.useful)
    st.number_input(
        f"{declared.label}, in seconds",
        low,
        high,
        value=None,
        step=1.0,
        format="%g",
        placeholder="No limit",
        help=declared.meaning,
        **bind("time_limit", limit, lambda new: workspace.change_settings(time_limit=new)),
    )


def slider_values(name: str) -> list[float]:
    """The values that a setting's slider offers."""
    declared, default = DECLARED[name], getattr(Settings, name)
    low, high = declared.useful
    if high / low < 100:
        values = [step / 20 for step in range(1, 20)]
    else:
        steps = (1,) if high / low > 1e5 else (1, 2, 4)
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        values = [float(f"{step}e{power}") for power in powers for step in steps]
    off = [0.0] if name == "c_t" else []
    return sorted({*off, default, *(value for value in values if low <= value <= high)})


def _control(workspace: Workspace, name: str) -> None:
    declared, value = DECLARED[name], getattr(workspace.scenario.settings, name)
    label = f"**{declared.label}** {SLIDERS[name]}" if name in SLIDERS else declared.label

    def store(new: Any) -> None:
        workspace.change_settings(**{name: new})

    def format_option(option: Any) -> str:
        return format_setting(name, option)

    bound: Binding = bind(name, value, store)
    if isinstance(value, str):
        st.selectbox(
            label,
            declared.choices,
            declared.choices.index(value),
            format_func=format_option,
            help=declared.meaning,
            **bound,
        )
    elif isinstance(value, int):
        low, high = (int(end) for end in declared.useful)
        st.number_input(
            label, min(low, value), max(high, value), value, help=declared.meaning, **bound
        )
    else:
        # The widget cannot tell apart two options with the same label, so keep one of them.
        offered = stops(name, Settings()) if name in SLIDERS else slider_values(name)
        options = sorted({format_option(option): option for option in (*offered, value)}.values())
        st.select_slider(
            label, options, value, format_func=format_option, help=declared.meaning, **bound
        )

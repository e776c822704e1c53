"""The Sweep tab's widgets: which settings to vary, and which view of the runs to show."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from psipm_core.formatting import format_number
from psipm_core.tuning.reports.labels import METRICS, axis_label
from psipm_core.tuning.strategies import STRATEGY
from psipm_ui.controls.binding import bind
from psipm_ui.controls.settings import slider_values
from psipm_ui.tune.options import DEFAULT_RANGES, VARIABLE, ProblemOptions, SweepOptions
from psipm_ui.tune.problems import bound
from psipm_ui.workspace.limits import current_limits

VIEWS = {"heat-map": "Grid", "trade-off": "Cₜ trade-off", "growth": "Growth"}


def strategies_button(options: SweepOptions, problems: ProblemOptions) -> None:
    def start() -> None:
        options.across, options.down, options.view = STRATEGY, "", "growth"
        options.start_requested = True
        if problems.source != "files":
            problems.source = "family"

    st.button(
        "Compare the strategies by size",
        help="Run the paper's three strategies and the automatic method on a family of problems, "
        "and fit how their time grows.",
        on_click=start,
    )


def axis_controls(options: SweepOptions) -> None:
    if options.down not in options.down_choices:
        options.down = ""
    places = st.container(key="axes").columns([3, 5, 3, 5, 2], gap="small")
    places[0].selectbox(
        "Across",
        VARIABLE,
        format_func=_label,
        help="The setting to vary.",
        **bound(options, "across"),
    )
    places[2].selectbox(
        "Down",
        ["", *options.down_choices],
        format_func=_label,
        help="A second setting to vary, if any.",
        **bound(options, "down"),
    )
    for place, name in ((places[1], options.across), (places[3], options.down)):
        if name in DEFAULT_RANGES:
            place.select_slider(
                f"Range of {_label(name)}",
                sorted({*DEFAULT_RANGES[name], *(value for value in slider_values(name) if value)}),
                value=options.ranges[name],
                format_func=format_number,
                help="The smallest and largest values. The others are spaced on a log scale."
                + " The value 0 is always run too." * (name == "c_t"),
                key=f"range {name}",
                on_change=partial(_set_range, options, name),
            )
    if options.axes.keys() & DEFAULT_RANGES.keys():
        places[4].selectbox(
            "Points",
            range(2, current_limits().sweep_points + 1),
            help="How many values in each range.",
            **bound(options, "points"),
        )


def view_controls(options: SweepOptions, problems: ProblemOptions, sizes: Sequence[int]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.segmented_control(
            "View",
            list(VIEWS),
            required=True,
            format_func=VIEWS.__getitem__,
            help="The trade-off needs Cₜ to be varied, and growth needs problems of several sizes.",
            **bind("tune view", options.view, partial(_set_view, options, problems)),
        )
        if options.view == "heat-map":
            st.selectbox(
                "Show",
                METRICS,
                format_func=lambda name: METRICS[name].label,
                help="The cost error is relative to the certified optimum.",
                width=170,
                **bound(options, "metric"),
            )
        if len(sizes) > 1 and options.view != "growth":
            st.selectbox(
                "At size",
                sizes,
                format_func="{:,}".format,
                help="The size of the problems that are shown.",
                width=110,
                **bind("tune size", shown_size(options, sizes), partial(setattr, options, "size")),
            )
        if problems.source == "current" and options.view == "heat-map":
            st.space("stretch")
            st.segmented_control(
                "Choosing a cell",
                [False, True],
                required=True,
                format_func=["Opens it in Explore", "Pins it"].__getitem__,
                help="Pinned runs are in the Compare tab.",
                **bound(options, "pinning"),
            )


def shown_size(options: SweepOptions, sizes: Sequence[int]) -> int | None:
    return options.size if options.size in sizes else max(sizes, default=None)


def _set_view(options: SweepOptions, problems: ProblemOptions, view: str) -> None:
    """Also set up the sweep that the view needs."""
    options.view = view
    if view == "trade-off" and "c_t" not in options.axes and problems.source != "saved":
        options.across, options.down = "c_t", ""
    if view == "growth" and problems.source == "current":
        problems.source, options.down = "family", ""


def _label(name: str) -> str:
    return axis_label(name) if name else "nothing"


def _set_range(options: SweepOptions, name: str) -> None:
    ends = st.session_state[f"range {name}"]
    options.ranges[name] = (min(ends), max(ends))

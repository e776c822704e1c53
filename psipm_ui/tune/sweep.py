"""The Sweep tab."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from psipm_core import Settings, Status, Trial
from psipm_core.formatting import counted, short
from psipm_core.settings import DECLARED
from psipm_core.tuning.sweep_file import sweep_csv
from psipm_core.tuning.sweeping import SWEEPABLE
from psipm_core.tuning.trial import Bench
from psipm_ui.controls.binding import bind
from psipm_ui.controls.settings import stops
from psipm_ui.display.page import go_to
from psipm_ui.display.progress import progress_bar
from psipm_ui.tune.state import RANGES, Request, Sitting
from psipm_ui.tune.sweep_charts import FIGURES, heat_map, show_curves, show_heat_map, value_of
from psipm_ui.workspace.limits import allowance
from psipm_ui.workspace.outcome import begin
from psipm_ui.workspace.pins import pin
from psipm_ui.workspace.session import kept
from psipm_ui.workspace.state import Workspace

UNASKED = 20_000  # arcs; on a larger problem a sweep waits for its button
FIRST_WAIT = 2.5  # seconds that the page waits, so as to open with the sweep drawn


def show_sweep(workspace: Workspace, sitting: Sitting) -> None:
    request = kept("request", Request)
    _controls(request)
    cells = request.cells(workspace.scenario.settings)
    if cells != sitting.swept:
        opening = sitting.sweeping is None
        if sitting.problem.arcs <= UNASKED:
            sitting.sweep(cells)
        if sitting.sweeping and cells != sitting.swept:
            sitting.sweeping.cancel()
        elif sitting.sweeping:
            sitting.sweeping.done(FIRST_WAIT if opening else 0.2)
    running = bool(sitting.sweeping and not sitting.sweeping.done())
    st.fragment(_results, run_every=0.4 if running else None)(workspace, sitting, request, running)


def _controls(request: Request) -> None:
    def field(name: str) -> Any:
        return bind(f"sweep {name}", getattr(request, name), partial(setattr, request, name))

    if request.down == request.across:
        request.down = None
    places = st.container(key="axes").columns([3, 5, 3, 5, 2], gap="small")
    others = [name for name in SWEEPABLE if name != request.across]
    places[0].selectbox(
        "Across", SWEEPABLE, format_func=_label, help="The setting to vary.", **field("across")
    )
    places[2].selectbox(
        "Down",
        ["", *others],
        format_func=_label,
        help="A second setting to vary, if any.",
        **bind("sweep down", request.down or "", lambda n: setattr(request, "down", n or None)),
    )
    for place, name in ((places[1], request.across), (places[3], request.down)):
        if name:
            place.select_slider(
                f"Range of {_label(name)}",
                sorted({*RANGES[name], *(value for value in stops(name) if value)}),
                value=request.ranges[name],
                format_func=short,
                help="Its least and greatest values. Those between are spaced on a log scale.",
                key=f"range {name}",
                on_change=partial(_set_range, request, name),
            )
    places[4].selectbox(
        "Points",
        range(2, allowance().sweep_points + 1),
        help="How many values of each setting.",
        **field("points"),
    )
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.segmented_control(
            "Show",
            list(FIGURES),
            required=True,
            format_func=lambda name: FIGURES[name].label,
            help="The cost error is relative to the certified optimum.",
            **field("figure"),
        )
        st.segmented_control(
            "Choosing a cell",
            [False, True],
            required=True,
            format_func=["Opens it in Explore", "Pins it"].__getitem__,
            help="Pinned runs are in the Compare tab.",
            **field("pinning"),
        )


def _label(name: str) -> str:
    return DECLARED[name].label if name else "nothing"


def _set_range(request: Request, name: str) -> None:
    ends = st.session_state[f"range {name}"]
    request.ranges[name] = (min(ends), max(ends))


def _results(workspace: Workspace, sitting: Sitting, request: Request, running: bool) -> None:
    task, settings = sitting.sweeping, workspace.scenario.settings
    if running and task and task.done():
        st.rerun()
    cells = {cell: sitting.trials.get(cell) for cell in request.cells(settings)}
    status, pictures = st.container(height=56, border=False), st.container(key="pictures")
    left, right = pictures.columns([5, 4], gap="medium")
    with left:
        chosen = show_heat_map(heat_map(request, cells, settings))
        st.caption(_key(request, settings))
    if chosen is not None and request.pinning:
        pin(begin(replace(workspace.scenario, settings=list(cells)[chosen])))
    elif chosen is not None:
        workspace.change(settings=list(cells)[chosen])
        go_to("Explore")
    with status:
        if running and task:
            progress_bar(task, "sweeping", "Stop here. The finished cells stay.")
            return
        _status(sitting, request, cells)
    if any(cells.values()):
        with right:
            show_curves(request, cells)


def _status(sitting: Sitting, request: Request, cells: dict[Settings, Trial | None]) -> None:
    task, done = sitting.sweeping, [trial for trial in cells.values() if trial]
    if task:
        task.result()  # shows the error, if the work raised one
    with st.container(horizontal=True, vertical_alignment="center"):
        overran = " The shared server's time limit stopped it." if task and task.overran else ""
        st.markdown(_summary(request, done, len(cells)) + overran, width="stretch")
        if len(done) < len(cells) and st.button(
            "Continue" if done else "Run sweep", type="primary", help="Run the empty cells."
        ):
            sitting.sweep(list(cells))
            st.rerun()
        st.download_button(
            "Download CSV",
            lambda: sweep_csv(done, Bench(sitting.problem).fingerprint),
            "sweep.csv",
            help="A row for each finished run. `psipm sweep` can resume from it.",
            on_click="ignore",
            disabled=not done,
        )


def _summary(request: Request, done: list[Trial], cells: int) -> str:
    if not done:
        return f"{counted(cells, 'run')} to make."
    certified = sum(trial.status == Status.OPTIMAL for trial in done)
    text = f"**{len(done)} of {cells} runs made, and {certified} certified.**"
    values = [v for trial in done if (v := value_of(trial, request.figure)) is not None]
    if not values:
        return text
    label, say = FIGURES[request.figure]
    return f"{text} {label}: from {say(min(values))} to {say(max(values))}."


def _key(request: Request, settings: Settings) -> str:
    notes = ["Stronger colour is more. Hatched runs have no certified answer."]
    notes += ["An orange frame marks your settings."]
    if "c_t" in request.axes and settings.safeguards and request.figure == "iterations":
        notes += ["With the safeguards on, Cₜ tells in CG steps, edges kept and time instead."]
    if request.figure == "seconds":
        notes += ["Each run is timed once, so small differences are noise."]
    if "drop_tol" in request.axes:
        notes += [
            "The drop tolerance belongs to CG with incomplete Cholesky, so these runs use it."
        ]
    return " ".join(notes)

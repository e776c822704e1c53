"""Widgets that choose the problems to tune on: the current one, a family, files or a sweep file."""

from functools import partial

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from psipm_core import InputError, Scenario, read_sweep
from psipm_core.files.assembly.assemble import assemble
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import InputFile
from psipm_core.files.reading import read_files
from psipm_core.formatting import counted
from psipm_core.graphs.generators import COST_KINDS, FAMILIES
from psipm_core.tuning.instances import MASS_PRESETS, Problems
from psipm_ui.controls.binding import Binding, bind
from psipm_ui.text.wording import for_page
from psipm_ui.tune.options import ProblemOptions
from psipm_ui.tune.state import TuneState
from psipm_ui.workspace.limits import current_limits

SOURCES = {
    "current": "This problem",
    "family": "A family",
    "files": "Several files",
    "saved": "A saved sweep",
}
SIZES = (50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000)
MAX_SEEDS = 20
MAX_SWEEP_BYTES = 20 * 2**20  # about 70,000 runs


def bound(options: object, name: str) -> Binding:
    """Bind a widget to one field of the page's options."""
    return bind(f"tune {name}", getattr(options, name), partial(setattr, options, name))


def source_control(options: ProblemOptions, *, saved: bool) -> None:
    """Without `saved`, a saved sweep is not offered, and the current problem stands in for it."""
    sources = [name for name in SOURCES if saved or name != "saved"]
    shown = options.source if options.source in sources else "current"
    st.segmented_control(
        "Problems",
        sources,
        required=True,
        format_func=SOURCES.__getitem__,
        label_visibility="collapsed",
        **bind(f"tune source {saved}", shown, partial(setattr, options, "source")),
    )


def chosen_problems(options: ProblemOptions, state: TuneState) -> Problems | None:
    """Show the widgets of the chosen source. None if they give no problem yet."""
    if options.source == "family":
        _family_controls(options)
        if not options.sizes:
            st.info("Choose one or more sizes.")
        return options.problem_family() if options.sizes else None
    if options.source == "files":
        _files_control(options)
        return options.files or None
    return state.problem


def saved_sweep_control(options: ProblemOptions) -> bool:
    """Return whether a file has just been opened."""
    file = st.file_uploader(
        "A file written by `psipm sweep --out` or by this page. It may be unfinished.",
        help="Draw a larger file with `psipm sweep --read`.",
        key="saved sweep",
        max_upload_size=MAX_SWEEP_BYTES // 2**20,
        on_change=lambda: setattr(options, "saved", []),
    )
    if file and not options.saved:
        try:
            if file.size > MAX_SWEEP_BYTES:
                raise InputError("That file is over 20 MB. Draw it with psipm sweep --read.")
            file.seek(0)
            options.saved, options.saved_name = read_sweep(file), file.name
            return True
        except InputError as error:
            st.error(for_page(error))
    return False


def _family_controls(options: ProblemOptions) -> None:
    family, sizes, seeds, costs, mass = st.container(key="family").columns([4, 7, 2, 3, 4])
    family.selectbox(
        "Family",
        FAMILIES,
        format_func=lambda name: FAMILIES[name].title,
        help="The kind of graph.",
        **bound(options, "family"),
    )
    sizes.multiselect(
        "Sizes",
        [size for size in SIZES if size <= current_limits().generated_nodes],
        format_func="{:,}".format,
        help="The approximate numbers of nodes.",
        **bound(options, "sizes"),
    )
    seeds.selectbox(
        "Seeds",
        range(1, MAX_SEEDS + 1),
        help="How many problems of each size.",
        **bound(options, "seeds"),
    )
    costs.selectbox(
        "Costs",
        COST_KINDS,
        format_func=str.capitalize,
        help="The cost of each edge.",
        **bound(options, "costs"),
    )
    mass.selectbox(
        "Mass",
        MASS_PRESETS,
        format_func=lambda name: name.replace("-", " ").capitalize(),
        help="Where the sources and sinks are. Random tenth is the paper's choice.",
        **bound(options, "preset"),
    )


def _files_control(options: ProblemOptions) -> None:
    st.file_uploader(
        "Files that each hold a graph and its mass, such as DIMACS files or saved scenarios.",
        accept_multiple_files=True,
        key="problem files",
        on_change=lambda: _read_problems(options, st.session_state["problem files"]),
    )
    if options.remarks:
        st.warning("\n\n".join(options.remarks))
    if options.files:
        st.caption(f"{counted(len(options.files), 'problem')} read.")


def _read_problems(options: ProblemOptions, files: list[UploadedFile]) -> None:
    options.files, options.remarks, limits = {}, [], current_limits().files
    for file in files:
        try:
            found = read_files({"graph": InputFile(file.name, file.getvalue(), limits)}, Choices())
            scenario = found if isinstance(found, Scenario) else assemble(found, Choices())
            if side := scenario.missing_side:
                raise InputError(f"It has no {side}. Add mass in Explore, and save the scenario.")
            if file.name in options.files:
                raise InputError("Another file has the same name.")
            problem = scenario.problem()
            if problem.arcs + sum(p.arcs for p in options.files.values()) > 2 * limits.edges:
                raise InputError(f"All files together may have {limits.edges:,} edges.")
        except InputError as error:
            options.remarks.append(f"{for_page(file.name)} is left out. {for_page(error)}")
        else:
            options.files[file.name] = problem
            options.remarks += map(for_page, scenario.warnings)

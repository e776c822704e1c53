"""Every step is solved, and what it claims is checked against the run."""

import itertools
import json
import re
from dataclasses import asdict, replace

import networkx as nx
import pytest

from psipm_core import generate
from psipm_core.files.stored.link import from_query, to_query
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.mass import PRESETS
from psipm_ui.learn.expressions import fill_in
from psipm_ui.learn.facts import Run, facts_of, first_run, true_options
from psipm_ui.learn.figures.measured import MEASURED
from psipm_ui.learn.figures.registry import build_figure
from psipm_ui.learn.lesson import ROUTE, lesson_files, read_lesson
from psipm_ui.learn.manual_routing import ManualRouting
from psipm_ui.learn.markup import glossary, text_html
from psipm_ui.learn.position import Position

LESSONS = {name: read_lesson(path) for name, path in lesson_files().items()}
STARTS = {
    f"{name} {number}": Position(name, number)
    for name, lesson in LESSONS.items()
    for number in range(1, len(lesson.steps) + 1)
}
every_step = pytest.mark.parametrize("start", STARTS.values(), ids=STARTS)

# The right answer must stay the only right one if any of these facts is off by this factor.
MARGIN = 1.25
MEASUREMENTS = (
    *("by_hand", "iterations", "proximal_steps", "cg_steps", "least_centrality", "conductance"),
    *("arcs_kept", "edges_kept", "fill", "factor_nonzeros", "mean_factor_nonzeros"),
    *("least_eigenvalue", "greatest_eigenvalue"),
)


def on_seed(step, seed):
    """The step on another random graph of the same kind."""
    other = generate(**asdict(step.start.origin) | {"seed": seed})
    if step.mass:
        other = replace(other, mass=PRESETS[step.mass](other.graph), normalize=False)
    return replace(step, start=replace(other, settings=step.start.settings))


def check_margin(step):
    scenario = step.scenario(step.experiment)
    route = step.experiment.get(ROUTE)
    facts = facts_of(step, Run.of(scenario), route and ManualRouting.along(scenario, route))
    for name, factor in itertools.product(MEASUREMENTS, (1, MARGIN, 1 / MARGIN)):

        def shifted(parts, name=name, factor=factor):
            return facts(parts) * factor if parts[0] == name else facts(parts)

        assert true_options(step, shifted) == [step.options[step.answer - 1]], (
            f"{name} × {factor}: {fill_in(step.told, facts)}"
        )


@every_step
def test_the_answer_wins_by_a_margin(start, cholesky):
    first_run.cache_clear()
    check_margin(start.step)


@pytest.mark.parametrize("seed", [2, 3, 4])
@pytest.mark.parametrize(
    "name", [name for name, at in STARTS.items() if isinstance(at.step.start.origin, GraphSpec)]
)
def test_the_answer_wins_by_a_margin_on_other_seeds(name, seed):
    check_margin(on_seed(STARTS[name].step, seed))


def test_a_narrow_win_fails_the_check():
    step = STARTS["theory-and-practice 1"].step
    longer = replace(step.options[1], when="iterations > before.iterations")
    narrow = replace(step, options=(longer,), answer=1, experiment={"gamma_low": 0.5})
    with pytest.raises(AssertionError, match=r"iterations × 0\.8"):
        check_margin(narrow)


@every_step
def test_every_position_gives_words_a_figure_and_a_clear_status(start):
    step = start.step
    assert "unknown" not in fill_in(step.text + step.question, facts_of(step, first_run(step)))
    for position in [start.experiment] if start.routing else start.every_setting():
        run = Run.of(position.scenario)
        facts = facts_of(step, run, position.routing)
        happened = true_options(step, facts)
        assert len(happened) <= 1
        assert "unknown" not in fill_in(step.told + "".join(o.because for o in happened), facts)
        assert run.result.status != "inaccurate"
        if (settings := position.scenario.settings).method != "automatic":
            used = {(row.rho, row.delta) for row in run.result.history}
            assert used == {(settings.rho, settings.delta)}
        if figure := build_figure(step.figure, run):
            frames = 1 if step.figure in MEASURED else len(run.result.history)
            assert len(figure["frames"]) == frames
            json.dumps(figure, allow_nan=False)


def test_the_greedy_plan_takes_the_cheapest_roads():
    start = STARTS["moving-mass 1"]
    graph = start.scenario.graph
    roads = nx.Graph()
    roads.add_weighted_edges_from(zip(graph.tails, graph.heads, graph.costs, strict=True))
    trips = [map(graph.find, ends) for ends in ("BC", "AD")]
    greedy = sum(nx.dijkstra_path_length(roads, *trip) for trip in trips)
    assert start.experiment.routing.cost == greedy == 10


def test_loads_that_cross_on_an_edge_are_both_drawn():
    routing = STARTS["moving-mass 1"].experiment.routing
    larger, opposite = routing.flows
    assert (larger * opposite).tolist() == [0, 0, -1, 0, 0, 0, 0]
    assert (abs(larger) + abs(opposite)) @ routing.scenario.graph.costs == routing.cost


def test_the_text_and_the_figure_give_the_factor_the_same_size():
    step = STARTS["electrical-network 2"].step
    run = first_run(step)
    size = re.search(r"[\d,]+ entries", build_figure(step.figure, run)["frames"][-1]["caption"])[0]
    assert size in fill_in(step.text, facts_of(step, run))


def test_no_flow_splits_before_ties_are_explained():
    earlier = list(STARTS.values())[: list(STARTS).index("central-path 2")]
    drawn = [start for start in earlier if start.scenario.graph.nodes < 10]
    assert len(drawn) == 5
    for position in (each for start in drawn for each in start.every_setting()):
        flow = Run.of(position.scenario).result.flow
        assert flow == pytest.approx(flow.round(), abs=1e-4), position


def test_lessons_on_the_settings_never_start_in_the_automatic_method():
    for lesson in list(LESSONS.values())[3:]:
        assert all(step.start.settings.method != "automatic" for step in lesson.steps)


def test_every_lesson_has_its_frame_and_every_wrong_option_its_reason():
    for lesson in LESSONS.values():
        assert lesson.assumes
        assert lesson.learned
    for step in (start.step for start in STARTS.values()):
        for number, option in enumerate(step.options, 1):
            assert option.because
            assert option.why_not or number == step.answer


@pytest.mark.parametrize("term", [t for t in glossary() if t.words], ids=lambda term: term.name)
def test_a_term_is_defined_in_bold_in_the_step_that_first_uses_it(term):
    for start in STARTS.values():
        step = start.step
        options = (f"{o.text} {o.because} {o.why_not}" for o in step.options)
        words = " ".join((step.text, step.formula, step.question, step.told, *options))
        for latex, letter in (("mu", "μ"), ("rho", "ρ"), ("delta", "δ"), ("sigma", "σ")):
            words = words.replace(f"\\{latex}", f" {letter} ")
        words = re.sub(r"\{\{.+?\}\}", "", " ".join(words.split()))
        if re.search(term.pattern, words, re.I):
            bold = " | ".join(re.findall(r"\*\*(.+?)\*\*", words))
            assert re.search(term.pattern, bold, re.I), start
            return
    pytest.fail("The course never uses this term.")


@every_step
def test_every_formula_is_understood(start):
    shown = text_html(f"{start.step.text}\n\n$${start.step.formula or 1}$$")
    assert "\\" not in shown
    assert "<code>" not in shown


@every_step
def test_a_step_opened_in_explore_has_a_link(start):
    for scenario in (position.scenario for position in start.every_setting()):
        again = from_query(to_query(scenario))
        assert (again.settings, again.mass) == (scenario.settings, scenario.mass)
        assert again.graph.costs.tolist() == scenario.graph.costs.tolist()

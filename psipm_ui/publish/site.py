"""Build a whole site, and write it."""

from collections.abc import Callable
from pathlib import Path

from psipm_core import InputError, Scenario
from psipm_ui.explore.demonstrations import DEMONSTRATIONS
from psipm_ui.learn.facts import Run
from psipm_ui.learn.position import Position
from psipm_ui.learn.view import Data, course_data
from psipm_ui.player.stored_runs import Budget, stored_runs, with_fewer_frames
from psipm_ui.publish.demonstrations import store_demonstration
from psipm_ui.publish.files import SiteFiles, published_files
from psipm_ui.publish.lessons import store_step
from psipm_ui.publish.pages import Pages
from psipm_ui.workspace.outcome import Outcome

MAX_BYTES = 40_000_000
EXAMPLE_BUDGET = Budget(edges=12_000, frame_bytes=12_000_000, seconds=120)
Progress = Callable[[str, int, int], None]  # a part's name, and how much of how much is done


def publish(folder: Path, example: Scenario, on_progress: Progress) -> tuple[int, str]:
    """Write the site. Return its size in bytes, and the note under its example."""
    published_files(folder)  # refuse a folder of other files before any work is done
    files, course = SiteFiles(), course_data()
    pages = Pages(files)
    # The lessons come first, because a fault in one of them should be reported early.
    pages.add_course({"course": course, "views": _store_lessons(course, files, on_progress)})
    for done, (name, demonstration) in enumerate(DEMONSTRATIONS.items(), 1):
        pages.add_demonstration(name, *store_demonstration(demonstration, files))
        on_progress("Demonstrations", done, len(DEMONSTRATIONS))

    on_progress("Example", 0, 1)
    run = Run.warmed_up(example)
    result = with_fewer_frames(example, run.result, EXAMPLE_BUDGET.frame_bytes, 200)
    stored = stored_runs(
        Outcome(example, result), EXAMPLE_BUDGET, lambda *counts: on_progress("Example", *counts)
    )
    pages.add_example(
        example.graph.name, stored.contents(files.store), stored.note, course["lessons"]
    )
    _require_small(files, "the example")
    files.write(folder)
    return files.size, stored.note


def _store_lessons(course: Data, files: SiteFiles, on_progress: Progress) -> Data:
    """Return the stored views of each step of each lesson."""
    views: Data = {lesson["name"]: [] for lesson in course["lessons"]}
    starts = [
        Position(lesson["name"], number)
        for lesson in course["lessons"]
        for number in range(1, len(lesson["steps"]) + 1)
    ]
    for done, start in enumerate(starts, 1):
        place = f"the lesson {start.name!r}, step {start.number}"
        try:
            views[start.name].append(store_step(start, files))
        except InputError as error:
            raise InputError(f"In {place}: {error}") from None
        _require_small(files, place)
        on_progress("Lessons", done, len(starts))
    return views


def _require_small(files: SiteFiles, last_part: str) -> None:
    if files.size > MAX_BYTES:
        raise InputError(
            f"With {last_part}, the site would be over {MAX_BYTES / 1e6:g} MB, so nothing "
            "was written. Use smaller graphs, or offer fewer values in your lessons' controls."
        )

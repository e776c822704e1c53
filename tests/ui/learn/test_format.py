import pytest

from psipm_core import InputError, Settings
from psipm_ui.learn import lesson
from psipm_ui.learn.expressions import evaluate
from psipm_ui.learn.manual_routing import ManualRouting
from psipm_ui.learn.view import course_data

FIRST = lesson.lesson_files()["moving-mass"]


def test_a_copied_file_is_a_new_lesson_at_the_end(tmp_path, monkeypatch):
    monkeypatch.setattr(lesson, "FOLDERS", list(lesson.FOLDERS))
    (tmp_path / "mine.toml").write_bytes(
        b"\xef\xbb\xbf" + FIRST.read_bytes().replace(b"\n", b"\r\n")
    )
    lesson.add_lessons(tmp_path)
    first, *_, last = course_data()["lessons"]
    assert last == first | {"name": "mine"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('title = "Moving mass on a graph"', "title = ", r"mine.toml: Invalid value \(at line 1"),
        ('graph = "fork"', 'graph = "spoon"', "step 2: The graph 'spoon' is neither"),
        ("commentary = false", 'commentary = "no"', "'commentary' must be true or false"),
        ("answer = 2", "anser = 2", "step 2: .*unexpected key 'anser'"),
        ("answer = 2", "answer = 7", "step 2: The answer must be"),
        ("answer = 2", 'answer = "2"', "step 2: 'answer' must be a whole number without quotes"),
        ("answer = 2", "answer = 2\nview = 1", "step 2: 'view' must be text in quotes; got 1"),
        ('"cost B C" = 4', '"cost B C" = 5', "a value that no control offers"),
        ('"cost B C" = [', '"cost A D" = [', "No edge joins A and D"),
        ("size = [100, 225, 400]", "rho = [1e-4, -1]", "step 3: rho must be above 0"),
    ],
)
def test_a_faulty_file_names_the_step_and_the_cause(tmp_path, old, new, message):
    path = tmp_path / "mine.toml"
    path.write_text(FIRST.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=message):
        lesson.read_lesson(path)


@pytest.mark.parametrize("text", ["print(1)", "2 ** 99", "[1]", "'a' * 9", "1 +"])
def test_an_expression_can_only_do_arithmetic(text):
    with pytest.raises(InputError, match="not an expression"):
        evaluate(text, lambda _: 1)


def test_routes_by_hand_are_costed_and_must_follow_edges():
    start = lesson.read_lesson(FIRST).steps[0].start
    best = ManualRouting.along(start, "A C B D")
    assert (best.cost, best.done) == (6, True)
    assert not ManualRouting.along(start, "A C").done
    with pytest.raises(InputError, match="You are at A with a load of 1"):
        ManualRouting.along(start, "A D")


def step_with(tmp_path, settings, controls, experiment):
    path = tmp_path / "mine.toml"
    path.write_text(
        f"""title = "Mine"
        [[step]]
        title = "One"
        text = "Text."
        graph = "v=1&sample=four-nodes"
        settings = {{ {settings} }}
        controls = {{ {controls} }}
        try = {{ {experiment} }}
        question = "Why?"
        options = [{{ text = "Yes", when = "optimal" }}]
        answer = 1
        told = "So."
        """
    )
    return lesson.read_lesson(path).steps[0]


@pytest.mark.parametrize(
    ("settings", "controls", "experiment", "start", "end"),
    [
        ("", "safeguards = [true, false]", "safeguards = false", {}, {"method": "published"}),
        (
            "safeguards = false",
            "safeguards = [true, false]",
            "safeguards = true",
            {"method": "published"},
            {},
        ),
        (
            'method = "manual"',
            'method = ["manual", "automatic"]',
            'method = "automatic"',
            {"method": "manual"},
            {},
        ),
        ("", "time_limit = [inf, 0.5]", "time_limit = 0.5", {}, {"time_limit": 0.5}),
        ("time_limit = 2", "time_limit = [inf, 2]", "time_limit = inf", {"time_limit": 2}, {}),
    ],
)
def test_a_step_can_set_the_method_and_the_time_limit(
    tmp_path, settings, controls, experiment, start, end
):
    step = step_with(tmp_path, settings, controls, experiment)
    assert step.start.settings == Settings(**start)
    assert step.scenario(step.experiment).settings == Settings(**end)


@pytest.mark.parametrize(
    ("settings", "controls"),
    [
        ('method = "manual", safeguards = false', ""),
        ("", 'method = ["automatic", "manual"], safeguards = [true, false]'),
    ],
)
def test_method_and_safeguards_may_not_conflict(tmp_path, settings, controls):
    with pytest.raises(InputError, match=r"step 1: .*conflict"):
        step_with(tmp_path, settings, controls, "")

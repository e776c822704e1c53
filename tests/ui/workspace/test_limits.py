"""The bounds that keep visitors out of each other's way."""

import threading

import pytest

from psipm_core import InputError, Settings, generate, load_sample
from psipm_ui.workspace import limits, queues, state, tasks
from psipm_ui.workspace.outcome import CANCELLED_BEFORE_START, start_outcome

FOUR = load_sample("four-nodes")


def never():
    return False


@pytest.fixture
def long_queue_full():
    assert queues.LONG_QUEUE.acquire(never)
    assert queues.LONG_QUEUE.acquire(never)
    yield
    queues.LONG_QUEUE.release()
    queues.LONG_QUEUE.release()


def test_large_solves_wait_their_turn_while_small_ones_go_on(long_queue_full):
    large = start_outcome(generate("grid", 6000))
    assert start_outcome(FOUR).wait(60).result.status == "optimal"
    assert large.task.caption == "Preparing"
    large.task.cancel()
    assert large.wait(60).prompt == CANCELLED_BEFORE_START


def test_a_slow_solve_gives_up_its_slot_in_the_quick_queue(long_queue_full, monkeypatch):
    monkeypatch.setattr(queues, "MAX_QUICK_SECONDS", -1)
    queue, stop, results = queues.SolveQueue(1), threading.Event(), []

    def work():
        results.append(
            queues.solve_queued(queue, stop.is_set, FOUR.problem(), Settings(), rows.append)
        )

    rows = []
    thread = threading.Thread(target=work)
    thread.start()
    while not queues.LONG_QUEUE._waiting:
        thread.join(0.01)
    assert queue.acquire(stop.is_set)
    stop.set()
    thread.join(60)
    assert (results[0].status, len(rows)) == ("cancelled", 1)


def test_work_stops_when_its_tab_has_gone(monkeypatch):
    monkeypatch.setattr(tasks, "_connection_test", lambda: never)
    monkeypatch.setattr(tasks, "DISCONNECT_TIMEOUT", 0.05)

    def work(task):
        while True:
            task.tuning_solve(FOUR.problem(), Settings())

    task = tasks.Task(work)
    assert (task.done(60), task.result(), task.timed_out) == (True, None, False)


def test_a_room_refuses_a_large_graph_and_keeps_the_work(monkeypatch):
    monkeypatch.setenv(limits.ROOM_VARIABLE, "1")
    workspace = state.Workspace(FOUR)
    with pytest.raises(InputError, match="at most 60,000"):
        workspace.open(generate("grid", 40_000))
    assert (workspace.scenario, len(workspace.past)) == (FOUR, 0)


def test_the_undo_history_of_a_large_graph_is_short(monkeypatch):
    monkeypatch.setattr(state, "MAX_UNDO_SIZE", 90)
    workspace = state.Workspace(FOUR)
    for cost in range(30):
        workspace.open(workspace.scenario.edited(("cost", 0, cost)))
    assert len(workspace.past) == 10


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ({"Host": "localhost:8501", "Origin": "http://localhost:8501"}, limits.LOCAL_LIMITS),
        ({"Host": "[::1]:8501"}, limits.LOCAL_LIMITS),
        ({"Host": "127.0.0.1:8501", "X-Forwarded-For": "192.0.2.7"}, limits.ROOM_LIMITS),
        ({"Host": "127.0.0.1:8501", "Origin": "https://class.example"}, limits.ROOM_LIMITS),
        ({"Host": "class.example"}, limits.ROOM_LIMITS),
    ],
)
def test_a_request_through_a_proxy_and_its_tasks_get_a_rooms_limits(headers, expected, monkeypatch):
    def request_headers():  # as in Streamlit, only the page's own thread sees the request
        return headers if threading.current_thread() is threading.main_thread() else {}

    monkeypatch.setattr("streamlit.get_option", lambda _: "127.0.0.1")
    monkeypatch.setattr(limits, "_request_headers", request_headers)
    assert limits.current_limits() is expected
    assert tasks.Task(lambda _: limits.current_limits()).result(60) is expected

import time

from psipm_core import Settings, load_sample
from psipm_ui.workspace import queues


def test_a_runs_time_leaves_out_its_wait_for_a_slot(monkeypatch):
    real_clock, acquire, skipped, seen = time.perf_counter, queues.LONG_QUEUE.acquire, [], []

    def acquire_after_a_day(stopped):
        skipped.append(86_400)
        return acquire(stopped)

    monkeypatch.setattr(time, "perf_counter", lambda: real_clock() + sum(skipped))
    monkeypatch.setattr(queues, "MAX_QUICK_SECONDS", 0)
    monkeypatch.setattr(queues.LONG_QUEUE, "acquire", acquire_after_a_day)
    problem = load_sample("four-nodes").problem()
    result = queues.solve_queued(queues.TUNING_QUEUE, bool, problem, Settings(), seen.append)
    times = [row.seconds for row in result.history]
    assert (len(skipped), times) == (1, [row.seconds for row in seen])
    assert 0 < times[0] <= times[1] <= times[-1] <= result.seconds < 86_400

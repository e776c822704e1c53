"""The `psipm` command, with solves that a test can hold. So no test needs a solve to be slow.

While the file named by `HOLD_VARIABLE` exists, it holds a JSON object of settings and `nodes`. A
solve that matches all of them waits after an iteration, until the file is gone or it is cancelled.
"""

import json
import os
import sys
import time
from dataclasses import asdict
from pathlib import Path

from psipm_ui import cli
from psipm_ui.workspace import queues, tasks

HOLD_VARIABLE = "PSIPM_TEST_HOLD"
COMMAND = (sys.executable, __file__, "app")


def is_held(problem, settings):
    try:
        wanted = json.loads(Path(os.environ[HOLD_VARIABLE]).read_text())
    except FileNotFoundError:
        return False
    values = {"nodes": problem.nodes, **asdict(settings)}
    return all(values[name] == value for name, value in wanted.items())


def solve_unless_held(queue, stopped, problem, settings, on_iteration=None, **options):
    def after_iteration(row):
        stop = on_iteration and on_iteration(row)
        while is_held(problem, settings) and not stopped():
            time.sleep(0.02)
        return stop

    return queues.solve_queued(queue, stopped, problem, settings, after_iteration, **options)


if __name__ == "__main__":
    tasks.solve_queued = solve_unless_held
    sys.exit(cli.main())

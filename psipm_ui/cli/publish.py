"""`psipm publish`: write the example and the lessons as a site that needs no server."""

import argparse
import sys
import time
from pathlib import Path
from typing import Any

from psipm_core import InputError
from psipm_core.formatting import duration
from psipm_ui.cli.options import initial_scenario
from psipm_ui.text.escaping import escape_terminal
from psipm_ui.text.wording import for_terminal


def add_publish_command(commands: Any, graph_help: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(
        "publish",
        help="write the example and the lessons as a static site",
        usage="psipm publish FOLDER [GRAPH] [--lessons FOLDER] [options]",
        description="Write a site that works on any web host, and from the disk.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "folder", metavar="FOLDER", help="a new or empty folder, or one that was published before"
    )
    parser.add_argument(
        "graph", metavar="GRAPH", nargs="?", help=f"the example: a saved scenario, or {graph_help}"
    )
    parser.add_argument("--lessons", metavar="FOLDER", help="also publish this folder's lessons")
    return parser


def run_publish(given: argparse.Namespace) -> int:
    from psipm_ui.publish.site import publish  # slow to import, and only this command needs it

    began, folder, example = time.monotonic(), Path(given.folder), initial_scenario(given)
    if side := example.missing_side:
        raise InputError(f"The example has no {side}. Give one with --{side}, or use a scenario.")
    example.problem()  # report a fault in the example before the lessons are solved
    for warning in example.warnings:
        print(f"psipm: warning: {for_terminal(warning)}", file=sys.stderr)
    size, note = publish(folder, example, _show_progress)
    print(
        escape_terminal(
            f"Wrote {folder}: {size / 1e6:.1f} MB, in {duration(time.monotonic() - began)}."
        )
    )
    print(f'The example says: "{note}"')
    print(escape_terminal(f"Open {folder / 'index.html'}, or copy the whole folder to a web host."))
    return 0


def _show_progress(part: str, done: int, total: int) -> None:
    """On a terminal, rewrite one line for each part. In a log, write a line for each count."""
    is_finished = 0 < done == total
    end = "\r" if sys.stderr.isatty() and not is_finished else "\n"
    print(f"{part}: {done} of {total}", end=end, file=sys.stderr, flush=True)

"""The `psipm` command: its argument parser and entry point, with a module for each subcommand."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from psipm_core import InputError, __version__
from psipm_core.files.formats.descriptions import format_titles
from psipm_ui.cli import options
from psipm_ui.cli.plan_files import add_plan_options
from psipm_ui.cli.publish import add_publish_command, run_publish
from psipm_ui.cli.samples import run_samples
from psipm_ui.cli.server import launch
from psipm_ui.cli.solve import run_solve
from psipm_ui.cli.sweep import add_sweep_command, run_sweep
from psipm_ui.learn.lesson import add_lessons
from psipm_ui.text.wording import for_terminal

_EXAMPLES = """examples:
  psipm solve roads.graphml --source 53040794 --sink 53035699
  psipm solve edges.csv --nodes towns.csv --source Oslo=2 --sink Bergen --sink Bodø --out flows.csv
  psipm solve network.min --json
  psipm solve first.png --onto second.png --out animation.html

exit status: 0 optimal, 1 not solved, 2 bad input"""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status. `arguments` defaults to the command line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # not every console can show μ or a node's name
            stream.reconfigure(errors="replace")
    parsed = _parser().parse_args(arguments)
    try:
        if parsed.command == "solve":
            return run_solve(parsed)
        if parsed.command == "sweep":
            return run_sweep(parsed)
        if parsed.command == "samples":
            return run_samples()
        if parsed.lessons:
            add_lessons(Path(parsed.lessons))
        if parsed.command == "publish":
            return run_publish(parsed)
        initial_scenario = options.initial_scenario(parsed)
        launch(
            initial_scenario,
            parsed.host,
            parsed.port,
            browser=not parsed.no_browser,
            room=parsed.room,
        )
    except InputError as error:
        print(f"psipm: {for_terminal(error)}", file=sys.stderr)
        return 2
    except (KeyboardInterrupt, MemoryError) as error:
        cause = "out of memory" if isinstance(error, MemoryError) else "interrupted"
        print(f"psipm: {cause}.", file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="psipm", description="Optimal transport on graphs.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    graph = f"an {format_titles('or')} file"

    app = commands.add_parser("app", help="open the app in a browser", allow_abbrev=False)
    app.add_argument("graph", metavar="GRAPH", nargs="?", help=f"{graph}, to show at the start")
    app.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)"
    )
    app.add_argument("--port", type=int, help="the port (default: the first free one from 8501)")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")
    app.add_argument(
        "--room",
        action="store_true",
        help="limit the graph size and solve time of each visitor; this is always on when --host "
        "lets other computers connect",
    )
    app.add_argument("--lessons", metavar="FOLDER", help="also offer the lessons in this folder")

    solve = commands.add_parser(
        "solve",
        help="solve a problem from a file",
        usage="psipm solve GRAPH [--source NODE[=AMOUNT]]... [--sink NODE[=AMOUNT]]... [options]",
        description="Find the cheapest way to move mass on a graph.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    solve.add_argument("graph", metavar="GRAPH", help=f"{graph}, or a saved scenario")
    solve.add_argument("--json", action="store_true", help="print the outcome as one JSON object")
    solve.add_argument(
        "--out",
        metavar="FILE",
        action="append",
        default=[],
        help="write a file, chosen by the end of its name: the flows (.csv), routes.csv, "
        "sites.csv, shipments.csv, potentials.csv, history.csv, the graph with its flows "
        "(.graphml, .geojson), the problem (.min), the scenario (.json) or the "
        "animation (.html); may be repeated",
    )
    add_plan_options(solve)
    others = add_sweep_command(commands, graph), add_publish_command(commands, graph)
    for command in (app, solve, *others):
        options.add_scenario_options(command)
    commands.add_parser("samples", help="copy the sample files to the folder sample_graphs")
    return parser

import json
import socket
import sys

import pytest

from psipm_core import Settings, read_graph
from psipm_ui.cli import main
from tests.core.files.helpers import FIXTURES

EDGES = str(FIXTURES / "edges.csv")
TRIP = ["solve", EDGES, "--source", "Zürich=2", "--sink", "007", "--sink", "New York"]


def test_json_is_alone_on_standard_output(capsys):
    assert main([*TRIP, "--rho", "0.01", "--c-t", "0", "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["status"], summary["nodes"], summary["arcs"]) == ("optimal", 5, 12)
    assert summary["cost"] == pytest.approx(2 * 3.75 + 3)
    assert "Costs from 'cost'." in summary["notes"]


def test_normalize_and_outputs(capsys, tmp_path):
    names = ["flows.csv", "history.csv", "page.html"]
    assert main([*TRIP, "--normalize", *(f"--out={tmp_path / name}" for name in names)]) == 0
    assert capsys.readouterr().out.startswith("optimal, W₁ = 5.25\n")
    assert sorted(path.name for path in tmp_path.iterdir()) == names


def test_an_unsolved_problem_exits_1_and_names_the_place(capsys, tmp_path):
    trip = ["--source", "New York", "--sink", "Bern", "--directed"]
    assert main(["solve", EDGES, *trip, "--out", str(tmp_path / "flows.csv")]) == 1
    said = capsys.readouterr()
    assert "must leave node New York" in said.out
    assert "was not written" in said.err


@pytest.mark.parametrize(
    ("stored", "flags", "method"),
    [
        ("automatic", ["--method=manual"], "manual"),
        ("automatic", ["--no-safeguards"], "published"),
        ("automatic", ["--method=manual", "--safeguards"], "manual"),
        ("manual", [], "manual"),
        ("manual", ["--no-safeguards"], "published"),
        ("published", ["--safeguards"], "automatic"),
        ("published", ["--method=manual"], "manual"),
    ],
)
def test_a_flag_overrides_the_method_in_a_scenario_file(stored, flags, method, tmp_path):
    first, second = tmp_path / "first.json", tmp_path / "second.json"
    main([*TRIP, f"--method={stored}", f"--out={first}"])
    main(["solve", str(first), *flags, f"--out={second}"])
    assert read_graph(second).settings == Settings(method=method)


def test_a_run_that_reaches_its_time_limit_exits_1_without_a_cost(capsys):
    assert main([*TRIP, "--time-limit", "0", "--json"]) == 1
    summary = json.loads(capsys.readouterr().out)
    assert (summary["status"], summary["cost"]) == ("time_limit", None)
    assert "time limit of 0 s" in summary["message"]


def test_progress_shows_on_a_terminal_only(capsys, monkeypatch):
    main(TRIP)
    assert "iteration 3" not in capsys.readouterr().err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    main(TRIP)
    assert "iteration 3" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.csv"], "absent.csv: cannot be read"),
        (["solve", str(FIXTURES)], "cannot be read"),
        (["solve", EDGES], "There is no source"),
        ([*TRIP, "--sink", "Bren"], "did you mean 'Bern'?"),
        ([*TRIP, "--sink", "Bern=x"], "must be a number"),
        ([*TRIP, "--sink", "Bern"], "sources total 2 but the sinks total 3"),
        ([*TRIP, "--rho", "0"], "--rho must be above 0"),
        ([*TRIP, "--time-limit=-1"], "--time-limit must be at least 0"),
        ([*TRIP, "--sigma-bar", "0.1"], "--sigma (σ = 0.4) to be below --sigma-bar"),
        ([*TRIP, "--method=manual", "--no-safeguards"], "--method manual conflicts with --no-safe"),
        (["app", "--safeguards", "--method=published"], "published conflicts with --safeguards"),
        ([*TRIP, "--encoding", "klingon"], "unknown encoding"),
        ([*TRIP, "--out", EDGES], "overwrite an input"),
        ([*TRIP, "--out", "flows.doc"], "must end in"),
        ([*TRIP, "--out", "map.geojson"], "longitude"),
        (["app", "absent.csv"], "cannot be read"),
        (["app", "--cost", "time"], "needs a GRAPH"),
    ],
)
def test_mistakes_exit_2_with_one_line(arguments, message, capsys):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err.splitlines()[-1]


def test_a_port_in_use(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["app", "--port", str(taken.getsockname()[1])]) == 2
    assert "Cannot listen" in capsys.readouterr().err


def test_partial_moves_the_smaller_side_and_lists_what_is_left(tmp_path, capsys):
    (roads := tmp_path / "roads.csv").write_text("from,to,cost\na,b,2\nb,c,3\n")
    command = ["solve", str(roads), "--source", "a=9", "--source", "c=9", "--sink", "b=4", "--json"]
    assert main(command) == 2
    assert "use --partial" in capsys.readouterr().err
    assert main([*command, "--partial"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["cost"], summary["nodes"], summary["arcs"]) == (pytest.approx(8), 3, 4)
    assert {row["site"]: round(row["amount"], 6) for row in summary["unused"]} == {"a": 5, "c": 9}
    assert main([*command, "--partial", "--out", str(tmp_path / "run.html")]) == 0
    assert main([*command, "--partial", "--normalize"]) == 2


def test_warnings_name_flags_and_stand_apart_from_the_notes(capsys, tmp_path):
    (path := tmp_path / "pipes.csv").write_text("from,to,km,capacity\na,b,7,1\n")
    assert main(["solve", str(path), "--source", "a=2", "--sink", "b=2", "--json"]) == 0
    said = capsys.readouterr()
    unused, exceeded = json.loads(said.out)["warnings"]
    assert unused.endswith("use --cost km.")
    assert exceeded.endswith("use --capacity capacity.")
    assert said.err.splitlines() == [f"warning: {unused}", f"warning: {exceeded}"]


def test_an_error_mentions_the_misreading_that_may_have_caused_it(capsys, tmp_path):
    (path := tmp_path / "m.csv").write_text("0,2,7\n2,0,3\n7,3,0\n")
    assert main(["solve", str(path), "--source", "1", "--sink", "3"]) == 2
    assert capsys.readouterr().err.endswith("use --format matrix.\n")


def test_bottlenecks_and_a_report_with_a_baseline_are_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roads.csv").write_text("from,to,cost,limit\na,b,2,3\na,b,7,9\n")
    command = ["solve", "roads.csv", "--capacity", "limit", "--source", "b=5", "--partial"]
    assert main([*command, "--sink", "a=4", "--out", "old.json", "--bottlenecks", "full.txt"]) == 0
    assert (tmp_path / "full.txt").read_text().splitlines() == [
        "source,target,saving_per_unit,for_at_least_units,capacity,edge",
        '"b","a",5.0,1.0,3.0,0',
    ]
    command += ["--sink", "a=5", "--baseline", "old.json"]
    assert main([*command, "--report", "plan.html"]) == 0
    assert "Changed the demand of a from 4 to 5." in (tmp_path / "plan.html").read_text("utf-8")
    assert main([*command, "--report", "plan.pdf"]) == 2
    assert main([*command, "--bottlenecks", "roads.csv"]) == 2

import csv
import subprocess
import sys
import time

import pytest

from psipm_ui.cli import main
from tests.core.files.helpers import FIXTURES, svg_text

FAMILY = "sweep --family erdos-renyi --size 300,600 --seeds 3 --method manual --vary c_t=0,4,40"
SMALL = "sweep --family grid --size 20,40 --seeds 2"
FILE = str(FIXTURES / "scenario-v1.json")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_killed_sweep_resumes_with_nothing_lost_or_repeated(tmp_path, capsys):
    out = tmp_path / "runs.csv"
    command = [*FAMILY.split(), "--out", str(out)]
    # The process waits for ever after its fifth run, so that it is killed part-way on any machine.
    script = (
        "import sys, time, psipm_ui.cli as cli\n"
        "cli.sweep.show_status_line = lambda text: text.startswith('5 ') and time.sleep(600)\n"
        "cli.main(sys.argv[1:])"
    )
    with subprocess.Popen([sys.executable, "-c", script, *command]) as process:
        while process.poll() is None and not (out.exists() and out.read_text().count("\n") == 6):
            time.sleep(0.05)
        process.kill()
    before = out.read_text()
    assert main(command) == 0
    assert "18 runs (5 already in the file), 18 optimal." in capsys.readouterr().err
    rows = list(csv.DictReader(out.read_text().splitlines()))
    assert len(rows) == len({(row["size"], row["seed"], row["c_t"]) for row in rows}) == 18
    assert out.read_text().startswith(before)


def test_the_strategies_are_one_command_and_their_file_gives_the_same_figure(tmp_path, capsys):
    assert main(f"{SMALL} --strategies --workers 2 --out runs.csv --figure a.csv".split()) == 0
    assert "strategy=sparsified-cg: seconds" in capsys.readouterr().err
    assert main(["sweep", "--read=runs.csv", "--figure=growth=b.csv", "--figure=b.svg"]) == 0
    made, read = (
        list(csv.reader((tmp_path / n).read_text().splitlines())) for n in ("a.csv", "b.csv")
    )
    assert [row[:8] for row in made] == [row[:8] for row in read]
    assert "Paper: sparsified CG (slope " in svg_text((tmp_path / "b.svg").read_bytes())


def test_files_stand_in_for_a_family(tmp_path, capsys):
    (tmp_path / "a.min").write_text("p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 9 2\n")
    assert main(["sweep", "a.min", FILE, "--vary=step_rule=mehrotra,path-following"]) == 0
    said = capsys.readouterr()
    rows = list(csv.DictReader(said.out.splitlines()))
    assert [row["file"] for row in rows] == ["a.min"] * 2 + ["scenario-v1.json"] * 2
    assert (float(rows[0]["cost"]), said.err.count(" 2/2 ")) == (pytest.approx(6), 2)


def test_a_recommendation_names_the_seeds_of_its_search(capsys):
    assert main(f"{SMALL} --recommend 0.2".split()) == 0
    assert "sizes 20, 40, seeds 1, 2." in capsys.readouterr().out.splitlines()[0]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("sweep", "Give one or more GRAPH files"),
        (f"sweep {FILE}", "Give --vary"),
        (f"sweep {FILE} --seeds 0 --vary rho=1", "no --family, so leave out --seeds"),
        (f"{SMALL} {FILE}", "leave out GRAPH"),
        (f"{SMALL} --cost unit", "leave out --cost"),
        (f"{SMALL} --size 1e3", "--size must be like"),
        (f"{SMALL} --seeds 0", "seeds must be from 1"),
        (f"{SMALL} --strategies --method manual", "leave out --method"),
        (f"{SMALL} --strategies --vary c_t=1,2", "A strategy sets c_t"),
        (f"{SMALL} --out a.csv --figure a.csv", "would overwrite"),
        (f"{SMALL} --out a.csv --figure trade-off=a.svg", "varies Cₜ"),
        (f"{SMALL} --out a.csv --figure no/a.svg", "does not exist"),
        (f"{SMALL} --recommend --vary rho=1", "leave out --vary"),
        ("sweep --read a.csv", "cannot be read"),
    ],
)
def test_mistakes_exit_2_before_any_run(tmp_path, capsys, command, message):
    assert main(command.split()) == 2
    assert (message in capsys.readouterr().err, list(tmp_path.iterdir())) == (True, [])

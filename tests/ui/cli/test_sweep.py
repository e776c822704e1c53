import csv
import io

import pytest
from distributed import LocalCluster

from psipm_ui.cli import main
from tests.core.files.helpers import FIXTURES

SWEEP = ["sweep", str(FIXTURES / "scenario-v1.json"), "--vary=rho=1e-6:1:4", "--vary=c-t=0,4"]


def figures(text):
    rows = csv.DictReader(io.StringIO(text))
    return sorted((row["rho"], row["c_t"], row["cost"], row["iterations"]) for row in rows)


@pytest.fixture
def alone(capsys):
    assert main(SWEEP) == 0
    return figures(capsys.readouterr().out)


def test_it_writes_and_resumes(alone, capsys, tmp_path):
    out = tmp_path / "sweep.csv"
    assert main([*SWEEP[:3], "--vary=c_t=4", f"--out={out}"]) == 0
    assert main([*SWEEP, f"--out={out}", "--workers=2"]) == 0
    assert "8 runs (4 already in the file), 8 optimal." in capsys.readouterr().err
    assert figures(out.read_text()) == alone


def test_the_method_and_the_time_limit_can_be_varied(capsys):
    assert main([*SWEEP[:2], "--vary=method=automatic,Manual", "--vary=time-limit=none,0"]) == 0
    rows = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert [(row["method"], row["time_limit"], row["status"]) for row in rows] == [
        ("automatic", "", "optimal"),
        ("automatic", "0.0", "time_limit"),
        ("manual", "", "optimal"),
        ("manual", "0.0", "time_limit"),
    ]


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_it_runs_on_a_dask_cluster(alone, capsys):
    with LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        assert main([*SWEEP, "--scheduler", cluster.scheduler_address]) == 0
        assert cluster.scheduler.n_tasks >= 8
    assert figures(capsys.readouterr().out) == alone


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--vary=speed=1,2", "the setting must be one of"),
        ("--vary=delta=1:2", "must be like rho=1e-8:1:5"),
        ("--vary=delta=0:1:3", "needs 0 < low"),
        ("--vary=delta=-1", "delta must be above 0"),
        ("--vary=rho=1", "same setting twice"),
        ("--vary=method=fast", "method must be one of automatic"),
        ("--vary=method=manual --no-safeguards", "--vary method=manual conflicts with --no-safe"),
        ("--vary=safeguards=true,false --method=manual", "with --vary safeguards=false"),
        ("--workers=0", "--workers must be from 1"),
        ("--scheduler=nonsense://", "Cannot reach a Dask scheduler"),
    ],
)
def test_mistakes_exit_2(capsys, flag, message):
    assert main([*SWEEP, *flag.split()]) == 2
    assert message in capsys.readouterr().err

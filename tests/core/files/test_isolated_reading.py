import sys

import pytest

from psipm_core import InputError
from psipm_core.files.input.choices import Choices
from psipm_core.files.input.input_file import APP_LIMITS
from psipm_core.files.input.isolation import run_isolated
from psipm_core.files.isolated_reading import read_isolated
from tests.core.files.helpers import edges, read

TEXT = "from,to,km\na,b,2\n"
MASS = "node,supply\na,1\nb,-1\n"
UPLOADS = {"graph": ("g.csv", TEXT.encode()), "mass": ("mass.csv", MASS.encode())}


def test_another_process_reads_what_this_one_does():
    found, direct = read_isolated(UPLOADS, Choices(), APP_LIMITS).scenario, read(TEXT, mass=MASS)
    assert (edges(found), hash(found.mass)) == (edges(direct), hash(direct.mass))
    assert found.warnings[0].remedies == direct.warnings[0].remedies


def test_the_columns_are_offered_even_after_an_error():
    reading = read_isolated(UPLOADS, Choices(cost="time"), APP_LIMITS)
    assert (reading.scenario, reading.columns.edge) == (None, ("from", "to", "km"))
    assert "no column 'time'" in reading.error


@pytest.mark.parametrize(
    ("code", "seconds", "message"),
    [
        ("import os; os.abort()", 60, "the reader crashed"),
        ("while True: pass", 0.5, "was stopped"),
        pytest.param(
            "bytearray(2**30)",
            60,
            "more than 256 MB",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="only Linux has this limit"),
        ),
    ],
)
def test_a_reader_that_fails_costs_only_its_file(code, seconds, message, tmp_path):
    (script := tmp_path / "reader.py").write_text(code)
    with pytest.raises(InputError, match=f"^g.csv: .*{message}"):
        run_isolated(script, b"", "g.csv", seconds=seconds, memory=2**28)

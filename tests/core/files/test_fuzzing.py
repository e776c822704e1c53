from psipm_core import Scenario
from tests.core.files.fuzzing import read_damaged_file


def test_a_damaged_file_gives_a_scenario_or_an_input_error():
    outcomes = {type(read_damaged_file(seed)) for seed in range(600)}
    assert outcomes == {Scenario, type(None)}

from dataclasses import replace

import numpy as np

from psipm_core import Settings, load_sample
from psipm_ui.controls.upload_dialog import possible_mass_columns, settings_for_file


def test_a_file_does_not_inherit_the_sliders_of_another_method():
    demonstration = Settings(method="manual", rho=0.01, delta=0.2, c_t=10, time_limit=5)
    assert settings_for_file(demonstration) == Settings(time_limit=5)
    assert settings_for_file(Settings(c_t=10)) == Settings(c_t=10)


def test_positions_are_not_suggested_as_mass():
    town = load_sample("river-town").graph
    assert set(town.columns) == {"lon", "lat"}
    town = replace(town, columns={**town.columns, "people": np.ones(town.nodes)})
    assert possible_mass_columns(town) == ["people"]

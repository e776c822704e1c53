import pickle

import pytest

from psipm_core import InputError, load_sample
from psipm_core.messages import Interface, Message, Remedy, worded


@pytest.mark.parametrize(
    ("option", "value", "python", "command", "app"),
    [
        ("cost", "km/h a", "cost='km/h a'", "--cost 'km/h a'", "“Cost” to “km/h a”"),
        ("directed", False, "directed=False", "--undirected", "“Direction” to “both ways”"),
        ("header", False, "header=False", "--no-header", "“First row” to “data”"),
        ("ends", ("a", "b"), "ends=('a', 'b')", "--ends a b", "“From” and “To”"),
        ("node_id", None, "node_id=…", "--node-id", "“Node ids”"),
    ],
)
def test_a_remedy_is_worded_for_each_place(option, value, python, command, app):
    error = pickle.loads(pickle.dumps(InputError(Message("No.", Remedy("go", option, value)))))
    assert str(error) == f"No. To go, pass {python}."
    assert worded(error, Interface.COMMAND) == f"No. To go, use {command}."
    assert worded(error, Interface.APP) == f"No. To go, set {app}."


def test_unequal_totals_name_the_option_that_helps():
    with pytest.raises(InputError, match="normalize=True") as caught:
        load_sample("four-nodes").with_mass({"A": 2}, {"B": 1}).problem()
    assert "use --normalize" in worded(caught.value, Interface.COMMAND)
    assert "turn on “Scale each side to 1”" in worded(caught.value, Interface.APP)

import copy
import itertools
import json
import pickle
from dataclasses import asdict, replace

import numpy as np
import pytest

from psipm_core import InputError, Settings
from psipm_core.settings import changed_values, values_of, with_stated


@pytest.mark.parametrize(
    "bad",
    [
        {"rho": 0},
        {"rho": np.inf},
        {"rho": "1e-4"},
        {"rho": 10**400},
        {"delta": np.nan},
        {"c_t": -1},
        {"tol": 1},
        {"max_iterations": 2.5},
        {"max_iterations": True},
        {"safeguards": "no"},
        {"method": "auto"},
        {"method": None},
        {"time_limit": -1},
        {"time_limit": np.nan},
        {"time_limit": "5"},
        {"linear_solver": "lu"},
        {"step_rule": None},
        {"sigma_r": 1},
        {"tau_1": 0},
        {"gamma_low": 1},
        {"gamma_high": 1},
        {"c_inexact": 1},
        {"sigma": 0.6, "sigma_bar": 0.5},
    ],
)
def test_values_outside_the_papers_conditions_are_refused(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        Settings(**bad)


def test_numpy_values_become_plain_ones():
    settings = Settings(rho=np.float32(0.5), max_iterations=np.int64(3), c_t=0)
    assert [type(v) for v in (settings.rho, settings.max_iterations, settings.c_t)] == [
        float,
        int,
        float,
    ]


METHODS = ("automatic", "manual", "published")
CHANGES = [("method", method) for method in METHODS] + [("safeguards", True), ("safeguards", False)]
COPIES = {
    "pickle": lambda s: pickle.loads(pickle.dumps(s)),
    "copy": copy.copy,
    "deepcopy": copy.deepcopy,
    "replace": replace,
    "repr": lambda s: eval(repr(s)),
    "asdict": lambda s: Settings(**asdict(s)),
    "json": lambda s: Settings(**json.loads(json.dumps(asdict(s), allow_nan=False))),
    "values": lambda s: with_stated(Settings(), values_of(s)),
    "changed values": lambda s: Settings(**changed_values(s)),
}


def method_after(method, name, value):
    if name == "method":
        return value
    return "published" if not value else "automatic" if method == "published" else method


@pytest.mark.parametrize("copied", COPIES.values(), ids=COPIES)
def test_the_last_change_of_method_or_safeguards_wins_in_any_order(copied):
    for changes in itertools.product(CHANGES, repeat=3):
        settings, method = Settings(rho=0.5, time_limit=2), "automatic"
        for name, value in changes:
            settings = copied(replace(copied(settings), **{name: value}))
            method = method_after(method, name, value)
            direct = Settings(method=method, rho=0.5, time_limit=2)
            assert (settings.method, settings.safeguards) == (method, method != "published")
            assert (settings, hash(settings), repr(settings)) == (
                direct,
                hash(direct),
                repr(direct),
            )


@pytest.mark.parametrize("method", METHODS)
def test_a_change_to_a_dictionary_of_the_settings_wins_too(method):
    stored = json.loads(json.dumps(asdict(Settings(method=method))))
    for name, value in CHANGES:
        assert Settings(**stored | {name: value}).method == method_after(method, name, value)
    assert Settings(**stored | {"rho": 1}) == Settings(method=method, rho=1)


def test_the_three_methods_are_three_different_settings():
    assert len({Settings(method=method) for method in METHODS}) == 3
    assert Settings(safeguards=False) == Settings(method="published")
    assert Settings(safeguards=True) == Settings(method="automatic") == Settings()


def test_a_pickle_without_a_method_keeps_the_meaning_of_its_safeguards():
    old = Settings(safeguards=False)
    for name in ("method", "time_limit", "_copied_method"):
        del vars(old)[name]
    assert pickle.loads(pickle.dumps(old)) == Settings(method="published")


@pytest.mark.parametrize("base", METHODS)
@pytest.mark.parametrize("method", METHODS)
def test_stated_values_may_agree_but_not_conflict(base, method):
    start, agreeing = Settings(method=base), method != "published"
    assert with_stated(start, {"method": method, "safeguards": agreeing}).method == method
    with pytest.raises(InputError, match=f"method = {method} conflicts with safeguards"):
        with_stated(start, {"method": method, "safeguards": not agreeing})


def test_an_infinite_time_limit_is_no_limit():
    assert Settings(time_limit=np.inf) == Settings()
    assert Settings(time_limit=0).time_limit == 0

"""Saved work: it comes back whole, and a failure loses nothing else."""

import os
import time
from dataclasses import replace
from pathlib import Path

import pytest

from psipm_core import InputError, Site, load_sample, read_graph, solve
from psipm_ui.workspace.limits import INHERITED_LIMITS, LOCAL_LIMITS, ROOM_LIMITS
from psipm_ui.workspace.saving import autosave as module
from psipm_ui.workspace.saving.autosave import Autosave
from psipm_ui.workspace.saving.store import DAY, WorkStore, current_store

SITES = [Site("Mill", 0, "source", 9), Site("Shop", 3, "sink", 2)]
OWN = replace(load_sample("four-nodes"), origin=None).with_sites(SITES, partial=True)


def another_graph():
    return replace(OWN, graph=replace(OWN.graph))


def cost(scenario):
    return round(solve(scenario.problem()).cost, 6)


@pytest.fixture
def store(tmp_path):
    return WorkStore(tmp_path / "work")


@pytest.mark.parametrize("limit", [0, 100])
def test_the_last_change_comes_back_in_a_new_session(store, monkeypatch, limit):
    monkeypatch.setattr(module, "MAX_FOREGROUND_EDGES", limit)
    first = Autosave(store)
    keys = {first.save(replace(OWN.edited(("cost", 0, n / 10)), baseline=OWN)) for n in range(6)}
    assert len(keys) == 1
    again = Autosave(store).load(first.key)
    assert (cost(again), cost(again.baseline), again.sites) == (7, 8, OWN.sites)
    assert cost(read_graph(store.path(first.key))) == 7
    assert [entry.details for entry in store.recent(5)] == ["5 edges, 1 source, 1 sink"]


def test_neither_a_second_tab_nor_another_graph_overwrites_work(store):
    one, two = Autosave(store), Autosave(store)
    key = one.save(OWN)
    assert two.save(two.load(key).edited(("cost", 0, 0))) == key
    keys = key, one.save(OWN.edited(("cost", 0, 0.5))), one.save(another_graph())
    assert [cost(store.load(each)) for each in keys] == [6, 7, 8]


def test_a_failed_write_keeps_the_earlier_version_and_says_so(store, monkeypatch):
    autosave = Autosave(store)
    key = autosave.save(OWN)

    def disk_is_full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_is_full)
    assert autosave.save(OWN.edited(("cost", 0, 0))) == key
    assert "No space left" in autosave.error
    assert (cost(store.load(key)), len(list(store.folder.iterdir()))) == (8, 1)
    assert autosave.save(another_graph()) is None


@pytest.mark.parametrize(
    "damage", [lambda d: d[:-40], lambda d: b"", lambda d: b"[1]", bytes.upper]
)
def test_a_damaged_save_loses_only_itself(store, damage):
    good, bad = (Autosave(store).save(another_graph()) for _ in range(2))
    store.path(bad).write_bytes(damage(store.path(bad).read_bytes()))
    with pytest.raises(InputError, match="saved work is damaged"):
        store.load(bad)
    assert good in [entry.key for entry in store.recent(5)]
    assert cost(store.load(good)) == 8


def test_deleted_work_stays_deleted_until_the_next_change(store):
    autosave = Autosave(store)
    autosave.delete(key := autosave.save(OWN))
    assert (autosave.save(OWN), store.recent(5)) == (None, [])
    assert autosave.save(OWN.edited(("close", 0))) not in (None, key)
    with pytest.raises(InputError, match="no saved work"):
        store.load(key)
    with pytest.raises(InputError, match="key of the saved work is damaged"):
        store.load("../work/" + key)


def store_for(limits):
    token = INHERITED_LIMITS.set(limits)
    try:
        return current_store()
    finally:
        INHERITED_LIMITS.reset(token)


def test_tests_do_not_use_the_real_data_folder_and_a_room_has_its_own():
    local, room = store_for(LOCAL_LIMITS), store_for(ROOM_LIMITS)
    assert local.folder.parent == room.folder.parent == Path(os.environ["PSIPM_DATA"])
    assert local.folder != room.folder


def test_a_room_lists_nothing_and_bounds_age_and_size(tmp_path):
    room = replace(store_for(ROOM_LIMITS), folder=tmp_path)
    visitor, other = Autosave(room), Autosave(room)
    others_key = other.save(OWN)
    keys = [visitor.save(another_graph()) for _ in range(7)]
    assert {path.stem for path in tmp_path.iterdir()} == {others_key, *keys[-5:]}
    assert room.recent(5) == []
    os.utime(room.path(keys[-1]), (time.time() - 8 * DAY,) * 2)
    with pytest.raises(InputError, match="not changed for 7 days"):
        room.load(keys[-1])
    for bound in ({"max_bytes": 100}, {"max_total_bytes": 5000}, {"max_files": 5}):
        late = Autosave(replace(room, **bound))
        assert (late.save(OWN), bool(late.error)) == (None, True)
    assert cost(room.load(others_key)) == 8

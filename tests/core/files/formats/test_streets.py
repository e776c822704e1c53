import io
import json
import sqlite3
import struct
import sys
import zipfile
from contextlib import closing

import numpy as np
import pytest

from psipm_core import InputError, bottlenecks, load_sample, solve, write_file
from psipm_core.files.exports.report.map import Lines, draw_map
from psipm_core.files.stored.scenario_file import write_scenario
from tests.core.files.helpers import cost_of, edges, read

STEP = 111.195  # metres in a thousandth of a degree along the equator or a meridian
MAIN, BENT = [(0, 0), (1, 0), (3, 0)], [(1, 0), (1, 1), (2, 1), (2, 2)]


def geojson(*lines, scale=0.001, **members):
    features = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": {"type": "LineString", "coordinates": (scale * np.array(line)).tolist()},
        }
        for line, properties in lines
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


TOWN = geojson((MAIN, {"name": "Main", "time": 6}), (BENT, {"NAME": "", "oneway": -1, "time": 1}))


def gis_file(folder, suffix, crs, corner):
    raw = pytest.importorskip("pyogrio.raw")
    lines = [100.0 * np.array(line) + corner for line in (MAIN, BENT)]
    shapes = np.array([struct.pack("<BII", 1, 2, len(p)) + p.tobytes() for p in lines], object)
    fields = [np.array(["Große Straße", None], object), np.array(["B", "F"], object)]
    path = folder / f"roads.{suffix}"
    raw.write(path, shapes, fields, ["name", "oneway"], geometry_type="LineString", crs=crs)
    if suffix == "gpkg":
        return path.read_bytes()
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for part in folder.glob("roads.*"):
            archive.write(part, f"export/{part.name.upper()}")
    return stream.getvalue()


def test_lines_are_split_at_shared_points_and_keep_their_marks_and_shapes():
    scenario = read(TOWN)
    assert [edge[:3] for edge in edges(scenario)] == [
        ("1", "--", "2"),
        ("2", "--", "3"),
        ("4", "->", "2"),
    ]
    assert scenario.graph.costs == pytest.approx([STEP, 2 * STEP, 3 * STEP], rel=1e-5)
    assert scenario.graph.edge_names == ["Main", "Main", ""]
    assert 1000 * scenario.graph.edge_lines()[2] == pytest.approx(np.array(BENT[::-1]))
    assert not scenario.warnings


def test_a_split_line_shares_its_cost():
    assert read(TOWN, cost="time").graph.costs == pytest.approx([2, 4, 1])


def test_ids_join_lines_even_if_one_is_drawn_backwards():
    text = geojson((MAIN, {"a": "x", "b": "y"}), ([(5, 5), (4, 0), (3, 0)], {"a": "y", "b": "z"}))
    graph = read(text, ends=("a", "b")).graph
    places = dict(zip(graph.ids, (1000 * graph.coordinates).round().tolist(), strict=True))
    assert places == {"x": [0, 0], "y": [3, 0], "z": [5, 5]}


def test_lines_that_only_cross_are_separate_pieces():
    (warning,) = read(geojson((MAIN, {}), ([(2, -1), (2, 1)], {"name": "Flyover"}))).warnings
    assert "2 pieces" in warning


def test_shapes_and_names_follow_edits_into_files_and_the_map(tmp_path):
    edits = ("delete_node", 0), ("direction", 1, "backward"), ("add_edge", 0, 1, 900)
    scenario = read(write_scenario(read(TOWN).edited(*edits))).with_mass({"2": 1}, {"4": 1})
    assert scenario.graph.edge_names == ["Main", "", ""]
    write_file(tmp_path / "flow.geojson", scenario, result := solve(scenario.problem()))
    main, bent, *_ = json.loads((tmp_path / "flow.geojson").read_text())["features"]
    assert main["properties"]["name"] == "Main"
    assert 1000 * np.array(bent["geometry"]["coordinates"]) == pytest.approx(np.array(BENT))
    first = draw_map(scenario, result, bottlenecks(scenario, result)).shapes[0]
    assert isinstance(first, Lines)
    assert len(first.segments) == 5


@pytest.mark.parametrize("suffix", ["shp", "gpkg"])
@pytest.mark.parametrize(
    ("crs", "corner", "metres"),
    [
        ("EPSG:32632", (500_000, 6_650_000), 100),
        ("EPSG:2263", (990_000, 200_000), 30.48),  # in feet
        ("EPSG:3857", (1_000_000, 8_399_738), 50),  # twice too long, at 60° north
    ],
)
def test_projected_files_are_measured_in_metres(tmp_path, suffix, crs, corner, metres):
    x, y = corner
    sites = f"name,x,y,supply,demand\nA,{x + 5},{y},1,\nB,{x + 200},{y + 200},,1\n"
    scenario = read(gis_file(tmp_path, suffix, crs, corner), mass=sites)
    assert scenario.graph.costs == pytest.approx(metres * np.array([1, 2, 3]), rel=2e-3)
    assert scenario.graph.directed.tolist() == [False, False, True]
    assert scenario.graph.edge_names == ["Große Straße", "Große Straße", ""]
    assert cost_of(scenario) == scenario.graph.costs[[0, 2]].sum()
    assert not scenario.warnings


def test_a_view_in_a_geopackage_is_not_a_layer(tmp_path):
    gis_file(tmp_path, "gpkg", "EPSG:32632", (500_000, 0))
    with closing(sqlite3.connect(path := tmp_path / "roads.gpkg")) as database:
        database.executescript(
            "ALTER TABLE roads RENAME TO kept; CREATE VIEW roads AS SELECT * FROM kept"
        )
    with pytest.raises(InputError, match="no layer of lines"):
        read(path.read_bytes())


def test_another_format_named_as_a_shapefile_is_not_opened():
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("roads.shp", "<OGRVRTDataSource></OGRVRTDataSource>")
    with pytest.raises(InputError, match="no layer of lines"):
        read(stream.getvalue())


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    with pytest.raises(InputError, match="pip install pyogrio pyproj"):
        read(geojson((MAIN, {}), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}))


def test_the_sample_town_has_spare_stock_and_two_full_bridges():
    town = load_sample("river-town")
    full = bottlenecks(town, solve(town.problem()))
    assert {town.graph.edge_names[edge] for edge in full.edges} == {"Mill Bridge", "Market Bridge"}
    assert (town.mass.source.sum(), town.mass.sink.sum(), town.partial) == (370, 290, True)


def test_a_capacity_column_that_does_not_bind_is_warned_of_before_and_after_the_solve():
    text = geojson((MAIN, {"name": "Main", "capacity": 3}), (BENT, {"name": "Bent"}))
    scenario = read(text).with_mass({"1": 5}, {"2": 5})
    assert scenario.graph.capacity is None
    assert ["capacity='capacity'" in warning for warning in scenario.warnings] == [True]
    assert "sends 5 along 'Main'" in scenario.plan_warnings(solve(scenario.problem()).flow)[0]
    assert read(text, capacity="capacity").warnings == read(text, capacity="none").warnings == ()


def test_a_message_about_a_street_gives_its_name():
    closed = read(geojson((MAIN, {"name": "Main"}), (BENT, {"name": "Bent", "status": "closed"})))
    assert "on feature 2 ('Bent')" in closed.warnings[0]
    with pytest.raises(InputError, match=r"feature 1 \('Main'\): oneway is 'perhaps'"):
        read(geojson((MAIN, {"name": "Main", "oneway": "perhaps"})))


@pytest.mark.parametrize("suffix", ["shp", "gpkg"])
def test_a_gis_file_that_is_cut_short_is_called_incomplete(tmp_path, suffix):
    whole = gis_file(tmp_path, suffix, "EPSG:32632", (500_000, 5_000_000))
    with pytest.raises(InputError, match="is incomplete"):
        read(whole[: len(whole) // 2])

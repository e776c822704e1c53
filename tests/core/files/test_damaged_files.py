"""Files that were cut short, edited by hand or saved by other programs get their real cause."""

import json

import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp

from psipm_core import InputError, load_sample
from psipm_core.files.stored.scenario_file import write_scenario
from tests.core.files.helpers import read, saved, workbook

BOOK = workbook({"x": [["a", "b"], ["b", "c"]]})
WHOLE = {
    "xlsx": BOOK,
    "npz": saved(lambda stream: sp.save_npz(stream, sp.csr_array([[0, 1], [2, 0]]))),
    "parquet": saved(pd.DataFrame({"from": ["a"], "to": ["b"]}).to_parquet),
}


@pytest.mark.parametrize("format", WHOLE)
@pytest.mark.parametrize("end", [40, -30, -3])
def test_a_file_that_is_cut_short_is_called_incomplete(format, end):
    part = WHOLE[format][:end]
    for options in ({}, {"format": format}):
        with pytest.raises(InputError, match=f"is incomplete: it stops after {len(part):,} bytes"):
            read(part, **options)


def test_a_matlab_or_xml_file_that_is_cut_short_is_called_incomplete():
    matlab = saved(lambda stream: scipy.io.savemat(stream, {"A": [[0, 1], [2, 0]]}))
    for whole in (matlab, '<graphml><graph><node id="a"/></graph></graphml>'):
        with pytest.raises(InputError, match="incomplete"):
            read(whole[:-12])


@pytest.mark.parametrize("role", ["nodes", "mass", "onto"])
def test_a_second_file_that_is_cut_short_is_called_incomplete(role):
    with pytest.raises(InputError, match=f"{role}.csv: the zip archive is incomplete"):
        read("1,2\n2,3", **{role: BOOK[:-30]})


def test_a_complete_archive_with_a_broken_directory_is_called_damaged():
    with pytest.raises(InputError, match="the zip archive is damaged"):
        read(BOOK.replace(b"PK\1\2", b"...."))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"nodes": [],\n"links": [1,]}', "line 2: .* a comma stands before a closing bracket"),
        ('// roads\n{"nodes": []}', "has a comment"),
        ('```json\n{"nodes": []}\n```', "Markdown fence"),
        ('{"nodes": [{"id": 1}, ', "stops before its end"),
        ('{"nodes": [{"id": "Ber', "stops before its end"),
    ],
)
def test_the_fault_in_json_is_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text, "g.json")


def test_an_unknown_setting_is_not_reported_as_missing():
    data = json.loads(write_scenario(load_sample("bottleneck")))
    data["settings"]["remarks"] = "mine"
    with pytest.raises(InputError, match="'remarks' in the settings is not known"):
        read(json.dumps(data))


def test_a_code_page_that_is_guessed_from_a_few_words_gets_a_warning():
    graph, mass = "from,to\nМосква,Тверь", "node,mass\nМосква,1\nТверь,-1".encode("cp1251")
    assert ["too few words" in w for w in read(graph, mass=mass).warnings] == [True]
    with pytest.raises(InputError, match=r"There is no node .* too few words"):
        read("from,to\na,b", mass=mass)
    assert read(graph.encode("cp1251"), encoding="cp1251").warnings == ()
    assert read((graph + "\nНовгород,Москва" * 9).encode("cp1251")).warnings == ()


def test_ids_that_differ_by_a_last_dot_get_a_warning():
    assert "'Bern' and 'Bern.'" in read("from,to\nBern,Thun\nThun,Bern.").warnings[0]


def test_a_grid_that_lacks_its_first_amount_does_not_lose_a_row_and_a_column():
    with pytest.raises(InputError, match="line 1: column 1 has no value"):
        read(",5,2,7\n3,1,0,1\n2,0,4,2", onto="1,1,3\n2,1,1")
    assert read(",0.5,1.5,2.5\n3,1,0,1\n2,0,4,2", onto="1,1,3\n2,1,1").graph.nodes == 6


STREETS = {"content": "from,to\na,b\nb,c", "nodes": "id,lon,lat\na,8.5,47\nb,8.6,47\nc,8.7,47"}
HEADER, SHOPS = "name,role,lat,lon,amount\n", "Cafe,shop,47,8.6,3\nBar,shop,47,8.7,4\n"


@pytest.mark.parametrize("position", ["about 47,8.5", ",8.5", "#N/A,#N/A", ","])
def test_a_lone_depot_with_a_faulty_position_is_not_taken_for_the_total_of_the_shops(position):
    with pytest.raises(InputError, match="line 2: the site has no usable position"):
        read(**STREETS, mass=f"{HEADER}Mill,depot,{position},7\n{SHOPS}")


def test_a_row_of_units_is_no_site():
    scenario = read(**STREETS, mass=f"{HEADER},,deg,deg,(t)\nMill,depot,47,8.5,7\n{SHOPS}")
    assert ([s.name for s in scenario.site_list], scenario.warnings) == (
        ["Mill", "Cafe", "Bar"],
        (),
    )


def test_a_mass_table_with_only_a_header_is_called_empty():
    with pytest.raises(InputError, match="no rows below it"):
        read(**STREETS, mass=HEADER)

import json

import pytest

from psipm_core import InputError
from psipm_ui.cli import main
from psipm_ui.publish import site
from psipm_ui.publish.files import FILE_LIST, SiteFiles


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != FILE_LIST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def test_a_folder_of_other_files_is_refused_and_left_as_it_is(tmp_path, capsys):
    (tmp_path / "index.html").write_bytes(b"mine")
    assert main(["publish", str(tmp_path)]) == 2
    assert "holds other files" in capsys.readouterr().err
    assert main(["publish", str(tmp_path / "index.html")]) == 2
    assert "as a folder" in capsys.readouterr().err
    assert contents(tmp_path) == {"index.html": b"mine"}


def test_publishing_again_replaces_only_what_was_published(tmp_path):
    SiteFiles({"index.html": b"old", "runs/old.js": b"old"}).write(tmp_path)
    (tmp_path / "runs/notes.txt").write_bytes(b"mine")
    SiteFiles({"index.html": b"new"}).write(tmp_path)
    kept = {"index.html": b"new", "runs/notes.txt": b"mine"}
    assert contents(tmp_path) == kept
    with pytest.raises(InputError, match=r"notes\.txt was not made by psipm"):
        SiteFiles({"index.html": b"newer", "runs/notes.txt": b""}).write(tmp_path)
    assert contents(tmp_path) == kept


def test_a_damaged_list_deletes_nothing_outside_the_folder(tmp_path):
    (tmp_path / "notes.txt").write_bytes(b"mine")
    (folder := tmp_path / "site").mkdir()
    (folder / FILE_LIST).write_text(json.dumps({"files": ["../notes.txt"]}))
    SiteFiles({"index.html": b"new"}).write(folder)
    assert contents(tmp_path) == {"notes.txt": b"mine", "site/index.html": b"new"}


def test_a_site_that_is_too_large_is_not_written(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(site, "MAX_BYTES", 1_000_000)
    assert main(["publish", str(tmp_path / "site")]) == 2
    assert "the site would be over 1 MB" in capsys.readouterr().err
    assert not (tmp_path / "site").exists()


def test_an_example_needs_mass(tmp_path, capsys):
    (tmp_path / "roads.csv").write_text("from,to\na,b\n")
    assert main(["publish", str(tmp_path / "site"), str(tmp_path / "roads.csv")]) == 2
    assert "The example has no source" in capsys.readouterr().err

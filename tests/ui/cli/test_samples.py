from psipm_ui.cli import main


def test_the_samples_can_be_solved_and_a_changed_one_is_kept(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["samples"]) == 0
    assert main(["solve", "sample_graphs/four-nodes.json"]) == 0
    changed = tmp_path / "sample_graphs/river-town-sites.csv"
    changed.write_text("mine")
    assert main(["samples"]) == 0
    assert changed.read_text() == "mine"


def test_a_file_in_the_place_of_the_folder_is_an_error(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sample_graphs").touch()
    assert main(["samples"]) == 2
    assert "sample_graphs: cannot be written" in capsys.readouterr().err

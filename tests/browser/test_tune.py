import csv
import re

from playwright.sync_api import expect

from psipm_core import ProblemFamily, Settings, load_sample, read_sweep, solve, sweep, write_figure
from tests.browser.test_files import download
from tests.core.files.helpers import svg_text


def cell(app, name):
    return app.page.get_by_test_id("sweep").get_by_role("button", name=f"{name}:")


def test_sweep_open_pin_and_compare(visit, address, tmp_path):
    app = visit(address + "tune?v=1&sample=hedge-maze")
    expect(app.page.get_by_text("25 of 25 runs made")).to_be_visible()
    alone = solve(load_sample("hedge-maze").problem(), Settings(rho=0.01, delta=1))
    expect(cell(app, "δ = 1, ρ = 0.01")).to_have_text(str(alone.iterations))
    with download(app, "Download CSV", tmp_path).open() as file:
        assert len(list(csv.DictReader(file))) == 25

    cell(app, "δ = 1, ρ = 0.01").click()
    expect(app.player).to_contain_text(f"{alone.iterations} iterations")
    expect(app.page.get_by_role("slider", name="δ")).to_have_attribute("aria-valuetext", "1")
    app.press("Pin")
    expect(app.page.get_by_test_id("stToast")).to_contain_text("Pinned as Run 1")

    app.go("Tune")
    with app.page_run():
        app.page.get_by_role("radio", name="Pins it").click()
    cell(app, "δ = 1e-6, ρ = 0.01").click()
    expect(app.page.get_by_text("Pinned as Run 2")).to_be_visible()
    app.tab("Compare")
    headings = app.page.get_by_test_id("stDataFrame").get_by_role(
        "columnheader", include_hidden=True
    )
    expect(headings.nth(1)).to_have_text("δ")
    expect(headings.nth(2)).to_have_text("Status")
    app.page.get_by_role("slider", name="Iteration").fill("3")
    expect(app.page.get_by_test_id("reading")).to_contain_text(["iteration 3 ·"] * 2)

    app.press("Compare the strategies")
    expect(app.page.get_by_text("Cross-check by HiGHS")).to_contain_text(f"cost {alone.cost:.6g}")
    expect(app.page.get_by_test_id("duet")).to_contain_text("Ours: automatic")


def test_runs_of_an_earlier_problem_are_marked_and_can_be_run_again(visit, address):
    app = visit(address + "tune?v=1&sample=hedge-maze")
    app.tab("Compare")
    app.press("Compare the strategies")
    players = app.page.get_by_test_id("duet")
    expect(players).to_contain_text("Ours: automatic")
    app.choose("Graph", "Four nodes, by hand")
    expect(players).to_contain_text("Ours: automatic (earlier problem)")
    app.press("Run again")
    expect(app.page.get_by_text("Cross-check by HiGHS")).to_contain_text(
        "difference from the costs"
    )
    expect(players).not_to_contain_text("earlier problem")


def download_figure(app, name, kind, folder):
    app.page.locator(f".st-key-figure-{name}").get_by_role("button", name="Download").click()
    path = download(app, kind, folder)
    app.page.keyboard.press("Escape")
    return path


def test_from_a_family_to_the_figure_that_the_command_writes(visit, address, tmp_path):
    app = visit(address + "tune?v=1&sample=four-nodes")
    app.page.get_by_role("radio", name="A family").click()
    expect(app.page.get_by_text("225 runs to make")).to_be_visible()
    app.choose("Seeds", "1")
    expect(app.page.get_by_text("75 runs to make")).to_be_visible()
    app.press("Compare the strategies by size")
    expect(app.page.get_by_text("12 of 12 runs made")).to_be_visible(timeout=120_000)
    figure = download_figure(app, "growth", "SVG", tmp_path).read_bytes()
    assert "Paper: sparsified CG (slope " in svg_text(figure)
    write_figure(tmp_path / "own.svg", read_sweep(download(app, "Download CSV", tmp_path)))
    assert (tmp_path / "own.svg").read_bytes() == figure


def test_a_saved_sweep_opens_with_its_spread_and_its_failures(visit, address, tmp_path):
    family, out = ProblemFamily("grid", [20, 40], 3), tmp_path / "runs.csv"
    sweep(
        family, {"max_iterations": [1, 50], "c_t": [0, 4, 40]}, Settings(method="manual"), out=out
    )
    app = visit(address + "tune?v=1&sample=four-nodes")
    app.page.get_by_role("radio", name="A saved sweep").click()
    app.page.locator("input[type=file]").set_input_files(out)
    expect(app.page.get_by_text("36 runs in the file, and 18 certified")).to_be_visible()
    expect(cell(app, "Iteration limit = 1, Cₜ = 4")).to_have_text("iteration limit0/3 certified")
    expect(cell(app, "Iteration limit = 50, Cₜ = 4")).to_contain_text(re.compile(r"–\d+\s3/3"))
    cell(app, "Iteration limit = 50, Cₜ = 4").click()
    expect(app.page.get_by_role("radio", name="Manual")).to_be_checked()
    app.page.get_by_role("radio", name="Cₜ trade-off").click()
    assert download_figure(app, "trade-off", "PNG", tmp_path).read_bytes().startswith(b"\x89PNG")


def test_finished_cells_outlast_a_cancel_and_a_change_of_page(visit, address, holding_solves):
    with holding_solves(rho=0.01, delta=1):  # one cell of the sweep
        app = visit(address + "tune?v=1&sample=hedge-maze&safeguards=false&max_iterations=300")
        finished = app.page.locator("[data-testid=sweep] button:not([data-state=pending])")
        expect(finished.first).to_be_visible()
        app.press("Cancel")
        expect(app.page.get_by_role("button", name="Continue")).to_be_visible()
    made = int(app.page.get_by_text("runs made").inner_text().split()[0])
    assert 0 < made < 25
    app.go("Learn")
    app.go("Tune")
    expect(finished).to_have_count(made)
    expect(app.page.get_by_role("radio", name="Published")).to_be_checked()


def test_a_diagnosis_and_a_recommendation_apply_with_one_click(visit, address):
    app = visit(
        address + "tune?v=1&family=delaunay&size=30&costs=random&safeguards=false&max_iterations=30"
    )
    app.tab("Diagnose")
    expect(app.page.get_by_text("Tried, and it helps.").first).to_be_visible()
    app.page.get_by_role("button", name=re.compile(r"Set Cₜ: 4e-\d")).click()
    expect(app.page.get_by_text("the status is optimal")).to_be_visible()
    app.tab("Recommend")
    app.press("Search")
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("The defaults do not")
    app.settle()
    if app.page.get_by_role("button", name="Apply").is_enabled():
        app.press("Apply")
    expect(app.page.get_by_role("button", name="Apply")).to_be_disabled()
    app.go("Explore")
    expect(app.player).to_have_attribute("data-status", "optimal")


def test_settings_are_exported_and_undone_without_leaving_the_page(visit, address):
    app = visit(address + "tune?v=1&sample=four-nodes&c_t=4")
    app.settle()
    app.use_method("Published")
    expect(app.page.get_by_role("button", name="Undo")).to_be_enabled()
    app.press("Export…")
    dialog = app.page.get_by_role("dialog")
    expect(dialog).to_contain_text("method='published'")
    expect(dialog).to_contain_text("anyone who runs psipm on their own computer")
    with app.page_run():
        app.press("Close")
    app.press("Undo")
    expect(app.page).not_to_have_url(re.compile("published"))


def test_files_stand_in_for_a_family_and_one_without_mass_is_named(visit, address):
    texts = {
        "a.min": "p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 9 2\n",
        "*b*.min": "p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 9 5\n",
        "roads.csv": "from,to,cost\nA,B,1\n",
    }
    files = [{"name": n, "mimeType": "text/plain", "buffer": t.encode()} for n, t in texts.items()]
    app = visit(address + "tune?v=1&sample=four-nodes")
    app.page.get_by_role("radio", name="Cₜ trade-off").click()
    expect(app.page.get_by_text("6 of 6 runs made")).to_be_visible()
    app.page.get_by_role("radio", name="Several files").click()
    app.page.locator("input[type=file]").set_input_files(files)
    expect(app.page.get_by_text("roads.csv is left out. It has no source")).to_be_visible()
    expect(app.page.get_by_text("12 runs to make")).to_be_visible()
    app.press("Run sweep")
    expect(app.page.get_by_text("12 of 12 runs made")).to_be_visible()
    expect(app.page.get_by_text("2 problems:")).to_contain_text("*b*.min")

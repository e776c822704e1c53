import subprocess
import sys
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.driver import serving


def test_the_wheel_runs_from_any_directory_with_its_samples_and_theme(visit, tmp_path):
    root = Path(__file__).parents[2]
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=root,
        check=True,
    )
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert {p.name for p in site.iterdir() if p.suffix != ".dist-info"} == {
        "psipm_core",
        "psipm_ui",
    }

    web = Path("psipm_ui/player/web")
    sources = {path.relative_to(root) for path in (root / web).glob("*/*")}
    assert web / "bridge/offline.js" in sources
    assert {path.relative_to(site) for path in (site / web).glob("*/*")} == sources

    learn = [path for kind in ("toml", "json") for path in root.glob(f"psipm_ui/**/*.{kind}")]
    assert root / "psipm_ui/learn/glossary.toml" in learn
    assert all((site / path.relative_to(root)).is_file() for path in learn)

    script = f"""
from psipm_core.files.samples import FOLDER
from psipm_ui import cli
from psipm_ui.cli import server
assert FOLDER.is_relative_to({str(site)!r}) and server.APP.is_relative_to({str(site)!r})
cli.main()
"""
    with serving([sys.executable, "-c", script, "app"], {"PYTHONPATH": str(site)}) as address:
        app = visit(address, color_scheme="dark")
        expect(app.player).to_have_attribute("data-status", "optimal")
        expect(app.page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(16, 21, 28)")
        expect(app.page.get_by_text("Deploy")).to_have_count(0)
        app.close()

from psipm_ui.player.captions import graph_caption
from tests.core.files.helpers import read


def test_the_caption_beside_the_cost_counts_the_warnings_about_the_file():
    assert graph_caption(read("from,to\nAyr,Bath\nBath,Cork")) == "3 nodes, 2 edges."
    assert graph_caption(read("from,to\nAyr,Bath\nbath,Cork")).endswith("read with 1 warning.")

"""Write the numbers in the page's tables as the report writes them."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from psipm_core.formatting import format_cost

MAX_FORMATTED_ROWS = 1000  # each cell is formatted in Python


def formatted(table: Mapping[str, Any]) -> Any:
    """Data for `st.dataframe`. The columns stay numeric, so they still sort by size."""
    frame = pd.DataFrame(table)
    if len(frame) > MAX_FORMATTED_ROWS:
        return frame
    write: Callable[[Any], str] = format_cost
    return frame.style.format(write, list(frame.select_dtypes("number")), na_rep="")

"""The measured figures that the plots in the docs and in the last lesson are drawn from."""

import json
from typing import Any

from psipm_ui.learn.figures.measured import FILE


def keep(name: str, rows: list[dict[str, Any]]) -> None:
    """Replace one experiment's rows."""
    known = json.loads(FILE.read_text("utf-8")) if FILE.exists() else {}
    parts = (
        f' "{key}": [\n' + ",\n".join(f"  {json.dumps(row)}" for row in each) + "\n ]"
        for key, each in sorted((known | {name: rows}).items())
    )
    FILE.write_text("{\n" + ",\n".join(parts) + "\n}\n", "utf-8")

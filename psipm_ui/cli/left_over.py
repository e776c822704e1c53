"""What `psipm solve --partial` prints about unused supply and unmet demand."""

from typing import Any

from psipm_core import Result, Scenario, analyse, shipments
from psipm_core.formatting import counted
from psipm_ui.text.escaping import escape_terminal

MAX_PRINTED_SITES = 10
_KINDS = {"unused": ("source", "Unused supply"), "unmet": ("sink", "Unmet demand")}


def left_over_summary(scenario: Scenario, result: Result) -> dict[str, list[dict[str, Any]]]:
    """The sites with something left, the largest amount first, under "unused" and "unmet"."""
    if not scenario.partial or result.cost is None:
        return {}
    shipped = shipments(scenario, analyse(scenario, result))
    rows = sorted(zip(shipped.sites, shipped.left.tolist(), strict=True), key=lambda row: -row[1])
    return {
        kind: [
            {"site": site.name, "node": scenario.graph.ids[site.node], "amount": left}
            for site, left in rows
            if left and site.role == role
        ]
        for kind, (role, _) in _KINDS.items()
    }


def left_over_lines(scenario: Scenario, result: Result) -> list[str]:
    lines = []
    for kind, rows in left_over_summary(scenario, result).items():
        if rows:
            total = sum(row["amount"] for row in rows)
            lines.append(f"{_KINDS[kind][1]}: {total:.8g} at {counted(len(rows), 'site')}")
        for row in rows[:MAX_PRINTED_SITES]:
            lines.append(f"  {escape_terminal(row['site'])}: {row['amount']:.8g}")
        if len(rows) > MAX_PRINTED_SITES:
            lines.append("  To list them all, use --out sites.csv.")
    return lines

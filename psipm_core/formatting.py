"""Turn numbers and identifiers into text for messages and labels."""

import math
from typing import SupportsInt


def format_number(value: float, digits: int = 3) -> str:
    """Round to `digits` significant digits. Very small and very large values look like 2.5e-6."""
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0 or not math.isfinite(rounded) or 0.01 <= abs(rounded) < 1e6:
        return f"{rounded + 0:g}"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    return f"{float(mantissa):g}e{int(power)}"


def format_cost(cost: float) -> str:
    """Write a cost with six significant digits, or with all digits before the decimal point."""
    return f"{cost:,.0f}" if 1e5 <= abs(cost) < 1e15 else f"{cost + 0:,.6g}"


def duration(seconds: float) -> str:
    """Write a time in milliseconds if it is below one second, and otherwise in seconds."""
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def format_identifier(name: str) -> str:
    """Write the name of a status or a safeguard as words, such as "iteration limit"."""
    return name.replace("_", " ")


def counted(count: SupportsInt, noun: str) -> str:
    """Write a count with its noun in the singular or plural: "1 node", "1,200 nodes"."""
    return f"{int(count):,} {noun}{'s' * (int(count) != 1)}"

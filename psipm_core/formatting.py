"""Numbers as people read them."""

import math
from typing import SupportsInt


def short(value: float, digits: int = 3) -> str:
    """Plain when of everyday size, and otherwise like 2.5e-6."""
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0 or not math.isfinite(rounded) or 0.01 <= abs(rounded) < 1e6:
        return f"{rounded + 0:g}"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    return f"{float(mantissa):g}e{int(power)}"


def figure(cost: float) -> str:
    """A cost for the headline: six significant digits, or all the whole ones."""
    return f"{cost:,.0f}" if 1e5 <= abs(cost) < 1e15 else f"{cost + 0:,.6g}"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def spoken(name: str) -> str:
    """A status or a safeguard, as words."""
    return name.replace("_", " ")


def counted(count: SupportsInt, noun: str) -> str:
    return f"{int(count):,} {noun}{'s' * (int(count) != 1)}"

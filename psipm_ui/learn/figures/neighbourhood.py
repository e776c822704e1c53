"""A figure of how far each iterate is from the central path."""

from typing import Any

import numpy as np

from psipm_core.formatting import format_number
from psipm_ui.learn.facts import Run
from psipm_ui.learn.figures.traces import (
    AXIS,
    LOG_AXIS,
    FigureFrame,
    dots,
    figure_data,
    label,
    line,
)


def neighbourhood(run: Run) -> dict[str, Any]:
    history, settings = run.result.history, run.scenario.settings
    steps, ends = np.arange(len(history)), [0, len(history) - 1]
    least, most = np.array([(row.centrality_min, row.centrality_max) for row in history]).T
    static_traces = [
        line(steps, least, "@edge", width=1),
        line(steps, most, "@edge", width=1) | {"fill": "tonexty", "fillcolor": "@line"},
        line(ends, [1, 1], "@source", width=2),
        label(0, settings.gamma_low, "lower γ", "bottom right", "@alert"),
        label(0, settings.gamma_high, "upper γ", "top right", "@alert"),
        *(
            line(ends, [g, g], "@alert", dash="dash")
            for g in (settings.gamma_low, settings.gamma_high)
        ),
    ]
    frames = []
    for index, system in enumerate(run.newton_systems):
        within = (
            settings.gamma_low * (1 - 1e-6) <= least[index] and most[index] <= settings.gamma_high
        )
        caption = (
            f"The products range from {format_number(least[index], 3)} to "
            f"{format_number(most[index], 3)} times μ, "
            f"{'inside' if within else 'outside'} the neighbourhood. On the central path, in "
            "orange, all are 1."
        )
        products = system.centrality
        frames.append(
            FigureFrame([dots(np.full(len(products), index), products, "@flow", 7)], caption)
        )
    low, high = min(least.min(), settings.gamma_low), max(most.max(), settings.gamma_high)
    return figure_data(
        "Each product xᵢsᵢ, over μ",
        frames,
        static_traces,
        xaxis=AXIS | {"title": {"text": "iteration"}, "showgrid": False},
        yaxis=LOG_AXIS
        | {"range": [np.log10(max(low, 1e-12)) - 0.5, np.log10(high) + 0.5], "dtick": 1},
    )

"""The map of a plan as a list of simple shapes, and those shapes as SVG or as a PNG image."""

import html
import io
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from psipm_core.arrays import Floats, Ints
from psipm_core.plans.bottlenecks import Bottlenecks
from psipm_core.plans.shipments import site_names
from psipm_core.result import Result
from psipm_core.scenario import Scenario

WIDTH, MAX_HEIGHT, MARGIN = 900, 620, 40
MAX_LINES = 40_000  # of unused edges, and of edges with flow
MAX_MARKERS = 2000  # on each side
MAX_LABELS = 60
MAX_NUMBERED = 10
FONT_SIZE = 13
EDGE, FLOW, SOURCE, SINK = "#c9d0d9", "#2b7bc4", "#d9620f", "#0e8f6d"
BOTTLENECK, CLOSED, TEXT, PAPER = "#8e44ad", "#c62828", "#1b2430", "#ffffff"
LEGEND = (
    ("●", SOURCE, "source"),
    ("■", SINK, "sink"),
    ("▬", FLOW, "flow, wider for more"),
    ("●", BOTTLENECK, "bottleneck, with its rank"),
    ("×", CLOSED, "closed edge"),
)


class Lines(NamedTuple):
    segments: Floats  # x0, y0, x1, y1 in each row
    colour: str
    width: float


class Marker(NamedTuple):
    x: float
    y: float
    radius: float
    colour: str
    square: bool = False


class Label(NamedTuple):
    """Text that is centred on a point. Dark text gets a light outline."""

    x: float
    y: float
    text: str
    colour: str = TEXT


class Map(NamedTuple):
    height: int
    shapes: list[Lines | Marker | Label]

    @property
    def legend(self) -> list[tuple[str, str, str]]:
        """The entries of `LEGEND` for what is drawn."""
        drawn = {s.colour for s in self.shapes if not isinstance(s, Lines) or len(s.segments)}
        return [(mark, colour, meaning) for mark, colour, meaning in LEGEND if colour in drawn]


def draw_map(scenario: Scenario, result: Result, full: Bottlenecks) -> Map:
    graph = scenario.graph
    lines = graph.edge_lines(projected=True)
    extent = np.r_[graph.positions, lines.points]
    corner, span = extent.min(axis=0), np.ptp(extent, axis=0)
    scale = 1 / (max(span / (WIDTH - 4 * MARGIN, MAX_HEIGHT - 2 * MARGIN)) or 1)
    height = int(span[1] * scale + 2 * MARGIN)
    origin = ((WIDTH - span[0] * scale) / 2, height - MARGIN)
    points, bends = (
        (p - corner) * (scale, -scale) + origin for p in (graph.positions, lines.points)
    )
    lines = replace(lines, points=bends)

    def segments(edges: Ints) -> Floats:
        return lines.take(edges).segments()[0]

    def middles(edges: Ints) -> Floats:
        return np.array([lines.middle(edge) for edge in edges.tolist()]).reshape(-1, 2)

    size = float(np.clip(250 / np.sqrt(graph.edges + 1), 2.5, 8))  # of the widest flow

    shapes: list[Lines | Marker | Label] = []
    if graph.edges <= MAX_LINES:
        shapes.append(Lines(lines.segments()[0], EDGE, min(size / 5, 1.2)))
    flow = np.abs(graph.net(result.flow))
    used = np.argsort(-flow)[: min(MAX_LINES, np.count_nonzero(flow > 1e-9 * flow.max(initial=0)))]
    bands = np.ceil(8 * np.sqrt(flow[used] / (flow.max(initial=0) or 1)))
    shapes += [Lines(segments(used[bands == n]), FLOW, size * n / 8) for n in np.unique(bands)]
    if graph.closed is not None:
        closed = np.flatnonzero(graph.closed)
        centres = np.tile(middles(closed), 2)
        crosses = np.r_[centres + np.array([-6, -6, 6, 6]), centres + np.array([-6, 6, 6, -6])]
        shapes += [Lines(segments(closed), CLOSED, 1), Lines(crosses, CLOSED, 3)]
    numbered = full.edges[full.savings > 0][:MAX_NUMBERED]
    shapes.append(Lines(segments(numbered), BOTTLENECK, 0.6 * size))

    markers = dict(_site_markers(scenario, points))
    shapes += markers.values()
    for rank, (x, y) in reversed(list(enumerate(middles(numbered).tolist(), 1))):
        shapes += [Marker(x, y, 10, BOTTLENECK), Label(x, y, str(rank), PAPER)]
    taken = [(x - 10, y - 10, x + 10, y + 10) for x, y in middles(numbered).tolist()]
    return Map(height, [*shapes, *_labels(scenario, markers, taken)])


def _site_markers(scenario: Scenario, points: Floats) -> Iterator[tuple[tuple[str, int], Marker]]:
    mass = scenario.moved_mass
    largest = max(mass.source.max(), mass.sink.max())
    size = float(np.clip(70 / np.sqrt(np.count_nonzero(mass.source + mass.sink) + 1), 2, 10))
    for role, amounts, colour in (("source", mass.source, SOURCE), ("sink", mass.sink, SINK)):
        nodes: Ints = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)]
        for node in nodes[:MAX_MARKERS].tolist():
            radius = size * (0.35 + 0.65 * float(np.sqrt(amounts[node] / largest)))
            x, y = points[node].tolist()
            yield (role, node), Marker(x, y, radius, colour, role == "sink")


def _labels(
    scenario: Scenario,
    markers: dict[tuple[str, int], Marker],
    taken: list[tuple[float, float, float, float]],
) -> Iterator[Label]:
    """Name the largest sites, next to their markers, wherever there is room."""
    names = {role: site_names(scenario, role) for role in ("source", "sink")}
    largest = sorted(markers, key=lambda key: -markers[key].radius)[:MAX_LABELS]
    taken += [(x - r, y - r, x + r, y + r) for x, y, r, *_ in map(markers.__getitem__, largest)]
    for role, node in largest:
        name, marker = names[role].get(node, ""), markers[role, node]
        name = name if len(name) <= 32 else name[:29] + "..."
        half = 0.29 * FONT_SIZE * len(name)
        above, beside = marker.radius + 9, marker.radius + 4 + half
        offsets = (
            (0, -above),
            (0, above),
            (beside, 0),
            (-beside, 0),
            (0, -2 * above),
            (0, 2 * above),
        )
        for right, down in offsets:
            x, y = float(np.clip(marker.x + right, half, WIDTH - half)), marker.y + down
            box = (x - half, y - 7, x + half, y + 7)
            if not any(
                a < box[2] and box[0] < c and b < box[3] and box[1] < d for a, b, c, d in taken
            ):
                taken.append(box)
                yield Label(x, y, name)
                break


def to_svg(picture: Map) -> str:
    parts = [
        f'<svg viewBox="0 0 {WIDTH} {picture.height}" role="img" aria-label="Map of the plan" '
        f'font-size="{FONT_SIZE}" text-anchor="middle" stroke-linecap="round" '
        'stroke-linejoin="round">'
    ]
    for shape in picture.shapes:
        if isinstance(shape, Lines):
            path = "".join(
                "M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*s) for s in shape.segments.tolist()
            )
            parts.append(
                f'<path d="{path}" stroke="{shape.colour}" stroke-width="{shape.width:.2f}"/>'
            )
        elif isinstance(shape, Marker):
            x, y, radius, colour, square = shape
            parts.append(
                f'<rect x="{x - radius:.1f}" y="{y - radius:.1f}" width="{2 * radius:.1f}" '
                f'height="{2 * radius:.1f}" rx="{0 if square else radius:.1f}" fill="{colour}" '
                f'stroke="{PAPER}"/>'
            )
        else:
            outline = f' stroke="{PAPER}" stroke-width="3" paint-order="stroke"'
            parts.append(
                f'<text x="{shape.x:.1f}" y="{shape.y + 4.5:.1f}" fill="{shape.colour}"'
                f"{outline * (shape.colour == TEXT)}>{html.escape(shape.text)}</text>"
            )
    return "\n".join([*parts, "</svg>"])


def _font(size: int) -> tuple[Any, str]:
    """A font, and the last letter that it has. Pillow's own font has only ASCII."""
    from PIL import ImageFont

    for name in ("arial.ttf", "Arial.ttf", "LiberationSans-Regular.ttf", "DejaVuSans.ttf"):
        with suppress(OSError):
            return ImageFont.truetype(name, size), "\u04ff"  # Latin, Greek and Cyrillic
    return ImageFont.load_default(size), "~"


def to_png(picture: Map, zoom: int = 2) -> bytes:
    """A name with letters that the font does not have is left off the image."""
    from PIL import Image, ImageDraw

    image = Image.new("RGB", (zoom * WIDTH, zoom * picture.height), PAPER)
    draw, (font, last_letter) = ImageDraw.Draw(image), _font(zoom * FONT_SIZE)
    for shape in picture.shapes:
        if isinstance(shape, Lines):
            for segment in (zoom * shape.segments).tolist():
                draw.line(segment, shape.colour, max(1, round(zoom * shape.width)))
        elif isinstance(shape, Marker):
            x, y, radius = (zoom * value for value in shape[:3])
            box = (x - radius, y - radius, x + radius, y + radius)
            (draw.rectangle if shape.square else draw.ellipse)(box, shape.colour, PAPER, zoom)
        elif max(shape.text, default="") <= last_letter and shape.text.isprintable():
            outline = zoom * (shape.colour == TEXT)
            at = (zoom * shape.x, zoom * shape.y)
            draw.text(
                at, shape.text, shape.colour, font, "mm", stroke_width=outline, stroke_fill=PAPER
            )
    image.save(stream := io.BytesIO(), "PNG")
    return stream.getvalue()

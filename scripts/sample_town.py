"""Generate the fictional sample town: `python -m scripts.sample_town`.

It writes the streets as GeoJSON and the sites as CSV, as an analyst might have them.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

FOLDER = Path(__file__).parents[1] / "sample_graphs"
CORNER = (-30.0, 45.0)  # in the Atlantic Ocean, so that it is no real town
METRES_PER_DEGREE = (78_600, 111_200)
BLOCK, RIVER_WIDTH = 150, 170  # metres
COLUMNS, ROWS, WEST_BANK = 16, 10, 7
AVENUES = (
    "Alder Birch Cedar Damson Elm Fir Gorse Willow Heron Ivy Juniper Larch Maple Oak Pine Rowan"
)
WEST_STREETS = "Tanner Cooper Mill Weaver Baker Market Mason Potter Smith Glover"
EAST_STREETS = "Meadow Orchard Barley Chapel School Castle Garden Spring Beacon Hill"
ONE_WAY = {"Baker Street": "yes", "Mason Street": "-1", "Juniper Avenue": "yes"}
BRIDGES = {"Mill Bridge": (2, 60), "Market Bridge": (5, 40), "North Bridge": (9, 150)}
SITES = (  # name, type, column, row, pallets
    ("West depot", "Depot", 1, 6, 180),
    ("Mill depot", "Depot", 4, 1, 140),
    ("Hill depot", "Depot", 14, 8, 50),
    ("Bakery", "Customer", 5, 4, 25),
    ("Tool shop", "Customer", 3, 8, 20),
    ("School", "Customer", 11, 4, 45),
    ("Hospital", "Customer", 13, 2, 70),
    ("Pharmacy", "Customer", 13, 2, 10),
    ("Hotel", "Customer", 9, 6, 40),
    ("Garden centre", "Customer", 14, 5, 35),
    ("Cafe", "Customer", 9, 1, 20),
    ("Library", "Customer", 11, 8, 25),
)


def position(column: float, row: float) -> list[float]:
    """The longitude and latitude of a place on the grid of streets, which follows the river."""
    beyond = float(np.clip(column - WEST_BANK, 0, 1))
    near_river = np.exp(-(((column - WEST_BANK - 0.5) / 5) ** 2))
    x = BLOCK * column + RIVER_WIDTH * beyond + 130 * near_river * np.sin(0.75 * row + 0.6)
    y = BLOCK * row + 45 * np.sin(0.55 * column + 0.25 * row)
    return [round(float(v), 6) for v in np.array([x, y]) / METRES_PER_DEGREE + CORNER]


def street(name: str, start: tuple[int, int], end: tuple[int, int], **more: Any) -> dict[str, Any]:
    blocks = abs(end[0] - start[0]) + abs(end[1] - start[1])
    points = [position(*place) for place in np.linspace(start, end, 3 * blocks + 1).round(9)]
    return {
        "type": "Feature",
        "properties": {"name": name, "oneway": ONE_WAY.get(name, "no"), **more},
        "geometry": {"type": "LineString", "coordinates": points},
    }


def streets() -> Iterator[dict[str, Any]]:
    for column, name in enumerate(AVENUES.split()):
        kind = "Quay" if column - WEST_BANK in (0, 1) else "Avenue"
        yield street(f"{name} {kind}", (column, 0), (column, ROWS - 1))
    for row, (west, east) in enumerate(
        zip(WEST_STREETS.split(), EAST_STREETS.split(), strict=True)
    ):
        yield street(f"{west} Street", (0, row), (WEST_BANK, row))
        yield street(f"{east} Road", (WEST_BANK + 1, row), (COLUMNS - 1, row))
    for name, (row, capacity) in BRIDGES.items():
        yield street(name, (WEST_BANK, row), (WEST_BANK + 1, row), capacity=capacity)


def main() -> None:
    features = ",\n".join(map(json.dumps, streets()))
    text = f'{{"type": "FeatureCollection", "features": [\n{features}\n]}}\n'
    (FOLDER / "river-town.geojson").write_text(text, "utf-8")
    random, lines = np.random.RandomState(1), ["Name,Type,Latitude,Longitude,Pallets"]
    for name, kind, column, row, pallets in SITES:
        longitude, latitude = position(*(np.array([column, row]) + random.uniform(-0.2, 0.2, 2)))
        lines.append(f"{name},{kind},{latitude},{longitude},{pallets}")
    (FOLDER / "river-town-sites.csv").write_text("\n".join(lines) + "\n", "utf-8")


if __name__ == "__main__":
    main()

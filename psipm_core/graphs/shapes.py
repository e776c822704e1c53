"""The shapes of edges that are not straight, such as streets, and distances on the globe."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from psipm_core.arrays import Bools, Floats, Ints

EARTH_RADIUS = 6_371_008.8  # the mean radius, in metres


@dataclass(frozen=True, eq=False)
class Polylines:
    """Lists of points, stored in one array. List i is `points[starts[i] : starts[i + 1]]`."""

    points: Floats
    starts: Ints

    @classmethod
    def of_counts(cls, points: Floats, counts: Ints | Sequence[int]) -> "Polylines":
        return cls(points, np.r_[0, np.cumsum(counts)].astype(np.intp))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, line: int) -> Floats:
        return self.points[self.starts[line] : self.starts[line + 1]]

    @property
    def counts(self) -> Ints:
        return np.diff(self.starts)

    @property
    def line_of_point(self) -> Ints:
        return np.repeat(np.arange(len(self)), self.counts)

    def take(self, lines: Ints, reverse: Bools | None = None) -> "Polylines":
        """These lines, in this order. Those marked in `reverse` get their points reversed."""
        counts = self.counts[lines]
        line = np.repeat(np.arange(len(lines)), counts)
        place = np.arange(len(line)) - (np.cumsum(counts) - counts)[line]
        if reverse is not None:
            place = np.where(reverse[line], counts[line] - 1 - place, place)
        return Polylines.of_counts(self.points[self.starts[lines][line] + place], counts)

    def without_ends(self) -> "Polylines":
        ends = np.r_[self.starts[:-1], self.starts[1:] - 1]
        return Polylines.of_counts(np.delete(self.points, ends, axis=0), self.counts - 2)

    def with_ends(self, first: Floats, last: Floats) -> "Polylines":
        """Put a point before each line, and one after it."""
        whole = Polylines.of_counts(
            np.empty((len(self.points) + 2 * len(self), 2)), self.counts + 2
        )
        whole.points[np.arange(len(self.points)) + 2 * self.line_of_point + 1] = self.points
        whole.points[whole.starts[:-1]], whole.points[whole.starts[1:] - 1] = first, last
        return whole

    def segments(self) -> tuple[Floats, Ints]:
        """A row of x0, y0, x1, y1 for each straight part, and the line that it belongs to."""
        line = self.line_of_point
        at = np.flatnonzero(line[1:] == line[:-1])
        return np.c_[self.points[at], self.points[at + 1]], line[at]

    def lengths(self, *, on_globe: bool) -> Floats:
        segments, line = self.segments()
        parts = distances(segments[:, :2], segments[:, 2:], on_globe=on_globe)
        return np.bincount(line, parts, len(self)).astype(np.float64)

    def middle(self, line: int) -> Floats:
        """The point halfway along a line, in the plane."""
        points = self[line]
        along = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]
        return np.array([np.interp(along[-1] / 2, along, axis) for axis in points.T])


def on_unit_sphere(degrees: Floats) -> Floats:
    """Convert rows of longitude and latitude to rows of x, y and z."""
    longitude, latitude = np.radians(degrees).T
    radius = np.cos(latitude)
    return np.column_stack(
        [radius * np.cos(longitude), radius * np.sin(longitude), np.sin(latitude)]
    )


def distances(first: Floats, second: Floats, *, on_globe: bool) -> Floats:
    """The distance between matching rows: in metres along a great circle, or else in the plane."""
    if not on_globe:
        return np.asarray(np.hypot(*(first - second).T))
    chords = np.linalg.norm(on_unit_sphere(first) - on_unit_sphere(second), axis=1)
    return np.asarray(2 * EARTH_RADIUS * np.arcsin(np.minimum(chords / 2, 1)))


def are_degrees(points: Floats) -> bool:
    """Whether every row is in the range of a longitude and a latitude."""
    return bool(np.all(np.abs(points) <= (360, 90)))

"""Outlines made light enough to send to a browser."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from analytics.indicators import Array
from data.sources.boundaries import Outline


class Window(NamedTuple):
    """A span of longitude and latitude."""

    west: float
    south: float
    east: float
    north: float

    def meets(self, other: "Window") -> bool:
        """Whether two windows overlap."""
        across = self.west <= other.east and other.west <= self.east
        return across and self.south <= other.north and other.south <= self.north

    def padded(self) -> "Window":
        """With a margin for borders and labels."""
        margin = 0.02 * (self.north - self.south)
        return Window(
            self.west - margin, self.south - margin, self.east + margin, self.north + margin
        )


class Shape(NamedTuple):
    """A region as a GeoJSON feature, with the place of its label and the corners around it."""

    feature: dict[str, Any]
    centre: Array
    corners: Array


# Antarctica and the far islands would leave the provinces too small to read.
_MAINLAND = Window(-76, -57, -52, -20)


def shapes(
    outlines: Mapping[str, Outline], pixels: int, window: Window | None = None
) -> dict[str, Shape]:
    """The regions that reach into a window, thinned for a map of it that is `pixels` across.

    By default, the window is the one around them all.
    """
    parts = {
        region: [
            [np.array(ring) for ring in polygon]
            for polygon in outline
            if around([polygon[0]]).meets(window or _MAINLAND)
        ]
        for region, outline in outlines.items()
    }
    parts = {region: polygons for region, polygons in parts.items() if polygons}
    if not parts:
        return {}
    window = window or around(polygon[0] for polygons in parts.values() for polygon in polygons)
    pixel = max(window.east - window.west, window.north - window.south) / pixels
    return {region: _shape(region, polygons, pixel) for region, polygons in parts.items()}


def around(rings: Iterable[Any]) -> Window:
    """The smallest window that holds some rings."""
    points = np.vstack(list(rings))
    return Window(*points.min(axis=0), *points.max(axis=0))


def _shape(region: str, polygons: list[list[Array]], pixel: float) -> Shape:
    """Leave out islets and holes under a pixel, but never a region's largest part."""
    largest, *others = sorted(polygons, key=lambda polygon: -_area(polygon[0]))
    kept = [largest, *(polygon for polygon in others if _area(polygon[0]) > pixel**2)]
    coordinates = [
        # Plotly's rings run clockwise: it reads the other way as the rest of the globe.
        [
            _thinned(ring, pixel)[::-1].copy()
            for ring in (outer, *(hole for hole in holes if -_area(hole) > pixel**2))
        ]
        for outer, *holes in kept
    ]
    geometry = {"type": "MultiPolygon", "coordinates": coordinates}
    feature = {"type": "Feature", "id": region, "geometry": geometry}
    corners = np.reshape(around(polygon[0] for polygon in kept), (2, 2))
    return Shape(feature, _centroid(largest[0]), corners)


def _thinned(ring: Array, pixel: float) -> Array:
    """One point of each run that lies within a pixel, unless that spoils the ring."""
    cells = np.floor(ring / pixel)
    moved = np.r_[True, (cells[1:] != cells[:-1]).any(axis=1)]
    moved[-1] = True
    thin = ring[moved]
    return thin if 2 * _area(thin) * _area(ring) > _area(ring) ** 2 else ring


def _crosses(ring: Array) -> Array:
    x, y = (ring - ring[0]).T
    return x[:-1] * y[1:] - x[1:] * y[:-1]


def _area(ring: Array) -> float:
    """The shoelace formula, sum(x[i] y[i+1] - x[i+1] y[i]) / 2: positive anticlockwise."""
    return float(_crosses(ring).sum() / 2)


def _centroid(ring: Array) -> Array:
    """The mean of the triangles that fan out from the first point, weighted by their areas."""
    crosses = _crosses(ring)
    if not crosses.sum():
        return ring[0]
    return np.average((ring[0] + ring[:-1] + ring[1:]) / 3, axis=0, weights=crosses)

"""Chlumský's raster decomposition, from section 4.3 of his thesis, as a peer for textures made from images.

It colours a large raster by the quadrants of the outline's corners, and takes each channel's distances. The
corners and edges that it needs come from the same traced outline that the direct method is given.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import glyphfield as gf
import numpy as np
from scipy.interpolate import BPoly
from scipy.ndimage import distance_transform_edt

# Colours have a bit for each channel.
WHITE = 0b111
BLACK = 0
# In radians. A joint that turns by less is smooth.
CORNER_TURN = 0.15
# Half-edges up to this many times as far as the nearest one pad its colour.
PADDING_RATIO = 2
SAMPLES_PER_PIXEL = 2


@dataclass
class HalfEdge:
    """Points with the ink on their left, and the corner at one end. A smooth contour has no corner."""

    points: np.ndarray
    inner: int = WHITE
    outer: int = BLACK
    corner: complex = 0j
    # The direction in which the corner's other edge runs there.
    neighbour: complex = 0j
    is_convex: bool = False


def cross(a: np.ndarray | complex, b: np.ndarray | complex) -> np.ndarray:
    return (np.conj(a) * b).imag


def sampled(controls: list[complex]) -> np.ndarray:
    count = SAMPLES_PER_PIXEL * np.abs(np.diff(controls)).sum()
    return BPoly(np.array(controls)[:, None], [0, 1])(np.linspace(0, 1, max(int(count), 8)))


def contours(outline: gf.Path, scale: float) -> list[list[np.ndarray]]:
    """The points of each segment of each contour, with the ink on their left."""
    found: list[list[np.ndarray]] = []
    start = pen = 0j
    for verb, given in outline.commands():
        points = [scale * complex(*point) for point in given] or [start]
        if verb == "move":
            found.append([])
            start = points[0]
        elif points != [pen]:
            found[-1].append(sampled([pen, *points]))
        pen = points[-1]
    area = sum(cross(segment[:-1], segment[1:]).sum() for contour in found for segment in contour)
    return found if area > 0 else [[segment[::-1] for segment in contour[::-1]] for contour in found]


def half_edges(segments: list[np.ndarray]) -> Iterator[HalfEdge]:
    """A contour's half-edges, coloured by the strategy of section 3.3.1."""
    arriving = np.roll([segment[-1] - segment[-2] for segment in segments], 1)
    leaving = np.array([segment[1] - segment[0] for segment in segments])
    turns = np.angle(leaving / arriving)
    corners = np.flatnonzero(np.abs(turns) > CORNER_TURN)
    if not len(corners):
        yield HalfEdge(np.concatenate([segment[:-1] for segment in segments]))
        return
    spans = pairwise([*corners, corners[0] + len(segments)])
    edges = [np.concatenate([part[:-1] for part in (2 * segments)[start:end]]) for start, end in spans]
    inner = 0b110
    outer = 0b100
    for number, joint in enumerate(corners):
        corner = segments[joint][0]
        is_convex = turns[joint] > 0
        before = edges[number - 1]
        yield HalfEdge(before[len(before) // 2 :], inner, outer, corner, leaving[joint], is_convex)
        if is_convex:
            outer = inner - outer
        else:
            inner = WHITE - (inner - outer)
        after = edges[number]
        yield HalfEdge(after[: len(after) // 2 + 1], inner, outer, corner, arriving[joint], is_convex)


def quadrants(half: HalfEdge, pixels: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each pixel's distance from a half-edge, whether it is on the inner side, and its colour."""
    owners = np.full(pixels.shape, -1)
    owners[half.points.imag.astype(int), half.points.real.astype(int)] = np.arange(len(half.points))
    nearest = owners[tuple(distance_transform_edt(owners < 0, return_distances=False, return_indices=True))]
    away = pixels - half.points[nearest]
    is_inner = cross(np.gradient(half.points)[nearest], away) > 0
    is_core = (cross(half.neighbour, pixels - half.corner) > 0) != half.is_convex
    inner = np.where(is_core, WHITE, half.inner)
    outer = np.where(is_core, BLACK, half.outer)
    return np.abs(away), is_inner, np.where(is_inner, inner, outer)


def decomposed(outline: gf.Path, scale: float, is_ink: np.ndarray) -> np.ndarray:
    """The signed distances of three channels. `is_ink` is the outline at `scale`, bottom row first."""
    rows, columns = np.indices(is_ink.shape) + 0.5
    pixels = columns + 1j * rows
    halves = [half for contour in contours(outline, scale) for half in half_edges(contour)]
    distances, is_inner, colours = map(
        np.array, zip(*(quadrants(half, pixels) for half in halves), strict=True)
    )
    counts = (is_inner == is_ink) & (distances <= PADDING_RATIO * distances.min(axis=0))
    inside = np.bitwise_or.reduce(np.where(counts, colours, BLACK))
    outside = np.bitwise_and.reduce(np.where(counts, colours, WHITE))
    colour = np.where(counts.any(axis=0), np.where(is_ink, inside, outside), WHITE * is_ink)

    def signed(is_set: np.ndarray) -> np.ndarray:
        # The edge lies half a pixel from the nearest pixel on its other side.
        return np.where(is_set, distance_transform_edt(is_set) - 0.5, 0.5 - distance_transform_edt(~is_set))

    return np.dstack([signed(colour >> channel & 1 == 1) for channel in range(3)])

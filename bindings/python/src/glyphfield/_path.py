"""Outlines, with y up."""

from typing import Self

from . import _abi
from ._arguments import instance, utf8
from ._library import Handle, call, constant_names, listed, string, values_of

Point = tuple[float, float]


class Path(Handle):
    """An outline: empty, or read from the `d` attribute of an SVG path. Its methods chain."""

    _noun = "path"

    def __init__(self, svg: str = "") -> None:
        self._construct("path_new_from_svg", *utf8(svg, "svg"))

    def _add(self, verb: str, *coordinates: float) -> Self:
        with self._lock:
            call(f"path_{verb}", self, *coordinates)
        return self

    def move_to(self, x: float, y: float) -> Self:
        """Start a contour."""
        return self._add("move_to", x, y)

    def line_to(self, x: float, y: float) -> Self:
        """Add a straight line."""
        return self._add("line_to", x, y)

    def quad_to(self, x1: float, y1: float, x: float, y: float) -> Self:
        """Add a quadratic curve."""
        return self._add("quad_to", x1, y1, x, y)

    def cubic_to(self, x1: float, y1: float, x2: float, y2: float, x: float, y: float) -> Self:
        """Add a cubic curve."""
        return self._add("cubic_to", x1, y1, x2, y2, x, y)

    def close(self) -> Self:
        """End the contour with a line back to its start."""
        return self._add("close")

    def commands(self) -> list[tuple[str, list[Point]]]:
        """Each verb (move, line, quad, cubic or close) with its points."""
        with self._lock:
            found = listed("path_get_commands", _abi.gfld_path_command, self)
        verbs = constant_names("verb")
        counts = (1, 1, 2, 3, 0)
        return [(verbs[step.verb], [*map(values_of, step.points[: counts[step.verb]])]) for step in found]

    def to_svg(self) -> str:
        """The path as the `d` attribute of an SVG path."""
        with self._lock:
            return string("path_get_svg", self)


def as_path(path: Path | str) -> Path:
    """A path, from SVG path data if need be."""
    return Path(path) if isinstance(path, str) else instance(path, Path, "path", "a Path or SVG path data")

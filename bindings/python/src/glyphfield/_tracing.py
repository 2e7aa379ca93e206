"""Images to fields, and fields, images and samples to outlines.

An image is an `Image` or a uint8 array. Results are in its pixels, with y up from its bottom left.
"""

from collections.abc import Iterable
from typing import Any, Literal, TypedDict, Unpack

from . import _abi
from ._arguments import array
from ._field import Field
from ._image import NativeImage
from ._library import options
from ._path import Path, Point

Curves = Literal["cubic", "quadratic"]


class BitmapOptions(TypedDict, total=False):
    """Ink is darker than `threshold`, or lighter with `invert`, and over `speck_area` pixels."""

    threshold: float
    invert: bool
    speck_area: int


def _trace_options(tolerance: float | None, curves: Curves) -> _abi.gfld_trace_options:
    return options(_abi.gfld_trace_options, {"tolerance": tolerance, "curves": curves}, curves="curves")


def field_from_image(image: Any, **ink: Unpack[BitmapOptions]) -> Field:
    """The field of an image's ink. Grey levels place the edge between pixels."""
    return Field._made_by(
        "field_new_from_image", NativeImage(image, "image"), options(_abi.gfld_bitmap_options, ink)
    )


def trace(field: Field, *, tolerance: float | None = None, curves: Curves = "cubic") -> Path:
    """Any field's outline. The default tolerance is 1/1024 of its size."""
    return Path._made_by("path_new_traced_field", field, _trace_options(tolerance, curves))


def fit_curves(points: Iterable[Point], tolerance: float) -> Path:
    """An open path of few curves that passes within `tolerance` of a pen's samples, and keeps their corners.

    The tolerance should be about twice the most that the pen shakes.
    """
    return Path._made_by("path_new_fitted", *array(_abi.gfld_point, points, "points"), tolerance)


def trace_image(
    image: Any, *, tolerance: float | None = None, curves: Curves = "cubic", **ink: Unpack[BitmapOptions]
) -> Path:
    """The outline of an image's ink. The default tolerance is 0.3 pixels."""
    bitmap = options(_abi.gfld_bitmap_options, ink)
    return Path._made_by(
        "path_new_traced_image", NativeImage(image, "image"), bitmap, _trace_options(tolerance, curves)
    )

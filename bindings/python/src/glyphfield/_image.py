"""Pixels: images that numpy and Pillow take, and canvases to draw on."""

import ctypes as c
import os
from collections.abc import Mapping
from numbers import Integral
from typing import Any, Literal, NamedTuple, Self, TypedDict, Unpack

from . import _abi
from ._arguments import buffer, each, file_path, integer, wrong_type
from ._colors import parsed_color
from ._errors import InvalidArgumentError, LimitError
from ._library import Handle, call, constant, constant_names, options, record, values_of
from ._output import write_whole
from ._png import encode, straightened

Format = Literal["grey8", "mono1", "rgb8", "rgba8", "bgra8", "rgba8_straight"]
Color = int | str | tuple[int, int, int] | tuple[int, int, int, int]

_MAX_SIDE = 1 << 16
_MAX_BYTES = 1 << 28
_BITS = {"grey8": 8, "mono1": 1, "rgb8": 24, "rgba8": 32, "bgra8": 32, "rgba8_straight": 32}
BY_CHANNELS: dict[int, Format] = {1: "grey8", 3: "rgb8", 4: "rgba8_straight"}


class Box(NamedTuple):
    """A rectangle of whole pixels, with y down."""

    left: int
    top: int
    width: int
    height: int


class PaintOptions(TypedDict, total=False):
    """How ink is put on a canvas.

    A colour is a grey level, a string such as "#f80" or "teal", or red, green, blue and perhaps alpha.
    """

    color: Color
    blend: Literal["over", "replace"]
    linear_light: bool
    clip: tuple[int, int, int, int]


class Image:
    """Pixels in rows without padding. `left` and `top` say where a glyph's lie relative to the pen.

    `rgba8` and `bgra8` are premultiplied. `rgba8_straight` is what PNG, Pillow and four-channel arrays hold.
    """

    def __init__(
        self,
        width: int,
        height: int,
        format: Format = "grey8",
        data: bytes | bytearray | None = None,
        *,
        left: int = 0,
        top: int = 0,
    ) -> None:
        constant("format", format)
        width = integer(width, "width")
        height = integer(height, "height")
        if min(width, height) < 0:
            raise InvalidArgumentError(f"an image cannot be {width} x {height} pixels")
        self.width = width
        self.height = height
        self.format = format
        self.left = left
        self.top = top
        if max(width, height) > _MAX_SIDE or self.stride * height > _MAX_BYTES:
            raise LimitError(f"{width} x {height} pixels is past the limit of {_MAX_SIDE} a side or 256 MiB")
        try:
            self.data = bytearray(self.stride * height if data is None else data)
        except TypeError:
            raise wrong_type("data", "bytes", data) from None
        self._checked_data()

    @property
    def stride(self) -> int:
        """The bytes in a row."""
        return (self.width * _BITS[self.format] + 7) // 8

    def _checked_data(self) -> bytearray:
        if len(self.data) != self.stride * self.height:
            raise InvalidArgumentError(
                f"the image needs {self.stride * self.height} bytes, not {len(self.data)}"
            )
        return self.data

    @classmethod
    def from_array(cls, pixels: Any) -> Self:
        """Copy a Pillow image, or a uint8 array of rows with one, three or four values to a pixel."""
        return cls._copied(pixels, "pixels")

    @classmethod
    def _copied(cls, pixels: Any, name: str) -> Self:
        if is_pillow_image(pixels):
            # Pillow clips deep greys where it should scale them.
            if pixels.mode.startswith("I;16") or (pixels.mode == "I" and pixels.getextrema()[1] > 255):
                pixels = pixels.convert("I").point(lambda level: level / 257).convert("L")
            if pixels.mode not in ("L", "RGB") or "transparency" in pixels.info:
                pixels = pixels.convert("RGBA")
            return cls(pixels.width, pixels.height, BY_CHANNELS[len(pixels.mode)], pixels.tobytes())
        view = buffer(pixels, name, "an Image, a Pillow image or a uint8 array")
        height, width, format = _layout(view, name)
        return cls(width, height, format, view.tobytes())

    @property
    def __array_interface__(self) -> dict[str, Any]:
        data = self._checked_data()
        if self.format == "mono1":
            starts = range(0, len(data), self.stride or 1)
            data = bytearray(
                255 * (data[at + x // 8] >> (7 - x % 8) & 1) for at in starts for x in range(self.width)
            )
        return array_interface(data, self.width, self.height, max(_BITS[self.format] // 8, 1), "|u1")

    def __buffer__(self, flags: int) -> memoryview:
        interface = self.__array_interface__
        view: memoryview = interface["data"]
        return view.cast("B", interface["shape"]) if self.data else view

    def tobytes(self) -> bytes:
        """The pixels with a byte to each value, as Pillow's `fromarray` reads them."""
        return bytes(self.__array_interface__["data"])

    def fill(self, **paint: Unpack[PaintOptions]) -> None:
        """Paint every pixel."""
        rest = dict(paint)
        ink, canvas = target(self, rest)
        refuse_options(rest)
        call("canvas_fill", canvas, ink)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a PNG file. Coverage comes out white on black. A write-protected file is not replaced."""
        if not file_path(path, "path").lower().endswith(".png"):
            raise InvalidArgumentError(f"{os.fspath(path)}: the output is a PNG; name it .png")
        if not (target := os.path.realpath(path)).lower().endswith(".png"):
            raise InvalidArgumentError(f"{os.fspath(path)} is a link to {target}, which is not a PNG")
        if not self._checked_data():
            raise InvalidArgumentError("an empty image cannot be saved")
        data = (
            straightened(self.data, self.format == "bgra8")
            if self.format in ("rgba8", "bgra8")
            else self.data
        )
        write_whole(path, encode(self.width, self.height, _BITS[self.format], data))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Image) and vars(self) == vars(other)

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        return f"<Image {self.width} x {self.height} {self.format} at {self.left}, {self.top}>"


def is_pillow_image(pixels: Any) -> bool:
    """Recognises a Pillow image without importing Pillow."""
    return hasattr(pixels, "getbands")


def array_interface(
    data: bytes | bytearray, width: int, height: int, channels: int, kind: str
) -> dict[str, Any]:
    """Describes rows of values for numpy, which trusts the shape, and for Pillow, which wants the strides."""
    size = int(kind[-1])
    if len(data) != width * height * channels * size or min(width, height) < 0:
        raise InvalidArgumentError(f"{len(data)} bytes are not {width} x {height} x {channels} values")
    shape, strides = (height, width, channels), (width * channels * size, channels * size, size)
    rank = 2 + (channels > 1)
    return {
        "version": 3,
        "shape": shape[:rank],
        "strides": strides[:rank],
        "typestr": kind,
        "data": memoryview(data),
    }


def _layout(view: memoryview, name: str) -> tuple[int, int, Format]:
    height, width, channels = (*(view.shape or ()), 1, 1, 1)[:3]
    if view.format != "B" or view.ndim not in (2, 3) or channels not in BY_CHANNELS:
        raise InvalidArgumentError(f"{name} must be a uint8 array of rows, with 1, 3 or 4 values to a pixel")
    return height, width, BY_CHANNELS[channels]


def packed_color(color: Color, name: str) -> int:
    """A colour as 0xRRGGBBAA."""
    if isinstance(color, str):
        return parsed_color(color, name)
    given: Any = (color,) * 3 if isinstance(color, Integral) else color
    expected = "a grey level, a string, or three or four integers"
    values = [integer(value, f"each of {name}") for value in each(given, name, expected)]
    if len(values) not in (3, 4) or not all(0 <= value <= 255 for value in values):
        raise InvalidArgumentError(f"{color!r} is not a grey level or three or four values from 0 to 255")
    return int.from_bytes(bytes([*values, 255][:4]))


def target(pixels: Any, given: dict[str, Any]) -> tuple[_abi.gfld_paint, _abi.gfld_canvas]:
    """The paint and the canvas for an `Image` or a writable array. It takes its options out of `given`."""
    if isinstance(pixels, Image):
        view = buffer(pixels.data, "the image's data", "a bytearray")
        height, width, format = pixels.height, pixels.width, pixels.format
    else:
        view = buffer(pixels, "pixels", "an Image, a Pillow image or a writable uint8 array")
        height, width, format = _layout(view, "pixels")
        if view.readonly or not view.c_contiguous:
            raise InvalidArgumentError(
                "the array must be writable and contiguous; use clip to draw on a part"
            )
    memory = (c.c_uint8 * view.nbytes).from_buffer(view)
    layout = {"format": format, "width": width, "height": height, "length": view.nbytes}
    canvas = options(_abi.gfld_canvas, {**layout, "clip": given.pop("clip", None)}, format="format")
    # The struct keeps the buffer alive, and unresized, for as long as it points there.
    canvas.pixels = c.addressof(memory)
    canvas.memory = memory
    paint: dict[str, Any] = {name: given.pop(name) for name in ("blend", "linear_light") if name in given}
    paint["color"] = packed_color(given.pop("color", 255), "color")
    return options(_abi.gfld_paint, paint, blend="blend"), canvas


def refuse_options(rest: Mapping[str, Any]) -> None:
    """Raise if any option is left after the known ones were taken."""
    if rest:
        raise TypeError(f"there is no option {min(rest)!r}")


class NativeImage(Handle):
    """An image on the library's side of the ABI."""

    _noun = "image"

    def __init__(self, pixels: Any, name: str) -> None:
        image = pixels if isinstance(pixels, Image) else Image._copied(pixels, name)
        self._construct("image_new", target(image, {})[1], image.left, image.top)


def copied_image(info: _abi.gfld_image_info) -> Image:
    """A copy of the pixels that `info` points at."""
    left, top, width, height = values_of(info.place)
    data = c.string_at(info.pixels, info.stride * height) if width and height else b""
    format: Any = constant_names("format")[info.format]
    return Image(width, height, format, data, left=left, top=top)


def made_image(name: str, *arguments: Any) -> Image:
    """Call a function that makes a `gfld_image`."""
    native = NativeImage._made_by(name, *arguments)
    return copied_image(record("image_get_info", _abi.gfld_image_info, native))

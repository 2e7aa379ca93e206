"""Pixels: images that numpy and Pillow take, and canvases to draw on."""

import ctypes as c
import os
import struct
import zlib
from typing import Any, Literal, NamedTuple, Self, TypedDict, Unpack

from . import _abi
from ._errors import InvalidArgumentError
from ._library import Handle, call, constant, constant_names, options, record, values_of

Format = Literal["grey8", "mono1", "rgb8", "rgba8", "bgra8"]
Color = int | tuple[int, int, int] | tuple[int, int, int, int]

_BITS = {"grey8": 8, "mono1": 1, "rgb8": 24, "rgba8": 32, "bgra8": 32}
_BY_CHANNELS: dict[int, Format] = {1: "grey8", 3: "rgb8", 4: "rgba8"}


class Box(NamedTuple):
    """A rectangle of whole pixels, with y down."""

    left: int
    top: int
    width: int
    height: int


class PaintOptions(TypedDict, total=False):
    """How ink is put on a canvas. A colour is a grey level, or red, green, blue and perhaps alpha."""

    color: Color
    blend: Literal["over", "replace"]
    linear_light: bool
    clip: tuple[int, int, int, int]


class Image:
    """Pixels in rows without padding. `left` and `top` say where a glyph's lie relative to the pen."""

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
        if not (0 <= width <= 65536 and 0 <= height <= 65536):
            raise InvalidArgumentError(f"an image cannot be {width} x {height} pixels")
        self.width, self.height, self.format, self.left, self.top = width, height, format, left, top
        self.stride = (width * _BITS[format] + 7) // 8
        self.data = bytearray(self.stride * height if data is None else data)
        if len(self.data) != self.stride * height:
            raise InvalidArgumentError(f"the image needs {self.stride * height} bytes, not {len(self.data)}")

    @classmethod
    def from_array(cls, pixels: Any) -> Self:
        """Copy a uint8 array of rows, with one, three or four values to a pixel."""
        view = memoryview(pixels)
        height, width, format = _layout(view)
        return cls(width, height, format, view.tobytes())

    @property
    def __array_interface__(self) -> dict[str, Any]:
        data, channels = self.data, _BITS[self.format] // 8
        if self.format == "mono1":
            places = ((y * self.stride, x) for y in range(self.height) for x in range(self.width))
            data = bytearray(255 * (data[row + x // 8] >> (7 - x % 8) & 1) for row, x in places)
        shape = (self.height, self.width, *([channels] if channels > 1 else []))
        return {"version": 3, "shape": shape, "typestr": "|u1", "data": data}

    def __buffer__(self, flags: int) -> memoryview:
        interface = self.__array_interface__
        view = memoryview(interface["data"])
        return view.cast("B", interface["shape"]) if self.data else view

    def tobytes(self) -> bytes:
        """The pixels with a byte to each value, as Pillow's `fromarray` reads them."""
        return bytes(self.__array_interface__["data"])

    def fill(self, **paint: Unpack[PaintOptions]) -> None:
        """Paint every pixel."""
        ink, canvas = target(self, dict(paint))
        call("canvas_fill", canvas, ink)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the pixels as they are to a PNG file. Coverage comes out white on black."""
        if self.format == "bgra8" or not self.data:
            raise InvalidArgumentError("an empty or BGRA image cannot be saved as PNG")
        kind = {"rgb8": 2, "rgba8": 6}.get(self.format, 0)
        rows = (
            b"\0" + self.data[start : start + self.stride] for start in range(0, len(self.data), self.stride)
        )
        chunks = (
            b"IHDR" + struct.pack(">IIBBxxx", self.width, self.height, min(_BITS[self.format], 8), kind),
            b"IDAT" + zlib.compress(b"".join(rows)),
            b"IEND",
        )
        framed = (
            struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
            for chunk in chunks
        )
        write_whole(path, b"\x89PNG\r\n\x1a\n" + b"".join(framed))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Image) and vars(self) == vars(other)

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        return f"<Image {self.width} x {self.height} {self.format} at {self.left}, {self.top}>"


def write_whole(path: str | os.PathLike[str], contents: bytes) -> None:
    """Replace a file only once all of its new contents are written."""
    partial = f"{os.fspath(path)}.{os.urandom(4).hex()}.partial"
    try:
        with open(partial, "xb") as file:
            file.write(contents)
        os.replace(partial, path)
    finally:
        if os.path.exists(partial):
            os.remove(partial)


def _layout(view: memoryview) -> tuple[int, int, Format]:
    height, width, channels = (*(view.shape or ()), 1, 1, 1)[:3]
    if view.format != "B" or view.ndim not in (2, 3) or channels not in _BY_CHANNELS:
        raise InvalidArgumentError("pixels must be a uint8 array of rows, with 1, 3 or 4 values to a pixel")
    return height, width, _BY_CHANNELS[channels]


def packed_color(color: Color) -> int:
    """A colour as 0xRRGGBBAA."""
    values = (color,) * 3 if isinstance(color, int) else tuple(color)
    if len(values) not in (3, 4) or not all(0 <= value <= 255 for value in values):
        raise InvalidArgumentError(f"{color!r} is not a grey level or three or four values from 0 to 255")
    return int.from_bytes(bytes([*values, 255][:4]))


def target(pixels: Any, given: dict[str, Any]) -> tuple[_abi.gfld_paint, _abi.gfld_canvas]:
    """The paint and the canvas for an `Image` or a writable array. It takes its options out of `given`."""
    if isinstance(pixels, Image):
        view, (height, width, format) = memoryview(pixels.data), (pixels.height, pixels.width, pixels.format)
    else:
        view = memoryview(pixels)
        height, width, format = _layout(view)
        if view.readonly or not view.c_contiguous:
            raise InvalidArgumentError(
                "the array must be writable and contiguous; use clip to draw on a part"
            )
    memory = (c.c_uint8 * view.nbytes).from_buffer(view)
    layout = {"format": format, "width": width, "height": height, "length": view.nbytes}
    canvas = options(_abi.gfld_canvas, {**layout, "clip": given.pop("clip", None)}, format="format")
    # The struct keeps the buffer alive, and unresized, for as long as it points there.
    canvas.pixels, canvas.memory = c.addressof(memory), memory
    paint: dict[str, Any] = {name: given.pop(name) for name in ("blend", "linear_light") if name in given}
    paint["color"] = packed_color(given.pop("color", 255))
    return options(_abi.gfld_paint, paint, blend="blend"), canvas


class NativeImage(Handle):
    """An image on the library's side of the ABI."""

    _noun = "image"

    def __init__(self, pixels: Any) -> None:
        image = pixels if isinstance(pixels, Image) else Image.from_array(pixels)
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

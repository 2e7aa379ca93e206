"""A font for Pillow's `ImageDraw`: call `truetype` where you called `PIL.ImageFont.truetype`."""

import contextlib
import ctypes as c
import io
import os
import struct
from collections.abc import Iterable
from math import ceil, floor, isfinite
from typing import IO, Any, NamedTuple

try:
    from PIL import Image, ImageFont
except ImportError as error:
    raise ImportError("glyphfield.pillow needs Pillow; install it with `pip install pillow`") from error

from ._arguments import checked, each, instance, wrong_type
from ._errors import Error, InvalidArgumentError, NotFoundError
from ._font import Font, read_source
from ._font_files import installed_font, shared_font, shared_instance
from ._forking import call_between_forks
from ._pillow_lines import Column, Edges, Ink, Row, shared_fonts

__all__ = ["FreeTypeFont", "truetype"]

FontFile = str | bytes | os.PathLike[str] | os.PathLike[bytes] | IO[bytes]
"""A path, the name of an installed font's file, or a binary file. As in Pillow, bytes are a path."""

Text = str | bytes | bytearray

# Pillow splits lines itself, and only at "\n". Any other break would start a second line in a layout.
_WITHOUT_BREAKS = str.maketrans("\n\v\f\x1c\x1d\x1e\x85\u2028\u2029", 9 * " ", "\r")
_BASIC_FEATURES = "-kern,-liga,-clig,-calt"
# The entries of the name table that FreeType tries, in order.
_FAMILY_NAMES = (21, 16, 1)
_STYLE_NAMES = (22, 17, 2)


class _Face(NamedTuple):
    """A font, and what opens it again: a path or a file's bytes, and an index."""

    font: Font
    source: str | bytes
    face: int

    def __reduce__(self) -> tuple[Any, ...]:
        return _opened, (self.source, self.face)


def _opened(source: str | bytes, face: int) -> _Face:
    try:
        font = shared_font(source, face)
    except (InvalidArgumentError, MemoryError):
        raise
    except Error as error:
        # Programs that use Pillow catch this for any font that cannot be opened.
        raise OSError(str(error)) from error
    return _Face(font, source, face)


def _found(file: FontFile, face: int, name: str) -> _Face:
    if not isinstance(file, str | bytes | os.PathLike):
        if not hasattr(file, "read"):
            raise wrong_type(name, "a path or a binary file", file)
        return _opened(read_source(file, name), face)
    path = os.fsdecode(file)
    if "\0" in path:
        raise InvalidArgumentError(f"{name} is taken for a path; put a font's own bytes in an io.BytesIO")
    try:
        return _opened(path, face)
    except OSError:
        if installed := installed_font(path):
            return _opened(installed, face)
        raise


def _joined(features: Iterable[str]) -> str:
    if isinstance(features, str):
        raise wrong_type("features", "a list of strings", features)
    listed = each(features, "features", "a list of strings")
    return ",".join(instance(feature, str, "each of features") for feature in listed)


def _finite(value: float, name: str) -> float:
    try:
        if isfinite(value):
            return float(value)
    except TypeError:
        raise wrong_type(name, "a number", value) from None
    raise InvalidArgumentError(f"{name} must be finite, not {value}")


def _mask(line: Row | Column, ink: Ink, left: int, top: int, width: int, height: int) -> Any:
    """A line's pixels as the image core that `ImageDraw` pastes."""
    mode = "RGBA" if ink.color else "L"
    if not (width and height):
        return Image.new(mode, (width, height)).im
    # This is the size at which Pillow refuses its own text.
    if Image.MAX_IMAGE_PIXELS and width * height > 2 * Image.MAX_IMAGE_PIXELS:
        raise Image.DecompressionBombError(f"the text needs {width} x {height} pixels, which is too many")
    pixels = line.draw(ink, left, top, width, height)
    # `Image.frombuffer` does the same, but also makes two images around the core.
    return Image.core.map_buffer(pixels, (width, height), "raw", 0, (mode, 0, 1))  # type: ignore[attr-defined]


class FreeTypeFont(ImageFont.FreeTypeFont):
    """Pillow's class of this name, with Glyphfield in FreeType's place. Threads may draw with one font.

    It is a subclass because `ImageDraw` gives anchors and offsets only to those.
    """

    def __init__(
        self,
        font: FontFile,
        size: float = 10,
        index: int = 0,
        encoding: str = "",
        layout_engine: ImageFont.Layout | None = None,
        *,
        fallbacks: Iterable["FontFile | FreeTypeFont"] = (),
    ) -> None:
        if _finite(size, "size") <= 0:
            raise InvalidArgumentError(f"size must be greater than 0, not {size}")
        if isinstance(fallbacks, str | bytes) or hasattr(fallbacks, "read"):
            raise wrong_type("fallbacks", "a list of fonts", fallbacks)
        # FreeType takes a named instance, counted from 1, in the upper half of the index.
        named_instance, face = divmod(checked(index, c.c_uint32, "index"), 1 << 16)
        self._faces = [_found(font, face, "font")]
        self._axis_values: list[tuple[float, ...]] = [()]
        self._style_name: str | None = None
        for fallback in each(fallbacks, "fallbacks", "a list of fonts"):
            self._add_fallback(fallback)
        source = self._faces[0].source
        if isinstance(source, bytes):
            self.font_bytes = source
        is_installed = isinstance(source, str) and source != os.fsdecode(font)  # type: ignore[arg-type]
        self.path = source if is_installed else font  # type: ignore[assignment]
        self.size = size
        self.index = index
        self.encoding = encoding
        is_basic = layout_engine == ImageFont.Layout.BASIC
        self.layout_engine = ImageFont.Layout.BASIC if is_basic else ImageFont.Layout.RAQM
        self._prepare()
        if named_instance:
            self._set_named_instance(named_instance - 1)

    def _add_fallback(self, fallback: "FontFile | FreeTypeFont") -> None:
        if isinstance(fallback, FreeTypeFont):
            self._faces += fallback._faces
            self._axis_values += fallback._axis_values
        else:
            self._faces.append(_found(fallback, 0, "each of fallbacks"))
            self._axis_values.append(())

    def _prepare(self) -> None:
        fonts = [
            shared_instance(face.font, values) if values else face.font
            for face, values in zip(self._faces, self._axis_values, strict=True)
        ]
        self._fonts = shared_fonts(
            tuple(fonts), float(self.size), self.layout_engine == ImageFont.Layout.BASIC
        )

    def __getstate__(self) -> Any:
        state = {name: value for name, value in vars(self).items() if name != "_fonts"}
        # An open file cannot be pickled, and its bytes are all here.
        if hasattr(self.path, "read"):
            state["path"] = io.BytesIO(self.font_bytes)
        return state

    def __setstate__(self, state: Any) -> None:
        vars(self).update(state)
        self._prepare()

    def font_variant(
        self,
        font: FontFile | None = None,
        size: float | None = None,
        index: int | None = None,
        encoding: str | None = None,
        layout_engine: ImageFont.Layout | None = None,
    ) -> "FreeTypeFont":
        """The font with other arguments and the same fallbacks. As in Pillow, its variation is not kept."""
        if font is None:
            source = self._faces[0].source
            font = io.BytesIO(source) if isinstance(source, bytes) else source
        variant = FreeTypeFont(
            font,
            self.size if size is None else size,
            self.index if index is None else index,
            self.encoding if encoding is None else encoding,
            self.layout_engine if layout_engine is None else layout_engine,
        )
        variant._faces += self._faces[1:]
        variant._axis_values += self._axis_values[1:]
        variant._prepare()
        return variant

    def getname(self) -> tuple[str | None, str | None]:
        """The family and the style."""
        return self._first_name(_FAMILY_NAMES), self._style_name or self._first_name(_STYLE_NAMES)

    def _first_name(self, ids: Iterable[int]) -> str | None:
        for id in ids:
            with contextlib.suppress(NotFoundError):
                return self._faces[0].font.name(id)
        return None

    def getmetrics(self) -> tuple[int, int]:
        """The ascent and the descent in pixels. Fallbacks do not change them."""
        return self._fonts.ascent, self._fonts.descent

    def _variable_font(self) -> Font:
        font = self._faces[0].font
        if not font.axes:
            raise OSError(f"{self.getname()[0] or 'the font'} is not a variable font")
        return font

    def get_variation_names(self) -> list[bytes]:
        """The names of the instances that the designer named."""
        return list(dict.fromkeys(named.name.encode() for named in self._variable_font().named_instances))

    def get_variation_axes(self) -> list[Any]:
        """The name and the range of each axis. As in Pillow, fractions are cut off."""
        return [
            {
                "minimum": int(axis.min_value),
                "default": int(axis.default_value),
                "maximum": int(axis.max_value),
                "name": axis.name.encode(),
            }
            for axis in self._variable_font().axes
        ]

    def set_variation_by_name(self, name: str | bytes) -> None:
        """Take one of `get_variation_names`."""
        wanted = name.decode(errors="replace") if isinstance(name, bytes) else instance(name, str, "name")
        names = [named.name for named in self._variable_font().named_instances]
        if wanted not in names:
            raise InvalidArgumentError(f"there is no instance {wanted!r}; choose from {', '.join(names)}")
        self._set_named_instance(names.index(wanted))

    def _set_named_instance(self, index: int) -> None:
        instances = self._variable_font().named_instances
        if index >= len(instances):
            raise OSError(f"the font has only {len(instances)} named instances")
        self.set_variation_by_axes(list(instances[index].values.values()))
        self._style_name = instances[index].name

    def set_variation_by_axes(self, axes: list[float]) -> None:
        """Take a value for each of `get_variation_axes`. Axes left off the end take their defaults."""
        self._variable_font()
        values = tuple(_finite(value, "each of axes") for value in each(axes, "axes", "a list of numbers"))
        # A copy of this font may share the list.
        self._axis_values = [values, *self._axis_values[1:]]
        self._style_name = None
        self._prepare()

    def getlength(
        self,
        text: Text,
        mode: str = "",
        direction: str | None = None,
        features: list[str] | None = None,
        language: str | None = None,
    ) -> float:
        """How far the text moves the pen, in pixels, to the nearest 64th."""
        return call_between_forks(self._line, (text, direction, features, language)).advance

    def getbbox(
        self,
        text: Text,
        mode: str = "",
        direction: str | None = None,
        features: list[str] | None = None,
        language: str | None = None,
        stroke_width: float = 0,
        anchor: str | None = None,
    ) -> tuple[float, float, float, float]:
        """The left, top, right and bottom of the ink and the pen's path, from the anchor."""
        _finite(stroke_width, "stroke_width")
        line = call_between_forks(self._line, (text, direction, features, language))
        left, top, right, bottom = edges = call_between_forks(line.place, (0, mode == "1", mode == "RGBA"))
        x, y = self._anchor_point(anchor, line, edges)
        if not text:
            x = y = 0
        return (
            left - x - stroke_width,
            top - y - stroke_width,
            right - x + stroke_width,
            bottom - y + stroke_width,
        )

    def getmask2(
        self,
        text: Text,
        mode: str = "",
        direction: str | None = None,
        features: list[str] | None = None,
        language: str | None = None,
        stroke_width: float = 0,
        anchor: str | None = None,
        ink: int = 0,
        start: tuple[float, float] | None = None,
        *args: Any,
        **kwargs: Any,
    ) -> tuple[Any, tuple[int, int]]:
        """The text's coverage, or in the mode RGBA its colours, and their offset from the anchor.

        `start` moves the text by a part of a pixel. A stroke's mask has the glyphs' insides too.
        """
        # Pillow packs the bytes of a colour into a C int. It applies the alpha itself.
        color = struct.unpack("3Bx", struct.pack("I", ink & 0xFFFFFFFF)) if mode == "RGBA" else None
        style = Ink(_finite(stroke_width, "stroke_width"), color)
        line = call_between_forks(self._line, (text, direction, features, language))
        return call_between_forks(self._drawn, (line, mode == "1", style, anchor, start or (0, 0)))

    def _drawn(
        self, line: Row | Column, is_mono: bool, ink: Ink, anchor: str | None, start: tuple[float, float]
    ) -> tuple[Any, tuple[int, int]]:
        left, top, right, bottom = edges = line.place(start[0], is_mono, ink.color is not None)
        x, y = self._anchor_point(anchor, line, edges)
        margin = max(0, ceil(ink.stroke_width))
        left -= margin
        top -= margin
        mask = _mask(line, ink, left, top, right + margin - left, bottom + margin - top)
        # Pillow's y runs up while it rounds, so a half goes to the row above.
        return mask, (left - x, top - y + ceil(start[1] - 0.5))

    def _line(
        self, text: Text, direction: str | None, features: list[str] | None, language: str | None
    ) -> Row | Column:
        fonts = self._fonts
        if isinstance(text, bytes | bytearray):
            text = text.decode("latin-1" if fonts.is_basic else "utf-8", errors="replace")
        elif not isinstance(text, str):
            raise wrong_type("text", "a str or bytes", text)
        if ImageFont.MAX_STRING_LENGTH is not None and len(text) > ImageFont.MAX_STRING_LENGTH:
            raise InvalidArgumentError("the text is longer than ImageFont.MAX_STRING_LENGTH")
        if not text.isprintable():
            text = text.translate(_WITHOUT_BREAKS)
        settings = "" if features is None else _joined(features)
        if fonts.is_basic:
            settings = f"{_BASIC_FEATURES},{settings}" if settings else _BASIC_FEATURES
        if direction == "ttb":
            return Column(fonts, text, settings, language)
        return Row(fonts, text, direction, settings, language)

    def _anchor_point(self, anchor: str | None, line: Row | Column, edges: Edges) -> tuple[int, int]:
        """Where an anchor lies, from the start of the baseline."""
        left, top, right, bottom = edges
        middle = floor(line.advance / 2 + 0.5)
        end = floor(line.advance + 0.5)
        if isinstance(line, Row):
            anchor = "la" if anchor is None else anchor
            xs = {"l": 0, "m": middle, "r": end}
            ascent = self._fonts.ascent
            descent = self._fonts.descent
            ys = {"a": -ascent, "t": top, "m": (descent - ascent) // 2, "s": 0, "b": bottom, "d": descent}
        else:
            anchor = "lt" if anchor is None else anchor
            xs = {"l": left, "m": int((left + right) / 2), "s": 0, "r": right}
            ys = {"t": 0, "m": middle, "b": end}
        if len(instance(anchor, str, "anchor")) != 2 or anchor[0] not in xs or anchor[1] not in ys:
            raise InvalidArgumentError(
                f"bad anchor {anchor!r}; it must be one of {'/'.join(xs)} and then one of {'/'.join(ys)}"
            )
        return xs[anchor[0]], ys[anchor[1]]


def truetype(
    font: FontFile,
    size: float = 10,
    index: int = 0,
    encoding: str = "",
    layout_engine: ImageFont.Layout | None = None,
    *,
    fallbacks: Iterable[FontFile | FreeTypeFont] = (),
) -> FreeTypeFont:
    """Open a font as `PIL.ImageFont.truetype` does.

    What it lacks is drawn from the first of `fallbacks` that has it. A fallback that needs an index or a
    variation is given as another result of this function, at any size.
    Text is always Unicode, so `encoding` changes nothing. A font that cannot be opened raises an `OSError`.
    """
    return FreeTypeFont(font, size, index, encoding, layout_engine, fallbacks=fallbacks)

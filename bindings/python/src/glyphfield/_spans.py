"""The parts that a styled text is made of."""

import ctypes as c
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from . import _abi
from ._arguments import checked, each, instance, utf8, wrong_type
from ._errors import InvalidArgumentError
from ._font import Font
from ._image import Color, packed_color
from ._text_options import array_fields, feature_list, string_fields

# The character that stands for an inline box in a layout's text.
_OBJECT = "\ufffc"
# A colour of zero means "as the rest of the text" to the library, and this is just as invisible.
_NO_INK = 0xFFFFFF00
_SWITCHES = ("underline", "strike_through", "synthetic_bold", "synthetic_italic")


@dataclass(frozen=True)
class Span:
    """Text with a style of its own. What it leaves out is as in the rest of the layout.

    Its `fonts` are tried before the layout's, and its `features` are applied after the layout's.
    """

    text: str
    _: KW_ONLY
    fonts: Font | Sequence[Font] = ()
    size: float | None = None
    color: Color | None = None
    features: str | Sequence[str] = ""
    language: str = ""
    letter_spacing: float | None = None
    baseline_shift: float = 0
    underline: bool | None = None
    strike_through: bool | None = None
    synthetic_bold: bool | None = None
    synthetic_italic: bool | None = None


@dataclass(frozen=True)
class InlineBox:
    """Room for something that you draw. It stands on the baseline, and is one U+FFFC of the layout's text."""

    width: float
    height: float
    _: KW_ONLY
    baseline_shift: float = 0


TextPart = str | Span | InlineBox


def font_list(fonts: Font | Sequence[Font]) -> list[Font]:
    if isinstance(fonts, str | bytes):
        raise wrong_type("fonts", "a Font or several", fonts)
    return [fonts] if isinstance(fonts, Font) else list(each(fonts, "fonts", "a Font or several"))


class StyledText:
    """Parts joined into one text, with a C record for each. It keeps alive what the records point at."""

    def __init__(self, parts: TextPart | Sequence[TextPart]) -> None:
        self.fonts: list[Font] = []
        self.spans: list[_abi.gfld_span] = []
        self._kept: list[Any] = []
        self._texts: list[str] = []
        if isinstance(parts, str):
            self.text = parts
            return
        if isinstance(parts, bytes | bytearray):
            raise wrong_type("text", "a str or a list of spans", parts)
        if isinstance(parts, Span | InlineBox):
            parts = [parts]
        for part in each(parts, "text", "a str or a list of spans"):
            self._add(part)
        self.text = "".join(self._texts)

    def _add(self, part: TextPart) -> None:
        fields: dict[str, Any] = {}
        if isinstance(part, InlineBox):
            text = _OBJECT
            fields = {"box_width": part.width, "box_height": part.height, "is_inline_box": 1}
            fields["baseline_shift"] = part.baseline_shift
        elif isinstance(part, Span):
            text = instance(part.text, str, "a span's text")
            fields = self._style_of(part)
        else:
            text = instance(part, str, "each part of text", "a str, a Span or an InlineBox")
        start = self.spans[-1].text_end if self.spans else 0
        record = _abi.gfld_span(text_start=start, text_end=start + utf8(text, "text")[1])
        kinds = {field[0]: field[1] for field in record._fields_}
        for name, value in fields.items():
            setattr(record, name, checked(value, kinds[name], name.removeprefix("box_")))
        self.spans.append(record)
        self._texts.append(text)

    def _style_of(self, span: Span) -> dict[str, Any]:
        fields: dict[str, Any] = {"baseline_shift": span.baseline_shift}
        if fonts := font_list(span.fonts or ()):
            fields |= array_fields(c.POINTER(_abi.gfld_font), fonts, "font", self._kept)
            self.fonts += fonts
        if span.size is not None:
            if span.size == 0:
                raise InvalidArgumentError("a span's size is 0; leave it out to take the layout's")
            fields["size"] = span.size
        if span.color is not None:
            fields["color"] = packed_color(span.color, "color") or _NO_INK
        if span.features:
            fields |= string_fields("features", feature_list(span.features), self._kept)
        if span.language:
            fields |= string_fields("language", span.language, self._kept)
        if span.letter_spacing is not None:
            fields |= {"letter_spacing": span.letter_spacing, "has_letter_spacing": 1}
        for name in _SWITCHES:
            if (is_on := getattr(span, name)) is not None:
                fields[name] = _abi.GFLD_SPAN_ON if checked(is_on, c.c_uint32, name) else _abi.GFLD_SPAN_OFF
        return fields

"""The options that every drawing call takes as keywords."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

from . import _abi
from ._image import Color, PaintOptions
from ._library import options
from ._path import Path


class RenderOptions(TypedDict, total=False):
    """How a glyph or a field becomes coverage. The C header describes each."""

    size: float
    transform: tuple[float, float, float, float, float, float]
    mode: Literal["grey", "mono", "rgb", "bgr", "vertical_rgb", "vertical_bgr"]
    hinting: Literal["none", "light", "full", "font", "fallback"]
    source: Literal["auto", "adf", "exact"]
    sampling: Literal["auto", "single", "adaptive"]
    ramp: Literal["linear", "gaussian", "sigmoid"]
    outside_cutoff: float
    inside_cutoff: float
    gamma: float
    embolden: float
    effect: Literal["fill", "outline", "glow", "shadow"]
    effect_size: float
    edge_contrast: float
    darkening: float
    cutoffs_follow_size: bool
    dropout_control: bool
    pictures: Literal["auto", "none", "color", "all"]
    palette: int


class DrawOptions(RenderOptions, PaintOptions, total=False):
    """Rendering and paint together."""


Kerning = Literal["font", "none", "optical", "fallback"]


class LayoutOptions(TypedDict, total=False):
    """How text is shaped and broken into lines. The C header describes each."""

    width: float
    align: Literal["start", "left", "right", "center", "justify"]
    direction: Literal["auto", "ltr", "rtl", "ttb"]
    letter_spacing: float
    line_spacing: float
    kerning: Kerning
    features: str | Sequence[str]
    language: str
    line_height: float
    max_lines: int
    ellipsis: str
    tab_stops: Sequence[float]
    tab_width: float
    synthetic_bold: bool
    synthetic_italic: bool
    path: Path | str
    path_offset: float


class Decoration(TypedDict, total=False):
    """What is drawn with a text besides its glyphs. Any shadow or stroke option turns that on."""

    underline: bool
    strike_through: bool
    shadow_color: Color
    shadow_offset: tuple[float, float]
    shadow_blur: float
    stroke_width: float
    stroke_color: Color
    ignore_span_colors: bool


class TextOptions(RenderOptions, LayoutOptions, total=False):
    """Rendering and layout together."""


class TextDrawOptions(Decoration, PaintOptions, total=False):
    """Decoration and paint together."""


class TextRenderOptions(TextOptions, Decoration, total=False):
    """Rendering, layout and decoration together."""


def take(given: dict[str, Any], names: type) -> dict[str, Any]:
    """Remove and return the options that a TypedDict names."""
    return {name: given.pop(name) for name in names.__annotations__ if name in given}


def render_options(given: Mapping[str, Any]) -> _abi.gfld_render_options:
    enums = ("mode", "hinting", "source", "sampling", "ramp", "effect", "pictures")
    return options(_abi.gfld_render_options, given, **{name: name for name in enums})

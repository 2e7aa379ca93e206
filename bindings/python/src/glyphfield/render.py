"""The options that every drawing call takes as keywords."""

from collections.abc import Mapping
from typing import Any, Literal, TypedDict

from . import _abi
from ._library import options
from .image import PaintOptions


class RenderOptions(TypedDict, total=False):
    """How a glyph or a field becomes coverage. The C header describes each."""

    size: float
    transform: tuple[float, float, float, float, float, float]
    mode: Literal["grey", "mono", "rgb", "bgr", "vertical_rgb", "vertical_bgr"]
    hinting: Literal["none", "light", "full", "font"]
    source: Literal["adf", "exact"]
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


class DrawOptions(RenderOptions, PaintOptions, total=False):
    """Rendering and paint together."""


def render_options(given: Mapping[str, Any]) -> _abi.gfld_render_options:
    enums = ("mode", "hinting", "source", "sampling", "ramp", "effect")
    return options(_abi.gfld_render_options, given, **{name: name for name in enums})

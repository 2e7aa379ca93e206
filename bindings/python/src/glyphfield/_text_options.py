"""Turns the keywords of a text into the C structs for its layout and its decoration."""

import ctypes as c
from collections.abc import Iterable, Mapping
from typing import Any

from . import _abi
from ._arguments import array, each, instance, utf8
from ._image import Color, packed_color
from ._library import options

_DEFAULT_STROKE_WIDTH = 1


def feature_list(features: Any) -> str | bytes:
    """Features as the library takes them, from a string or from a list of them."""
    if isinstance(features, str | bytes | bytearray | memoryview):
        return features if isinstance(features, str) else bytes(features)
    listed = each(features, "features", "a str or a list of them")
    return ",".join(instance(feature, str, "each of features") for feature in listed)


def string_fields(name: str, text: str | bytes, kept: list[Any]) -> dict[str, int]:
    """A string's address and length as fields of a struct. Its memory lasts as long as `kept`."""
    data, length = utf8(text, name)
    kept.append(c.create_string_buffer(data))
    return {name: c.addressof(kept[-1]), f"{name}_length": length}


def array_fields(kind: Any, items: Iterable[Any], noun: str, kept: list[Any]) -> dict[str, int]:
    """An array's address and count as fields of a struct. Its memory lasts as long as `kept`."""
    values, count = array(kind, items, f"{noun}s")
    kept.append(values)
    return {f"{noun}s": c.addressof(values), f"{noun}_count": count}


def layout_options(given: Mapping[str, Any]) -> _abi.gfld_layout_options:
    """The options of a layout. A `path` must be a `Path`, which the caller keeps alive."""
    kept: list[Any] = []
    fields = {name: value for name, value in given.items() if value is not None}
    fields |= string_fields("features", feature_list(fields.get("features") or ""), kept)
    fields |= string_fields("language", fields.get("language") or "", kept)
    if "ellipsis" in fields:
        fields |= string_fields("ellipsis", fields["ellipsis"], kept)
    if "tab_stops" in fields:
        fields |= array_fields(c.c_float, fields["tab_stops"], "tab_stop", kept)
    settings = options(
        _abi.gfld_layout_options, fields, align="align", direction="direction", kerning="kerning"
    )
    # The struct holds only addresses, so it must keep what they point at alive.
    settings.buffers = kept
    return settings


def with_defaults(decoration: Mapping[str, Any], shadow: Color, stroke: Color) -> dict[str, Any]:
    """Any option of the shadow or of the stroke turns that on, in these colours unless it has its own."""
    given = {name: value for name, value in decoration.items() if value is not None}
    if any(name.startswith("shadow") for name in given):
        given.setdefault("shadow_color", shadow)
    if any(name.startswith("stroke") for name in given):
        given.setdefault("stroke_color", stroke)
        given.setdefault("stroke_width", _DEFAULT_STROKE_WIDTH)
    return given


def decoration_options(given: Mapping[str, Any]) -> _abi.gfld_decoration:
    colors = {
        name: packed_color(given[name], name) for name in ("shadow_color", "stroke_color") if name in given
    }
    return options(_abi.gfld_decoration, {**given, **colors})

"""The settings of computed kerning."""

import ctypes as c
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypedDict

from . import _abi
from ._arguments import array, each, instance, unpacked
from ._library import constant, options

KernScript = Literal["latin", "greek", "cyrillic", "armenian", "georgian"]

KernPairs = Mapping[Any, float]
"""Kerns in ems, by pair. A pair is two glyph ids or characters, such as `"AV"` or `(36, "V")`."""

SECTORS = 8


class KernOptions(TypedDict, total=False):
    """How kerning is computed. Lengths are in ems, and `None` stands for the default.

    `tightness` multiplies the kerns that close a pair up. No pair is brought nearer than `min_gap`, and kerns
    below `threshold` are dropped. The pairs in `overrides` get exactly those kerns, and the others follow the
    taste of `examples`. `sectors` sets glyphs' two sides, in the form that `Kerner.sectors` returns.
    """

    method: Literal["optical", "sector"]
    tightness: float | None
    min_gap: float | None
    threshold: float | None
    scripts: Iterable[KernScript] | None
    overrides: KernPairs | None
    examples: KernPairs | None
    sectors: Mapping[Any, tuple[Iterable[float], Iterable[float]]] | None


def kern_options(given: KernOptions, glyph_id: Callable[[Any, str], int]) -> _abi.gfld_kern_options:
    """The C struct, which keeps its lists alive. `glyph_id` finds the glyph for an argument of some name."""
    settings: dict[str, Any] = dict(given)
    if unknown := settings.keys() - KernOptions.__annotations__.keys():
        raise TypeError(f"there is no option {min(unknown)!r}")

    def entries(name: str, expected: str) -> Iterable[tuple[Any, Any]]:
        found = settings.pop(name, None)
        return () if found is None else instance(found, Mapping, name, expected).items()  # type: ignore[type-abstract]

    def pairs(name: str) -> tuple[Any, int]:
        records = [
            (
                *(
                    glyph_id(glyph, f"each glyph of {name}")
                    for glyph in unpacked(pair, 2, f"each pair of {name}")
                ),
                kern,
            )
            for pair, kern in entries(name, "a dict of pairs and kerns")
        ]
        return array(_abi.gfld_kerning_pair, records, name)

    def sides(values: Any) -> list[Any]:
        name = "each side of sectors"
        listed = [unpacked(side, SECTORS, name) for side in unpacked(values, 2, "each value of sectors")]
        return [array(c.c_float, side, "a side's sectors")[0] for side in listed]

    overrides = pairs("overrides")
    examples = pairs("examples")
    records = [
        (glyph_id(glyph, "each glyph of sectors"), *sides(values))
        for glyph, values in entries("sectors", "a dict of glyphs and their two sides")
    ]
    sectors = array(_abi.gfld_glyph_sectors, records, "sectors")
    if (scripts := settings.get("scripts")) is not None:
        settings["scripts"] = sum({constant("kern_script", script) for script in each(scripts, "scripts")})
    struct = options(_abi.gfld_kern_options, settings, method="kern_method")
    struct.overrides, struct.override_count = overrides
    struct.examples, struct.example_count = examples
    struct.sectors, struct.sector_count = sectors
    return struct

"""An argument of the wrong kind gets a message that names it and says what it should be."""

import inspect
import typing
import unittest
from collections.abc import Callable, Iterator
from typing import Any

import glyphfield as gf

SANS = gf.Font("sans.ttf")
FIELD = SANS.field("a")
IDENTITY = (1, 0, 0, 1, 0, 0)

# A valid value for each argument that has no default, by its name.
VALID: dict[str, Any] = {
    **dict.fromkeys(["x", "y", "x1", "y1", "x2", "y2", "radius", "scale", "share", "distance"], 1),
    **dict.fromkeys(["field", "first", "second", "start", "end"], FIELD),
    **dict.fromkeys(["glyph", "left", "right", "text", "name"], "a"),
    **dict.fromkeys(["width", "height", "count"], 4),
    **dict.fromkeys(["point", "normal", "kerns"], (0, 1)),
    **dict.fromkeys(["pixels", "image"], gf.Image(4, 4)),
    **dict.fromkeys(["font", "fonts"], SANS),
    **dict.fromkeys(["transform", "matrix"], IDENTITY),
    **dict.fromkeys(["body", "offset", "seconds"], 0),
    "area": (0, 0, 1, 1),
    "atlas": gf.DynamicAtlas(),
    "buffer": gf.FieldBuffer(),
    "coords": [],
    "data": b"",
    "glyphs": "abc",
    "key": 1,
    "marks": gf.Marks("brush"),
    "offsets": [[(0, 0), (0, 0)]] * 2,
    "other": gf.Collider(FIELD),
    "parts": [FIELD],
    "path": "M0 0H1V1Z",
    "points": [(0, 0), (1, 1)],
    "run": [("a", 0, 0)],
    "saved": b"",
    "source": "sans.ttf",
    "vortices": [],
}
# Where the same name means something else.
VALID_FOR: dict[str, dict[str, Any]] = {
    "draw_marks": {"size": 12},
    "fit_curves": {"tolerance": 1},
    "metrics_at": {"size": 12},
    "pack_fields": {"glyphs": {"a": (FIELD, 1)}},
    "render_blurred": {"start": IDENTITY, "end": IDENTITY},
    "selection": {"start": 0, "end": 1},
}
OBJECTS = [
    SANS,
    FIELD,
    gf.Collider(FIELD),
    gf.Components(),
    gf.DynamicAtlas(),
    gf.FieldBuffer(),
    gf.GlyphCache(),
    gf.Image(4, 4),
    gf.Kerner(SANS),
    gf.Layout("a", SANS),
    gf.LevelSet(FIELD, VALID["area"], cells=16),
    gf.Particles(4, VALID["area"]),
    gf.Path(),
    gf.RleBitmap(SANS.render_glyph("a")),
    gf.Spacer(SANS),
    gf.Texture(FIELD, 4, 4, IDENTITY),
    gf.World(),
]
# The commands check the arguments of the file functions.
FILE_FUNCTIONS = [gf.kern_font, gf.transfer_hints, gf.write_atlas, gf.write_proof]


def public_callables() -> Iterator[Callable[..., Any]]:
    """The package's functions, and the constructors and methods of its objects."""
    yield from (
        value for value in vars(gf).values() if inspect.isfunction(value) and value not in FILE_FUNCTIONS
    )
    yield gf.Atlas
    for each in OBJECTS:
        yield type(each)
        methods = inspect.getmembers(
            each, lambda member: inspect.ismethod(member) or inspect.isfunction(member)
        )
        yield from (method for name, method in methods if not name.startswith("_"))


def argument_names(function: Callable[..., Any]) -> Iterator[str]:
    """Every argument that can be given by name."""
    for name, parameter in inspect.signature(function).parameters.items():
        if typing.get_origin(parameter.annotation) is typing.Unpack:
            yield from typing.get_args(parameter.annotation)[0].__annotations__
        elif parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL):
            yield name


def required_arguments(function: Callable[..., Any]) -> dict[str, Any]:
    """Valid values for the arguments that must be given."""
    valid = VALID | VALID_FOR.get(function.__name__, {})
    return {
        name: valid[name]
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.default is parameter.empty
        and parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY)
    }


class WrongArguments(unittest.TestCase):
    def test_every_argument_is_named(self) -> None:
        mistakes = [(function, name) for function in public_callables() for name in argument_names(function)]
        # An image only stores its place, which is checked when it goes to the library.
        mistakes.remove((gf.Image, "left"))
        mistakes.remove((gf.Image, "top"))
        self.assertGreater(len(mistakes), 500)
        for function, name in mistakes:
            # A choice among names lists the names instead.
            message = rf"^{name} must be .+, not .*object|choose from \w+"
            refusal = self.assertRaisesRegex((TypeError, gf.InvalidArgumentError), message)
            with self.subTest(function=function.__qualname__, argument=name), refusal:
                function(**required_arguments(function) | {name: object()})

    def test_likely_mistakes_say_what_is_wanted(self) -> None:
        mistakes: dict[str, Callable[[], object]] = {
            "source must be a path, a binary file or bytes, not NoneType": lambda: gf.Font(None),
            "saved must be a path, a binary file or bytes, not int": lambda: gf.GlyphCache().load(SANS, 5),
            "data must be bytes, not str": lambda: gf.RleBitmap.from_bytes("a.rle"),
            "svg must be a str, not list": lambda: gf.Path([(0, 0)]),
            "each of features must be a str, not int": lambda: SANS.render("a", features=["-liga", 1]),
            "image must be an Image, a Pillow image or a uint8 array, not str": lambda: gf.trace_image(
                "a.png"
            ),
            "pixels must be an Image, a Pillow image or a writable uint8 array, not list": lambda: FIELD.draw(
                [[0]], 0, 0
            ),
            "size must be a number, not str": lambda: SANS.render("a", size="12"),
            "field must be a Field, not Path": lambda: gf.trace(gf.Path()),
            "each of fonts must be a Font, not str": lambda: gf.Layout("a", ["sans.ttf"]),
            "the y of each of points must be a number, not str": lambda: FIELD.sample([(0, "1")]),
            "wght must be a number, not str": lambda: SANS.with_axes(wght="bold"),
            "color must be a grey level, a string, or three or four integers, not float": lambda: gf.Image(
                1, 1
            ).fill(color=0.5),
            "target must be a path, not Font": lambda: gf.transfer_hints("a.ttf", SANS, "out.ttf"),
        }
        for message, mistake in mistakes.items():
            with self.subTest(message):
                with self.assertRaises(TypeError) as raised:
                    mistake()
                self.assertEqual(str(raised.exception), message)

"""Every name and argument of each release is still there. Run this file to list them for a new release."""

import dataclasses
import inspect
import types
import typing
import unittest
from pathlib import Path

import glyphfield as gf

RELEASES = sorted((Path(__file__).resolve().parents[1] / "released").glob("[0-9]*"))
COMMANDS = {
    "transfer_hints": "hint-transfer",
    "kern_font": "glyphfield kern",
    "write_atlas": "glyphfield atlas",
    "write_proof": "glyphfield proof",
}
# The font and the output are positional arguments, a call has one target, and `further_fonts` stands for
# --and. No keyword can stand for --sources, since `transfer_hints` has that name for its source fonts.
NOT_KEYWORDS = {"font", "output", "imageout", "targets", "and", "sources"}


def arguments(function):
    """Positional arguments with their places, then keywords. One that must be given ends in !."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind == each.VAR_KEYWORD and typing.get_origin(each.annotation) is typing.Unpack:
            yield from typing.get_args(each.annotation)[0].__annotations__
            # The file functions also hand any other keyword to their command.
            if function.__name__ in COMMANDS:
                yield "**"
        elif each.kind in (each.VAR_KEYWORD, each.VAR_POSITIONAL):
            yield "*" if each.kind == each.VAR_POSITIONAL else "**"
        elif each.name != "self":
            placed = f"{place}:" if each.kind == each.POSITIONAL_OR_KEYWORD else ""
            yield placed + each.name + "!" * (each.default is each.empty)


def interface():
    """The words of each public function, class and method."""
    found = {}
    for name, value in vars(gf).items():
        if inspect.isfunction(value):
            found[name] = list(arguments(value))
        elif inspect.isclass(value):
            has_fields = dataclasses.is_dataclass(value) or issubclass(value, tuple | dict)
            found[name] = list(value.__annotations__) if has_fields else []
            for member, code in inspect.getmembers(value) if not has_fields else ():
                is_own = member == "__init__" or not (member.startswith("_") or hasattr(Exception, member))
                if is_own and not isinstance(code, types.WrapperDescriptorType):
                    found[f"{name}.{member}"] = list(arguments(code)) if callable(code) else []
    # Only the package makes these.
    del found["Quads.__init__"]
    del found["Texels.__init__"]
    return dict(sorted(found.items()))


class Promises(unittest.TestCase):
    def test_released_calls_still_work(self):
        now = interface()
        self.assertGreaterEqual(len(RELEASES), 2)
        for release in RELEASES:
            lines = (release / "python.txt").read_text().splitlines()
            self.assertGreater(len(lines), 100)
            for name, *words in map(str.split, lines):
                with self.subTest(release=release.name, name=name):
                    self.assertIn(name, now)
                    self.assertLessEqual(
                        {word.rstrip("!") for word in words}, {word.rstrip("!") for word in now[name]}
                    )
                    self.assertLessEqual({word for word in now[name] if word.endswith("!")}, set(words))

    def test_each_released_option_of_a_command_is_a_typed_keyword(self):
        for release in RELEASES:
            released = dict(line.split(":") for line in (release / "commands.txt").read_text().splitlines())
            for name, command in COMMANDS.items():
                options = {word[2:] for word in released[command].split() if word.startswith("--")}
                keywords = {option.replace("-", "_") for option in options} - NOT_KEYWORDS
                with self.subTest(release=release.name, name=name):
                    self.assertGreaterEqual(len(keywords), 5)
                    self.assertEqual(keywords - set(arguments(getattr(gf, name))), set())


if __name__ == "__main__":
    for name, words in interface().items():
        print(name, *words)

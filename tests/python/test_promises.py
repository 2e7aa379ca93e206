"""Every name and argument of the first release is still there. Run this file to list them for a release."""

import dataclasses
import inspect
import types
import typing
import unittest
from pathlib import Path

import glyphfield as gf

RELEASED = Path(__file__).resolve().parents[1] / "released/0.1/python.txt"
COMMANDS = {
    "transfer_hints": "hint-transfer",
    "kern_font": "glyphfield kern",
    "write_atlas": "glyphfield atlas",
    "write_proof": "glyphfield proof",
}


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
    del found["Texels.__init__"]
    return dict(sorted(found.items()))


class Promises(unittest.TestCase):
    def test_released_calls_still_work(self):
        now, lines = interface(), RELEASED.read_text().splitlines()
        self.assertGreater(len(lines), 100)
        for name, *words in map(str.split, lines):
            self.assertIn(name, now)
            self.assertLessEqual(
                {word.rstrip("!") for word in words}, {word.rstrip("!") for word in now[name]}, name
            )
            self.assertLessEqual({word for word in now[name] if word.endswith("!")}, set(words), name)

    def test_each_released_option_of_a_command_is_a_typed_keyword(self):
        lines = RELEASED.with_name("commands.txt").read_text().splitlines()
        released = dict(line.split(":") for line in lines)
        for name, command in COMMANDS.items():
            options = {word[2:].replace("-", "_") for word in released[command].split() if word[:2] == "--"}
            # The font and the output are positional arguments.
            keywords = options - {"font", "output", "imageout"}
            self.assertGreaterEqual(len(keywords), 5)
            self.assertLessEqual(keywords, set(arguments(getattr(gf, name))), name)


if __name__ == "__main__":
    for name, words in interface().items():
        print(name, *words)

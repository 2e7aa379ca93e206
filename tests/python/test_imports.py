"""The package's modules import each other in no circle, counting imports inside functions and conditions."""

import ast
import graphlib
import unittest
from pathlib import Path

import glyphfield as gf

MODULES = {path.stem: path for path in Path(gf.__file__).parent.glob("*.py")}


def imported_names(source: str) -> list[str]:
    """The full dotted name of everything that a module of the package imports."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            package = "glyphfield" if node.level else None
            names += [".".join(filter(None, [package, node.module, alias.name])) for alias in node.names]
    return names


def imported_modules(source: str) -> set[str]:
    """The package's own modules that a source imports. Any other name of the package is in `__init__`."""
    found = set()
    for name in imported_names(source):
        package, _, rest = name.partition(".")
        module = rest.partition(".")[0]
        if package == "glyphfield":
            found.add(module if module in MODULES else "__init__")
    return found


class Imports(unittest.TestCase):
    def test_no_module_is_imported_by_one_that_it_imports(self) -> None:
        graph = {name: imported_modules(path.read_text(encoding="utf-8")) for name, path in MODULES.items()}
        self.assertIn("_font", graph["_text"])
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            self.fail(f"these modules import each other: {error.args[1]}")

    def test_every_form_of_import_counts(self) -> None:
        for source, module in {
            "def render():\n    from ._text import Layout": "_text",
            "if TYPE_CHECKING:\n    from . import _cache": "_cache",
            "import glyphfield._font": "_font",
            "from glyphfield import Font": "__init__",
        }.items():
            self.assertEqual(imported_modules(source), {module}, source)

"""Where the console scripts and the file functions look for the commands."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

# An editable install leaves binaries in the checkout, which these tests must not find.
WITHOUT_BINARIES = "from glyphfield import _commands; _commands.NATIVE /= 'missing'"
CONSOLE_SCRIPT = f"#!{sys.executable}\n{WITHOUT_BINARIES}\n_commands.become_glyphfield()\n"
COMMAND = '#!/bin/sh\necho "ran $1"\n'
NOT_FOUND = "cannot find the glyphfield command"


class Lookup(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.script = self.install("scripts", CONSOLE_SCRIPT)

    def install(self, folder: str, text: str) -> Path:
        program = self.folder / folder / "glyphfield"
        program.parent.mkdir(exist_ok=True)
        program.write_text(text)
        program.chmod(0o755)
        return program

    def printed(self, command: list[str | Path], status: int, **variables: object) -> str:
        settings = {"GLYPHFIELD_BIN": "", **variables}
        environment = os.environ | {name: str(value) for name, value in settings.items()}
        done = subprocess.run(
            command, cwd=self.folder, env=environment, capture_output=True, text=True, timeout=20, check=False
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def test_the_console_script_becomes_the_command(self) -> None:
        self.install("built", COMMAND)
        self.assertEqual(self.printed([self.script, "render"], 0, GLYPHFIELD_BIN="built"), "ran render\n")

    def test_a_link_to_the_console_script_keeps_the_name_msdf_atlas_gen(self) -> None:
        self.install("built", COMMAND)
        link = self.script.with_name("msdf-atlas-gen")
        link.symlink_to(self.script)
        self.assertEqual(self.printed([link, "-help"], 0, GLYPHFIELD_BIN="built"), "ran msdf-atlas-gen\n")

    def test_the_console_script_never_runs_itself(self) -> None:
        wrapper = self.install("shims", f'#!/bin/sh\nexec "{self.script}"\n')
        for variable in ("PATH", "GLYPHFIELD_BIN"):
            for program in (self.script, wrapper):
                printed = self.printed([self.script], 1, **{variable: program.parent})
                self.assertTrue(printed.startswith(f"glyphfield: {NOT_FOUND}"), printed)

    def test_the_current_folder_is_not_searched(self) -> None:
        self.install(".", COMMAND)
        call = [sys.executable, "-c", f"{WITHOUT_BINARIES}; print(_commands.kern_font('a', 'b'))"]
        for command in ([self.script], call):
            self.assertIn(NOT_FOUND, self.printed([*command], 1, PATH=os.pathsep.join(["", "."])))
        self.assertIn("ran kern", self.printed([*call], 0, PATH=self.folder))

"""Input past a limit is refused within a gigabyte. A failed or interrupted write loses nothing."""

import resource
import signal
import subprocess
import time

import pytest
from conftest import BUILD


def svg(body):
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 1000">{body}</svg>'


def zigzag(count):
    return svg('<path d="M0 0' + "".join(f"L{n * 7919 % 1000} {n * n % 997}" for n in range(count)) + '"/>')


def limited(folder, limit, value, *arguments):
    def restrict():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(limit, (value, value))

    command = [BUILD / "glyphfield", *arguments]
    return subprocess.run(
        command, cwd=folder, preexec_fn=restrict, capture_output=True, text=True, timeout=60, check=False
    )


@pytest.mark.parametrize(
    ("command", "contents", "cause"),
    [
        ("render --text-file input", lambda: "a" * 5_000_000, "limit"),
        ("render WWWWWWWW --size 16000", str, "limit"),
        ("field input --dimensions 60000 60000", lambda: zigzag(3), "limit"),
        ("field input", lambda: zigzag(600_000), "commands"),
        ("field input", lambda: zigzag(20_000), "crosses itself"),
        ("field input", lambda: svg("<g>" * 50_000 + "</g>" * 50_000), "nested"),
        ("field input", lambda: svg("<g><!--</g>-->" * 50_000 + "</g>" * 50_000), "nested"),
        ("field input", lambda: svg('<g id="/>">' * 50_000 + "</g>" * 50_000), "nested"),
        ("field input", lambda: svg("<g/>" * 1_000_000), "nodes"),
        ("atlas --allglyphs --size 2000", str, "limit"),
        ("atlas --charset input", lambda: '@include "input"', "include itself"),
    ],
)
def test_excess_is_refused(tmp_path, command, contents, cause):
    (tmp_path / "input").write_text(contents())
    done = limited(tmp_path, resource.RLIMIT_AS, 1 << 30, *command.split(), "-o", "out.png")
    assert done.returncode == 1 and cause in done.stderr, done.stderr
    assert not (tmp_path / "out.png").exists()


def test_an_absurd_size_is_bad_usage(tmp_path):
    done = limited(tmp_path, resource.RLIMIT_AS, 1 << 30, "render", "a", "--size", "1e9", "-o", "out.png")
    assert done.returncode == 2 and "the size is" in done.stderr, done.stderr


def test_an_endless_file_is_refused(tmp_path):
    done = limited(tmp_path, resource.RLIMIT_AS, 1 << 30, "field", "/dev/zero", "-o", "out.png")
    assert done.returncode == 1 and "limit" in done.stderr, done.stderr


def test_the_largest_texture_fits_in_a_gigabyte(tmp_path):
    (tmp_path / "input").write_text(zigzag(3))
    command = "field input --dimensions 4096 4096 --type mtsdf -o out.tiff"
    assert limited(tmp_path, resource.RLIMIT_AS, 1 << 30, *command.split()).returncode == 0
    assert (tmp_path / "out.tiff").stat().st_size > 4096 * 4096 * 16


@pytest.mark.parametrize(
    ("command", "output"), [("render Hamburgefonstiv", "out.png"), ("atlas", "out.png"), ("pack", "out.gfld")]
)
def test_a_full_disk_leaves_the_earlier_output(tmp_path, command, output):
    (tmp_path / output).write_text("earlier")
    done = limited(tmp_path, resource.RLIMIT_FSIZE, 1000, *command.split(), "-o", output)
    assert done.returncode == 1 and f"cannot write {output}" in done.stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(output, "earlier")]


def test_a_full_disk_leaves_no_new_folder(tmp_path):
    assert limited(tmp_path, resource.RLIMIT_FSIZE, 1000, "kern", "-o", "new.ufo").returncode == 1
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupt_leaves_the_earlier_output(tmp_path, interrupt):
    def listen():
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)

    (tmp_path / "scene.toml").write_text("duration = 600\n[[layer]]\ntext = 'a'")
    (tmp_path / "0.png").write_text("earlier")
    command = [BUILD / "glyphfield", "animate", "scene.toml", "-o", "%d.png"]
    with subprocess.Popen(command, cwd=tmp_path, preexec_fn=listen) as running:
        while len(list(tmp_path.iterdir())) < 5 and running.poll() is None:
            time.sleep(0.001)
        running.send_signal(interrupt)
    assert running.returncode == (-interrupt if interrupt == signal.SIGKILL else 130)
    assert (tmp_path / "0.png").read_text() == "earlier"
    # Nothing can tidy up after SIGKILL, but what it leaves is hidden.
    left = tmp_path.glob("[!.]*" if interrupt == signal.SIGKILL else "*")
    assert sorted(path.name for path in left) == ["0.png", "scene.toml"]

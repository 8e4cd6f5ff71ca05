"""Runs the commands of the manual's console blocks, and compares what they print."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from program import IABC, ROOT


def with_iabc():
    return os.environ | {"PATH": f"{IABC.parent}:{os.environ['PATH']}"}


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.S)
    assert found
    Path("examples").symlink_to(ROOT / "examples")
    return found


def pages_with(language):
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    return [str(page.relative_to(ROOT)) for page in pages if f"```{language}\n" in page.read_text()]


def shows(expected, printed):
    """From the first line on, and in order. '...' stands for any text in a line, or alone for any lines."""
    lines = [
        "(?:.*\n)*" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + "\n"
        for line in expected
    ]
    return re.match("".join(lines), printed + "\n") is not None


def test_lines_must_come_whole_and_in_order():
    assert shows(["one", "...", "f...r"], "one\ntwo\nthree\nfour\nfive\n")
    for expected in (["two", "one"], ["two"], ["one", "three"], ["on"], ["...", "three", "...", "two"]):
        assert not shows(expected, "one\ntwo\nthree\n")


@pytest.mark.parametrize("page", pages_with("console"))
def test_console_blocks(page):
    for step in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, *expected = step.splitlines()
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            env=with_iabc(),
            capture_output=True,
            text=True,
            timeout=120,
        )
        code = re.search(r"# exit code (\d)$", command)
        assert done.returncode == (int(code[1]) if code else 0), f"{command}\n{done.stderr}"
        has_remarks = any(line.startswith(("iabc: ", "note: ")) for line in expected)
        printed = done.stderr + done.stdout if has_remarks else done.stdout
        assert shows(expected, printed), f"{command}\n{printed}"


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_blocks(page):
    script = "".join(blocks(page, "python"))
    subprocess.run(
        [sys.executable, "-c", script],
        env=with_iabc() | {"PYTHONPATH": str(IABC.parent / "python")},
        check=True,
    )

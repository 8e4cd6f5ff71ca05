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


CONSOLE_PAGES = [
    "walkthrough",
    "terms",
    "command-line",
    "report",
    "simulating",
    "json",
    "paper",
    "formats",
    "threats",
    "checking",
    "vectors",
    "moving",
    "rounds",
    "hardening",
    "deploying",
    "running",
]


@pytest.mark.parametrize("page", ["README.md", *(f"docs/{name}.md" for name in CONSOLE_PAGES)])
def test_console_blocks(page):
    """A line of the page's output must be printed, except that '...' stands for any text."""
    for step in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, *expected = step.splitlines()
        done = subprocess.run(
            command, shell=True, env=with_iabc(), capture_output=True, text=True, timeout=120
        )
        assert done.returncode in (0, 1), done.stderr
        for line in expected:
            assert re.search(".*".join(map(re.escape, line.split("..."))), done.stdout), (
                f"{command}\n{done.stdout}"
            )


@pytest.mark.parametrize("page", [f"docs/{name}.md" for name in ("python", "running", "vectors", "moving")])
def test_python_blocks(page):
    script = "".join(blocks(page, "python"))
    subprocess.run(
        [sys.executable, "-c", script],
        env=with_iabc() | {"PYTHONPATH": str(IABC.parent / "python")},
        check=True,
    )

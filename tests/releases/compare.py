"""Compares two builds of iabc on the commands of commands.py. scripts/compare-release runs this.

Exit codes, output, notes and written files must be the same, but JSON may gain fields. Errors in other words
are listed, and pass.
"""

import difflib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from commands import SEEDS, SETUP, all_commands

BAD_INPUT = 2
# Keys and deployments are random by design, and the version is meant to change.
UNSTABLE = re.compile(r'"[0-9a-f]{16,}"|"(run|deployment)": "?\w+|(?<=iabc )\d+\.\d+\.\d+|(?<=socket )\S+')


def shell(program, command, folder):
    environment = os.environ | {"PATH": f"{program.parent}:{os.environ['PATH']}"}
    return subprocess.run(
        command, shell=True, cwd=folder, env=environment, capture_output=True, text=True, timeout=200
    )


def prepare(release, folder):
    folder.mkdir(parents=True)
    (folder / "examples").symlink_to(SEEDS.parents[2] / "examples")
    (folder / "seeds").symlink_to(SEEDS)
    shell(release, SETUP, folder)


def outcome(program, command, inputs):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(inputs, Path(scratch) / "here", symlinks=True))
        done = shell(program, f"iabc {command}", folder)
        parts = {"exit code": str(done.returncode), "output": done.stdout}
        parts["error" if done.returncode == BAD_INPUT else "notes"] = done.stderr
        for path in folder.rglob("*"):
            if path.is_file() and not (inputs / path.relative_to(folder)).exists():
                parts[str(path.relative_to(folder))] = path.read_text()
        return {name: UNSTABLE.sub("", text) for name, text in parts.items()}


def outcomes(program, commands, inputs):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(
            zip(commands, pool.map(lambda each: outcome(program, each, inputs), commands), strict=True)
        )


def changes(old, new, path=""):
    """Where a JSON value has lost or changed something."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            yield from changes(value, new[key], f"{path}.{key}") if key in new else [f"{path}.{key} is gone"]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from changes(*pair, f"{path}[{index}]")
    elif old != new or type(old) is not type(new):
        yield f"{path}: {old} is now {new}"


def differences(old, new):
    try:
        return list(changes(*([json.loads(line) for line in text.splitlines()] for text in (old, new))))
    except ValueError:
        return list(difflib.unified_diff(old.splitlines(), new.splitlines(), n=0, lineterm=""))[2:]


def options_by_command(program):
    names = re.findall(r"^  ([a-z]+) ", shell(program, "iabc --help", ".").stdout, re.M)
    helps = {name: shell(program, f"iabc {name} --help", ".").stdout for name in names}
    return {name: set(re.findall(r"^  (?!-h)(-\S+)", text, re.M)) for name, text in helps.items()}


def gaps(release, build, commands):
    """What the commands leave untried, and the options that the build has lost."""
    typed = {word for command in commands for word in command.split()}
    now = options_by_command(build)
    for name, options in options_by_command(release).items():
        untried = [each for each in [name, *options] if typed.isdisjoint(each.split(","))]
        yield from (f"no command tries {each}" for each in untried)
        yield from (f"{name} has lost {each}" for each in options - now.get(name, set()))


def main(release, build, store):
    commands, inputs, record = all_commands(), store / "inputs", store / "answers.json"
    if not inputs.exists():
        prepare(release, inputs)
    before = json.loads(record.read_text()) if record.exists() else {}
    before |= outcomes(release, [each for each in commands if each not in before], inputs)
    record.write_text(json.dumps(before))

    problems, reworded = sorted(set(gaps(release, build, commands))), 0
    for command, parts in outcomes(build, commands, inputs).items():
        for name in sorted(parts.keys() | before[command].keys()):
            lines = differences(before[command].get(name, ""), parts.get(name, ""))[:8]
            if not lines:
                continue
            print(f"iabc {command}: {name}", *(line[:300] for line in lines), sep="\n  ")
            if name == "error":
                reworded += 1
            else:
                problems.append(f"iabc {command}: {name} differs")
    print(
        *problems, f"{len(commands)} commands, {len(problems)} problems, {reworded} errors reworded", sep="\n"
    )
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main(*(Path(word).resolve() for word in sys.argv[1:])))

"""Hosts on a bridge, all in network namespaces made here, so that this machine's own network is untouched."""

import os
import subprocess
from contextlib import ExitStack, contextmanager


def can_make_namespaces():
    name = f"iabc{os.getpid()}-trial"
    command = f"ip netns add {name} && ip netns delete {name}"
    return subprocess.run(["sh", "-c", command], capture_output=True).returncode == 0


def address_of(index):
    return f"10.77.0.{1 + index}"


@contextmanager
def namespaces(count):
    names = [f"iabc{os.getpid()}-{index}" for index in range(count + 1)]
    with ExitStack() as stack:
        for name in names:
            subprocess.run(["ip", "netns", "add", name], check=True)
            stack.callback(subprocess.run, ["ip", "netns", "delete", name], check=True)
        hub = names.pop()
        commands = [f"-n {hub} link add hub up type bridge"]
        for index, name in enumerate(names):
            commands += [
                f"-n {hub} link add port{index} up master hub type veth peer name wire netns {name}",
                f"-n {name} address add {address_of(index)}/24 dev wire",
                f"-n {name} link set wire up",
                f"-n {name} link set lo up",
            ]
        for command in commands:
            subprocess.run(["ip", *command.split()], check=True)
        yield names


def drop_in(namespace, *matches):
    chain = "type filter hook input priority 0;\n" + "".join(f"{match} drop\n" for match in matches)
    rules = f"flush ruleset\ntable ip test {{\nchain input {{\n{chain}}}\n}}\n"
    subprocess.run(["ip", "netns", "exec", namespace, "nft", "-f", "-"], input=rules, text=True, check=True)

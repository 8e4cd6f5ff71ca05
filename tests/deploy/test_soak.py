"""The orchard's 24 nodes, each in a network namespace, through loss, kills and a partition.

IABC_PERIODS sets the length, and `pytest -s` prints the figures.
"""

import json
import os
import random
import subprocess
import time
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from namespaces import address_of, can_make_namespaces, drop_in, namespaces
from nodes import replace
from program import IABC, ORCHARD, answer, started, write

PERIODS = int(os.environ.get("IABC_PERIODS", "30"))
EPSILON = 0.02


class Orchard:
    def __init__(self, stack, names, hosts, percent_lost):
        self.loss = f"meta l4proto udp numgen random mod 100 < {percent_lost}"
        self.stack, self.hosts, self.processes = stack, dict(zip(names, hosts, strict=True)), {}
        self.dice = random.Random(1)
        self.written = defaultdict(dict)
        self.kills = []

    def start(self, name):
        command = f"node site/{name}.json --input-file {name}.reading --json"
        program = ("ip netns exec", self.hosts[name], IABC)
        with Path(f"{name}.out").open("a") as output:
            process = started(command, program=program, stdout=output, stderr=subprocess.DEVNULL)
            self.processes[name] = self.stack.enter_context(process)

    def kill(self, name):
        process = self.processes.pop(name)
        process.kill()
        process.wait()
        self.kills.append((name, time.time()))

    def write_readings(self, period):
        """The level jumps from period to period, so that a value carried over would be out of range."""
        level = self.dice.uniform(0, 3)
        for index, name in enumerate(self.hosts):
            self.written[name][period] = reading = level + index // 12 + self.dice.random()
            replace(f"{name}.reading", f"{reading}\n")

    def set_partition(self, apart):
        for index, host in enumerate(self.hosts.values()):
            others = (
                f"ip saddr {address_of(12)}-{address_of(23)}"
                if index < 12
                else f"ip saddr {address_of(0)}-{address_of(11)}"
            )
            drop_in(host, self.loss, *([others] if apart else []))

    def resident_kib(self, names):
        texts = [Path(f"/proc/{self.processes[name].pid}/status").read_text() for name in names]
        return [int(text.split("VmRSS:")[1].split()[0]) for text in texts]


@contextmanager
def running_orchard(percent_lost, options, every):
    """With the answer of deploy."""
    if not can_make_namespaces():
        pytest.skip("network namespaces need root")
    names = [line.split(",")[0] for line in ORCHARD[0].read_text().splitlines()[1:]]
    write("hosts.csv", "".join(f"{name},{address_of(index)}\n" for index, name in enumerate(names)))
    with namespaces(len(names)) as hosts, ExitStack() as stack:
        orchard = Orchard(stack, names, hosts, percent_lost)
        orchard.set_partition(False)
        common = f"-o site --hosts hosts.csv --epsilon {EPSILON} --range 0 5 --slot 12 --start +2"
        plan = answer("deploy", *ORCHARD, common, options, "--loss", percent_lost / 100, "--every", every)
        for name in names:
            orchard.start(name)
        yield orchard, plan


def results_by_period(names):
    periods = defaultdict(list)
    for line in "".join(Path(f"{name}.out").read_text() for name in names).splitlines():
        result = json.loads(line)
        periods[result["period"]].append(result)
    return periods


def play(orchard, start, every):
    """Returns the memory of the nodes that are never killed, early on and at the end."""
    lasting, mortal = list(orchard.hosts)[::2], list(orchard.hosts)[1::2]
    for period in range(1, PERIODS + 1):
        orchard.write_readings(period)
        if period in (PERIODS // 2, PERIODS * 6 // 10):
            orchard.set_partition(period == PERIODS // 2)
        if period % 10 == 5:
            victim = orchard.dice.choice(mortal)
            orchard.kill(victim)
        if period % 10 == 7:
            orchard.start(victim)
        if period == PERIODS // 4:
            early = orchard.resident_kib(lasting)
        time.sleep(max(0, start + (period - 0.5) * every - time.time()))
    time.sleep(every)
    return early, orchard.resident_kib(lasting)


def test_values_stay_in_range_and_every_split_is_seen():
    every = 0.65
    with running_orchard(5, "-f 2 --lose 1 --lag 0", every) as (orchard, plan):
        start = plan["start_us"] / 1e6
        early, late = play(orchard, start, every)

    names = list(orchard.hosts)
    periods = results_by_period(names)
    split = settled = 0
    for period, results in periods.items():
        assert all(
            result["input"] in orchard.written[result["name"]].values()
            for result in results
            if result["input"] is not None
        )
        readings = [result["input"] for result in results if result["input"] is not None]
        # A node that was killed in this period has no result, but its reading had gone out.
        for name, when in orchard.kills:
            if 0 <= when - start - (period - 1) * every < every + 0.1:
                readings += [
                    orchard.written[name][near]
                    for near in range(max(1, period - 2), period + 1)
                    if near in orchard.written[name]
                ]
        values = [result["value"] for result in results if result["value"] is not None]
        assert all(min(readings) <= value <= max(readings) for value in values)
        all_settled = all(result["settled"] for result in results)
        wide = bool(values) and max(values) - min(values) > (len(names) - 1) * EPSILON
        assert not (wide and all_settled) or len({name for each in results for name in each["excused"]}) > 1
        split, settled = split + wide, settled + all_settled
    growth = max(after - before for before, after in zip(early, late, strict=True))
    results = [result for results in periods.values() for result in results]
    print(
        f"{plan['rounds']} rounds, {plan['check_slots']} check slots; "
        f"{len(periods)} periods, {len(orchard.kills)} kills; all settled in {settled}; {split} were split; "
        f"{sum(result['settled'] for result in results)} of {len(results)} results settled; "
        f"at most {max(late)} KiB resident, grown by at most {growth}"
    )
    assert split > 0 and any(result["settled"] for result in results) and growth < 512


def test_nodes_settle_although_a_fifth_of_the_packets_are_lost():
    every, count = 1.1, PERIODS // 3
    with running_orchard(20, "-f 1 --model node", every) as (orchard, plan):
        for period in range(1, count + 2):
            orchard.write_readings(period)
            time.sleep(max(0, plan["start_us"] / 1e6 + (period - 0.1) * every - time.time()))
    periods = results_by_period(orchard.hosts)
    whole = [
        sum(result["settled"] for result in periods[period]) == len(orchard.hosts)
        for period in range(1, count + 1)
    ]
    print(f"all settled in {sum(whole)} of {count} periods; {plan['availability']:.1%} were predicted")
    # A busy machine may spoil some periods. With no plan for loss, none would be left.
    assert any(whole)

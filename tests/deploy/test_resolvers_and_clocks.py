"""Resolvers, clocks and signals that misbehave. outside_world.cpp stands in for the first two."""

import os
import signal
import socket
import time
from contextlib import ExitStack

import pytest
from nodes import (
    INPUTS,
    PACKET,
    PERIODS,
    configuration,
    deploy,
    edit,
    events,
    free_address,
    mocked,
    next_result,
    node,
    replace,
    results,
    status,
    stop,
)
from program import IABC, answer, generate, refusal, wait_until


def deploy_by_name():
    deploy(PERIODS, [f"host{name}:{free_address('127.0.0.1').split(':')[-1]}" for name in INPUTS])


def hears_all(result):
    return result["settled"] and not result["silent"]


@pytest.mark.parametrize("own_addresses", [["127.0.1.1"], ["::1", "127.0.0.1"]])
def test_a_node_is_heard_whatever_its_own_name_resolves_to(own_addresses):
    deploy_by_name()
    with ExitStack() as stack:
        for name in INPUTS:
            table = [
                (other, address)
                for other in INPUTS
                for address in (own_addresses if other == name else ["127.0.0.1"])
            ]
            replace(f"hosts{name}", "".join(f"host{other} {address}\n" for other, address in table))
            stack.enter_context(node(name, env=mocked(hosts=f"hosts{name}")))
        assert next_result("0", hears_all)


@pytest.mark.parametrize("listening", ["127.0.0.1", "::1"])
def test_a_name_with_both_kinds_of_address_is_reached_on_either(listening):
    free_address("::1")
    deploy_by_name()
    replace("hosts", "".join(f"host{name} ::1\nhost{name} 127.0.0.1\n" for name in INPUTS))
    with ExitStack() as stack:
        for name in INPUTS:
            edit(name, listen=configuration(name)["listen"].replace(f"host{name}", f"[{listening}]"))
            stack.enter_context(node(name, env=mocked()))
        assert next_result("0", hears_all)


def test_a_name_that_fails_or_hangs_is_a_silent_link_and_is_tried_again():
    deploy_by_name()
    replace("hosts", "".join(f"host{name} 127.0.0.1\n" for name in INPUTS))
    replace("broken", "host2 hangs\nhost3 127.0.0.1\n")
    with ExitStack() as stack:
        first, *_ = [
            stack.enter_context(node(name, env=mocked(hosts="broken" if name == "0" else "hosts")))
            for name in INPUTS
        ]
        assert next_result("3", hears_all) and results("1")[-1]["silent"][0] == "0"
        replace("broken", "host1 127.0.0.1\n")
        assert next_result("1", hears_all) and results("2")[-1]["silent"][0] == "0"
        notes = stop(first)[1]
    assert notes.count("'host1' cannot be found") == notes.count("'host1' is found") == 1


def test_a_single_run_begins_when_the_clock_steps_forward_to_it():
    deploy("--rounds 100000 --slot 20 --start +0")
    replace("clock", "-1e9")
    with node("0", env=mocked()) as process:
        wait_until(lambda: events("0", "start"))
        replace("clock", "0")
        wait_until(lambda: events("0"))
        replace("clock", "86400")
        notes = process.communicate(timeout=60)[1]
    assert process.returncode == 1 and "the clock stepped forward by 86400.0 s" in notes


@pytest.mark.parametrize("stepping", ["0", "0123"])
def test_a_single_run_rides_out_a_step_back(stepping):
    deploy("--epsilon 0.1 --range 0 9 --rounds 60 --slot 50 --start +1")
    replace("clock", "0")
    with ExitStack() as stack:
        processes = [
            stack.enter_context(node(name, env=mocked() if name in stepping else None)) for name in INPUTS
        ]
        wait_until(lambda: all(any(not event["failed_links"] for event in events(name)) for name in INPUTS))
        replace("clock", "-3600")
        notes = [process.communicate(timeout=60)[1] for process in processes]
    assert [process.returncode for process in processes] == [0] * 4, notes
    assert "stepped back by 3600.0 s" in notes[0]
    assert [event["round"] for event in events("0")][-30:] == list(range(31, 61))


@pytest.mark.parametrize(("lead", "seen_as"), [(-3600, "clock behind"), (3600, "clock ahead")])
def test_a_wrong_clock_is_named_and_survived(lead, seen_as):
    deploy(PERIODS.replace("+0", "1000000"))
    replace("clock", str(lead))
    with ExitStack() as stack:
        for name in INPUTS:
            stack.enter_context(node(name, env=mocked() if name == "0" else None))
        wait_until(lambda: (now := status("1")) and now["senders"]["0"]["problem"] == seen_as)
        assert status("1")["senders"]["0"]["clock_offset_ms"] == pytest.approx(1000 * lead, rel=0.01)
        replace("clock", "0")
        assert next_result("0", hears_all)


def test_a_step_back_makes_no_old_packet_count():
    deploy(PERIODS.replace("+0", "1000000") + " --no-keys")
    settings = configuration("0")
    host, port = settings["listen"].split(":")
    with ExitStack() as stack:
        first, *_ = [
            stack.enter_context(node(name, env=mocked() if name == "0" else None)) for name in INPUTS
        ]
        own = stack.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
        period = next_result("0")["period"]
        replace("clock", "-2")
        for _ in range(150):
            for old in range(period - 8, period + 1):
                start = settings["start_us"] + (old - 1) * settings["every_us"]
                for sender in (1, 2, 3):
                    own.sendto(
                        PACKET.pack(b"iabc\1", int(settings["deployment"], 16), start, 1, sender, 0, 1e6),
                        (host, int(port)),
                    )
            time.sleep(0.01)
        replace("clock", "0")
        next_result("0", hears_all)
        notes = stop(first)[1]
    periods = [result["period"] for result in results("0")]
    assert periods == sorted(set(periods)) and "stepped back by 2.0 s" in notes
    assert all(value != 1e6 for event in events("0") for value in event["received"].values())


def test_hanging_up_stops_a_node_except_under_nohup():
    deploy(PERIODS)
    with node("0") as plain, node("1", program=["nohup", IABC]) as kept:
        wait_until(lambda: results("0") and results("1"))
        for process in (plain, kept):
            process.send_signal(signal.SIGHUP)
        assert plain.wait(timeout=60) == 0
        for _ in range(2):
            next_result("1", bool)
        stop(kept)


def test_start_times_as_people_write_them():
    network = generate("complete -n 4")
    for index, start in enumerate(
        ["2100-01-01T00:00:00Z", "2100-01-01T02:00+02:00", "2100-01-01T09:00:00", "4102444800"]
    ):
        done = answer(
            "deploy", network, f"-f 1 -o site{index} --start", start, env=os.environ | {"TZ": "JST-9"}
        )
        assert done["start_us"] == 4102444800_000000
    assert "is not a time" in refusal("node site0/0.json --input 1 --start tomorrow")
    deploy("")
    before = time.time()
    with node("0", "--start +100") as process:
        start = wait_until(lambda: events("0", "start"))[0]["start_us"] / 1e6
        assert before + 100 <= start <= time.time() + 100
        assert f"--start {start:.6f}" in stop(process)[1]

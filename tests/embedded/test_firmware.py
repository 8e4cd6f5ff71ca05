"""The C node with the headers of `deploy --firmware`, among nodes of the library."""

import json
import shutil
import stat
import subprocess
from pathlib import Path

import iabc
import numpy as np
import pytest
from devices import HERE, ROOT, CDevice, PythonDevice, Toolchain, play
from firmware import footprint, orchard_round

START_US = 1_800_000_000_000_000
SLOT_US = 100_000


def deployed(network=None, folder="site", **options):
    network = network or iabc.generate("complete", 6)
    done = iabc.deploy(network, 1, folder, firmware=True, start=START_US / 1e6, epsilon=0.01, **options)
    assert done
    return done


def half_slots(done, periods):
    plan = json.loads(done.json)
    length_us = plan["every_us"] or (done.rounds + done.check_slots) * SLOT_US
    return range(START_US - SLOT_US, START_US + periods * length_us + 1, SLOT_US // 2)


def readings(dimensions=1):
    def reading_of(place, now_us):
        chance = np.random.default_rng([place, now_us // (20 * SLOT_US)])
        return None if place == 1 else chance.random(dimensions).tolist()

    return reading_of


def with_twins(done, toolchains, periods, dimensions=1, **air):
    """The devices with C nodes in the first places, and the same deployment and losses without any."""
    twins = [PythonDevice(path) for path in done.files.values()]
    devices = [PythonDevice(path) for path in done.files.values()]
    for place, (toolchain, header) in enumerate(zip(toolchains, done.headers.values(), strict=False)):
        devices[place] = CDevice(toolchain.build(header), toolchain.real)
    for group in twins, devices:
        play(group, half_slots(done, periods), readings(dimensions), **air)
    return devices, twins


def assert_the_same(devices, twins):
    assert [device.results for device in devices] == [twin.results for twin in twins]
    assert [device.sent for device in devices] == [twin.sent for twin in twins]


def test_an_m0_an_m4_and_library_nodes_settle_together_at_20_percent_loss_and_match_to_the_bit():
    done = deployed(loss=0.2, confirm=True, every=12)
    toolchains = [Toolchain("microbit"), Toolchain("mps2-an386"), Toolchain()]
    devices, twins = with_twins(done, toolchains, periods=3, loss=0.2, noise=0.3)
    assert_the_same(devices, twins)
    for period in range(3):
        results = [device.results[period] for device in devices]
        assert {(result[0], *result[2:]) for result in results} == {(period + 1, True, True)}
        assert np.ptp([result[1] for result in results]) < 0.01


def test_vectors_in_split_frames_match_in_a_single_run():
    done = deployed(dimensions=3, frame_limit=52, rounds=20, check_slots=3, lose=1)
    devices, twins = with_twins(done, [Toolchain("microbit"), Toolchain()], 1, 3, loss=0.05, noise=0.3)
    assert_the_same(devices, twins)
    assert [device.ending for device in devices[:2]] == [0, 0]
    assert {len(frame) for frame in devices[0].sent} == {44, 52} and devices[0].results[0][2]


def test_nodes_in_float_settle_with_those_in_double():
    done = deployed(loss=0.2, confirm=True, every=12)
    devices, _ = with_twins(done, [Toolchain("mps2-an386", "float"), Toolchain(None, "float")], 1, loss=0.2)
    results = [device.results[0] for device in devices]
    assert {result[2:] for result in results} == {(True, True)}
    assert np.ptp([result[1] for result in results]) < 0.01


@pytest.mark.parametrize("updated", [{0, 2, 4}, {1, 3}])
def test_old_and_new_firmware_play_together_through_a_rotation(updated):
    old = deployed(loss=0.1, every=8, frame_limit=51)
    network = iabc.generate("complete", 6)
    new = iabc.deploy(network, None, "new", update="site", rotate_keys=True, overlap=1e9)
    toolchain = Toolchain()
    devices = []
    for place, name in enumerate(old.files):
        done = new if place in updated else old
        in_c = place < 4
        devices.append(
            CDevice(toolchain.build(done.headers[name])) if in_c else PythonDevice(done.files[name])
        )
    play(devices, half_slots(old, 1), readings())
    assert all(device.results[0][2] for device in devices)
    assert len(devices[2 if 2 in updated else 3].sent) == 2 * len(devices[5].sent)


def test_names_stay_text_and_only_the_owner_reads_a_header():
    names = ['"};*/ #error\\', "??/", "a\nb\r", "Zürich\u202e7", "%s\\x41"]
    done = deployed(iabc.read([(one, other) for one in names for other in names if one != other]))
    includes = "".join(f'#include "{header}"\n' for header in done.headers.values())
    prints = "".join(f'printf("%s|", iabc_config_{number}.name);' for number in range(5))
    body = f'int main(void) {{ {prints} printf("%s", IABC_CONFIG.senders[1].name); return 0; }}\n'
    Path("names.c").write_text(f"#include <stdio.h>\n{includes * 2}{body}")
    for compiler in ["gcc", "-std=c99"], ["g++", "-std=c++20", "-xc++"]:
        options = ["-Wall", "-Wextra", "-pedantic", "-Werror", "-I", ROOT / "include"]
        subprocess.run([*compiler, *options, "names.c", "-o", "names"], check=True)
        printed = subprocess.run(["./names"], capture_output=True, check=True).stdout.decode()
        order = list(done.headers)
        assert printed.split("|") == [*order, order[2]]
    assert {stat.S_IMODE(Path(header).stat().st_mode) for header in done.headers.values()} == {0o600}


def test_a_copy_of_the_folder_builds_with_cmake_and_nothing_else():
    done = deployed()
    shutil.copytree(ROOT / "include/iabc/protocol", "third party/consensus")
    shutil.copytree(ROOT / "examples/firmware", "project")
    settings = {
        "IABC_FOLDER": Path("third party/consensus").resolve(),
        "NODE_HEADER": Path(next(iter(done.headers.values()))).resolve(),
        "BOARD": f"{HERE}/radio_board.c;{HERE}/host_posix.c",
    }
    configure = [
        "cmake",
        "-S",
        "project",
        "-B",
        "build",
        *(f"-D{key}={value}" for key, value in settings.items()),
    ]
    for command in configure, ["cmake", "--build", "build"]:
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    needed = subprocess.run(
        ["nm", "-uj", "build/iabc/libiabc_firmware.a"], capture_output=True, text=True
    ).stdout
    assert set(needed.split()) <= {"memcpy", "memset", "memmove", "__stack_chk_fail"}
    devices = [CDevice([Path("build/sensor").resolve()]), *map(PythonDevice, list(done.files.values())[1:])]
    play(devices, half_slots(done, 1), lambda place, _: [place / 5])
    assert all(device.results[0][2] for device in devices)


def test_it_stays_small():
    in_float, in_double = footprint("M4", "float"), footprint("M4", "double")
    assert max(in_float.linked_code, in_double.own_code) <= 8192
    assert max(in_float.memory + in_float.stack, in_double.memory) <= 1024
    assert 4 * orchard_round("--broadcast")[1] <= orchard_round()[1]

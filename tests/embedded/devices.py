"""The C example, on this machine or an emulated board, and `iabc.Node`, as devices on one simulated radio."""

import hmac
import os
import random
import struct
import subprocess
import tempfile
from pathlib import Path

import iabc
import numpy as np

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BOARDS = {
    "microbit": "-mcpu=cortex-m0plus",
    "mps2-an385": "-mcpu=cortex-m3",
    "mps2-an386": "-mcpu=cortex-m4 -mfloat-abi=hard",
}
QEMU = [
    "qemu-system-arm",
    "-nographic",
    "-monitor",
    "none",
    "-serial",
    "none",
    "-nic",
    "none",
    "-semihosting",
]
STRICT = ["-Os", "-Wall", "-Wextra", "-pedantic", "-Werror", "-ffunction-sections"]


class Toolchain:
    """For a board of BOARDS, or for this machine."""

    def __init__(self, board=None, real="double"):
        self.board, self.real = board, real
        self.folder = Path(tempfile.mkdtemp(dir=".")).resolve()
        self.compiler = (
            ["arm-none-eabi-gcc", "-mthumb", "-ffreestanding", *BOARDS[board].split()] if board else ["gcc"]
        )
        self.compiler += STRICT + ["-DIABC_FLOAT"] * (real == "float")
        self.library = self.folder / "iabc.o"
        options = ["-std=c++17", "-ffp-contract=off", "-fno-exceptions", "-fno-rtti", "-c"]
        source = ROOT / "include/iabc/protocol/iabc.cpp"
        subprocess.run([*self.compiler, *options, source, "-o", self.library], check=True)

    def build(self, header):
        image = self.folder / Path(header).with_suffix(".elf").name
        example = ROOT / "examples/firmware"
        sources = [example / "node.c", HERE / "radio_board.c", self.library]
        if self.board:
            sources += [HERE / "host_qemu.c", "-T", HERE / "board.ld", "-nostdlib", "-lgcc"]
        else:
            sources += [HERE / "host_posix.c"]
        options = [
            "-std=c99",
            f'-DNODE_HEADER="{Path(header).resolve()}"',
            "-I",
            ROOT / "include",
            "-I",
            example,
        ]
        subprocess.run([*self.compiler, *options, *sources, "-o", image], check=True)
        return [*QEMU, "-M", self.board, "-kernel", image] if self.board else [image]


class Device:
    def __init__(self):
        self.inbox = []
        self.reading = None
        self.sent = []
        self.results = []
        """The period, the value as a tuple, settled and confirmed."""

    def close(self):
        pass


class PythonDevice(Device):
    def __init__(self, configuration):
        super().__init__()
        self.node = iabc.Node(configuration)

    def step(self, now_us):
        now = now_us / 1e6
        while self.inbox:
            self.node.receive(self.inbox.pop(0), now)
        self.node.set_reading(self.reading or [np.nan] * self.node.dimensions, now)
        output = self.node.advance(now)
        self.sent += output.frames
        for result in output.results:
            value = () if result.value is None else tuple(np.ravel(result.value))
            self.results.append((result.period, value, result.settled, bool(result.confirmed)))


class CDevice(Device):
    def __init__(self, command, real="double"):
        super().__init__()
        self.real = np.dtype({"double": "<f8", "float": "<f4"}[real])
        self.ending = None
        self.asleep = False
        folder = Path(tempfile.mkdtemp(dir="."))
        (asks, their_asks), (their_answers, answers) = os.pipe(), os.pipe()
        (folder / "asks").symlink_to(f"/dev/fd/{their_asks}")
        (folder / "answers").symlink_to(f"/dev/fd/{their_answers}")
        self.process = subprocess.Popen(
            command,
            cwd=folder,
            pass_fds=[their_asks, their_answers],
            stdin=subprocess.DEVNULL,
        )
        os.close(their_asks)
        os.close(their_answers)
        self.asks, self.answers = os.fdopen(asks, "rb"), os.fdopen(answers, "wb", buffering=0)

    def answer(self, data=b""):
        self.answers.write(struct.pack("<I", len(data)) + data)

    def step(self, now_us):
        """Runs it until it sleeps."""
        if self.asleep:
            self.answer()
        self.asleep = False
        while not self.asleep and self.ending is None:
            letter, size = struct.unpack("<II", self.asks.read(8))
            self.serve(chr(letter), self.asks.read(size), now_us)

    def serve(self, letter, data, now_us):
        if letter == "n":
            self.answer(struct.pack("<Q", now_us))
        elif letter == "r":
            self.answer(self.inbox.pop(0) if self.inbox else b"")
        elif letter == "h":
            self.answer(hmac.digest(data[:32], data[32:], "sha256"))
        elif letter == "v":
            self.answer(np.array(self.reading or [], self.real).tobytes())
        elif letter == "s":
            self.sent.append(data)
        elif letter == "u":
            period, settled, confirmed = struct.unpack("<3I", data[:12])
            value = tuple(np.frombuffer(data[12:], self.real).tolist())
            self.results.append((period, value, bool(settled), bool(confirmed)))
        elif letter == "e":
            self.ending = data[0]
        else:
            self.asleep = True

    def close(self):
        self.process.kill()
        self.process.wait()
        self.asks.close()
        self.answers.close()


def play(devices, times_us, reading_of, loss=0.0, noise=0.0, seed=1):
    """Every device hears every other, and some frames come again, cut, too long or with a bit changed."""
    chance = random.Random(seed)
    history = []
    try:
        for now_us in times_us:
            on_air = []
            for place, device in enumerate(devices):
                device.reading = reading_of(place, now_us)
                known = len(device.sent)
                device.step(now_us)
                on_air += [(device, frame) for frame in device.sent[known:]]
            history += [frame for _, frame in on_air]
            for device in devices:
                device.inbox += [
                    frame for sender, frame in on_air if sender is not device and chance.random() >= loss
                ]
                if history and chance.random() < noise:
                    device.inbox.append(spoiled(chance.choice(history), chance))
    finally:
        for device in devices:
            device.close()


def spoiled(frame, chance):
    place = chance.randrange(1, len(frame))
    flipped = frame[:place] + bytes([frame[place] ^ 1 << chance.randrange(8)]) + frame[place + 1 :]
    return chance.choice([frame, frame[:place], frame + bytes(8), frame + bytes(1300 - len(frame)), flipped])

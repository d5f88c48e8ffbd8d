#!/usr/bin/env python3
"""How well players keep in step, and how soon a signal and a `send` act. It needs root.

Each player has a network namespace, a clock, a screen and a sound server of its own. Each packet between them is
delayed by 10 to 30 ms, and one in a hundred is lost. One follower's clock and sound card are 100 ppm fast. Cues are
read from the screens, and sound from recordings.
"""
import array
import bisect
import contextlib
import math
import mmap
import multiprocessing
import os
import random
import signal
import socket
import struct
import subprocess
import tempfile
import time
import wave
from pathlib import Path

from control import Remote, cpu_seconds, usage
from measure import argument_parser
from network import Network, address
from room import QUIET, RATE, now, stop, wait_for

SIZE, PPM = [640, 360], [0, 100, 0]
# The red of each picture tells its number. The first comes by a signal, and all others by the clock.
CUES, CUE_S = 20, 0.25
PICTURES = ", ".join(f"{{color: '#{10 * n + 20:02x}0000', for: {CUE_S}, send: /cue {n}}}" for n in range(CUES))
SHOW = f"""stage: {{size: {SIZE}}}
controls: kiosk
loop: true
signals: [door]
play:
  - {{color: '#0a0000', until: door}}
  - together: [{{audio: beeps.wav}}, {{sequence: [{PICTURES}]}}]
"""
SIGNAL = b"/mpn/signal/door\0\0\0\0,\0\0\0"
Changes = list[tuple[float, int]]


class Machine:
    """A screen, and perhaps a speaker, with a player on them."""

    def __init__(self, stack: contextlib.ExitStack, folder: Path) -> None:
        self.stack, self.folder = stack, folder
        folder.mkdir()
        (folder / "show.yaml").write_text(SHOW)
        with wave.open(str(folder / "beeps.wav"), "wb") as out:
            out.setparams((1, 2, RATE, 0, "NONE", ""))
            beep = [round(12000 * math.sin(2 * math.pi * i / 48)) * (i < RATE // 20) for i in range(RATE)]
            out.writeframes(array.array("h", beep * int(CUES * CUE_S)).tobytes())
        self.env = {"PATH": os.environ["PATH"], "HOME": str(folder), "XDG_RUNTIME_DIR": str(folder),
                    "PULSE_SERVER": f"unix:{folder}/pulse.sock", "MPN_SECRET": "a phrase for the benchmark"}

    def start(self, command: list, **streams: int) -> subprocess.Popen:
        process = subprocess.Popen(command, env=self.env, cwd=self.folder, **{**QUIET, **streams})
        self.stack.callback(stop, process)
        return process

    def add_a_screen(self) -> None:
        xvfb = self.start(["Xvfb", "-displayfd", "1", "-screen", "0", "{}x{}x24".format(*SIZE), "-br",
                           "-nolisten", "tcp", "-noreset", "-nocursor", "-fbdir", self.folder], stdout=subprocess.PIPE)
        self.env["DISPLAY"] = ":" + xvfb.stdout.readline().decode().strip()
        with open(self.folder / "Xvfb_screen0", "rb") as file:
            self.screen = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
        header = struct.unpack(">25I", self.screen[:100])
        self.red = header[0] + 12 * header[19] + header[12] * (SIZE[1] // 2) + 4 * (SIZE[0] // 2) + 2

    def add_a_speaker(self, clock: list[str]) -> None:
        self.start([*clock, "pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--disable-shm=yes", "-L",
                    f"module-native-protocol-unix auth-anonymous=1 socket={self.folder}/pulse.sock",
                    "-L", f"module-null-sink sink_name=room rate={RATE} norewinds=1"])
        wait_for((self.folder / "pulse.sock").exists, "the sound server")
        ear = self.start(["parec", "-d", "room.monitor", "--latency-msec=10", "--format=s16le", f"--rate={RATE}",
                          "--channels=1"], stdout=subprocess.PIPE)
        recorder = multiprocessing.Process(target=self.record, args=[ear.stdout.fileno()], daemon=True)
        recorder.start()
        self.stack.callback(recorder.kill)

    def record(self, pipe: int) -> None:
        with open(self.folder / "heard", "wb") as heard, open(self.folder / "arrivals", "w", buffering=1) as arrivals:
            while chunk := os.read(pipe, 1 << 16):
                print(now(), heard.tell() // 2 + len(chunk) // 2, file=arrivals)
                heard.write(chunk)

    def beeps(self) -> list[float]:
        """When each began. A sample is dated by the promptest delivery of the seconds round it."""
        data = (self.folder / "heard").read_bytes()
        samples = array.array("h", data[:len(data) // 2 * 2])
        lines = [line.split() for line in (self.folder / "arrivals").read_text().splitlines()]
        counts, origins = [int(line[1]) for line in lines], [float(line[0]) - int(line[1]) / RATE for line in lines]
        onsets, index = [], 0
        while index < len(samples):
            if max(samples[index:index + 480]) > 6000:
                index = next(i for i in range(index, index + 480) if samples[i] > 6000)
                near = origins[bisect.bisect(counts, index - RATE):bisect.bisect(counts, index + RATE)]
                onsets.append(min(near) + index / RATE)
                index += RATE // 4
            index += 480
        return onsets

    def picture(self) -> int:
        """The picture that waits is -1."""
        return self.screen[self.red] // 10 - 2


def watch(machines: list[Machine], desk: socket.socket, seconds: float) -> tuple[list[Changes], list[float], Changes]:
    """Gives the signal whenever all wait for it. Returns what each screen showed, the signals and the sends."""
    changes: list[Changes] = [[(0, machine.picture())] for machine in machines]
    signals, sends, chance, end, due = [], [], random.Random(1), now() + seconds, None
    while now() < end:
        for machine, seen in zip(machines, changes):
            if (picture := machine.picture()) != seen[-1][1]:
                seen.append((now(), picture))
        with contextlib.suppress(BlockingIOError):
            message = desk.recv(64)
            sends.append((now(), int.from_bytes(message[-4:], "big")))
        if any(seen[-1][1] != -1 for seen in changes):
            due = None
        elif due is None:
            due = now() + chance.uniform(0.3, 0.6)
        elif now() > due:
            signals.append(now())
            due = now() + 2
            desk.sendto(SIGNAL, ("127.0.0.1", 9000))
        time.sleep(0.0001)
    return [seen[1:] for seen in changes], signals, sends


def note_stalls(core: int, path: Path) -> None:
    """A virtual machine's host may take a core away. Nothing inside it holds up a process of this priority."""
    os.sched_setaffinity(0, [core])
    os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(50))
    with open(path, "a", buffering=1) as stalls:
        while True:
            due = now() + 0.002
            time.sleep(0.002)
            if now() > due + 0.003:
                print(now() - due, file=stalls)


def desk_on(network: Network) -> socket.socket:
    """A socket on the first machine's loopback."""
    ours, theirs = socket.socketpair()
    code = "import socket as s; u = s.socket(type=s.SOCK_DGRAM); s.send_fds(s.socket(fileno=0), [b'.'], [u.fileno()])"
    subprocess.run([*network.on(0), "python3", "-c", code], stdin=theirs, check=True)
    desk = socket.socket(fileno=socket.recv_fds(ours, 1, 1)[1][0])
    desk.bind(("127.0.0.1", 9001))
    desk.setblocking(False)
    return desk


def tell(name: str, seconds: list[float]) -> None:
    ordered = sorted(1000 * value for value in seconds)
    median, high = (ordered[math.ceil(share * len(ordered)) - 1] for share in (0.5, 0.99))
    print(f"{name}, in ms: median {median:.2f}, 99th percentile {high:.2f}, worst {ordered[-1]:.2f}, of {len(ordered)}")


def spreads(times: list[list[float]]) -> list[float]:
    """For each of the first list's times but the last, how far apart the nearest times of all lists are."""
    nearest = [[min(others, key=lambda other: abs(other - first)) for others in times] for first in times[0][:-1]]
    return [max(alike) - min(alike) for alike in nearest]


def after_signals(signals: list[float], seen: Changes) -> list[float]:
    firsts = [at for at, picture in seen if picture == 0]
    return [at - signals[bisect.bisect(signals, at) - 1] for at in firsts]


def play(network: Network, machine: Machine, number: int, mpn: str, options: list[str], ppm: float = 0) -> int:
    command = [*network.on(number, ppm), mpn, "play", "show.yaml", "--ipc", "socket", *options]
    return machine.start(command).pid


def lead_and_follow(count: int) -> list[list[str]]:
    desk = ["--osc", "9000", "--osc-out", "127.0.0.1:9001"]
    if count == 1:
        return [desk]
    return [[*desk, "--lead", "0.0.0.0:7000"]] + [["--follow", f"{address(0)}:7000"]] * (count - 1)


def on_screens(stack: contextlib.ExitStack, folder: Path, mpn: str, count: int, seconds: float) -> None:
    network, machines = Network(stack, count, folder), [Machine(stack, folder / str(n)) for n in range(count)]
    for number, (machine, options) in enumerate(zip(machines, lead_and_follow(count))):
        machine.add_a_screen()
        machine.add_a_speaker(network.faster(PPM[number]))
        play(network, machine, number, mpn, options, PPM[number])
    wait_for(lambda: all(machine.picture() == -1 for machine in machines), "the first pictures")
    time.sleep(2)
    for core in os.sched_getaffinity(0):
        watchdog = multiprocessing.Process(target=note_stalls, args=[core, folder / "stalls"], daemon=True)
        watchdog.start()
        stack.callback(watchdog.kill)
    changes, signals, sends = watch(machines, desk_on(network), seconds)
    if stalls := [float(line) for line in (folder / "stalls").read_text().split()]:
        tell("stalls of the machine itself", stalls)
    if count == 1:
        tell("alone, from a signal to the screen", after_signals(signals, changes[0]))
        cues = [at for at, picture in changes[0] if picture >= 0]
        return tell("a send, after its picture", [sent - shown for (sent, _), shown in zip(sends, cues)])
    tell("three screens, between the first and the last to show a cue", spreads([[at for at, _ in c] for c in changes]))
    tell("  of those, the cues of a signal", spreads([[at for at, picture in c if picture == 0] for c in changes]))
    tell("  from a signal to the leader's screen", after_signals(signals, changes[0]))
    tell("three speakers, between the first and the last", spreads([machine.beeps() for machine in machines]))


def clock_of(remote: Remote) -> float:
    """The show's time less ours, by the promptest of a few answers."""
    readings = []
    for _ in range(3):
        asked, position = now(), remote.call("get_property", "time-pos")
        readings.append((now() - asked, position - (asked + now()) / 2))
    return min(readings)[1]


def in_a_crowd(stack: contextlib.ExitStack, folder: Path, mpn: str, seconds: float) -> None:
    count = 51
    network, machines = Network(stack, count, folder), [Machine(stack, folder / str(n)) for n in range(count)]
    pids, remotes, joinings = [], [], []
    for number, (machine, options) in enumerate(zip(machines, lead_and_follow(count))):
        (machine.folder / "show.yaml").write_text(f"play: [{{sequence: [{PICTURES}], repeat: 1000}}]")
        launched = now()
        pids.append(play(network, machine, number, mpn, ["--headless", *options], 100 * (number % 2)))
        remotes.append(Remote(machine.folder / "socket"))
        joinings += [await_step(remotes[0], remotes[-1]) - launched] if number else []
    tell("from a follower's launch until it is within 5 ms", joinings)
    began, used, apart = now(), cpu_seconds(pids[0]), []
    while now() < began + seconds:
        clocks = [clock_of(remote) for remote in remotes]
        apart.append(max(clocks) - min(clocks))
        time.sleep(0.5)
    tell("51 headless players, between the first clock and the last", apart)
    share = (cpu_seconds(pids[0]) - used) / (now() - began)
    print(f"  their leader takes {share:.1%} of a core, and {usage(pids[0])[0]:.0f} MB")
    rejoinings = []
    for number in range(1, 6):
        network.cut_off.value = number
        time.sleep(2 + number / 3)
        remotes[0].call("seek", 10)
        time.sleep(0.5)
        network.cut_off.value, mended = -1, now()
        rejoinings.append(await_step(remotes[0], remotes[number]) - mended)
    tell("from a mended cut until it is within 5 ms", rejoinings)


def await_step(leader: Remote, follower: Remote) -> float:
    def is_in_step() -> bool:
        time.sleep(0.02)
        return abs(clock_of(leader) - clock_of(follower)) < 0.005 and follower.call("get_property", "time-pos") > 0

    wait_for(is_in_step, "a follower to be in step")
    return now()


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--minutes", type=float, default=10, help="for the three screens; the other parts take a tenth")
    arguments = parser.parse_args()
    if os.geteuid() != 0:
        return print("installation.py is left out, since only root can make network namespaces")
    # The namespaces would outlast a process that is simply ended.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    mpn, seconds = arguments.mpn, 60 * arguments.minutes
    for part in (lambda stack, folder: on_screens(stack, folder, mpn, 1, max(seconds / 10, 20)),
                 lambda stack, folder: on_screens(stack, folder, mpn, 3, seconds),
                 lambda stack, folder: in_a_crowd(stack, folder, mpn, seconds / 10)):
        with tempfile.TemporaryDirectory(prefix="wall") as folder, contextlib.ExitStack() as stack:
            part(stack, Path(folder))


if __name__ == "__main__":
    main()

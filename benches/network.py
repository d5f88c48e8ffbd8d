"""Machines that are network namespaces, each with a clock of its own, joined by a network that delays and loses."""
import contextlib
import fcntl
import heapq
import multiprocessing
import os
import random
import select
import struct
import subprocess
import time
from pathlib import Path

DELAY, JITTER, LOSS = 0.020, 0.010, 0.01
TUNSETIFF, IFF_TUN_NO_PI = 0x400454CA, 0x1001


def address(machine: int) -> str:
    return f"10.77.0.{machine + 1}"


class Network:
    """Packets pass through this process's child, since not every kernel has netem. It needs root."""

    def __init__(self, stack: contextlib.ExitStack, machines: int, folder: Path) -> None:
        self.names = [f"mpn{os.getpid()}-{machine}" for machine in range(machines)]
        self.fast_clock = folder / "fast_clock.so"
        source = Path(__file__).with_name("fast_clock.c")
        subprocess.run(["gcc", "-O2", "-Wall", "-shared", "-fPIC", "-o", self.fast_clock, source], check=True)
        tunnels = [self.plug_in(stack, machine) for machine in range(machines)]
        self.cut_off = multiprocessing.Value("i", -1, lock=False)
        router = multiprocessing.Process(target=self.route, args=[tunnels], daemon=True)
        router.start()
        stack.callback(router.kill)

    def plug_in(self, stack: contextlib.ExitStack, machine: int) -> int:
        name, tunnel = self.names[machine], os.open("/dev/net/tun", os.O_RDWR)
        stack.callback(os.close, tunnel)
        fcntl.ioctl(tunnel, TUNSETIFF, struct.pack("16sH22x", name.encode(), IFF_TUN_NO_PI))
        subprocess.run(["ip", "netns", "add", name], check=True)
        stack.callback(subprocess.run, ["ip", "netns", "delete", name])
        subprocess.run(["ip", "link", "set", name, "netns", name], check=True)
        commands = f"address add {address(machine)}/24 dev {name}\nlink set {name} up\nlink set lo up\n"
        subprocess.run(["ip", "-n", name, "-batch", "-"], input=commands, text=True, check=True)
        return tunnel

    def on(self, machine: int, ppm: float = 0) -> list[str]:
        """The words that run a command on a machine."""
        own_clock = ["unshare", "--time", f"--monotonic={1000 * machine + 77}"]
        return ["nsenter", f"--net=/run/netns/{self.names[machine]}", *own_clock, *self.faster(ppm)]

    def faster(self, ppm: float) -> list[str]:
        return ["env", f"LD_PRELOAD={self.fast_clock}", f"FAST_CLOCK_PPM={ppm}"] if ppm else []

    def route(self, tunnels: list[int]) -> None:
        chance = random.Random(1)
        on_their_way: list[tuple[float, int, bytes]] = []
        while True:
            patience = max(on_their_way[0][0] - time.monotonic(), 0) if on_their_way else None
            for tunnel in select.select(tunnels, [], [], patience)[0]:
                packet = os.read(tunnel, 2048)
                ends = packet[15] - 1, packet[19] - 1
                is_ours = packet[0] >> 4 == 4 and 0 <= ends[1] < len(tunnels)
                if is_ours and self.cut_off.value not in ends and chance.random() >= LOSS:
                    due = time.monotonic() + DELAY + chance.uniform(-JITTER, JITTER)
                    heapq.heappush(on_their_way, (due, tunnels[ends[1]], packet))
            while on_their_way and on_their_way[0][0] <= time.monotonic():
                os.write(*heapq.heappop(on_their_way)[1:])

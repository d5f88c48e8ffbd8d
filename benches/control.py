"""Drives a running player, and reads what it uses from /proc."""
import json
import os
import socket
import time
from pathlib import Path
from typing import Any


class Remote:
    """A client of mpv's JSON protocol."""

    def __init__(self, path: Path) -> None:
        self.socket = socket.socket(socket.AF_UNIX)
        deadline = time.monotonic() + 30
        while self.socket.connect_ex(str(path)):
            if time.monotonic() > deadline:
                raise TimeoutError(f"nothing listens on {path}")
            time.sleep(0.005)
        self.lines = self.socket.makefile()

    def send(self, *command: object) -> None:
        self.socket.sendall(json.dumps({"command": command}).encode() + b"\n")

    def call(self, *command: object) -> Any:
        self.socket.sendall(json.dumps({"command": command, "request_id": 1}).encode() + b"\n")
        return next(reply for reply in map(json.loads, self.lines) if reply.get("request_id") == 1).get("data")

    def close(self) -> None:
        self.lines.close()
        self.socket.close()


def cpu_seconds(pid: int) -> float:
    """Of the threads that are alive, to the nanosecond."""
    return sum(int((task / "schedstat").read_text().split()[0]) for task in Path(f"/proc/{pid}/task").iterdir()) / 1e9


def process_seconds(pid: int) -> float:
    """Of all its threads, those that have ended too, to a hundredth of a second."""
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def usage(pid: int) -> tuple[float, int, int]:
    """Resident megabytes, threads and open files."""
    status = dict(line.split(":", 1) for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    return int(status["VmRSS"].split()[0]) / 1024, int(status["Threads"]), len(list(Path(f"/proc/{pid}/fd").iterdir()))


def peak_mb(pid: int) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024

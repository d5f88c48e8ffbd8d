#!/usr/bin/env python3
"""Time a tap on the phone, from its request on loopback to the next page of a PDF on the screen.

The presenter's screen is open, and a page is following the talk. The taps are timed alone, and then beside a crowd:
strangers who keep connecting and never finish a request, and pages that never read their news.

Needs what rig.py needs.
"""
import collections
import contextlib
import http.client
import multiprocessing
import socket
import statistics
import subprocess
import time
from urllib.parse import SplitResult, urlsplit

from control import usage
from measure import argument_parser
from room import Room, make_fixtures, now, wait_for

TAPS = 25
STRANGERS, STRANGERS_A_SECOND, DEAF_PAGES = 500, 500, 24
AIM_MS = 50


def request(url: SplitResult, method: str, path: str) -> http.client.HTTPResponse:
    connection = http.client.HTTPConnection(url.netloc, timeout=10)
    connection.request(method, url.path + path)
    return connection.getresponse()


def crowd(url: SplitResult) -> None:
    pages = contextlib.ExitStack()
    for _ in range(DEAF_PAGES):
        pages.enter_context(request(url, "GET", "news"))
    strangers: collections.deque[socket.socket] = collections.deque(maxlen=STRANGERS)
    while True:
        strangers.append(socket.create_connection((url.hostname, url.port)))
        strangers[-1].sendall(b"GET / HTTP/1.1\r\nHost: ")
        time.sleep(1 / STRANGERS_A_SECOND)


def turns(room: Room, url: SplitResult) -> list[float]:
    """The milliseconds that each tap takes to show."""
    delays = []
    with request(url, "GET", "news") as news:
        first_beat = next(line for line in news if line.startswith(b"data: "))
        lead = int(first_beat.removeprefix(b"data: ")) - 1000 * now()
        for tap in range(TAPS):
            time.sleep(0.5)
            wanted, sent = room.number() + 1, now()
            with request(url, "POST", f"tap/next/{round(1000 * sent + lead)}/{tap}") as answer:
                if answer.status != 200:
                    raise SystemExit(f"a tap was refused with {answer.status}")
            wait_for(lambda: room.number() == wanted, "the next page")
            delays.append(1000 * (now() - sent))
    return delays


def report(case: str, delays: list[float], pid: int) -> None:
    megabytes, threads, files = usage(pid)
    print(f"a tap {case}: median {statistics.median(delays):.1f} ms, worst {max(delays):.1f} ms, "
          f"of the {AIM_MS} ms aimed at; {megabytes:.0f} MB, {threads} threads, {files} open files")


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    make_fixtures()
    with contextlib.ExitStack() as stack:
        room = Room(stack, has_a_laptop=True)
        command = [arguments.mpn, "play", "deck.pdf", "--presenter", "--by", "20min", "--phone", "127.0.0.1:0"]
        player = room.start(command, stderr=subprocess.PIPE, text=True)
        url = urlsplit(next(line for line in player.stderr if line.startswith("phone: ")).split()[1])
        wait_for(lambda: room.number() == 0, "the first page")
        report("alone", turns(room, url), player.pid)
        others = multiprocessing.get_context("spawn").Process(target=crowd, args=[url], daemon=True)
        others.start()
        stack.callback(others.terminate)
        delays = turns(room, url)
        if not others.is_alive():
            raise SystemExit("the crowd did not last")
        report("in a crowd", delays, player.pid)


if __name__ == "__main__":
    main()

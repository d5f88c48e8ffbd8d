#!/usr/bin/env python3
"""Time a Markdown deck of 60 slides with formulas and code: its first picture, a turn, and its handout beside Marp's.

A picture counts from when the screen has its final pixels. The start of a show with neither formulas nor code is
timed too, also with the binary of an earlier release if one is given.

Needs what rig.py needs, Debian's chromium and poppler-utils, and Marp's command line:
    npm install --prefix target/marp @marp-team/marp-cli
"""
import contextlib
import json
import os
import shlex
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

from control import Remote
from measure import argument_parser, measure
from room import FIXTURES, Room, now, stop, wait_for

SLIDES = 60
FORMULAS = [
    r"\hat\theta_{N} = (X^T X + N \lambda I)^{-1} X^T y",
    r"\int_0^\infty x^{N} e^{-x}\,dx = \prod_{k=1}^{N} k",
    r"\begin{pmatrix} a & b \\ c & N \end{pmatrix}^{-1} = \frac{1}{N a - bc}"
    r"\begin{pmatrix} N & -b \\ -c & a \end{pmatrix}",
    r"\sigma = \sqrt{\frac{1}{N} \sum_{i=1}^{N} \left(x_i - \bar x\right)^2}",
]
LISTINGS = {
    "python": 'def fit(X, y, steps=N):\n    """Least squares."""\n    return solve(X.T @ X, X.T @ y)  # exact',
    "rust": "fn mean(values: &[f64; N]) -> f64 {\n    values.iter().sum::<f64>() / N.0 // exact\n}",
    "javascript": "const mean = (values) => {\n  return values.reduce((sum, x) => sum + x, 0) / N; // exact\n};",
    "sql": "SELECT name, AVG(score) AS mean\nFROM results WHERE lesson = N\nGROUP BY name ORDER BY mean DESC;",
    "c": "double mean(const double *x) {\n    return sum(x, N) / N; /* exact */\n}",
}
# Chromium finds no host but this machine.
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--no-first-run", "--no-proxy-server",
           "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"]


def slide(number: int) -> str:
    language = list(LISTINGS)[(number - 1) % len(LISTINGS)]
    formula, code = FORMULAS[(number - 1) % len(FORMULAS)], LISTINGS[language]
    return (f"## Lesson {number}: fitting a model\n\n"
            f"We want the $\\theta_{{{number}}}$ that makes $\\sum_i (y_i - \\theta x_i)^2$ **least**.\n\n"
            f"$$\n{formula.replace('N', str(number))}\n$$\n\n```{language}\n{code.replace('N', str(number))}\n```\n")


def write_shows(folder: Path) -> None:
    numbers = range(1, SLIDES + 1)
    (folder / "deck.md").write_text("---\nmarp: true\n---\n\n" + "\n---\n\n".join(map(slide, numbers)))
    steps = [{"slide": f"# Lesson {number}\n- The plough\n- The harrow", "until": "next"} for number in numbers]
    (folder / "plain.yaml").write_text(json.dumps({"controls": "talk", "play": steps}))


def milliseconds_to_settle(room: Room, began: float, before: bytes, quiet: float) -> float:
    """From `began` to the screen's last change, after which it stayed the same for `quiet` seconds."""
    wait_for(lambda: room.sample() != before, "a new picture")
    shown, since = room.sample(), now()
    while now() < since + quiet:
        time.sleep(0.001)
        if (seen := room.sample()) != shown:
            shown, since = seen, now()
        if now() > began + 30:
            raise TimeoutError("the picture does not settle")
    return 1000 * (since - began)


@contextlib.contextmanager
def playing(room: Room, mpn: str, show: str, empty: bytes) -> Iterator[tuple[float, Remote]]:
    """A player with its first picture up, and the milliseconds that this took."""
    wait_for(lambda: room.sample() == empty, "an empty screen")
    ipc, launched = room.dir / f"ipc{now()}", now()
    process = room.start([mpn, "play", room.dir / show, "--fullscreen", "--ipc", ipc])
    try:
        first = milliseconds_to_settle(room, launched, empty, quiet=1)
        with contextlib.closing(Remote(ipc)) as remote:
            yield first, remote
    finally:
        stop(process)


def turns(room: Room, remote: Remote) -> list[float]:
    delays = []
    for scene in range(1, SLIDES):
        before, sent = room.sample(), now()
        remote.send("next")
        delays.append(milliseconds_to_settle(room, sent, before, quiet=0.3))
        if remote.call("get_property", "scene") != scene:
            raise SystemExit(f"the deck did not turn to slide {scene + 1}")
    return delays


def marp_command(marp: str, folder: Path) -> list:
    """Marp has no flag that passes others on, so a script stands in for the browser."""
    flags = OFFLINE + (["--no-sandbox"] if os.geteuid() == 0 else [])
    browser = folder / "browser"
    browser.write_text(f'#!/bin/sh\nexec chromium {shlex.join(flags)} "$@"\n')
    browser.chmod(0o755)
    return [marp, "deck.md", "--no-stdin", "--no-config", "--pdf", "--pdf-outlines", "--browser", "chrome",
            "--browser-path", browser, "--browser-timeout", "120", "-o", "out.pdf"]


def seconds_for_a_handout(command: list, folder: Path) -> float:
    (folder / "out.pdf").unlink(missing_ok=True)
    seconds = measure(command, folder).seconds
    pages = measure(["pdftotext", "out.pdf", "-"], folder).output.split("\f")[:-1]
    if len(pages) != SLIDES or any(f"Lesson {number}:" not in page for number, page in enumerate(pages, 1)):
        raise SystemExit(f"{command[0]} did not write the {SLIDES} slides")
    return seconds


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--marp", default="target/marp/node_modules/.bin/marp", type=os.path.abspath)
    parser.add_argument("--earlier", type=os.path.abspath, help="the binary of an earlier release")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    if not Path(arguments.marp).exists():
        parser.error(f"there is no {arguments.marp}; --help says how to install it")
    FIXTURES.mkdir(exist_ok=True)
    starts = {"deck": (arguments.mpn, "deck.md"), "plain show": (arguments.mpn, "plain.yaml")}
    if arguments.earlier:
        starts["plain show, earlier release"] = (arguments.earlier, "plain.yaml")
    firsts: dict[str, list[float]] = {name: [] for name in starts}
    with contextlib.ExitStack() as stack:
        room = Room(stack)
        write_shows(room.dir)
        empty = room.sample()
        for _ in range(arguments.runs):
            for name, (mpn, show) in starts.items():
                with playing(room, mpn, show, empty) as (first, _):
                    firsts[name].append(first)
        with playing(room, arguments.mpn, "deck.md", empty) as (_, remote):
            delays = turns(room, remote)
        commands = [[arguments.mpn, "render", "deck.md", "-o", "out.pdf"], marp_command(arguments.marp, room.dir)]
        runs = [[seconds_for_a_handout(command, room.dir) for command in commands] for _ in range(arguments.runs)]

    for name, times in firsts.items():
        print(f"first picture of the {name}: {statistics.median(times):.0f} ms")
    print(f"turn: median {statistics.median(delays):.1f} ms, worst {max(delays):.1f} ms")
    ours, theirs = map(statistics.median, zip(*runs, strict=True))
    print(f"handout: mpn {ours:.2f} s, Marp {theirs:.2f} s")
    print(f"mpn is {theirs / ours:.1f} times as fast")


if __name__ == "__main__":
    main()

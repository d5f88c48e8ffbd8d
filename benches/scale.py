#!/usr/bin/env python3
"""How checking, seeking and forecasting grow with the size of a scenario."""
import contextlib
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from control import Remote
from measure import argument_parser, measure

SHAPES: dict[str, Callable[[int], str]] = {
    "long": lambda n: "play:\n" + "".join(f"  - {{text: Slide {i}, for: 2s}}\n" for i in range(n)),
    "wide": lambda n: "play:\n  - together:\n" + "".join(f"    - {{wait: {1 + i % 50}s}}\n" for i in range(n)),
    "after": lambda n: "play:\n  - together:\n    - {id: s0, wait: 1s}\n" + "".join(
        f"    - {{id: s{i}, wait: 1s, after: [s{i - 1}, s{i // 2}]}}\n" for i in range(1, n)),
    "waits": lambda n: "play:\n" + "".join(f"  - {{text: Slide {i}, until: next}}\n" for i in range(n)),
}


def seek_ms(mpn: str, scenario: Path) -> float:
    """The median time for a random seek and then a question, both through the socket."""
    ipc = scenario.with_suffix(".sock")
    command = [mpn, "play", "--headless", "--paused", "--ipc", ipc, scenario]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL), contextlib.closing(Remote(ipc)) as remote:
        duration, draw, times = remote.call("get_property", "duration"), random.Random(1), []
        time.sleep(1)
        for _ in range(300):
            began = time.monotonic()
            remote.call("seek", draw.uniform(0, duration), "absolute")
            remote.call("get_property", "time-pos")
            times.append(1000 * (time.monotonic() - began))
        remote.send("quit")
    return statistics.median(times)


def main() -> None:
    mpn = argument_parser(__doc__).parse_args().mpn
    with tempfile.TemporaryDirectory() as folder:
        scenario = Path(folder, "show.yaml")

        def timed(text: str, command: str = "check") -> tuple[float, float]:
            """The median of five runs: seconds, and peak megabytes."""
            scenario.write_text(text)
            run = sorted(measure([mpn, command, scenario], folder) for _ in range(5))[2]
            return run.seconds, run.peak_megabytes

        for name, shape in SHAPES.items():
            (small, _), (large, peak) = timed(shape(10_000)), timed(shape(100_000))
            print(f"{name:6} check of 100,000 steps {large:.2f} s, {peak:.0f} MB, {large / small:.1f} x 10,000;",
                  f"seek {seek_ms(mpn, scenario):.2f} ms")
        twice, often = (timed(f"play: [{{repeat: {n}, sequence: [{{text: A, for: 1s}}]}}]")[0] for n in (2, 1_000_000))
        print(f"repeat: 1000000 takes {often / twice:.2f} x repeat: 2")
        talk = "play:\n" + "  - {text: A, until: next, expect: [10s, 20s, 30s, 60s]}\n" * 50
        print(f"forecast of a 50-step talk, 100,000 runs: {timed(talk, 'forecast')[0]:.2f} s")


if __name__ == "__main__":
    main()

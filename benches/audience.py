#!/usr/bin/env python3
"""Time `mpn check --audience` on 1080p shows, of which it should take less than a fifth of the length.

Needs ffmpeg.
"""
import argparse
import json
import os
import resource
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from room import FILM_S, FIXTURES, HEIGHT, PHOTOS, WIDTH, make_fixtures

LENGTH_S, LIMIT = 60, 0.2
TITLE = {"text": "A title on a band", "at": [0, 0], "size": ["100%", "15%"], "style": {"background": "#000000c0"}}
SLIDE = "# Slide {0}\n- The first point of {0}\n- And the second of {0}\n\n![A photo](photo{0:02}.jpg)"
SHOWS = {
    "video": {"play": [{"video": "film.mp4"}] * (LENGTH_S // FILM_S)},
    "video under text": {"play": [{**TITLE, "async": True, "layer": 1},
                                  *[{"video": "film.mp4", "caption": "A caption"}] * (LENGTH_S // FILM_S)]},
    "photos that pan and fade": {
        "transition": "fade", "each": {"for": LENGTH_S / PHOTOS, "motion": "auto"},
        "play": [{"image": f"photo{n:02}.jpg", "caption": f"Photo {n}"} for n in range(PHOTOS)]},
    "slides": {"transition": "fade", "each": {"for": LENGTH_S / PHOTOS, "reveal": "auto"},
               "play": [{"slide": SLIDE.format(n)} for n in range(PHOTOS)]},
}


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(mpn: Path, folder: Path) -> tuple[float, float]:
    """The seconds that one check takes, on the clock and of the processor."""
    start, used = time.perf_counter(), processor_time()
    run = subprocess.run([mpn, "check", "--audience", "--json", "show.yaml"], cwd=folder, check=True,
                         capture_output=True)
    seconds = time.perf_counter() - start, processor_time() - used
    if abs(json.loads(run.stdout)["duration"] - LENGTH_S) > 0.5:
        raise SystemExit(f"the show does not last {LENGTH_S} s")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mpn", type=Path, default=Path("target/release/mpn"))
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    make_fixtures()
    print(f"{LENGTH_S} s at {WIDTH}x{HEIGHT}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f} at the start")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for fixture in FIXTURES.iterdir():
            (folder / fixture.name).symlink_to(fixture)
        for name, show in SHOWS.items():
            (folder / "show.yaml").write_text(json.dumps({"stage": {"size": [WIDTH, HEIGHT]}, **show}))
            runs = [timed(arguments.mpn.resolve(), folder) for _ in range(arguments.runs)]
            clock, processor = map(statistics.median, zip(*runs, strict=True))
            verdict = "ok" if clock < LIMIT * LENGTH_S else "too slow"
            print(f"{name:<26}{clock:5.1f} s, {clock / LENGTH_S:4.0%} of its length, "
                  f"{processor:5.1f} s of processor: {verdict}")


if __name__ == "__main__":
    main()

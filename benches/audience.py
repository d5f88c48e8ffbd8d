#!/usr/bin/env python3
"""Time `mpn check --audience` on 1080p shows, of which it should take less than a fifth of the length.

Needs ffmpeg.
"""
import json
import os
import statistics
import tempfile
from pathlib import Path

from measure import argument_parser, measure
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


def timed(mpn: str, folder: Path) -> tuple[float, float]:
    """The seconds that one check takes, on the clock and of the processor."""
    run = measure([mpn, "check", "--audience", "--json", "show.yaml"], folder)
    if abs(json.loads(run.output)["duration"] - LENGTH_S) > 0.5:
        raise SystemExit(f"the show does not last {LENGTH_S} s")
    return run.seconds, run.processor_seconds


def main() -> None:
    parser = argument_parser(__doc__)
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
            runs = [timed(arguments.mpn, folder) for _ in range(arguments.runs)]
            clock, processor = map(statistics.median, zip(*runs, strict=True))
            verdict = "ok" if clock < LIMIT * LENGTH_S else "too slow"
            print(f"{name:<26}{clock:5.1f} s, {clock / LENGTH_S:4.0%} of its length, "
                  f"{processor:5.1f} s of processor: {verdict}")


if __name__ == "__main__":
    main()

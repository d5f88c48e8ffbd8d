#!/usr/bin/env python3
"""What the cache of media saves: checking a talk again after an edit, and a schedule whose entries share a folder."""
import datetime
import random
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from measure import argument_parser, measure

SLIDES = POSTERS = 200
EDITS = 50
WORDS = "plough harrow barley meadow thresher furrow granary sickle harvest orchard fallow tillage".split()


def copies(source: str, folder: Path, names: list[str]) -> None:
    """Makes one file from an FFmpeg source, and copies it to each name."""
    folder.mkdir()
    first, *others = (folder / name for name in names)
    subprocess.run(["ffmpeg", "-v", "error", "-f", "lavfi", "-i", source, first], check=True)
    for other in others:
        shutil.copy(first, other)


def make_media(folder: Path) -> None:
    copies("testsrc=size=1080x1920:rate=1:duration=1", folder / "posters", [f"{n}.jpg" for n in range(POSTERS)])
    copies("sine=duration=20", folder / "voice", [f"{n}.mp3" for n in range(SLIDES)])


def talk(edit: int) -> str:
    """Each slide has words, a narration and a picture of its own. Each edit gives one slide another title."""
    draw, steps = random.Random(1), []
    for n in range(SLIDES):
        title = f"Slide {n}, edit {edit}" if n == edit else f"Slide {n}"
        items = "".join(f"      - {' '.join(draw.choices(WORDS, k=6))}\n" for _ in range(4))
        steps.append(f"  - slide: |\n      # {title}\n{items}\n      ![](posters/{n}.jpg)\n"
                     f"    narration: voice/{n}.mp3\n")
    return "play:\n" + "".join(steps)


def schedule(entries: int) -> str:
    days = (datetime.date(2100, 1, 1) + datetime.timedelta(days=n) for n in range(entries))
    return "schedule:\n" + "".join(f"  - {{dates: {day}, play: [{{folder: posters}}]}}\n" for day in days)


def main() -> None:
    mpn = argument_parser(__doc__).parse_args().mpn
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        make_media(folder)

        def seconds(texts: list[str]) -> float:
            """The median of five runs of one `mpn check` on all of these scenarios, which share one cache."""
            paths = [folder / f"{n}.yaml" for n in range(len(texts))]
            for path, text in zip(paths, texts):
                path.write_text(text)
            return statistics.median(measure([mpn, "check", *paths], folder).seconds for _ in range(5))

        first = seconds([talk(0)])
        again = (seconds([talk(edit) for edit in range(EDITS + 1)]) - first) / EDITS
        print(f"a talk of {SLIDES} narrated slides: {1000 * first:.0f} ms at first,",
              f"{1000 * again:.1f} ms after an edit, {again / first:.3f} x")
        one, year = seconds([schedule(1)]), seconds([schedule(365)])
        print(f"365 entries that share {POSTERS} posters: {year:.2f} s, {year / one:.0f} x one entry")


if __name__ == "__main__":
    main()

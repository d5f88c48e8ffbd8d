#!/usr/bin/env python3
"""How soon the preview shows an edit of a long narrated talk: from the editor's message to new pixels on the stage."""
import contextlib
import json
import random
import statistics
import subprocess
import time

from measure import argument_parser, measure
from recheck import WORDS
from room import FIXTURES, Room, now, wait_for

SLIDES, EDITS = 200, 40
# In the preview's first size, so many rows of pixels from its top hold the stage and nothing else that changes.
STAGE_ROWS = 540


def narrated_talk(slides: int = SLIDES) -> str:
    """A scenario that needs no other file. Slide N has the id `sN`, the title `Slide N.` and words of its own."""
    draw, steps = random.Random(1), []
    for n in range(slides):
        items = "".join(f"      - {' '.join(draw.choices(WORDS, k=6))}\n" for _ in range(4))
        steps.append(f"  - id: s{n}\n    slide: |\n      # Slide {n}.\n{items}"
                     f"    say: This is slide {n}, about the {draw.choice(WORDS)}.\n")
    return "transition: fade\nplay:\n" + "".join(steps)


def stage(room: Room) -> bytes:
    """Every fourth row, so that even a full stop is seen."""
    starts = range(room.top, room.top + STAGE_ROWS * room.stride, 4 * room.stride)
    return b"".join(room.screen[start:start + room.stride] for start in starts)


def main() -> None:
    mpn = argument_parser(__doc__).parse_args().mpn
    FIXTURES.mkdir(exist_ok=True)
    with contextlib.ExitStack() as stack:
        room, text = Room(stack), narrated_talk()
        path = room.dir / "talk.yaml"
        path.write_text(text)
        measure([mpn, "check", path], room.dir)  # This makes the speech, as a save would have.
        preview = room.start([mpn, "preview", path, "--editor"], stdin=subprocess.PIPE)
        room.start(["xdotool", "search", "--sync", "--onlyvisible", "--class", "mpn", "windowmove", "0", "0"]).wait()
        time.sleep(2)

        def milliseconds(version: int, old: str, new: str) -> float:
            nonlocal text
            text = text.replace(old, new)
            line = json.dumps({"text": {"path": str(path), "version": version, "text": text}})
            time.sleep(0.3)
            before, sent = stage(room), now()
            preview.stdin.write(line.encode() + b"\n")
            preview.stdin.flush()
            wait_for(lambda: stage(room) != before, f"edit {version}")
            return 1000 * (now() - sent)

        others = random.Random(2).sample(range(1, SLIDES), EDITS)
        cases = {"typing in one slide": [("Slide 0.", "Slide 0.x")] * EDITS,
                 "typing words to say, in a new slide each time": [(f"slide {n},", f"page {n},") for n in others]}
        for index, (name, edits) in enumerate(cases.items()):
            times = [milliseconds(index * EDITS + number, *edit) for number, edit in enumerate(edits)]
            print(f"{SLIDES} narrated slides, {name}:",
                  f"median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms")


if __name__ == "__main__":
    main()

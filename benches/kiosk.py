#!/usr/bin/env python3
"""Time a kiosk of 100 narrated objects from a table, in four languages: its check, its first picture and a
change of language.

The check proves `unattended`, `reachable: all` and a `whenever` in each language. No two narrations are equally long.

Needs what rig.py needs.
"""
import contextlib
import csv
import json
import statistics
import wave
from pathlib import Path

from control import Remote
from lesson import milliseconds_to_settle, playing
from measure import argument_parser, measure
from room import FIXTURES, Room, now

OBJECTS = 100
RATE = 8000
# For each language, the word for an object and a sentence about it.
WORDS = {
    "en": ("Object", "It was used on the farm until the tractor came."),
    "fr": ("Objet", "Il a servi à la ferme jusqu'à l'arrivée du tracteur."),
    "de": ("Objekt", "Es diente auf dem Hof, bis der Traktor kam."),
    "ar": ("قطعة", "استُخدمت في المزرعة حتى جاء الجرار."),
}
SCENARIO = """\
controls: kiosk
loop: true
settings:
  lang: {values: {en: English, fr: Français, de: Deutsch, ar: العربية}}
language: ${lang}
require:
  - unattended: 90s
  - {reachable: all, presses: 2}
  - {whenever: {press: escape}, then: start, within: 1s}
play:
  - id: start
    slide: {en: "# Touch the screen", fr: "# Touchez l'écran", de: "# Bitte berühren", ar: "# المس الشاشة"}
    until: next
  - idle: 45s
    exit: {key: escape}
    choose:
      - rows: objects.csv
        as:
          label: ${row.title}
          image: ${row.picture}
          again: true
          exit: [{label: "‹", to: previous}, {label: "›", to: next}, {label: "⌂"}]
          play:
            - slide: ["# ${row.title}", "${row.story}"]
              narration: sound/${row.id}-${lang}.wav
              until: next
"""


def write_narration(path: Path, seconds: float) -> None:
    """A square wave of 400 Hz."""
    with wave.open(str(path), "wb") as sound:
        sound.setparams((1, 1, RATE, 0, "NONE", ""))
        sound.writeframes(bytes([112] * 10 + [144] * 10) * round(seconds * RATE / 20))


def write_kiosk(folder: Path) -> None:
    for name in ("pictures", "sound"):
        (folder / name).mkdir()
    measure(["ffmpeg", "-f", "lavfi", "-i", "testsrc2=size=1600x1200,hue=h=n*37", "-frames:v", str(OBJECTS),
             "pictures/%d.jpg"], folder)
    rows = []
    for number in range(1, OBJECTS + 1):
        row = {"id": str(number), "picture": f"pictures/{number}.jpg"}
        for index, (language, (noun, story)) in enumerate(WORDS.items()):
            row |= {f"title_{language}": f"{noun} {number}", f"story_{language}": story}
            write_narration(folder / f"sound/{number}-{language}.wav", 10 + number * 37 % OBJECTS / 5 + index / 20)
        rows.append(row)
    with open(folder / "objects.csv", "w", newline="", encoding="utf-8") as table:
        writer = csv.DictWriter(table, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    (folder / "kiosk.yaml").write_text(SCENARIO, encoding="utf-8")


def seconds_to_check(mpn: str, folder: Path) -> float:
    run = measure([mpn, "check", "--json", "kiosk.yaml"], folder)
    report = json.loads(run.output)
    is_unproved = any(found["code"] == "unproved" for found in report["diagnostics"])
    if is_unproved or len({proof["line"] for proof in report["proved"]}) != 3:
        raise SystemExit(f"the three requirements were not proved:\n{run.output}")
    return run.seconds


def changes_of_language(room: Room, remote: Remote) -> list[float]:
    """The milliseconds that each other language takes to show, and then the first again."""
    delays = []
    for language in [*WORDS][1:] + [*WORDS][:1]:
        before, sent = room.sample(), now()
        remote.send("set", "settings/lang", language)
        delays.append(milliseconds_to_settle(room, sent, before, quiet=0.5))
    return delays


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    FIXTURES.mkdir(exist_ok=True)
    firsts, changes = [], {}
    with contextlib.ExitStack() as stack:
        room = Room(stack)
        write_kiosk(room.dir)
        checks = [seconds_to_check(arguments.mpn, room.dir) for _ in range(arguments.runs)]
        empty = room.sample()
        for _ in range(arguments.runs):
            with playing(room, arguments.mpn, "kiosk.yaml", empty) as (first, _):
                firsts.append(first)
        with playing(room, arguments.mpn, "kiosk.yaml", empty) as (_, remote):
            for screen in ("first screen", "menu", "page"):
                if changes:
                    before = room.sample()
                    room.start(["xdotool", "mousemove", "900", "560", "click", "1"]).wait()
                    milliseconds_to_settle(room, now(), before, quiet=1)
                changes[screen] = changes_of_language(room, remote)
    print(f"check: {statistics.median(checks):.2f} s, of the 2 s aimed at")
    print(f"first picture: {statistics.median(firsts):.0f} ms, of the 300 ms aimed at")
    for screen, delays in changes.items():
        print(f"a change of language on the {screen}: {max(delays):.0f} ms at worst, of the 100 ms aimed at")


if __name__ == "__main__":
    main()

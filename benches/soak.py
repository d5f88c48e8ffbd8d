#!/usr/bin/env python3
"""Long runs in a real window with a real sound server: memory, threads, open files and drift should stay flat."""
import contextlib
import json
import os
import random
import shutil
import statistics
import subprocess
import threading
import time
from collections.abc import Callable
from pathlib import Path

from control import Remote, usage
from measure import argument_parser
from room import FIXTURES, Room, make_fixtures, now

MEDIA = Path(__file__).resolve().parent.parent / "media"
MIXED = """
loop: true
play:
  - {midi: theme.mid, async: true}
  - {crossfade: 10ms, sequence: [{image: plough.bmp, for: 30ms}, {text: Lap, until: next, timeout: 30ms}]}
  - together: [{video: ploughing.avi, to: 40ms}, {audio: plough.wav, to: 40ms, subtitles: plough.srt}]
  - {timeout: 20ms, show: [{image: harrow.bmp}], choose: [{key: a, label: A}, {key: b, play: [{wait: 10ms}]}]}
"""
FROM_A_TABLE = """
controls: kiosk
loop: true
settings:
  lang: {values: {en: English, fr: Français}, keep: true}
play:
  - {rows: objects.csv, where: {room: 1}, as: {slide: ["# ${row.title}", "![](${row.picture})"], for: 0.1}}
  - timeout: 0.1
    choose: [{rows: objects.csv, where: {room: [1, 2, 3]}, as: {label: "${row.title}", image: "${row.picture}"}}]
"""
MISCHIEF = [["seek", -0.05], ["seek", 0.03], ["keypress", "ENTER"], ["keypress", "b"], ["frame-back-step"],
            ["set_property", "pause", True], ["set_property", "speed", 2], ["set_property", "speed", 1]]


def peak_while(pid: int, going: Callable[[], bool]) -> list[float]:
    samples = []
    while going() or not samples:
        samples.append(usage(pid))
        time.sleep(0.02)
    return [max(column) for column in zip(*samples)]


def describe(peaks: list[float]) -> str:
    return "{:.0f} MB, {} threads, {} open files".format(*peaks)


def soak(room: Room, mpn: str, laps: int) -> None:
    shutil.copytree(MEDIA, room.dir, dirs_exist_ok=True)
    (room.dir / "mixed.yaml").write_text(MIXED)
    player = room.start([mpn, "play", room.dir / "mixed.yaml", "--ipc", room.dir / "soak"])
    remote, draw, lap, last = Remote(room.dir / "soak"), random.Random(1), 0, 0.0

    def step(until: int) -> bool:
        nonlocal lap, last
        position = remote.call("get_property", "time-pos")
        lap, last = lap + (position < last), position
        if draw.random() < 0.1:
            remote.call(*draw.choice(MISCHIEF))
            last = remote.call("get_property", "time-pos")
            remote.call("set_property", "pause", False)
        return lap < until

    for until in (laps // 10, laps // 4, laps // 2, laps):
        print(f"up to lap {until:5}: at most", describe(peak_while(player.pid, lambda: step(until))), flush=True)
    remote.send("quit")


def watch_in_stages(player: subprocess.Popen, minutes: int, churn: Callable[[float], bool],
                    stage: Callable[[], str]) -> None:
    """Prints the peaks of four stretches, and ends the player. `churn` is true until so many seconds have passed."""
    for share in (0.1, 0.25, 0.5, 1):
        peaks = peak_while(player.pid, lambda: churn(share * 60 * minutes))
        print(f"{stage()}: at most", describe(peaks), flush=True)
    player.terminate()
    player.wait()


def sign(room: Room, mpn: str, minutes: int) -> None:
    """Two entries take turns every three seconds, while posters come and go in the folder of one."""
    posters, log = room.dir / "posters", room.dir / "played.jsonl"
    posters.mkdir()
    shutil.copy(FIXTURES / "page.jpg", posters)
    entries = [f"  - {{id: e{at}, from: '0:{at // 60:02}:{at % 60:02}', to: '0:{(at + 3) // 60:02}:{(at + 3) % 60:02}',"
               " play: [{audio: right.wav}, {image: plough.bmp, for: 0.2}]}\n" for at in range(3, 60 * minutes, 6)]
    (room.dir / "sign.yaml").write_text("controls: kiosk\ntimezone: UTC\nschedule:\n" + "".join(entries)
                                        + "  - {id: posters, play: [{folder: posters, each: {for: 0.1}}]}")
    player = room.start([mpn, "play", room.dir / "sign.yaml", "--now", "2027-03-01T00:00", "--watch", "--log", log])
    start, count = now(), 0

    def churn(until: float) -> bool:
        nonlocal count
        if now() > start + count / 4:
            count += 1
            shutil.copy(FIXTURES / "page.jpg", posters / f"{count}.jpg")
            (posters / f"{count - 12}.jpg").unlink(missing_ok=True)
        return now() < start + until

    watch_in_stages(player, minutes, churn, lambda: f"a sign, up to poster {count:5}")
    starts = [line for line in map(json.loads, log.open()) if line["event"] == "start"]
    turns = [after for before, after in zip(starts, starts[1:]) if before["entry"] != after["entry"]]
    late = [1000 * (float(turn["time"][17:23]) % 3) for turn in turns]
    print(f"{len(turns)} turns, logged at most {max(late):.0f} ms after their time")


def changing_table(room: Room, mpn: str, minutes: int) -> None:
    """A table of 100 objects in two languages is saved anew every two seconds, and every third time only in part.
    Meanwhile the language changes five times a second."""
    table, log = room.dir / "objects.csv", room.dir / "objects.jsonl"
    shutil.copy(FIXTURES / "page.jpg", room.dir)
    (room.dir / "objects.yaml").write_text(FROM_A_TABLE)

    def save(version: int) -> None:
        rows = [f"{row % 50},Object {row} of {version},Objet {row} de {version},page.jpg\n" for row in range(100)]
        text = "room,title,title_fr,picture\n" + "".join(rows)
        table.write_text(text[:len(text) // 4].rstrip() if version % 3 == 2 else text)

    save(0)
    player = room.start([mpn, "play", room.dir / "objects.yaml", "--log", log, "--ipc", room.dir / "objects"],
                        stderr=subprocess.DEVNULL)
    remote, start, count, changes = Remote(room.dir / "objects"), now(), 0, 0

    def churn(until: float) -> bool:
        nonlocal count, changes
        if now() > start + changes / 5:
            changes += 1
            remote.call("set_property", "settings/lang", ["en", "fr"][changes % 2])
        if now() > start + 2 * (count + 1):
            count += 1
            save(count)
        return now() < start + until

    watch_in_stages(player, minutes, churn, lambda: f"a table, up to version {count:3} and language {changes:4}")
    labels = [line["label"] for line in map(json.loads, log.open()) if line["event"] == "start"]
    shown = {int(label.split()[-1]) for label in labels if label.startswith("Obje")}
    print(f"{len(shown)} versions were shown, {sum(version % 3 == 2 for version in shown)} of them half saved")


def drift(room: Room, mpn: str, laps: int) -> None:
    (room.dir / "tick.yaml").write_text("loop: true\nplay: [{text: Tick, for: 15ms}, {wait: 10ms}]")
    player = room.start([mpn, "play", "--headless", room.dir / "tick.yaml"], stdout=subprocess.PIPE)
    ticks = (now() for line in player.stdout if b"Tick" in line)
    offsets = [at - 0.025 * lap for lap, at in zip(range(laps), ticks)]
    player.terminate()
    gained = statistics.median(offsets[-50:]) - statistics.median(offsets[:50])
    print(f"drift over {laps} laps: {1000 * gained:.2f} ms")


def many_files(room: Room, mpn: str, count: int) -> None:
    """Half photos and half clips, each a file of its own."""
    steps = []
    for i in range(count // 2):
        os.link(room.dir / "plough.bmp", room.dir / f"{count}-{i}.bmp")
        os.link(room.dir / "right.wav", room.dir / f"{count}-{i}.wav")
        steps.append(f"  - together: [{{image: {count}-{i}.bmp}}, {{audio: {count}-{i}.wav, to: 30ms}}]\n")
    (room.dir / "many.yaml").write_text("loop: true\nplay:\n" + "".join(steps))
    player = room.start([mpn, "play", room.dir / "many.yaml"])
    over = threading.Event()
    threading.Timer(76, over.set).start()  # once through the longer show
    print(f"{count:5} files: at most", describe(peak_while(player.pid, lambda: not over.is_set())))
    player.terminate()


def long_video(room: Room, mpn: str, minutes: int) -> None:
    """Played from near its end, so that all of its index has been read."""
    source, film = MEDIA / "ploughing.mp4", room.dir / f"{minutes}.mp4"
    subprocess.run(["ffmpeg", "-v", "error", "-stream_loop", "-1", "-i", source, "-stream_loop", "-1", "-i",
                    FIXTURES / "film.mp4", "-map", "0:v", "-map", "1:a", "-c", "copy", "-t", str(60 * minutes), film],
                   check=True)
    (room.dir / "film.yaml").write_text(f"play: [{{video: {film}}}]")
    player, until = room.start([mpn, "play", room.dir / "film.yaml", "--start", str(60 * minutes - 20)]), now() + 8
    print(f"{minutes:5} minutes of video: at most", describe(peak_while(player.pid, lambda: now() < until)))
    player.terminate()


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--laps", type=int, default=2000)
    parser.add_argument("--sign-minutes", type=int, default=6)
    parser.add_argument("--table-minutes", type=int, default=3)
    args = parser.parse_args()
    make_fixtures()
    with contextlib.ExitStack() as stack:
        room = Room(stack)
        soak(room, args.mpn, args.laps)
        sign(room, args.mpn, args.sign_minutes)
        changing_table(room, args.mpn, args.table_minutes)
        drift(room, args.mpn, args.laps)
        for count in (50, 5000):
            many_files(room, args.mpn, count)
        for minutes in (1, 60):
            long_video(room, args.mpn, minutes)


if __name__ == "__main__":
    main()

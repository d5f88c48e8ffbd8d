#!/usr/bin/env python3
"""Measure a player from outside: what reaches the screen and the speaker, and when.

    rig.py [--mpn PATH] [--players mpn,mpv,melt] [--runs N] [--scale 2] [--json]
           [slides film phone uhd seek splice idle press fade deck pages presenter pen motion ticker many schedule]

Each player runs full screen on a private 1920x1080 Xvfb and plays into a private PulseAudio
null sink. Every test picture carries its number as a strip of blocks, which is read from the
frame buffer about a thousand times a second. Figures are medians over the runs. With --scale 2
the screen is 3840x2160, the media stay as they are, and the jobs are slides, film and motion.

Needs Debian's xvfb openbox pulseaudio pulseaudio-utils libasound2-plugins ffmpeg xdotool
x11-xserver-utils, and for the peers mpv, melt and pdf-presenter-console.
"""
import contextlib
import json
import random
import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from control import Remote, cpu_seconds, peak_mb, process_seconds, usage
from measure import argument_parser
from room import (FILM_S, FIXTURES, FPS, HEIGHT, MANY_PAGES, PAGES, PHONE_S, PHOTOS, RATE, SLIDE_S, WIDTH, Changes,
                  Room, make_fixtures, now, stop, wait_for)

Figures = dict[str, float]


def command_for(player: str, room: Room, kind: str, files: list[str], ipc: Path | None = None) -> list:
    """How each player is told to play `files` of one `kind` one after another."""
    name = Path(player).name
    if name == "mpv":
        return [player, "--no-config", "--load-scripts=no", "--osc=no", "--ytdl=no", "--osd-level=0",
                "--vo=x11", "--profile=sw-fast", "--fs", "--ao=pulse", "--gapless-audio=yes",
                "--prefetch-playlist=yes", f"--image-display-duration={SLIDE_S}",
                *(["--pause", f"--input-ipc-server={ipc}"] if ipc else []), *files]
    if name == "melt":
        length = [f"out={round(SLIDE_S * FPS) - 1}"] if kind == "image" else []
        return [player, "-silent", "-profile", "atsc_1080p_30",
                *(word for file in files for word in [file, *length]),
                "-consumer", "sdl2", "fullscreen=1", "terminate_on_pause=1"]
    length = {"for": SLIDE_S} if kind == "image" else {}
    return mpn_command(player, room, [{kind: str(FIXTURES / f), **length} for f in files], ipc)


def mpn_command(player: str, room: Room, steps: list[dict], ipc: Path | None) -> list:
    scenario = room.dir / "show.yaml"
    scenario.write_text(json.dumps({"stage": {"size": [WIDTH, HEIGHT]}, "play": steps}))
    return [player, "play", scenario, "--fullscreen", *(["--paused", "--ipc", ipc] if ipc else [])]


def photo(number: int, **keys: object) -> dict:
    return {"image": str(FIXTURES / f"photo{number:02}.jpg"), **keys}


@contextlib.contextmanager
def paused(room: Room, command: list, ipc: Path) -> Iterator[tuple[Remote, int]]:
    """A player that shows its picture number 0, with its remote control and its process id."""
    wait_for(lambda: room.number() is None, "an empty screen")
    process = room.start(command)
    try:
        wait_for(lambda: room.number() == 0, "the first picture")
        with contextlib.closing(Remote(ipc)) as remote:
            yield remote, process.pid
    finally:
        stop(process)


def latency(room: Room, remote: Remote, command: list, number: int, rest: float = 0.15) -> float:
    """Milliseconds from a command to the picture `number` on the screen."""
    time.sleep(rest)
    sent = now()
    remote.send(*command)
    wait_for(lambda: room.number() == number, f"picture {number}", 4)
    return 1000 * (now() - sent)


def first_seen(changes: Changes) -> dict[int, float]:
    seen = {}
    for at, number in changes:
        if number is not None:
            seen.setdefault(number, at)
    if len(seen) < 3:
        raise TimeoutError("hardly any picture reached the screen")
    return seen


def slides(room: Room, player: str) -> Figures:
    """Twelve 12-megapixel photos, half a second each."""
    files = [f"photo{i:02}.jpg" for i in range(PHOTOS)]
    launched, changes, cpu, peak = room.watch(command_for(player, room, "image", files), 30)
    seen = first_seen(changes)
    later = sorted(seen)[1:]  # the first picture waits for the window, so time from the second
    errors = [abs(seen[n] - seen[later[0]] - (n - later[0]) * SLIDE_S) for n in later]
    return {"first_picture_ms": 1000 * (min(seen.values()) - launched),
            "worst_cue_error_ms": 1000 * max(errors), "missed": PHOTOS - len(seen),
            "blanks": sum(n is None and at < max(seen.values()) for at, n in changes),
            "cpu_s": cpu, "peak_mb": peak}


def film(room: Room, player: str) -> Figures:
    """Ten seconds of 1080p30 H.264 with a beep on each second; a positive offset is late picture."""
    launched, changes, cpu, peak = room.watch(command_for(player, room, "video", ["film.mp4"]), 30)
    seen, beeps, loud_at = first_seen(changes), [], 0.0
    for at, chunk in list(room.sound):
        if max(chunk) > 3000:
            if at - loud_at > 0.5:
                onset = next(i for i, sample in enumerate(chunk) if sample > 3000)
                beeps.append(at - (len(chunk) - onset) / RATE)
            loud_at = at
    if len(beeps) != FILM_S - 1:
        raise TimeoutError(f"heard {len(beeps)} of {FILM_S - 1} beeps")
    offsets = [seen[FPS * s] - beep for s, beep in enumerate(beeps, 1) if FPS * s in seen]
    if not offsets:
        raise TimeoutError("dropped every frame that has a beep")
    return {"first_picture_ms": 1000 * (min(seen.values()) - launched),
            "dropped": FILM_S * FPS - len(seen), "av_offset_ms": 1000 * statistics.median(offsets),
            "cpu_s": cpu, "peak_mb": peak}


def clip(room: Room, player: str, file: str) -> Figures:
    _, changes, cpu, peak = room.watch(command_for(player, room, "video", [file]), 30)
    return {"dropped": PHONE_S * FPS - len(first_seen(changes)), "cpu_s": cpu, "peak_mb": peak}


def phone(room: Room, player: str) -> Figures:
    """Four seconds of 10-bit HLG HEVC, as phones record it."""
    return clip(room, player, "phone.mp4")


def uhd(room: Room, player: str) -> Figures:
    """Four seconds of 4K H.264."""
    return clip(room, player, "uhd.mp4")


def seek(room: Room, player: str) -> Figures:
    """Exact seeks in the paused film, from the command to the right frame on the screen."""
    if Path(player).name == "melt":
        return {}
    ipc = room.dir / f"ipc{now()}"
    with paused(room, command_for(player, room, "video", ["film.mp4"], ipc), ipc) as (remote, _):
        frames = random.Random(1).sample(range(20, FILM_S * FPS - 10), 12)
        jumps = [latency(room, remote, ["seek", f / FPS + 0.001, "absolute+exact"], f) for f in frames]
        steps = [latency(room, remote, ["frame-back-step"], frames[-1] - i) for i in range(1, 9)]
    return {"seek_median_ms": statistics.median(jumps), "seek_worst_ms": max(jumps),
            "back_step_ms": statistics.median(steps)}


def splice(room: Room, player: str) -> Figures:
    """One tone cut into four files: a click is a jump that the tone itself never makes."""
    room.watch(command_for(player, room, "audio", [f"part{i}.wav" for i in range(4)]), 15)
    time.sleep(0.3)
    heard = [sample for _, chunk in list(room.sound) for sample in chunk]
    loud = [i for i, sample in enumerate(heard) if abs(sample) > 300]
    if not loud:
        raise TimeoutError("heard nothing")
    tone = heard[loud[0]:loud[-1]]
    inner = range(RATE // 10, len(tone) - RATE // 10)
    clicks = {i // (RATE // 4) for i in inner if abs(tone[i] - tone[i - 1]) > 1000}
    return {"clicks": len(clicks), "length_error_ms": 1000 * (len(tone) / RATE - 4)}


def idle(room: Room, player: str) -> Figures:
    """The share of a core that is used on a paused film, and on a still in a show that has sound later."""
    def percent(pid: int) -> float:
        time.sleep(2)
        before = cpu_seconds(pid)
        time.sleep(4)
        return 100 * (cpu_seconds(pid) - before) / 4

    if Path(player).name == "melt":
        return {}
    ipc = room.dir / f"ipc{now()}"
    with paused(room, command_for(player, room, "video", ["film.mp4"], ipc), ipc) as (remote, pid):
        remote.call("set_property", "pause", False)
        time.sleep(1)
        remote.call("set_property", "pause", True)
        figures = {"paused_percent": percent(pid)}
    if Path(player).name != "mpv":
        steps = [photo(0, **{"for": 60}), {"audio": str(FIXTURES / "part0.wav")}]
        with paused(room, mpn_command(player, room, steps, ipc), ipc) as (remote, pid):
            remote.call("set_property", "pause", False)
            figures["still_percent"] = percent(pid)
    return figures


def press(room: Room, player: str) -> Figures:
    """From an answer to the 12-megapixel photo of its branch, over music. Only mpn has questions."""
    if Path(player).name in ("mpv", "melt"):
        return {}
    options = [{"key": key, "again": True, "play": [photo(n, until="next")]} for n, key in enumerate("abc", 1)]
    steps = [{"audio": str(FIXTURES / "part0.wav"), "async": True, "repeat": "forever"},
             {"show": [photo(0)], "choose": [*options, {"key": "d"}]}]
    ipc = room.dir / f"ipc{now()}"
    with paused(room, mpn_command(player, room, steps, ipc), ipc) as (remote, _):
        remote.call("set_property", "pause", False)
        presses = [press for key in "cabbca" for press in ((key, "abc".index(key) + 1), ("ENTER", 0))]
        delays = [latency(room, remote, ["keypress", key], number, rest=0.7) for key, number in presses]
    return {"median_ms": statistics.median(delays), "worst_ms": max(delays)}


def fade(room: Room, player: str) -> Figures:
    """Pictures a second in full-screen crossfades, with the player held to one core."""
    if Path(player).name in ("mpv", "melt"):
        return {}
    steps = [photo(0, **{"for": 1}), {"crossfade": 2, "sequence": [photo(n % 2, **{"for": 2}) for n in range(5)]}]
    ipc = room.dir / f"ipc{now()}"
    with paused(room, ["taskset", "-c", "0", *mpn_command(player, room, steps, ipc)], ipc) as (remote, pid):
        remote.call("set_property", "pause", False)
        time.sleep(3.5)
        began, cpu, shades = now(), cpu_seconds(pid), [0]
        while now() < began + 6:
            # The first block of the strip goes from black to white and back, by two levels a frame.
            if (shade := room.screen[room.row + 4 * 80]) != shades[-1]:
                shades.append(shade)
            time.sleep(0.001)
        return {"frames_a_second": len(shades) / 6, "core_percent": 100 * (cpu_seconds(pid) - cpu) / 6}


def deck(room: Room, player: str) -> Figures:
    """A PDF of 60 pages, turned by real keys; the times include starting xdotool. pdfpc takes mpv's place."""
    def turn(key: str, page: int) -> float:
        time.sleep(0.4)
        sent = now()
        room.start(["xdotool", "key", key])
        wait_for(lambda: room.number() == page, f"page {page}", 4)
        return 1000 * (now() - sent)

    if Path(player).name == "melt":
        return {}
    wait_for(lambda: room.number() is None, "an empty screen")
    is_the_peer, launched = Path(player).name == "mpv", now()
    process = room.start(["pdfpc", "-S", "-s", "deck.pdf"] if is_the_peer
                         else [player, "play", "deck.pdf", "--fullscreen"])
    try:
        wait_for(lambda: room.number() == 0, "the first page")
        first = 1000 * (now() - launched)
        time.sleep(1)
        turns = [turn("Next", page) for page in range(1, 21)]
        return {"first_picture_ms": first, "turn_ms": statistics.median(turns), "jump_ms": turn("End", PAGES - 1),
                "peak_mb": peak_mb(process.pid)}
    finally:
        stop(process)


def pages(room: Room, player: str) -> Figures:
    """Memory on the way through a PDF of 1,000 pages, and then jumps among them."""
    if Path(player).name in ("mpv", "melt"):
        return {}
    ipc, figures = room.dir / f"ipc{now()}", {}
    with paused(room, [player, "play", "long.pdf", "--fullscreen", "--ipc", ipc], ipc) as (remote, pid):
        for page in range(1, MANY_PAGES):
            latency(room, remote, ["next"], page, rest=0)
            if page + 1 in (50, MANY_PAGES):
                time.sleep(0.3)
                figures[f"resident_mb_at_{page + 1}"] = usage(pid)[0]
        targets = random.Random(1).sample(range(MANY_PAGES - 1), 20)
        jumps = [latency(room, remote, ["set_property", "scene", page], page) for page in targets]
    return figures | {"jump_median_ms": statistics.median(jumps), "jump_worst_ms": max(jumps)}


def presenter(_: Room, player: str) -> Figures:
    """The film on one of two monitors, without and with the presenter's screen on the other."""
    if Path(player).name in ("mpv", "melt"):
        return {}
    steps = [{"video": str(FIXTURES / "film.mp4"), "notes": "Let it **run**"}, {"color": "black", "for": 0.1}]
    figures = {}
    with contextlib.ExitStack() as stack:
        room = Room(stack, has_a_laptop=True)
        command = [*mpn_command(player, room, steps, None), "--controls", "player", "--monitor", "0"]
        for name, options in (("without", []), ("with", ["--presenter", "--by", "1min"])):
            _, changes, cpu, peak = room.watch(command + options, 30)
            dropped = FILM_S * FPS - len(first_seen(changes))
            figures |= {f"dropped_{name}": dropped, f"cpu_s_{name}": cpu, f"peak_mb_{name}": peak}
    return figures


def pen(_: Room, player: str) -> Figures:
    """From a move of the mouse to its ink in each window, on a clean page and after 20,000 moves."""
    def drag(left: int, y: int) -> float:
        """Gives the median over a line to the right."""
        def milliseconds(x: int) -> float:
            time.sleep(0.03)
            spot = room.top + y * room.stride + 4 * x
            before, sent = room.screen[spot:spot + 3], now()
            mouse.write(f"mousemove {x} {y}\n")
            wait_for(lambda: room.screen[spot:spot + 3] != before, "the ink")
            return 1000 * (now() - sent)

        mouse.write(f"mousemove {left} {y} mousedown 1\n")
        times = [milliseconds(x) for x in range(left + 20, left + 620, 20)]
        mouse.write("mouseup 1\n")
        return statistics.median(times)

    if Path(player).name in ("mpv", "melt"):
        return {}
    with contextlib.ExitStack() as stack:
        room, figures = Room(stack, has_a_laptop=True), {}
        room.start([player, "play", "deck.pdf", "--presenter", "--monitor", "0"])
        wait_for(lambda: room.number() == 0, "the first page")
        time.sleep(1)
        mouse = room.start(["xdotool", "-"], stdin=subprocess.PIPE, text=True, bufsize=1).stdin
        mouse.write("key d\n")
        for name, y in (("clean", 100), ("full", 130)):
            figures[f"{name}_show_ms"] = drag(100, y)
            figures[f"{name}_presenter_ms"] = drag(WIDTH + 100, y + 250)
            scribble = (f"mousemove {100 + 7 * n % 1700} {700 + n % 300}\n" for n in range(20_000 * (name == "clean")))
            mouse.write(f"mousemove 100 700 mousedown 1\n{''.join(scribble)}mouseup 1\n")
            time.sleep(5)
    return figures


def motion(room: Room, player: str) -> Figures:
    """12-megapixel photos, each panning or zooming for two seconds and fading into the next."""
    if Path(player).name in ("mpv", "melt"):
        return {}
    steps = [{"transition": "fade", "each": {"for": 2, "motion": "auto"}, "sequence": [photo(n) for n in range(5)]}]
    ipc = room.dir / f"ipc{now()}"
    with paused(room, mpn_command(player, room, steps, ipc), ipc) as (remote, pid):
        remote.call("set_property", "pause", False)
        time.sleep(0.5)
        began, cpu, frames, last = now(), process_seconds(pid), 0, b""
        row = room.row + 500 * room.scale * room.stride
        while now() < began + 8:
            seen = room.screen[row:row + room.stride]
            frames, last = frames + (seen != last), seen
            time.sleep(0.002)
        return {"frames_a_second": frames / 8, "share_of_a_core": (process_seconds(pid) - cpu) / 8,
                "peak_mb": peak_mb(pid)}


def ticker(room: Room, player: str) -> Figures:
    """A ticker and a clock over a 12-megapixel poster, in laps of three seconds. The target is 57 frames on 0.2."""
    if Path(player).name in ("mpv", "melt"):
        return {}
    news = [f"Tour {n} of the barn and the fields leaves from the main gate at {n + 8}:30" for n in range(9)]
    style = {"size": "5%", "background": "#000a"}
    steps = [photo(0, **{"for": 3}), {"clock": "%H:%M:%S", "size": ["20%", "10%"], "style": style},
             {"ticker": news, "at": [0, "90%"], "style": style}]
    scenario, ipc = room.dir / "ticker.yaml", room.dir / f"ipc{now()}"
    scenario.write_text(json.dumps({"controls": "kiosk", "loop": True, "play": [{"together": steps}]}))
    with paused(room, [player, "play", scenario, "--ipc", ipc], ipc) as (_, pid):
        time.sleep(1)
        row = room.top + room.stride * (HEIGHT * 95 // 100)
        began, cpu, changes, last = now(), process_seconds(pid), [], b""
        while now() < began + 10:
            if (seen := room.screen[row:row + 4 * WIDTH]) != last:
                changes.append(now())
            last = seen
            time.sleep(0.002)
        return {"frames_a_second": len(changes) / 10, "share_of_a_core": (process_seconds(pid) - cpu) / 10,
                "longest_frame_ms": 1000 * max(later - earlier for earlier, later in zip(changes, changes[1:])),
                "peak_mb": peak_mb(pid)}


def many(room: Room, player: str) -> Figures:
    """From launch to the first picture of a folder of 10,000 photos. They are links to one, so the disk is warm."""
    if Path(player).name in ("mpv", "melt"):
        return {}
    folder, ipc = room.dir / "many", room.dir / f"ipc{now()}"
    if not folder.exists():
        folder.mkdir()
        for number in range(10_000):
            (folder / f"IMG_{number}.jpg").hardlink_to(FIXTURES / "photo00.jpg")
    wait_for(lambda: room.number() is None, "an empty screen")
    launched = now()
    with paused(room, [player, "play", folder, "--fullscreen", "--ipc", ipc], ipc) as (_, pid):
        return {"first_picture_ms": 1000 * (now() - launched), "peak_mb": peak_mb(pid)}


def schedule(room: Room, player: str) -> Figures:
    """From the second at which an entry is due to its 12-megapixel photo, by the machine's own clock."""
    if Path(player).name in ("mpv", "melt"):
        return {}
    dues = [int(time.time()) + 3 * n for n in range(1, 8)]
    clock = [time.strftime("%H:%M:%S", time.gmtime(due)) for due in dues]
    entries = [{"from": clock[n - 1], "to": clock[n], "play": [photo(n, **{"for": 60})]} for n in range(1, len(dues))]
    scenario = {"controls": "kiosk", "timezone": "UTC", "schedule": [*entries, {"play": [photo(0, **{"for": 60})]}]}
    (room.dir / "schedule.yaml").write_text(json.dumps(scenario))
    process, delays, blanks = room.start([player, "play", room.dir / "schedule.yaml"]), [], 0
    wait_for(lambda: room.number() == 0, "the first entry")
    for number, due in enumerate(dues[:-1], 1):
        while (seen := room.number()) != number and time.time() < due + 2:
            blanks += seen is None
            time.sleep(0.001)
        delays.append(1000 * (time.time() - due))
    stop(process)
    return {"median_ms": statistics.median(delays), "worst_ms": max(delays), "blanks": blanks}


JOBS = {job.__name__: job for job in
        (slides, film, phone, uhd, seek, splice, idle, press, fade, deck, pages, presenter, pen, motion, ticker,
         many, schedule)}
JOBS_AT_ANY_SCALE = ["slides", "film", "motion"]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("jobs", nargs="*")
    parser.add_argument("--players", default="mpn,mpv")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--scale", type=int, choices=(1, 2), default=1)
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    possible = list(JOBS) if args.scale == 1 else JOBS_AT_ANY_SCALE
    if not set(args.jobs) <= set(possible):
        parser.error(f"the jobs on this screen are {', '.join(possible)}")
    make_fixtures()
    runs, failures = {}, []
    with contextlib.ExitStack() as stack:
        room = Room(stack, scale=args.scale)
        for job in args.jobs or possible:
            for _ in range(args.runs):
                for name in args.players.split(","):
                    try:
                        figures = JOBS[job](room, args.mpn if name == "mpn" else name)
                    except OSError as error:
                        failures.append(f"{job}, {name}: {error}")
                        continue
                    for figure, value in figures.items():
                        who = "pdfpc" if (job, name) == ("deck", "mpv") else name
                        runs.setdefault(f"{job}.{figure}", {}).setdefault(who, []).append(value)
    table = {figure: {name: round(statistics.median(values), 2) for name, values in row.items()}
             for figure, row in runs.items()}
    if args.json:
        print(json.dumps(table))
    else:
        for figure, row in table.items():
            print(f"{figure:28}" + "".join(f"{name:>6} {value:<10}" for name, value in row.items()))
    if failures:
        raise SystemExit("\n".join(failures))


if __name__ == "__main__":
    main()

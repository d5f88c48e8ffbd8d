#!/usr/bin/env python3
"""What is left for the processor when a graphics card draws on a 4K screen.

Without a real card, Mesa's llvmpipe stands in for one. Its own threads are not counted, and the film is
slowed until it can draw every frame. It also sends each finished frame to the X server through a socket, on our
window's thread, as no real card does. So the film plays again in a small window, where our own work is the same.

Needs what rig.py does, and Debian's mesa-vulkan-drivers.
"""
import collections
import contextlib
import re
import subprocess
import time
from pathlib import Path

from control import Remote
from measure import argument_parser, measure
from rig import mpn_command, photo
from room import FILM_S, FIXTURES, FPS, Room, make_fixtures, wait_for

CARD = ["--renderer", "pixels", "--stats"]
READ = {"stdout": subprocess.PIPE, "text": True}
# The frames that are measured are one group of pictures.
FIRST, FRAMES = 5, 60


def counts(player: subprocess.Popen, pattern: str) -> list[int]:
    """Waits for the player to end, and gives some numbers from its report."""
    stats = player.communicate()[0]
    found = re.search(pattern, stats)
    if not found or "renderer: pixels" not in stats:
        raise SystemExit(f"no graphics card drew the show:\n{stats}")
    return [int(count) for count in found.groups()]


def seconds_by_thread(pid: int) -> collections.Counter[str]:
    seconds: collections.Counter[str] = collections.Counter()
    for task in Path(f"/proc/{pid}/task").iterdir():
        name = (task / "comm").read_text().strip()
        if not name.startswith("llvmpipe"):
            nanoseconds = int((task / "schedstat").read_text().split()[0])
            seconds["window" if task.name == str(pid) else name] += nanoseconds / 1e9
    return seconds


def film(room: Room, mpn: str, slowing: int, is_full_screen: bool) -> None:
    slow, ipc, ffmpeg = room.dir / "slow.mp4", room.dir / f"ipc{is_full_screen}", ["ffmpeg", "-v", "error", "-y"]
    measure([*ffmpeg, "-itsscale", str(slowing), "-i", "film.mp4", "-an", "-c", "copy", slow], FIXTURES)
    decoding = measure([*ffmpeg, "-i", "film.mp4", "-an", "-f", "null", "-"], FIXTURES).processor_seconds
    decoding /= FILM_S * FPS
    player = room.start([*mpn_command(mpn, room, [{"video": str(slow)}], ipc), *CARD], **READ)
    with contextlib.closing(Remote(ipc)) as remote:
        if not is_full_screen:
            remote.call("set_property", "fullscreen", False)
            time.sleep(2)
            room.start("xdotool search --sync --class ^mpn$ windowsize 320 180".split()).wait()
        time.sleep(3)
        remote.call("set_property", "pause", False)
        time.sleep(FIRST * slowing / FPS)
        before, began = seconds_by_thread(player.pid), remote.call("get_property", "time-pos")
        time.sleep(FRAMES * slowing / FPS)
        spent = seconds_by_thread(player.pid) - before
        frames = (remote.call("get_property", "time-pos") - began) * FPS / slowing
    player.terminate()
    dropped = counts(player, r"dropped frames: (\d+)")[0]
    ours, where = spent.total() / frames, "on a 4K screen" if is_full_screen else "in a small window"
    print(f"1080p film {where}: {ours / decoding:.2f} times what FFmpeg takes to decode it")
    print(f"  {1000 * ours:.1f} ms a frame against {1000 * decoding:.1f}, with {dropped} frames dropped")
    print("  " + ", ".join(f"{name} {1000 * seconds / frames:.1f} ms" for name, seconds in spent.most_common(3)))


def pan_and_zoom(room: Room, mpn: str) -> None:
    """The same move is watched briefly and then for longer, so only the number of frames differs."""
    def work(seconds: int) -> list[int]:
        ipc, steps = room.dir / f"ipc{seconds}", [photo(0, motion="in", **{"for": 30})]
        wait_for(lambda: room.number() is None, "an empty screen")
        player = room.start([*mpn_command(mpn, room, steps, ipc), *CARD], **READ)
        wait_for(lambda: room.number() == 0, "the photo", 60)
        with contextlib.closing(Remote(ipc)) as remote:
            remote.call("set_property", "pause", False)
        time.sleep(seconds)
        player.terminate()
        return counts(player, r"uploaded to the card: (\d+) bytes for (\d+) frames")

    (few_bytes, few_frames), (more_bytes, more_frames) = work(2), work(20)
    print(f"pan and zoom: {(more_bytes - few_bytes) / (more_frames - few_frames):.0f} bytes uploaded for a frame")
    print(f"  {few_bytes / 1e6:.1f} MB for {few_frames} frames, and {more_bytes / 1e6:.1f} MB for {more_frames}")


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--slowing", type=int, default=15, help="1 plays the film at its own speed, for a real card")
    arguments = parser.parse_args()
    make_fixtures()
    with contextlib.ExitStack() as stack:
        room = Room(stack, scale=2)
        for is_full_screen in (True, False):
            film(room, arguments.mpn, arguments.slowing, is_full_screen)
        pan_and_zoom(room, arguments.mpn)


if __name__ == "__main__":
    main()

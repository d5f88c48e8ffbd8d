#!/usr/bin/env python3
"""Time `mpn render` beside FFmpeg's zoompan, each making an MP4 of 12-megapixel photos that zoom and fade.

Both get the same size, frame rate and encoder settings. Needs ffmpeg.
"""
import json
import statistics
import tempfile
from pathlib import Path

from measure import argument_parser, measure
from room import FIXTURES, FPS, HEIGHT, WIDTH, make_fixtures

PHOTOS, SECONDS, FADE, ZOOM = 6, 4, 0.5, 1.15
# As in src/media/ffmpeg/writer.rs.
ENCODER = f"-c:v libx264 -preset veryfast -crf 20 -bf 0 -g {5 * FPS} -pix_fmt yuv420p -movflags +faststart".split()


def zoompan_command(photos: list[Path]) -> list:
    frames = round((SECONDS + FADE) * FPS)
    zoom = f"zoompan=z='pow({ZOOM},on/{frames})':x='iw/2-iw/zoom/2':y='ih/2-ih/zoom/2':d={frames}"
    filters = [f"[{n}]{zoom}:s={WIDTH}x{HEIGHT}:fps={FPS},format=yuv420p[zoomed{n}]" for n in range(len(photos))]
    last = "zoomed0"
    for n in range(1, len(photos)):
        filters.append(f"[{last}][zoomed{n}]xfade=duration={FADE}:offset={n * SECONDS}[faded{n}]")
        last = f"faded{n}"
    inputs = [word for photo in photos for word in ("-i", photo)]
    return ["ffmpeg", "-v", "error", "-y", *inputs, "-filter_complex", ";".join(filters), "-map", f"[{last}]",
            "-t", str(len(photos) * SECONDS), *ENCODER, "out.mp4"]


def timed(command: list, folder: Path) -> float:
    elapsed = measure(command, folder).seconds
    probe = "ffprobe -v error -of csv=p=0 -select_streams v -show_entries stream=nb_frames out.mp4".split()
    frames = int(measure(probe, folder).output)
    if frames != PHOTOS * SECONDS * FPS:
        raise SystemExit(f"{command[0]} wrote {frames} frames")
    return elapsed


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    make_fixtures()
    photos = [FIXTURES / f"photo{n:02}.jpg" for n in range(PHOTOS)]
    commands = {"mpn": [arguments.mpn, "render", "show.yaml", "-o", "out.mp4", "--fps", str(FPS)],
                "zoompan": zoompan_command(photos)}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for photo in photos:
            (folder / photo.name).symlink_to(photo)
        (folder / "show.yaml").write_text(json.dumps({
            "stage": {"size": [WIDTH, HEIGHT]}, "transition": "fade", "each": {"for": SECONDS, "motion": "in"},
            "play": [{"image": photo.name} for photo in photos]}))
        runs = [[timed(command, folder) for command in commands.values()] for _ in range(arguments.runs)]
    ours, theirs = map(statistics.median, zip(*runs, strict=True))
    print(f"{PHOTOS * SECONDS} s at {WIDTH}x{HEIGHT}: mpn {ours:.2f} s, zoompan {theirs:.2f} s")
    print(f"mpn is {theirs / ours:.1f} times as fast")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Time `mpn render` beside melt, each making an MP4 of one narrated slide show.

Both get the same size, frame rate and encoder settings, and must write every frame.
Needs ffmpeg and melt.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

WIDTH, HEIGHT, FPS = 1280, 720, 30
SLIDE_SECONDS = 5
NARRATION = Path(__file__).parent.parent / "media" / "plough.wav"
# As in src/media/ffmpeg/writer.rs.
ENCODER = (
    f"vcodec=libx264 preset=veryfast crf=20 bf=0 g={5 * FPS} pix_fmt=yuv420p threads=0 "
    "acodec=aac aac_coder=fast ab=192k ar=48000 channels=2 movflags=+faststart"
)


class Cost(NamedTuple):
    elapsed: float
    processor: float


def run(command: list[str], folder: Path) -> str:
    headless = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
    done = subprocess.run(
        command, cwd=folder, env=headless, check=True, capture_output=True, text=True
    )
    return done.stdout


def make_slides(folder: Path, count: int) -> None:
    ffmpeg = ["ffmpeg", "-v", "error"]
    pictures = ["-f", "lavfi", "-i", "testsrc2=s=1920x1080:r=1", "-q:v", "3"]
    run([*ffmpeg, *pictures, "-frames:v", str(count), "%d.jpg"], folder)
    speech = ["-stream_loop", "-1", "-i", str(NARRATION.resolve())]
    for slide in range(1, count + 1):
        run([*ffmpeg, *speech, "-t", str(SLIDE_SECONDS), f"{slide}.wav"], folder)


def melt_command(count: int) -> list[str]:
    def track(extension: str) -> str:
        last_frame = SLIDE_SECONDS * FPS - 1
        slides = range(1, count + 1)
        return " ".join(f"{slide}.{extension} out={last_frame}" for slide in slides)

    return (
        f"melt -silent -profile atsc_{HEIGHT}p_{FPS} {track('jpg')} -audio-track {track('wav')} "
        f"-consumer avformat:melt.mp4 real_time=-{os.cpu_count()} {ENCODER}"
    ).split()


def processor_seconds() -> float:
    return os.times().children_user + os.times().children_system


def timed(command: list[str], output: str, folder: Path, length: int) -> Cost:
    start, used = time.perf_counter(), processor_seconds()
    run(command, folder)
    cost = Cost(time.perf_counter() - start, processor_seconds() - used)
    probe = f"ffprobe -v error -of json -show_streams {output}"
    video, audio = json.loads(run(probe.split(), folder))["streams"]
    frames, sound = int(video["nb_frames"]), float(audio["duration"])
    if frames != length * FPS or abs(sound - length) > 0.1:
        raise SystemExit(f"{output} has {frames} frames and {sound} s, not {length} s")
    return cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mpn", type=Path, default=Path("target/release/mpn"))
    parser.add_argument("--slides", type=int, default=12)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    mpn, length = str(arguments.mpn.resolve()), arguments.slides * SLIDE_SECONDS
    commands = {
        "mpn": [mpn, "render", "show.yaml", "-o", "mpn.mp4", "--fps", str(FPS)],
        "melt": melt_command(arguments.slides),
    }
    times: dict[str, list[Cost]] = {name: [] for name in commands}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        make_slides(folder, arguments.slides)
        steps = [{"image": f"{n}.jpg", "narration": f"{n}.wav"} for n in range(1, arguments.slides + 1)]
        (folder / "show.yaml").write_text(json.dumps({"play": steps}))
        for _ in range(arguments.runs):
            for name, command in commands.items():
                times[name].append(timed(command, f"{name}.mp4", folder, length))

    medians = {
        name: Cost(*map(statistics.median, zip(*runs, strict=True)))
        for name, runs in times.items()
    }
    print(f"{length} s at {WIDTH}x{HEIGHT}, median of {arguments.runs} runs")
    for name, cost in medians.items():
        print(
            f"  {name:5}{cost.elapsed:7.2f} s,{cost.processor:7.2f} s of processor time"
        )
    ratio = medians["melt"].elapsed / medians["mpn"].elapsed
    print(f"mpn is {ratio:.1f} times as fast")


if __name__ == "__main__":
    main()

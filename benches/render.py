#!/usr/bin/env python3
"""Time `mpn render` beside melt, each making an MP4 of one narrated slide show.

Both get the same size, frame rate and encoder settings, and must write every frame.
Needs ffmpeg and melt.
"""

import json
import os
import statistics
import tempfile
from pathlib import Path

from measure import Run, argument_parser, measure

WIDTH, HEIGHT, FPS = 1280, 720, 30
SLIDE_SECONDS = 5
NARRATION = Path(__file__).parent.parent / "media" / "plough.wav"
# As in src/media/ffmpeg/writer.rs.
ENCODER = (
    f"vcodec=libx264 preset=veryfast crf=20 bf=0 g={5 * FPS} pix_fmt=yuv420p threads=0 "
    "acodec=aac aac_coder=fast ab=192k ar=48000 channels=2 movflags=+faststart"
)


def make_slides(folder: Path, count: int) -> None:
    ffmpeg = ["ffmpeg", "-v", "error"]
    pictures = ["-f", "lavfi", "-i", "testsrc2=s=1920x1080:r=1", "-q:v", "3"]
    measure([*ffmpeg, *pictures, "-frames:v", str(count), "%d.jpg"], folder)
    speech = ["-stream_loop", "-1", "-i", str(NARRATION.resolve())]
    for slide in range(1, count + 1):
        measure([*ffmpeg, *speech, "-t", str(SLIDE_SECONDS), f"{slide}.wav"], folder)


def melt_command(count: int) -> list[str]:
    def track(extension: str) -> str:
        last_frame = SLIDE_SECONDS * FPS - 1
        slides = range(1, count + 1)
        return " ".join(f"{slide}.{extension} out={last_frame}" for slide in slides)

    return (
        f"melt -silent -profile atsc_{HEIGHT}p_{FPS} {track('jpg')} -audio-track {track('wav')} "
        f"-consumer avformat:melt.mp4 real_time=-{os.cpu_count()} {ENCODER}"
    ).split()


def timed(command: list[str], output: str, folder: Path, length: int) -> Run:
    cost = measure(command, folder)
    probe = f"ffprobe -v error -of json -show_streams {output}"
    video, audio = json.loads(measure(probe.split(), folder).output)["streams"]
    frames, sound = int(video["nb_frames"]), float(audio["duration"])
    if frames != length * FPS or abs(sound - length) > 0.1:
        raise SystemExit(f"{output} has {frames} frames and {sound} s, not {length} s")
    return cost


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--slides", type=int, default=12)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    mpn, length = arguments.mpn, arguments.slides * SLIDE_SECONDS
    # melt draws with Qt, which would look for a display.
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    commands = {
        "mpn": [mpn, "render", "show.yaml", "-o", "mpn.mp4", "--fps", str(FPS)],
        "melt": melt_command(arguments.slides),
    }
    times: dict[str, list[Run]] = {name: [] for name in commands}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        make_slides(folder, arguments.slides)
        steps = [{"image": f"{n}.jpg", "narration": f"{n}.wav"} for n in range(1, arguments.slides + 1)]
        (folder / "show.yaml").write_text(json.dumps({"play": steps}))
        for _ in range(arguments.runs):
            for name, command in commands.items():
                times[name].append(timed(command, f"{name}.mp4", folder, length))

    medians = {name: statistics.median(run.seconds for run in runs) for name, runs in times.items()}
    print(f"{length} s at {WIDTH}x{HEIGHT}, median of {arguments.runs} runs")
    for name, runs in times.items():
        processor = statistics.median(run.processor_seconds for run in runs)
        print(f"  {name:5}{medians[name]:7.2f} s,{processor:7.2f} s of processor time")
    ratio = medians["melt"] / medians["mpn"]
    print(f"mpn is {ratio:.1f} times as fast")


if __name__ == "__main__":
    main()

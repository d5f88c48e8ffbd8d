#!/usr/bin/env python3
"""Make the example media in this folder.

    python3 make.py [pictures] [deck] [films] [music] [speech VOICE.onnx]

Needs ffmpeg, rsvg-convert, ImageMagick, sox, and fluidsynth with a default SoundFont. Speech needs
`piper` (PyPI's piper-tts) and its voice en_US-ljspeech-medium, which was trained on public-domain
recordings. With no arguments, everything but the speech is made.
"""

import json
import math
import os
import struct
import subprocess
import sys
import tempfile
import wave
from collections.abc import Iterable
from pathlib import Path

from drawing import (
    CLAY, CREAM, EMBER, GOLD, INK, IRON, MOSS, OLIVE, ROSE, RUST, SOIL, STEEL, STRAW, birds, clods, cloud,
    countryside, crest, disc, fill, furrows, hill, line, place, poplar, ring, sky, spokes, svg, wheat,
)  # fmt: skip
from objects import OBJECTS, harrow, plough, sickle

LOOP_SECONDS = 6
SENTENCES = {
    "plough": "The plough cuts the soil, and turns it over in long furrows.",
    "harrow": "The harrow breaks up the clods, and levels the seed bed.",
    "sickle": "At harvest time, the sickle cuts the ripe grain by hand.",
}


def run(*command: object, feed: str = "") -> None:
    subprocess.run([str(word) for word in command], input=feed.encode(), check=True)


def ffmpeg(*arguments: object) -> None:
    run("ffmpeg", "-v", "error", "-y", *arguments)


def field() -> str:
    grain = "".join(wheat(x, 740, 70 + x * 7 % 60, x * 5 % 22 - 11, GOLD) for x in range(14, 230, 27))
    return (
        sky("#54405f", "#c9786a", STRAW, (900, 392))
        + birds((1080, 318, 0.9), (1122, 296, 0.7), (1150, 330, 0.6))
        + countryside(300, (190, 222, 250, 1040, 1075, 1108, 1190))
        + furrows(505, 860, CLAY, SOIL)
        + grain
    )


def tractor(turn: float) -> str:
    """It stands on y = 0, and `turn` runs from 0 to 1 over the loop."""

    def wheel(x: int, radius: int, turns: int) -> str:
        tyre = spokes(18, radius - 3, INK, radius / 6) + disc(0, 0, radius - 5, INK) + disc(0, 0, radius * 0.62, GOLD)
        hub = spokes(6, radius * 0.44, EMBER, radius / 8) + disc(0, 0, radius * 0.18, RUST)
        return place(tyre + hub, x, -radius, 1, 360 * turns * turn)

    ages = ((turn * 3 + puff / 6) % 1 for puff in range(6))
    smoke = "".join(disc(150 - 170 * a * a - 30 * a, -250 - 90 * a, 7 + 26 * a, CREAM, 0.8 * (1 - a)) for a in ages)
    share = line("M0-62C-22-50-24-30-14-10", IRON, 9) + fill("M-52-34C-26-30-6-30 30 8H-18C-26-12-40-18-52-34Z", STEEL)
    implement = "".join(place(share, x, 0) for x in (-330, -250, -170)) + line("M-340-64H-150L-60-90", RUST, 15)
    driver = (
        line("M-22-166L30-160L48-112", IRON, 22) + line("M-24-170L-16-216", MOSS, 36)
        + line("M-12-212L20-190L52-196", MOSS, 14)
        + disc(-10, -252, 17, ROSE) + fill("M-30-260q18-36 38 0Z", CLAY) + line("M-42-259H22", SOIL, 6)
    )  # fmt: skip
    body = (
        line("M150-160V-238", IRON, 10) + line("M78-160L54-196M44-184L64-208", INK, 6) + driver
        + fill("M0-112H226V-66H0Z", IRON) + fill("M66-168H208q26 0 26 26V-92H50Z", RUST)
        + line("M82-154H206", EMBER, 6) + line("M192-136v28M205-136v28M218-136v28", SOIL, 5) + disc(236, -146, 9, CREAM)
        + fill("M-108-96A104 104 0 0 1 92-110L60-84H-60Z", RUST)
    )  # fmt: skip
    bounce = 1.6 * math.sin(math.tau * 12 * turn)
    return smoke + implement + place(body, 0, bounce) + wheel(-8, 88, 2) + wheel(190, 50, 4)


def ploughing(turn: float, scale: float) -> str:
    """Each layer moves by a whole number of its own periods, so the last frame leads into the first."""

    def scroll(body: str, period: int) -> str:
        return "".join(place(body, (copy - turn) * period, 0) for copy in range(-1, 1280 // period + 2))

    trees = "".join(poplar(x, crest(x, 470, 9, 4, 640), 0.6 + x % 7 / 18) for x in (90, 128, 170, 450))
    tufts = line("".join(f"M{x} 562l-6-13m6 13v-17m0 17l7-12" for x in range(20, 1200, 83)), MOSS, 3)
    gulls = ((250 + 70 * i, 330 - 38 * (i % 2) + 10 * math.sin(math.tau * (2 * turn + i / 3)), 1) for i in range(3))
    return (
        sky("#e89a66", STRAW, CREAM, (1040, 200))
        + cloud(140, 160, 1.2) + cloud(640, 120, 0.9)
        + hill(ROSE, 400, 26, 0.6) + hill("#c27a62", 438, 7, 2.4, 320, 320 * turn)
        + scroll(trees, 640) + hill(OLIVE, 470, 9, 4, 640, 640 * turn)
        + hill("#a59a4c", 520, 0, 0) + scroll(tufts, 1200)
        + fill("M0 548H440L500 578H1280V720H0Z", CLAY)
        + birds(*gulls) + place(tractor(turn), 700, 574, scale)
        + scroll(clods(60, 0, 1200, 580, 612, 1.4), 1200)
        + hill(SOIL, 630, 5, 2, 320, 1600 * turn)
    )  # fmt: skip


def net() -> str:
    places = (
        ("start", 110, 360), ("ploughing", 640, 196), ("plough", 450, 340), ("narration", 450, 470),
        ("harrow", 830, 340), ("narration", 830, 470), ("end", 1170, 360),
    )  # fmt: skip
    arcs = (
        "M148 360H244", "M268 360C330 360 340 340 404 340", "M268 384C340 384 330 470 404 470",
        "M488 340C560 340 560 385 624 385", "M488 470C560 470 560 425 624 425",
        "M648 385C720 385 716 340 784 340", "M648 425C720 425 716 470 784 470",
        "M868 340C930 340 940 360 1004 360", "M868 470C950 470 930 384 1004 384", "M1028 360H1124",
    )  # fmt: skip
    loose = ("M268 336C380 336 330 196 594 196", "M678 196C950 196 890 336 1004 336")

    def label(text: str, x: int, y: int, colour: str) -> str:
        style = f'font-family="DejaVu Sans, sans-serif" font-size="21" text-anchor="middle" fill="{colour}"'
        return f'<text x="{x}" y="{y}" {style}>{text}</text>\n'

    body = fill("M0 0H1280V720H0Z", INK)
    body += '<marker id="tip" orient="auto" overflow="visible">' + fill("M-2-2L2 0L-2 2Z", ROSE) + "</marker>\n"
    body += f'<g marker-end="url(#tip)">{line_each(arcs)}<g stroke-dasharray="3 10">{line_each(loose)}</g></g>\n'
    for name, x, y in places:
        colour = {"ploughing": EMBER, "start": CREAM, "end": CREAM}.get(name, GOLD)
        body += disc(x, y, 36, SOIL) + ring(x, y, 36, colour, 4) + label(name, x, y + 66, CREAM)
        body += ring(x, y, 28, colour, 2) if name == "ploughing" else ""
        body += disc(x, y, 12, CREAM) if x in (450, 640) else ""
    for index, (x, y) in enumerate(((260, 360), (640, 405), (1020, 360)), 1):
        body += line(f"M{x} {y - 42}v84", STRAW, 15) + label(f"t{index}", x, y + 80, ROSE)
    return body


def line_each(paths: Iterable[str]) -> str:
    return "".join(line(path, ROSE, 3.5) for path in paths)


def pictures() -> None:
    for draw in (field, *OBJECTS, net):
        Path(f"{draw.__name__}.svg").write_text(svg(draw()))
    for name in ("plough", "harrow"):
        run("rsvg-convert", f"{name}.svg", "-o", f"{name}.bmp")
        run("convert", f"png:{name}.bmp", "-crop", "1280x432+0+176", "+repage", "-resize", "50%", "-alpha", "off",
            "+dither", "-colors", 255, "-compress", "RLE", f"BMP3:{name}.bmp")  # fmt: skip


def words(text: str, x: float, y: float, size: float, colour: str, keys: str = "") -> str:
    return f'<text x="{x}" y="{y}" font-family="DejaVu Sans" font-size="{size}" fill="{colour}" {keys}>{text}</text>\n'


def deck() -> None:
    def title(text: str) -> str:
        return field() + words(text, 640, 200, 64, CREAM, 'font-weight="bold" text-anchor="middle"')

    def slide(picture: str, heading: str, *points: str) -> str:
        bullets = (disc(452, 623 + 48 * row, 6, GOLD) + words(point, 474, 633 + 48 * row, 28, STRAW)
                   for row, point in enumerate(points))  # fmt: skip
        return picture + words(heading, 56, 644, 52, CREAM, 'font-weight="bold"') + "".join(bullets)

    cuts, turns = "The coulter cuts, and the share lifts", "The mouldboard turns the slice over"
    pages = [
        (title("Three tools that fed the world"), "Ask who has seen a field being **ploughed**."),
        (slide(plough(), "The plough", cuts), "Point at each part:\n\n1. the coulter\n2. the share\n3. the mouldboard"),
        (slide(plough(), "The plough", cuts, turns), None),
        (slide(harrow(), "The harrow", "It breaks the clods", "It levels the seed bed"),
         "The first harrows were *thorn branches*, dragged over the field."),
        (slide(sickle(), "The sickle", "The oldest of the three"), "Its first blades were of flint, set in wood."),
        (title("Questions?"), "Repeat each question before you answer it."),
    ]  # fmt: skip
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{index}.svg") for index in range(len(pages))]
        for file, (drawing, _) in zip(files, pages, strict=True):
            file.write_text(svg(drawing))
        run("rsvg-convert", "-f", "pdf", "-o", "talk.pdf", *files)
    # A page with no note of its own goes on with the slide before.
    entries = [{"idx": index, **({"note": note} if note else {"forcedOverlay": True})}
               for index, (_, note) in enumerate(pages)]  # fmt: skip
    Path("talk.pdfpc").write_text(json.dumps({"pdfpcFormat": 2, "pages": entries}, indent=1) + "\n")


def film(scale: float, *output: object) -> None:
    count = 30 * LOOP_SECONDS
    with tempfile.TemporaryDirectory() as folder:
        for index in range(count):
            run("rsvg-convert", "-o", f"{folder}/{index}.png", feed=svg(ploughing(index / count, scale)))
        ffmpeg("-framerate", 30, "-i", f"{folder}/%d.png", *output)


def films() -> None:
    film(1, "-vf", "scale=out_color_matrix=bt709,format=yuv420p", "-colorspace", "bt709", "-color_primaries", "bt709",
         "-color_trc", "bt709", "-crf", 22, "-g", 60, "-movflags", "+faststart", "ploughing.mp4")  # fmt: skip
    film(0.85, "-vf", "crop=1280:288:0:318,scale=640:144", "-c:v", "mpeg4", "-q:v", 3, "-g", 30, "ploughing.avi")


def midi(tracks: dict[int, list[tuple[float, float, int, int]]], beats: float, beat_seconds: float) -> bytes:
    """`tracks` gives each instrument its notes: start and length in beats, key, and velocity."""
    events = [(0, b"\xff\x51\x03" + round(beat_seconds * 1e6).to_bytes(3, "big"))]
    for channel, (instrument, notes) in enumerate(tracks.items()):
        events.append((0, bytes([0xC0 | channel, instrument])))
        for start, length, key, velocity in notes:
            events.append((round(start * 96), bytes([0x90 | channel, key, velocity])))
            events.append((round((start + length) * 96) - 2, bytes([0x80 | channel, key, 0])))
    track, previous = b"", 0
    for tick, message in [*sorted(events, key=lambda event: event[0]), (round(beats * 96), b"\xff\x2f\x00")]:
        high, low = divmod(tick - previous, 128)
        track += bytes([0x80 | high, low] if high else [low]) + message
        previous = tick
    return b"MThd" + struct.pack(">IHHH", 6, 0, 1, 96) + b"MTrk" + struct.pack(">I", len(track)) + track


def music() -> None:
    """A waltz in G for flute, guitar and bass: eight bars of two seconds."""
    tune = [
        (71, 1), (74, 1), (79, 1), (78, 1.5), (76, 0.5), (74, 1), (76, 1), (79, 1), (76, 1), (74, 3),
        (72, 1), (76, 1), (72, 1), (71, 1.5), (69, 0.5), (67, 1), (69, 1), (71, 0.5), (72, 0.5), (66, 1), (67, 2),
    ]  # fmt: skip
    g, d, c, e, a = (43, 59, 62, 67), (38, 57, 62, 66), (48, 60, 64, 67), (40, 59, 64, 67), (45, 57, 60, 64)
    bars = [g, d, c, g, a, e, d, g]
    flute = [(sum(length for _, length in tune[:i]), length, key, 78) for i, (key, length) in enumerate(tune)]
    guitar = [
        (3 * bar + step / 2, min(1, 3 - step / 2), chord[voice], 66 if step == 0 else 54)
        for bar, chord in enumerate(bars)
        for step, voice in enumerate((1, 2, 3, 2, 3, 2) if bar < 7 else (1, 2, 3))
    ]
    bass = [(3 * bar, 2.5, chord[0], 70) for bar, chord in enumerate(bars)]
    Path("theme.mid").write_bytes(midi({73: flute, 24: guitar, 32: bass}, 24, 2 / 3))
    with tempfile.TemporaryDirectory() as folder:
        run("fluidsynth", "-qni", "-r", 44100, "-F", f"{folder}/theme.wav", "theme.mid")
        run("sox", f"{folder}/theme.wav", "-C", 3, "theme.ogg", "trim", 0, 16, "fade", 0, 16, 0.1, "norm", -6)
    chime("right.wav", (784, 988, 1175))
    chime("wrong.wav", (330, 262))


def chime(name: str, pitches: tuple[int, ...], rate: int = 22050) -> None:
    def bell(pitch: int, age: float) -> float:
        tone = math.sin(math.tau * pitch * age) + 0.3 * math.sin(math.tau * 2 * pitch * age) * math.exp(-9 * age)
        return tone * math.exp(-6 * age) * min(1, age * 300) if age > 0 else 0

    times = (index / rate for index in range(rate))
    sound = (sum(bell(pitch, t - 0.13 * i) for i, pitch in enumerate(pitches)) * min(1, 8 * (1 - t)) for t in times)
    with wave.open(name, "wb") as out:
        out.setparams((1, 2, rate, 0, "NONE", ""))
        out.writeframes(b"".join(struct.pack("<h", round(9000 * sample)) for sample in sound))


def speech(voice: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, sentence in SENTENCES.items():
            run("piper", "-m", voice, "-f", f"{folder}/voice.wav", feed=sentence)
            run("sox", f"{folder}/voice.wav", f"{name}.wav", "norm", -3, "pad", 0.1, 0.1)
    with wave.open("plough.wav") as spoken:
        end = f"{spoken.getnframes() / spoken.getframerate():06.3f}".replace(".", ",")
    Path("plough.srt").write_text(f"1\n00:00:00,000 --> 00:00:{end}\n{SENTENCES['plough']}\n")


def main() -> None:
    words = sys.argv[1:] or ["pictures", "deck", "films", "music"]
    voice = Path(words[-1]).absolute()
    os.chdir(Path(__file__).parent)
    for job in (pictures, deck, films, music):
        if job.__name__ in words:
            job()
    if "speech" in words:
        speech(voice)


if __name__ == "__main__":
    main()

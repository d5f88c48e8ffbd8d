"""A private screen and speaker in which to watch a player, and the files that it is given."""
import array
import contextlib
import math
import mmap
import os
import struct
import subprocess
import tempfile
import threading
import time
import wave
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

FIXTURES = Path(tempfile.gettempdir()) / "mpn-rig-fixtures-4"
WIDTH, HEIGHT, RATE, FPS = 1920, 1080, 48000, 30
BITS, BLOCK, STRIP_TOP = 11, 160, 300
PHOTOS, SLIDE_S, FILM_S, PHONE_S = 12, 0.5, 10, 4
PAGES, MANY_PAGES = 60, 1000
QUIET = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
now = time.monotonic
Changes = list[tuple[float, int | None]]


def strip(number: str) -> str:
    """An ffmpeg filter that draws `number` in binary, and a green block that says 'not blank'."""
    box = f"drawbox=y={STRIP_TOP}:h=120:t=fill"
    bits = (f"{box}:x={i * BLOCK}:w={BLOCK}:c=white:enable='mod(floor(({number})/{2 ** i}),2)'"
            for i in range(BITS))
    return ",".join([f"{box}:x=0:w={WIDTH}:c=black", *bits,
                     f"{box}:x={BITS * BLOCK}:w={BLOCK}:c=0x00ff00"])


def deck_pdf(pages: int, own_photos: bool) -> bytes:
    """Pages with a photo, some lines of text and the numbered strip."""
    def stream(keys: str, data: bytes) -> bytes:
        return f"<<{keys}/Length {len(data)}>>stream\n".encode() + data + b"\nendstream"

    def block(index: int, width: int = BLOCK) -> str:
        return f"{index * BLOCK} {HEIGHT - STRIP_TOP - 120} {width} 120 re f "

    photo = stream("/Subtype/Image/Width 1280/Height 720/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode",
                   (FIXTURES / "page.jpg").read_bytes())
    kids = " ".join(f"{4 + 3 * n} 0 R" for n in range(pages))
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {pages}/Kids[{kids}]>>".encode(),
               b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"]
    for n in range(pages):
        lines = "".join(f"BT /F 40 Tf 60 {560 - 60 * i} Td (Line {i} of page {n}) Tj ET " for i in range(8))
        drawing = (f"q 1024 0 0 576 860 40 cm /I Do Q {lines}0 g {block(0, WIDTH)}0 1 0 rg {block(BITS)}1 g "
                   + "".join(block(i) for i in range(BITS) if n >> i & 1))
        objects += [f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {WIDTH} {HEIGHT}]/Contents {5 + 3 * n} 0 R"
                    f"/Resources<</Font<</F 3 0 R>>/XObject<</I {6 + 3 * n * own_photos} 0 R>>>>>>".encode(),
                    stream("", drawing.encode()), photo if own_photos or n == 0 else b"null"]
    pdf, table = bytearray(b"%PDF-1.4\n"), f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(pdf):010} 00000 n \n"
        pdf += f"{number} 0 obj\n".encode() + body + b"\nendobj\n"
    return pdf + f"{table}trailer\n<</Size {len(objects) + 1}/Root 1 0 R>>\nstartxref\n{len(pdf)}\n%%EOF\n".encode()


def make_fixtures() -> None:
    if (FIXTURES / "done").exists():
        return
    FIXTURES.mkdir(exist_ok=True)

    def ffmpeg(*args: str) -> None:
        subprocess.run(["ffmpeg", "-v", "error", "-y", *args], cwd=FIXTURES, check=True)

    card = f"testsrc2=s={WIDTH}x{HEIGHT}:r={FPS}"
    ffmpeg("-f", "lavfi", "-i", card, "-frames:v", str(PHOTOS), "-q:v", "3", "-start_number", "0",
           "-vf", strip("n") + ",scale=4608:2592,noise=c0s=7:c0f=t", "photo%02d.jpg")
    beeps = f"aevalsrc='0.5*sin(2*PI*1000*t)*lt(mod(t,1),0.1)*gte(t,1)':s={RATE}:c=stereo"
    ffmpeg("-f", "lavfi", "-i", card, "-f", "lavfi", "-i", beeps, "-t", str(FILM_S),
           "-vf", "noise=c0s=6:c0f=t," + strip("n"), "-c:v", "libx264", "-preset", "veryfast",
           "-b:v", "8M", "-g", "60", "-pix_fmt", "yuv420p", "-c:a", "aac", "film.mp4")
    clip = ["-f", "lavfi", "-i", card, "-t", str(PHONE_S)]
    hlg = ",format=yuv420p10le,setparams=color_trc=arib-std-b67:color_primaries=bt2020:colorspace=bt2020nc"
    ffmpeg(*clip, "-vf", strip("n") + hlg, "-c:v", "libx265", "-preset", "ultrafast",
           "-x265-params", "log-level=error", "phone.mp4")
    ffmpeg(*clip, "-vf", strip("n") + ",scale=3840:2160", "-c:v", "libx264", "-preset", "veryfast",
           "-pix_fmt", "yuv420p", "uhd.mp4")
    tone = array.array("h", (round(12000 * math.sin(2 * math.pi * 220 * i / RATE))
                             for i in range(4 * RATE)))
    cuts = [0, 47945, 96055, 143945, len(tone)]  # all but the ends near a crest of the wave
    for i in range(4):
        with wave.open(str(FIXTURES / f"part{i}.wav"), "wb") as out:
            out.setparams((1, 2, RATE, 0, "NONE", ""))
            out.writeframes(tone[cuts[i]:cuts[i + 1]].tobytes())
    ffmpeg("-f", "lavfi", "-i", "testsrc2=s=1280x720", "-frames:v", "1", "-q:v", "5", "-vf", "noise=c0s=7", "page.jpg")
    (FIXTURES / "deck.pdf").write_bytes(deck_pdf(PAGES, own_photos=True))
    (FIXTURES / "long.pdf").write_bytes(deck_pdf(MANY_PAGES, own_photos=False))
    (FIXTURES / "done").touch()


class Room:
    """A screen and a speaker that nothing else uses."""

    def __init__(self, stack: contextlib.ExitStack, has_a_laptop: bool = False, scale: int = 1) -> None:
        """The laptop is a second monitor, the primary one, to the right of the one that is watched.

        A `scale` of 2 gives a 4K screen, on which pictures keep their numbers.
        """
        self.stack, self.scale = stack, scale
        self.dir = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="rig")))
        self.env = {k: v for k, v in os.environ.items() if k != "WAYLAND_DISPLAY"}
        self.env.update(XDG_RUNTIME_DIR=str(self.dir), PULSE_SERVER=f"unix:{self.dir}/pulse.sock")
        size = f"{WIDTH * scale * (1 + has_a_laptop)}x{HEIGHT * scale}x24"
        xvfb = self.start(["Xvfb", "-displayfd", "1", "-screen", "0", size,
                           "-br", "-nolisten", "tcp", "-noreset", "-nocursor", "-fbdir", self.dir],
                          stdout=subprocess.PIPE)
        self.env["DISPLAY"] = ":" + xvfb.stdout.readline().decode().strip()
        if has_a_laptop:
            for name, left, output in (("projector", 0, "screen"), ("*laptop", WIDTH, "none")):
                self.start(["xrandr", "--setmonitor", name, f"{WIDTH}/508x{HEIGHT}/286+{left}+0", output]).wait()
        self.start(["openbox"])
        self.start(["pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "-L",
                    f"module-native-protocol-unix auth-anonymous=1 socket={self.dir}/pulse.sock",
                    "-L", f"module-null-sink sink_name=room rate={RATE} norewinds=1"])
        wait_for((self.dir / "pulse.sock").exists, "the sound server")
        with open(self.dir / "Xvfb_screen0", "rb") as file:
            self.screen = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
        header = struct.unpack(">25I", self.screen[:100])
        self.top, self.stride = header[0] + 12 * header[19], header[12]
        self.row = self.top + (STRIP_TOP + 60) * scale * self.stride
        self.sound = []
        ear = self.start(["parec", "-d", "room.monitor", "--latency-msec=5", "--format=s16le",
                          f"--rate={RATE}", "--channels=1"], stdout=subprocess.PIPE)
        threading.Thread(target=self.listen, args=[ear.stdout], daemon=True).start()
        wait_for(lambda: len(self.sound) > 20, "the recorder")

    def start(self, command: list, **streams: Any) -> subprocess.Popen:
        process = subprocess.Popen(command, env=self.env, cwd=FIXTURES, **{**QUIET, **streams})
        self.stack.callback(stop, process)
        return process

    def listen(self, pipe: IO[bytes]) -> None:
        while chunk := pipe.read(2 * RATE // 200):
            self.sound.append((now(), array.array("h", chunk)))

    def number(self) -> int | None:
        """The number of the picture on the screen, or None where it shows none."""
        def pixel(i: int) -> bytes:
            at = self.row + 4 * self.scale * (i * BLOCK + BLOCK // 2)
            return self.screen[at:at + 3]

        blue, green, red = pixel(BITS)
        if green < 180 or blue > 90 or red > 90:
            return None
        return sum((pixel(i)[1] > 128) << i for i in range(BITS))

    def sample(self) -> bytes:
        """Rows of the screen, close enough together that every line of text crosses one."""
        starts = range(self.top, self.top + HEIGHT * self.stride, 20 * self.stride)
        return b"".join(self.screen[start:start + 4 * WIDTH] for start in starts)

    def watch(self, command: list, limit: float) -> tuple[float, Changes, float, float]:
        """Run a player to its end: (launch time, [(time, number)], CPU seconds, peak MB)."""
        wait_for(lambda: self.number() is None, "an empty screen")
        self.sound.clear()
        launched, player = now(), self.start(command)
        changes, last, since = [], None, 0.0
        while now() < launched + limit:
            pid, _, usage = os.wait4(player.pid, os.WNOHANG)
            if pid:
                player.returncode = 0
                return launched, changes, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
            seen = self.number()
            if seen != last:
                last, since = seen, now()
            elif seen != (changes[-1][1] if changes else None):  # read twice: not a torn copy
                changes.append((since, seen))
            time.sleep(0.001)
        stop(player)
        raise TimeoutError(f"still running after {limit} s")


def stop(process: subprocess.Popen) -> None:
    if process.returncode is None:
        process.terminate()
        try:
            process.wait(3)
        except subprocess.TimeoutExpired:
            process.kill()


def wait_for(condition: Callable[[], bool], what: str, limit: float = 8) -> None:
    deadline = now() + limit
    while not condition():
        if now() > deadline:
            raise TimeoutError(f"waited {limit} s for {what}")
        time.sleep(0.001)

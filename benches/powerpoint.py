#!/usr/bin/env python3
"""Time the first slide of a PowerPoint file of 60 slides, from launch to the screen, beside Impress's own show.

Each program has opened the file once before, so mpn has its cache and Impress its profile. The same slides as a PDF
are timed too.

Needs what rig.py needs, and Debian's libreoffice-impress and libreoffice-gtk3.
"""
import contextlib
import os
import signal
import statistics
import zipfile
from pathlib import Path

from measure import argument_parser, measure
from room import BITS, BLOCK, FIXTURES, HEIGHT, PAGES, STRIP_TOP, WIDTH, Room, make_fixtures, now, wait_for

# PowerPoint counts this many of its units to a pixel of the screen.
UNIT = 6350
SCHEMAS = "http://schemas.openxmlformats.org"
NAMESPACES = (f'xmlns:p="{SCHEMAS}/presentationml/2006/main" xmlns:a="{SCHEMAS}/drawingml/2006/main" '
              f'xmlns:r="{SCHEMAS}/officeDocument/2006/relationships"')
Area = tuple[int, int, int, int]


def place(area: Area) -> str:
    x, y, width, height = (UNIT * length for length in area)
    return f'<a:xfrm><a:off x="{x}" y="{y}"/><a:ext cx="{width}" cy="{height}"/></a:xfrm><a:prstGeom prst="rect"/>'


def shape(area: Area, color: str, lines: list[str]) -> str:
    text = "".join(f"<a:p><a:r><a:t>{line}</a:t></a:r></a:p>" for line in lines)
    return (f'<p:sp><p:spPr>{place(area)}<a:solidFill><a:srgbClr val="{color}"/></a:solidFill></p:spPr>'
            f"<p:txBody><a:bodyPr/>{text}</p:txBody></p:sp>")


def slide(index: int) -> str:
    """A photo, some lines of text and the strip that tells its number."""
    blocks = [shape((bit * BLOCK, STRIP_TOP, BLOCK, 120), "FFFFFF" if index >> bit & 1 else "000000", [])
              for bit in range(BITS)]
    return "".join([*blocks, shape((BITS * BLOCK, STRIP_TOP, BLOCK, 120), "00FF00", []),
                    shape((60, 460, 700, 576), "FFFFFF", [f"Line {line} of slide {index}" for line in range(8)]),
                    '<p:pic><p:blipFill><a:blip r:embed="r1"/><a:stretch/></p:blipFill>'
                    f"<p:spPr>{place((860, 460, 1024, 576))}</p:spPr></p:pic>"])


def part(root: str, shapes: str = "", rest: str = "") -> str:
    return f"<p:{root} {NAMESPACES}><p:cSld><p:spTree>{shapes}</p:spTree></p:cSld>{rest}</p:{root}>"


def write_deck(path: Path) -> None:
    def add(name: str, xml: str, relations: list[tuple[str, str]]) -> None:
        listed = "".join(f'<Relationship Id="r{index}" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" '
                         f'Target="{target}"/>' for index, (kind, target) in enumerate(relations))
        folder, slash, file = name.rpartition("/")
        deck.writestr(f"{folder}{slash}_rels/{file}.rels",
                      f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{listed}</Relationships>')
        deck.writestr(name or "[Content_Types].xml", xml)

    layout, numbers = ("slideLayout", "../slideLayouts/slideLayout1.xml"), range(1, PAGES + 1)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as deck:
        add("", f'<Types xmlns="{SCHEMAS}/package/2006/content-types"><Override PartName="/ppt/presentation.xml" '
            'ContentType="application/vnd.openxmlformats-officedocument.presentationml.presentation.main+xml"/>'
            "</Types>", [("officeDocument", "ppt/presentation.xml")])
        ids = "".join(f'<p:sldId id="{255 + number}" r:id="r{number}"/>' for number in numbers)
        add("ppt/presentation.xml",
            f'<p:presentation {NAMESPACES}><p:sldMasterIdLst><p:sldMasterId r:id="r0"/></p:sldMasterIdLst>'
            f'<p:sldIdLst>{ids}</p:sldIdLst><p:sldSz cx="{UNIT * WIDTH}" cy="{UNIT * HEIGHT}"/></p:presentation>',
            [("slideMaster", "slideMasters/slideMaster1.xml"), *(("slide", f"slides/slide{n}.xml") for n in numbers)])
        add("ppt/slideMasters/slideMaster1.xml",
            part("sldMaster", rest='<p:sldLayoutIdLst><p:sldLayoutId r:id="r0"/></p:sldLayoutIdLst>'), [layout])
        add("ppt/slideLayouts/slideLayout1.xml", part("sldLayout"),
            [("slideMaster", "../slideMasters/slideMaster1.xml")])
        photo = (FIXTURES / "page.jpg").read_bytes()
        for number in numbers:
            add(f"ppt/slides/slide{number}.xml", part("sld", slide(number - 1)),
                [layout, ("image", f"../media/image{number}.jpg")])
            # Bytes after its end make each photo one of its own.
            deck.writestr(f"ppt/media/image{number}.jpg", photo + bytes(number))


def seconds_to_the_first_slide(room: Room, command: list) -> float:
    wait_for(lambda: room.number() is None, "an empty screen")
    launched, process = now(), room.start(command, start_new_session=True)
    try:
        wait_for(lambda: room.number() == 0, f"the first slide in {command[0]}", limit=40)
        return now() - launched
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        # Impress would ask about the lock that it had no time to remove.
        (room.dir / ".~lock.deck.pptx#").unlink(missing_ok=True)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    make_fixtures()
    with contextlib.ExitStack() as stack:
        room = Room(stack)
        os.environ["XDG_CACHE_HOME"] = room.env["XDG_CACHE_HOME"] = str(room.dir / "cache")
        # With its plain X11 windows, Impress paints nothing on this screen.
        room.env["SAL_USE_VCLPLUGIN"] = "gtk3"
        deck = room.dir / "deck.pptx"
        write_deck(deck)
        drawing = measure([arguments.mpn, "new", "talk.yaml", "--from", deck], room.dir).seconds
        profile = f"-env:UserInstallation={(room.dir / 'profile').as_uri()}"
        commands = {
            "mpn": [arguments.mpn, "play", deck, "--fullscreen"],
            "mpn, as a PDF": [arguments.mpn, "play", room.dir / "talk-media/slides.pdf", "--fullscreen"],
            "Impress": ["soffice", profile, "--norestore", "--nologo", "--show", deck],
        }
        runs = [[seconds_to_the_first_slide(room, command) for command in commands.values()]
                for _ in range(1 + arguments.runs)]

    medians = dict(zip(commands, map(statistics.median, zip(*runs[1:], strict=True)), strict=True))
    print(f"drawing the slides, once: {drawing:.1f} s")
    for name, seconds in medians.items():
        print(f"first slide in {name}: {1000 * seconds:.0f} ms")
    print(f"mpn takes {medians['mpn'] / medians['Impress']:.2f} of Impress's time; the target is under 0.33")


if __name__ == "__main__":
    main()

"""The twelve objects of the farm museum, each in a landscape of 1280 by 720."""

import random
from collections.abc import Iterable

from drawing import (
    CLAY, CREAM, EMBER, GOLD, INK, IRON, MOSS, PLUM, ROSE, RUST, SOIL, STEEL, STRAW, WOOD, birds, clods, cloud,
    countryside, disc, fill, hill, line, place, ring, sky, spokes, wheat,
)  # fmt: skip

HAY = "#c98a36"


def plough() -> str:
    handle = "M520 520C440 420 350 310 250 262q-36-16-62 8"
    tool = (
        place(line(handle, CLAY, 17), 52, -22)
        + line("M322 306l52-22M398 380l52-22", SOIL, 10)
        + line("M560 520C500 400 560 338 680 338C800 338 900 372 1010 366", RUST, 32)
        + line("M566 366C600 332 660 329 700 329C800 332 900 362 1004 357", EMBER, 6)
        + fill("M762 316h20l4 110l34 106l-50-76Z", IRON)
        + line("M924 346V486", IRON, 15)
        + place(spokes(10, 64, IRON, 5) + ring(0, 0, 66, INK, 11) + disc(0, 0, 14, RUST), 924, 486)
        + ring(1034, 366, 19, IRON, 9)
        + line(handle, WOOD, 19)
        + line("M430 548H640", IRON, 16)
        + fill("M396 400C470 420 560 404 620 430C650 470 690 520 770 556H560C520 490 450 480 396 400Z", STEEL)
        + fill("M396 400C450 480 520 490 560 556H640C590 470 480 470 396 400Z", IRON, 0.3)
        + fill("M666 488C692 516 724 536 782 558H560l-14-22Z", IRON)
        + line("M470 424C530 426 580 420 610 442", "#fff", 5)
        + "".join(disc(x, y, 5, colour) for x, y, colour in ((560, 462, IRON), (600, 478, IRON)))
        + "".join(disc(x, y, 6, STRAW) for x, y in ((772, 344), (924, 363)))
    )
    return (
        sky("#e89a66", STRAW, CREAM, (1090, 170))
        + cloud(130, 150) + cloud(620, 120, 1.3)
        + birds((860, 190, 1), (905, 160, 0.8))
        + countryside(1120, (60, 96, 135))
        + hill(MOSS, 520, 4, 1)
        + fill("M0 526H640L790 556H1280V720H0Z", CLAY)
        + tool
        + clods(46, 10, 520, 536, 566, 1.7)
        + hill(SOIL, 574, 4, 2, 320)
    )  # fmt: skip


def harrow() -> str:
    def joint(along: int, across: float) -> tuple[float, float]:
        return 330 + along * 104 - across * 44, 330 + across * 50

    tool = ""
    for across in range(4):
        (left, y), (right, _) = joint(0, across), joint(5, across)
        teeth = (joint(along, across)[0] for along in range(6))
        tool += "".join(
            fill(f"M{x - 8} {y}h16l-2 44l-12 42Z", STEEL) + fill(f"M{x} {y}h8l-2 44l-12 42Z", IRON) for x in teeth
        )
        tool += line(f"M{left - 26} {y + 4}H{right + 26}", SOIL, 22) + line(f"M{left - 26} {y}H{right + 26}", RUST, 20)
        tool += line(f"M{left - 24} {y - 6}H{right + 24}", EMBER, 5)
    for along in (0, 2, 3, 5):
        tool += line("M{} {}L{} {}".format(*joint(along, -0.3), *joint(along, 3.1)), IRON, 12)
        tool += "".join(disc(*joint(along, across), 5, STRAW) for across in range(4))
    chains = (
        f'<path d="M{x} {y}Q{x + 130} {y + 26} 1040 384" fill="none" stroke="{INK}" stroke-width="9" '
        'stroke-dasharray="11 12"/>\n'
        for x, y in ((880, 330), (750, 480))
    )
    return (
        sky("#eda96c", STRAW, CREAM, (220, 150))
        + cloud(480, 120, 1.1) + cloud(980, 90, 0.9)
        + place(countryside(1010, (700, 736, 900, 1200)), 0, -170)
        + fill("M0 326H1280V720H0Z", WOOD)
        + line("".join(f"M0 {y}H{500 - (y - 350) * 0.9:.0f}" for y in range(350, 570, 17)), "#935a33", 4)
        + fill("M260 408H880L750 572H116Z", SOIL, 0.28)
        + clods(60, 900, 1280, 420, 560, 1.5)
        + tool + "".join(chains) + ring(1062, 382, 21, INK, 10)
        + hill(SOIL, 586, 4, 2, 320)
    )  # fmt: skip


def sickle() -> str:
    dice = random.Random(3)

    def stand(columns: Iterable[int], height: int, colour: str) -> str:
        return "".join(wheat(x, 600, height + dice.uniform(0, 70), dice.uniform(-7, 7), colour) for x in columns)

    tool = (
        fill("M-10 0V-34C-130-60-170-190-90-268C-20-334 110-320 176-226C100-282-4-286-58-228"
             "C-112-168-84-84 10-56V0Z", IRON)
        + fill("M176-226C100-282-4-286-58-228C-112-168-84-84 10-56C-100-70-136-176-72-244C-10-306 104-296 176-226Z",
               STEEL)
        + fill("M-15 14C-28 60-14 100-24 146q24 22 48 0C14 100 28 60 15 14Z", RUST)
        + line("M-7 34C-13 70-4 100-11 138", EMBER, 6)
        + fill("M-17-6H17V20H-17Z", GOLD)
        + disc(0, 136, 5, SOIL)
    )  # fmt: skip
    return (
        sky("#d9714a", GOLD, STRAW, (690, 250))
        + cloud(150, 130, 1.1) + cloud(1000, 150)
        + birds((930, 90, 0.9), (975, 66, 0.7))
        + countryside(820, (420, 452, 950))
        + hill(GOLD, 505, 8, 1)
        + stand([*range(0, 400, 24), *range(930, 1290, 24)], 110, HAY)
        + stand([*range(10, 350, 34), *range(980, 1290, 34)], 170, CREAM)
        + line("".join(f"M{x} 590l{x % 9 - 4} {-26 - x % 23}" for x in range(380, 930, 17)), HAY, 4)
        + place(tool, 616, 398, 1.05, 16)
        + hill(SOIL, 582, 4, 2, 320)
    )  # fmt: skip


def outdoors(top: str, sun: tuple[int, int], farm: int, ground: str, body: str) -> str:
    """The soil hides the foot of `body`, from about y = 580. The trees are on the side away from the farm."""
    trees = (90, 128, 170) if farm > 640 else (1110, 1150, 1195)
    return (
        sky(top, STRAW, CREAM, sun)
        + cloud(110, 130 + farm % 70, 1.1) + cloud(1060, 90 + farm % 90, 0.9)
        + countryside(farm, trees)
        + hill(ground, 515, 5, 1)
        + body
        + hill(SOIL, 582, 4, 2, 320)
    )  # fmt: skip


def pole(path: str, width: float, colour: str = RUST, light: str = EMBER) -> str:
    return line(path, colour, width) + place(line(path, light, width / 4), -width / 5, -width / 8)


def grass(columns: Iterable[int], height: int, colour: str) -> str:
    blades = (f"M{x} 592q0-{height // 2} {x * 7 % 41 - 16}-{height + x * 3 % 37}" for x in columns)
    return line("".join(blades), colour, 5)


def haycock(x: float, scale: float) -> str:
    heap = fill("M-150 0C-150-110-80-200 0-210C80-200 150-110 150 0Z", GOLD)
    shade = fill("M0-210C80-200 150-110 150 0H70C80-80 60-160 0-210", HAY)
    stalks = "M-22-180l-16 26M8-170l2 30M-62-132l-14 32M-22-118l-6 36M24-104l5 34M-102-70l-8 36M-56-62l-4 36M0-52v32"
    return place(heap + shade + line(stalks + "M0-208v-16m-6 16l-14-12m26 12l14-12", HAY, 5), x, 586, scale)


def scythe() -> str:
    tool = (
        line("M524 300l-78-14M504 430l-78-14", SOIL, 21)
        + pole("M440 560C540 440 500 300 560 96", 25)
        + fill("M548 92C730 40 930 110 1030 290C900 180 740 150 548 176Z", IRON)
        + fill("M590 134C760 100 920 160 1030 290C904 186 760 156 590 171Z", STEEL)
        + line("M534 128l30 8M528 152l30 8", GOLD, 13)
    )
    meadow = grass(range(700, 1290, 13), 90, MOSS) + grass(range(6, 700, 19), 8, MOSS)
    return outdoors("#e89a66", (760, 330), 210, "#a59a4c", meadow + tool)


def rake() -> str:
    teeth = "".join(f"M{x} 0v-92" for x in range(-168, 169, 42))
    tool = (
        line(teeth, IRON, 15)
        + line("M-104 0C-100 90-40 130 0 134C40 130 100 90 104 0", CLAY, 13)
        + pole("M0 0V590", 24) + pole("M-186 0H186", 32)
        + line("M-9 134H9", GOLD, 16)
        + "".join(disc(x, 0, 6, STRAW) for x in (-104, 0, 104))
    )  # fmt: skip
    hay = haycock(960, 0.6) + haycock(1130, 0.42) + grass(range(0, 1290, 15), 10, GOLD)
    return outdoors("#eda96c", (400, 220), 130, MOSS, hay + place(tool, 790, 262, 1, 59))


def pitchfork() -> str:
    tines = "".join(f"M{x - 8}-64Q{x - 10}-150 {x * 1.1:.0f}-216Q{x + 6}-150 {x + 8}-64Z" for x in (-75, -25, 25, 75))
    tool = (
        pole("M0 40V370", 25)
        + fill(tines, IRON) + line(tines, IRON, 3) + fill("M-10-14H10L16 60H-16Z", IRON)
        + line("M-75-66C-75 2 75 2 75-66M-25-66V-20M25-66V-20", IRON, 19)
        + fill("M-17 54H17V76H-17Z", GOLD)
    )  # fmt: skip
    return outdoors("#d9714a", (660, 190), 250, MOSS, haycock(920, 1.1) + place(tool, 610, 276, 1, 24))


def spade() -> str:
    tool = (
        line("M0-372C-50-390-50-420-48-462M0-372C50-390 50-420 48-462", IRON, 16)
        + pole("M-48-460H48", 23) + pole("M0-368V-200", 27)
        + fill("M-82-176H82L76-14Q0 8-76-14Z", STEEL) + fill("M0-176H82L76-14Q38-3 0-3Z", IRON, 0.3)
        + line("M-80-176H80", IRON, 14) + fill("M-17-240H17V-160L0-104L-17-160Z", IRON)
        + line("M-60-148L-57-60", "#fff", 6) + disc(0, -216, 5, STRAW)
    )  # fmt: skip
    heap = fill("M760 590C800 520 850 470 900 470S1010 520 1060 590Z", SOIL) + clods(16, 830, 990, 505, 570, 1.8)
    dug = clods(20, 150, 500, 540, 574, 1.6)
    return outdoors("#e89a66", (420, 270), 1100, CLAY, heap + dug + place(tool, 620, 584, 1.1, 7))


def flail() -> str:
    dice = random.Random(5)
    sheaf = "".join(wheat(0, 0, 150 + lean * 7 % 30, lean, GOLD) for lean in range(74, 95, 4))
    sheaf += line("M0 0l-70-22M0 0l-76-8M0 0l-76 6M0 0l-70 18", GOLD, 5) + line("M0-8V8", RUST, 12)
    grain = "".join(disc(dice.uniform(900, 1060), dice.uniform(410, 500), 5, GOLD) for _ in range(14))
    tool = (
        line("M880 190q60 70 66 160M930 200q40 50 48 110", CREAM, 7)
        + pole("M290 540L690 126", 23) + pole("M778 176L868 440", 44, CLAY, WOOD)
        + line("M666 151L690 126", INK, 29) + line("M776 170L783 190", INK, 47)
        + ring(712, 108, 22, IRON, 10) + ring(752, 126, 24, IRON, 10)
    )  # fmt: skip
    return outdoors("#d9714a", (330, 250), 1110, CLAY, place(sheaf, 660, 550, 1.5) + grain + tool)


def wheelbarrow() -> str:
    wheel = spokes(8, 84, WOOD, 12) + ring(0, 0, 78, WOOD, 14) + ring(0, 0, 90, INK, 13)
    lobes = "".join(disc(x, 0, 44, EMBER) + ring(x, 0, 44, RUST, 4) for x in (-22, 22))
    pumpkin = line("M0-40q0-16 12-24", MOSS, 11) + lobes + fill("M0-44a24 44 0 0 0 0 88a24 44 0 0 0 0-88", GOLD)
    load = "".join(place(pumpkin, *at) for at in ((668, 220, 1.3, 0), (560, 250, 1, -12), (780, 250, 1, 14)))
    tool = (
        line("M560 420L540 570", SOIL, 20) + place(wheel, 880, 482) + load
        + line("M500 410L470 572M480 520L610 436", CLAY, 20)
        + pole("M230 326C300 326 340 380 440 400L880 482", 24, WOOD, ROSE) + line("M222 326q30 0 52 9", INK, 28)
        + fill("M440 280H900L776 450L496 400Z", RUST) + line("M470 334H852M498 388H812", CLAY, 5)
        + line("M540 286L560 404M780 286L730 434", IRON, 14) + line("M436 280H904", EMBER, 18)
        + "".join(disc(x, y, 5, STRAW) for x, y in ((544, 312), (556, 382), (771, 312), (738, 410)))
        + disc(880, 482, 17, IRON)
    )  # fmt: skip
    return outdoors("#eda96c", (980, 210), 1110, MOSS, tool)


def churn() -> str:
    outline = "M-122 0V-270C-122-320-66-330-66-376V-410H66V-376C66-330 122-320 122-270V0Z"
    can = (
        line("M-84-338C-170-390-190-290-122-270M84-338C170-390 190-290 122-270", IRON, 14)
        + line("M-28-440v-26H28v26", IRON, 12) + fill(outline, STEEL)
        + fill("M50 0V-270C50-320 26-330 26-376V-410H66V-376C66-330 122-320 122-270V0Z", IRON, 0.3)
        + fill("M-122-190H122V-120H-122Z", RUST) + line(outline, IRON, 7)
        + fill("M-84-412Q-70-446 0-446T84-412Z", IRON) + line("M-84-410H84M-122-264H122M-122-8H122", IRON, 18)
        + line("M-88-236v26M-88-98v58M-82-294q8-14 26-28", "#fff", 9)
    )  # fmt: skip
    posts = "".join(f"M{x} 472V590" for x in range(40, 1280, 200))
    fence = line("M0 496H1280M0 542H1280", WOOD, 13) + line(posts, CLAY, 20)
    return outdoors("#d9714a", (960, 280), 310, MOSS, fence + place(can, 640, 576, 1.08))


def cartwheel() -> str:
    wheel = (
        spokes(12, 210, CLAY, 22) + spokes(12, 210, WOOD, 10)
        + ring(0, 0, 216, RUST, 40) + ring(0, 0, 206, EMBER, 5) + ring(0, 0, 241, IRON, 15)
        + "".join(place(line("M198 0H232", SOIL, 4), 0, 0, 1, turn) for turn in range(15, 360, 60))
        + "".join(place(disc(220, 0, 5, STRAW), 0, 0, 1, turn) for turn in range(0, 360, 30))
        + disc(0, 0, 60, RUST) + ring(0, 0, 40, IRON, 13) + disc(0, 0, 18, INK)
    )  # fmt: skip
    tufts = grass([*range(380, 500, 14), *range(790, 910, 14)], 34, MOSS)
    return outdoors("#e89a66", (250, 290), 1040, GOLD, place(wheel, 640, 330, 1, 8) + tufts)


def lantern() -> str:
    dice = random.Random(8)
    stars = "".join(disc(x, dice.uniform(10, 300), dice.uniform(1.5, 3.5), CREAM) for x in range(20, 1280, 35))
    glow = "".join(disc(640, 370, radius, STRAW, 0.16) for radius in (330, 260, 195))
    lamp = (
        line("M-108-290C-130-550 130-550 108-290", INK, 10)
        + fill("M-48-300C-104-230-104-150-54-96H54C104-150 104-230 48-300Z", CREAM)
        + fill("M0-120C-62-140-26-200 2-256C20-200 62-140 0-120", EMBER)
        + fill("M0-122C-30-134-12-166 1-196C10-166 30-134 0-122", GOLD)
        + pole("M-90-60Q-122-70-122-110V-270Q-122-330-40-336M90-60Q122-70 122-110V-270Q122-330 40-336", 20)
        + fill("M-66-294L-42-324V-380H42V-324L66-294Z", RUST) + fill("M-62-376Q0-426 62-376Z", IRON)
        + line("M-20-360v16M0-360v16M20-360v16", INK, 7)
        + fill("M-22-122H22V-98H-22Z", IRON) + line("M-58-94H58M-64-296H64", IRON, 14)
        + fill("M-112 0V-50Q-106-88-50-88H50Q106-88 112-50V0Z", RUST) + line("M-88-48q6-20 40-20", EMBER, 8)
        + line("M-116-4H116", IRON, 16) + disc(56, -50, 12, GOLD)
    )  # fmt: skip
    return (
        sky("#54405f", PLUM, "#c9786a", (1080, 560)) + stars
        + countryside(190, (960, 1000, 1190)) + hill(MOSS, 515, 5, 1) + fill("M0 0H1280V720H0Z", INK, 0.4)
        + glow + place(lamp, 640, 572, 1.06)
        + hill(SOIL, 582, 4, 2, 320)
    )  # fmt: skip


OBJECTS = (plough, harrow, spade, wheelbarrow, churn, scythe, rake, pitchfork, sickle, cartwheel, flail, lantern)

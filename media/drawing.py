"""The palette, shapes and scenery that the pictures share, as pieces of SVG."""

import math
import random
from collections.abc import Iterable

INK, SOIL, CLAY, RUST, EMBER = "#2e1f27", "#4a2c2a", "#7a4232", "#b8452c", "#e07a3f"
GOLD, STRAW, CREAM, ROSE, PLUM = "#eeb04c", "#f6d488", "#fdf0d5", "#dd8f6e", "#8d5a5e"
OLIVE, MOSS, STEEL, IRON, WOOD = "#8f8a45", "#5c6238", "#d9dcd6", "#3f4a52", "#a8683a"


def fill(path: str, colour: str, opacity: float = 1) -> str:
    return f'<path d="{path}" fill="{colour}" fill-opacity="{opacity}"/>\n'


def line(path: str, colour: str, width: float) -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>\n'


def disc(x: float, y: float, radius: float, colour: str, opacity: float = 1) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{colour}" fill-opacity="{opacity:.2f}"/>\n'


def ring(x: float, y: float, radius: float, colour: str, width: float) -> str:
    return f'<circle cx="{x}" cy="{y}" r="{radius}" fill="none" stroke="{colour}" stroke-width="{width}"/>\n'


def place(body: str, x: float, y: float, scale: float = 1, turn: float = 0) -> str:
    return f'<g transform="translate({x:.2f} {y:.2f}) rotate({turn:.2f}) scale({scale:.3f})">\n{body}</g>\n'


def svg(body: str) -> str:
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="1280" height="720" viewBox="0 0 1280 720" '
        f'stroke-linecap="round" stroke-linejoin="round">\n{body}</svg>\n'
    )


def sky(top: str, middle: str, low: str, sun: tuple[int, int]) -> str:
    stops = zip((0, 0.4, 0.68), (top, middle, low), strict=True)
    gradient = "".join(f'<stop offset="{at}" stop-color="{colour}"/>' for at, colour in stops)
    glow = "".join(disc(*sun, radius, CREAM, share) for radius, share in ((165, 0.13), (115, 0.22), (70, 1)))
    backdrop = fill("M0 0H1280V720H0Z", "url(#sky)")
    return f'<linearGradient id="sky" x2="0" y2="1">{gradient}</linearGradient>\n{backdrop}{glow}'


def cloud(x: float, y: float, scale: float = 1) -> str:
    outline = "M0 0a20 20 0 0 1 26-26a36 36 0 0 1 68-10a26 26 0 0 1 42 12a15 15 0 0 1 22 24Z"
    return place(fill(outline, CREAM, 0.6), x, y, scale)


def birds(*places: tuple[float, float, float]) -> str:
    return "".join(place(line("M-14-5q8-4 14 5q6-9 14-5", SOIL, 2.5), *where) for where in places)


def crest(x: float, level: float, swell: float, phase: float, period: int = 1280) -> float:
    angle = math.tau * x / period
    return level + swell * (math.sin(angle + phase) + 0.4 * math.sin(2 * angle + 3 * phase))


def hill(colour: str, level: float, swell: float, phase: float, period: int = 1280, shift: float = 0) -> str:
    points = "L".join(f"{x} {crest(x + shift, level, swell, phase, period):.1f}" for x in range(0, 1281, 10))
    return fill(f"M{points}V720H0Z", colour)


def poplar(x: float, y: float, scale: float) -> str:
    crown = fill("M0-8C-24-14-16-66 0-96C16-66 24-14 0-8", MOSS) + fill("M0-8V-96C16-66 24-14 0-8", INK, 0.2)
    return place(line("M0 6V-14", SOIL, 4) + crown, x, y, scale)


def barn(x: float, y: float, scale: float) -> str:
    walls = fill("M-40 8V-36L0-66L40-36V8Z", RUST) + fill("M40 8V-36H112V8Z", CLAY)
    roof = fill("M0-66H74L118-34H42Z", SOIL) + line("M-45-33L0-67L44-34", CREAM, 4)
    door = line("M-15 6V-24H15V6M-15-24L15 6M15-24L-15 6", CREAM, 2.5) + disc(0, -42, 5, CREAM)
    return place(walls + roof + door, x, y, scale)


def countryside(farm: int, trees: Iterable[int]) -> str:
    poplars = "".join(poplar(x, crest(x, 462, 14, 4), 0.55 + x % 7 / 20) for x in trees)
    far = hill(ROSE, 408, 26, 0.6) + hill("#c27a62", 436, 20, 2.4)
    return far + barn(farm, crest(farm + 30, 462, 14, 4), 0.8) + poplars + hill(OLIVE, 462, 14, 4)


def furrows(top: int, centre: int, ground: str, shade: str) -> str:
    rays = (
        f"M{centre + i * 34} {top}h13Q{centre + i * 80 + 50} {top + 70} {centre + i * 170 + 70} 720h-70"
        f"Q{centre + i * 80 + 20} {top + 70} {centre + i * 34} {top}"
        for i in range(-30, 30)
    )
    return fill(f"M0 {top}H1280V720H0Z", ground) + fill("".join(rays), shade)


def clods(count: int, left: int, right: int, top: int, bottom: int, size: float) -> str:
    dice = random.Random(count)
    lump = fill("M-10 4L-8-4L0-8L8-5L11 4Z", SOIL) + fill("M-8-4L0-8L8-5L0-2Z", WOOD)
    spots = ((dice.uniform(left, right), dice.uniform(top, bottom)) for _ in range(count))
    return "".join(place(lump, x, y, size * dice.uniform(0.5, 1.2), dice.uniform(-20, 20)) for x, y in spots)


def wheat(x: float, y: float, height: float, lean: float, colour: str) -> str:
    grains = "".join(
        f"M0 {at:.0f}q-11-3-10-16q10 3 10 16q11-3 10-16q-10 3-10 16"
        for at in (-height - 11 * row for row in range(5))
    )
    tip = f"M0 {-height - 48:.0f}q-7-10 0-21q7 11 0 21"
    return place(line(f"M0 0V{-height - 48:.0f}", colour, 3) + fill(grains + tip, colour), x, y, 1, lean)


def spokes(count: int, radius: float, colour: str, width: float) -> str:
    angles = (math.tau * index / count for index in range(count))
    return line("".join(f"M0 0L{radius * math.cos(a):.1f} {radius * math.sin(a):.1f}" for a in angles), colour, width)

#!/usr/bin/env python3
"""Time `mpn analyze` beside Spin, each counting every marking of a Kanban net.

Spin's time leaves out generating and compiling its verifier. Needs spin and gcc.
"""

import json
import re
import tempfile
from pathlib import Path

from measure import argument_parser, measure

CELLS = range(1, 5)
STAGES = ("cards", "working", "faulty", "done")

# A transition's input and output places.
Arcs = tuple[list[str], list[str]]


def transitions() -> dict[str, Arcs]:
    """Four cells: work enters the first, goes through the middle two at once, and leaves the last."""
    net = {
        "enter": (["cards1"], ["working1"]),
        "split": (["done1", "cards2", "cards3"], ["cards1", "working2", "working3"]),
        "merge": (["done2", "done3", "cards4"], ["cards2", "cards3", "working4"]),
        "leave": (["done4"], ["cards4"]),
    }
    for cell in CELLS:
        net[f"fail{cell}"] = ([f"working{cell}"], [f"faulty{cell}"])
        net[f"redo{cell}"] = ([f"faulty{cell}"], [f"working{cell}"])
        net[f"pass{cell}"] = ([f"working{cell}"], [f"done{cell}"])
    return net


def marking(cards: int) -> dict[str, int]:
    return {
        f"{stage}{cell}": cards * (stage == "cards")
        for cell in CELLS
        for stage in STAGES
    }


def tina(cards: int) -> str:
    lines = [f"pl {place} ({tokens})" for place, tokens in marking(cards).items()]
    for name, (inputs, outputs) in transitions().items():
        lines.append(f"tr {name} {' '.join(inputs)} -> {' '.join(outputs)}")
    return "\n".join([*lines, ""])


def promela(cards: int) -> str:
    lines = [f"byte {place} = {tokens};" for place, tokens in marking(cards).items()]
    lines.append("active proctype net() { do")
    for inputs, outputs in transitions().values():
        guard = " && ".join(f"{place} > 0" for place in inputs)
        moves = [f"{place}--" for place in inputs] + [f"{place}++" for place in outputs]
        lines.append(f":: d_step {{ {guard} -> {'; '.join(moves)} }}")
    return "\n".join([*lines, "od }", ""])


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument(
        "--cards", default=5, type=int, help="in each cell (default: 5)"
    )
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "kanban.net").write_text(tina(args.cards))
        Path(folder, "kanban.pml").write_text(promela(args.cards))
        for step in (
            "spin -o2 -a kanban.pml",
            "gcc -O2 -DBFS -DSAFETY -DNOREDUCE -o pan pan.c",
        ):
            measure(step.split(), folder)
        spin = measure(["./pan", "-w23", "-n", "-E"], folder)
        mpn = measure([args.mpn, "analyze", "kanban.net", "--json"], folder)
    states = json.loads(mpn.output)["states"]
    stored = re.search(r"(\S+) states, stored", spin.output)
    if not stored or round(float(stored[1])) != states:
        raise SystemExit("the two counts differ")
    print(f"Kanban with {args.cards} cards: {states:,} markings")
    for name, run in (("spin", spin), ("mpn", mpn)):
        print(f"{name:5} {run.seconds:6.2f} s {run.peak_megabytes:6.0f} MB")
    print(f"ratio {mpn.seconds / spin.seconds:6.2f}   {mpn.peak_megabytes / spin.peak_megabytes:6.2f}")


if __name__ == "__main__":
    main()

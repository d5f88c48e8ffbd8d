#!/usr/bin/env python3
"""How long `mpn check` takes to settle requirements, beside the same scenario without them."""
import json
import tempfile
from pathlib import Path

from measure import argument_parser, measure

Scenario = dict[str, object]


def talk() -> Scenario:
    """Each slide has a narration that a press can run into the next, and all are in a group with a time limit."""
    slides = []
    for n in range(200):
        slides.append({"id": f"voice{n}", "wait": 3 + n % 5, "async": True})
        slides.append({"id": f"slide{n}", "text": f"Slide {n}", "until": "next", "at_least": 7, "timeout": 40 + n % 23})
    require = [{"ends_within": "3h"}, {"step": "slide199", "lasts": 7}, {"step": "slide20", "lasts": 7},
               {"apart": [f"voice{n}" for n in range(200)]}, {"unattended": "3h"}]
    return {"require": require, "play": [{"for": "170min", "sequence": slides}]}


def menu(path: str) -> dict:
    if len(path) == 3:
        return {"id": f"film{path}", "text": path, "for": 20 + int(path) % 37, "exit": {"label": "Back"}}
    options = [{"label": f"Option {n}", "key": n, "again": True, "play": [menu(path + n)]} for n in "12345"]
    return {"choose": options, **({"exit": {"label": f"Up from {path}"}} if path else {"idle": 30})}


def kiosk() -> Scenario:
    require = [{"unattended": 90}, {"unattended": 80}, {"step": "film555"}, {"ends_within": "20min"},
               {"apart": ["jingle", "film333"]}]
    attract = {"text": "Touch", "until": "next"}
    return {"loop": True, "require": require, "play": [attract, {"id": "jingle", "wait": 4, "async": True}, menu("")]}


def out_of_reach(count: int) -> Scenario:
    polls = [{"repeat": 9, "at_least": 1, "timeout": 7 + n, "choose": [{"label": f"A{n}"}, {"label": f"B{n}"}]}
             for n in range(count)]
    play = [{"id": "a", "wait": 3, "async": True}, {"together": polls}, {"id": "b", "wait": 1}]
    return {"require": [{"apart": ["a", "b"]}, {"step": "b", "lasts": 1}, {"step": "a", "lasts": 3}], "play": play}


def check(mpn: str, path: Path, scenario: Scenario) -> tuple[float, float, str]:
    """Seconds, peak megabytes, and the verdicts."""
    path.write_text(json.dumps(scenario))
    run = measure([mpn, "check", "--json", path], path.parent, statuses=(0, 1))
    report = json.loads(run.output)
    codes = [found["code"] for found in report["diagnostics"]]
    verdicts = (f"{len(report.get('proved', []))} proved, {codes.count('requirement')} refuted, "
                f"{codes.count('unproved')} unproved")
    return run.seconds, run.peak_megabytes, verdicts


def main() -> None:
    mpn = argument_parser(__doc__).parse_args().mpn
    scenarios = {"200 slides": talk(), "3 levels of 5": kiosk(), "6 polls at once": out_of_reach(6),
                 "60 polls at once": out_of_reach(60)}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "show.yaml"
        for name, scenario in scenarios.items():
            plain = sorted(check(mpn, path, {**scenario, "require": []}) for _ in range(3))[1][0]
            seconds, megabytes, verdicts = sorted(check(mpn, path, scenario) for _ in range(3))[1]
            print(f"{name:18}{seconds:6.2f} s, {plain:5.2f} s without, {megabytes:4.0f} MB: {verdicts}")


if __name__ == "__main__":
    main()

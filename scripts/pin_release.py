#!/usr/bin/env python3
"""Records what a release gives, for tests/product/releases.rs to hold every later version to it."""
import argparse
import json
import re
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
INPUTS = ["scenarios", "media", "tests/cases/timing", "tests/cases/faults", "tests/cases/every-key"]
EVERY_KEY = "tests/cases/every-key/show.yaml"
PRESSES = "--input 16=next --input 17=y"
# A schedule and a shuffle would otherwise differ from run to run.
FIXED = "--now 2027-03-01T10:00 --seed 1"
REMOTE_SHOW = """play:
  - {id: one, color: red, for: 10s}
  - {id: two, text: A, until: next, expect: 20s}
  - {id: three, crossfade: 1s, sequence: [{wait: 30min}, {wait: 30min}]}
"""
PICTURES = {"packed": [0.5, 2.3, 2.8, 4.4, 8.4, 11.6, 17.5], "scenarios/tour.yaml": [1, 5, 12, 23]}


def run(mpn: Path, folder: Path, line: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([mpn, *line.split()], cwd=folder, capture_output=True, text=True)


def command_lines(folder: Path) -> list[str]:
    def found(pattern: str) -> list[Path]:
        return sorted(path.relative_to(folder) for path in folder.glob(pattern))

    shows = [*found("scenarios/*.yaml"), "packed"]
    return [
        *(f"timeline --json {FIXED} {path}" for path in shows + found("tests/cases/timing/*")),
        *(f"check --json --strict {path}" for path in shows + found("tests/cases/faults/*")),
        *(f"forecast --json --runs 2000 --by 30s {FIXED} {path}" for path in shows),
        *(f"analyze --json {path}" for path in found("scenarios/nets/*.net")),
        f"timeline --json {FIXED} {PRESSES} packed",
        "timeline --json media/talk.pdf",
        "check --json --explain --deep packed",
        "check --json --audience scenarios/quiz.yaml",
        "forecast --json --runs 2000 --from rehearsal.log packed",
        "simulate --json --seed 1 scenarios/nets/fork-join.net",
        "simulate --json --seed 1 --runs 20 --reach shown scenarios/nets/fork-join.net",
        "check --json absent.yaml",
        "render packed -o out.txt",
    ]


def flags(mpn: Path, folder: Path) -> dict[str, list[str]]:
    """Each command's flags, and the words that they take."""
    listing = run(mpn, folder, "--help").stdout.split("Commands:")[1].split("\n\n")[0]
    helps = {name: run(mpn, folder, f"help {name}").stdout for name in re.findall(r"^  (\w+)", listing, re.M)}
    patterns = [r"^  (-\w),", r"^(?: {6}|  -\w, )(--[\w-]+)", r"^ {10}- ([\w-]+):"]
    return {name: [word for pattern in patterns for word in re.findall(pattern, text, re.M)]
            for name, text in helps.items()}


def conversation(mpn: Path, folder: Path) -> list[dict]:
    """Each request with its reply; a plain command gets none."""
    lines = (PROJECT / "tests/cases/remote.txt").read_text().splitlines()
    requests = [line.split(" =>")[0] for line in lines if " =>" in line]
    with tempfile.TemporaryDirectory() as scratch, socket.socket(socket.AF_UNIX) as client:
        command = [mpn, "play", "--headless", "--paused", "--ipc", f"{scratch}/socket", "remote.yaml"]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL):
            time.sleep(2)
            client.connect(f"{scratch}/socket")
            replies = (message for message in map(json.loads, client.makefile()) if "event" not in message)

            def exchange(request: str) -> dict:
                client.sendall(request.encode() + b"\n")
                return {"request": request, "reply": next(replies) if request.startswith("{") else None}

            names = exchange('{"command": ["get_property", "property-list"]}')["reply"]["data"]
            return [exchange(line) for line in [*(json.dumps({"command": ["get_property", name]}) for name in names),
                                                *requests]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mpn", type=lambda path: Path(path).resolve(), help="the release's binary")
    parser.add_argument("commit", help="the release's commit, which names the folder")
    arguments = parser.parse_args()
    mpn, folder = arguments.mpn, PROJECT / "tests/releases" / arguments.commit
    for name in INPUTS:
        shutil.copytree(PROJECT / name, folder / name, ignore=shutil.ignore_patterns("*.py", "__pycache__"))
    (folder / "remote.yaml").write_text(REMOTE_SHOW)
    (folder / "pictures").mkdir()
    pictures = {f"pictures/{Path(show).stem}-{at}.png": f"render {show} --at {at} --size 192x108 --seed 1"
                for show, times in PICTURES.items() for at in times}
    run(mpn, folder, f"pack {EVERY_KEY} -o packed").check_returncode()
    for name, line in pictures.items():
        run(mpn, folder, f"{line} -o {name}").check_returncode()
    (folder / "once.yaml").write_text("play: [{include: packed/show.yaml}]\n")
    logs = "--rehearse rehearsal.log --log play.log"
    run(mpn, folder, f"play --headless --speed 16 {logs} {FIXED} {PRESSES} once.yaml").check_returncode()
    results = {line: run(mpn, folder, line) for line in command_lines(folder)}
    records = {
        "commands": [{"line": line, "status": result.returncode, "json": json.loads(result.stdout or "null")}
                     for line, result in results.items()],
        "flags": [{"command": name, "words": words} for name, words in flags(mpn, folder).items()],
        "pictures": [{"line": line, "file": name} for name, line in pictures.items()],
        "remote": conversation(mpn, folder),
    }
    for name, lines in records.items():
        text = "".join(json.dumps(line) + "\n" for line in lines)
        (folder / f"{name}.jsonl").write_text(text.replace(f"{folder}/", "").replace(str(folder), "."))


if __name__ == "__main__":
    main()

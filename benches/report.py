#!/usr/bin/env python3
"""How long `mpn report` takes over a million lines of log, beside jq, which only counts each step's starts."""
import json
import random
import tempfile
from collections.abc import Iterator
from datetime import datetime, timedelta, timezone
from itertools import islice
from pathlib import Path

from measure import argument_parser, measure

STARTS = 'reduce (inputs | select(.event == "start") | .id) as $id ({}; .[$id] += 1)'


def lines_of_a_kiosk() -> Iterator[str]:
    draw, now = random.Random(1), datetime(2027, 1, 1, tzinfo=timezone(timedelta(hours=1)))

    def line(event: str, **fields: object) -> str:
        whole = {"time": now.isoformat(timespec="milliseconds"), "event": event, "id": None, "file": None, **fields}
        return json.dumps(whole, separators=(",", ":")) + "\n"

    while True:
        for number in draw.sample(range(100), 4):
            step = {"id": f"object-{number}", "file": f"films/object-{number}.mp4", "entry": "open"}
            yield line("answer", id="menu", entry="open", answer=f"Object {number}")
            yield line("start", **step)
            now += timedelta(seconds=draw.uniform(5, 180))
            yield line("end", **step, by=draw.choice(["end", "exit", "idle"]))
        yield line("lap", entry="open", by="end", pressed=True)


def main() -> None:
    mpn = argument_parser(__doc__).parse_args().mpn
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "played.jsonl")
        for count in (100_000, 1_000_000):
            with log.open("w") as file:
                file.writelines(islice(lines_of_a_kiosk(), count))
            ours = sorted(measure([mpn, "report", "--json", log], folder) for _ in range(3))[1]
            peer = measure(["jq", "-n", STARTS, log], folder)
            report = json.loads(ours.output)
            if {step["id"]: step["plays"] for step in report["steps"]} != json.loads(peer.output):
                raise SystemExit("mpn and jq count differently")
            print(f"{count} lines over {len(report['days'])} days: mpn {ours.seconds:.2f} s and "
                  f"{ours.peak_megabytes:.0f} MB, jq {peer.seconds:.2f} s")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""The language server on a long narrated talk: how soon diagnostics and completion follow a keystroke, beside a fresh
`mpn check` of the same talk, and its memory over many edits."""
import json
import random
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

from measure import argument_parser, measure
from preview import narrated_talk
from recheck import SLIDES, make_media, talk

KEYSTROKES, EDITS = 200, 10_000


class Editor:
    """One open file, which changes as an editor tells of it: by ranges."""

    def __init__(self, mpn: str, path: Path) -> None:
        self.server = subprocess.Popen([mpn, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document, self.version, self.lines = {"uri": path.as_uri()}, 0, path.read_text().split("\n")
        self.ask("initialize", {"capabilities": {}})
        self.send("initialized", {})
        opened = {**self.document, "languageId": "yaml", "version": 0, "text": path.read_text()}
        self.send("textDocument/didOpen", {"textDocument": opened})
        self.diagnostics()

    def send(self, method: str, params: dict[str, Any], **more: int) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def wait_for(self, is_it: Callable[[dict[str, Any]], bool]) -> dict[str, Any]:
        while True:
            length = int(self.server.stdout.readline().split(b":")[1])
            message = json.loads(self.server.stdout.read(len(b"\r\n") + length))
            if is_it(message):
                return message

    def ask(self, method: str, params: dict[str, Any]) -> Any:
        self.send(method, params, id=1)
        return self.wait_for(lambda message: "result" in message)["result"]

    def diagnostics(self) -> list[dict[str, Any]]:
        message = self.wait_for(lambda message: message.get("params", {}).get("version") == self.version)
        return message["params"]["diagnostics"]

    def replace_line(self, line: int, text: str) -> dict[str, Any]:
        """Gives the parameters of a request about the end of the new line."""
        start, end = ({"line": line, "character": column} for column in (0, len(self.lines[line])))
        self.lines[line], self.version = text, self.version + 1
        self.send("textDocument/didChange", {"textDocument": {**self.document, "version": self.version},
                                             "contentChanges": [{"range": {"start": start, "end": end}, "text": text}]})
        return {"textDocument": self.document, "position": {"line": line, "character": len(text)}}

    def megabytes(self) -> float:
        return int(re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{self.server.pid}/status").read_text())[0]) / 1024


def report(name: str, seconds: list[float], check: float) -> None:
    median, slow = statistics.median(seconds), statistics.quantiles(seconds, n=100)[98]
    print(f"  {name}: median {1000 * median:.1f} ms, 99th percentile {1000 * slow:.1f} ms,",
          f"{median / check:.3f} x mpn check")


def type_into(editor: Editor, check: float) -> None:
    draw, following, completing = random.Random(1), [], []
    titles = [line for line, text in enumerate(editor.lines) if "# Slide" in text]
    keys = [line for line, text in enumerate(editor.lines) if text.startswith(("    narration:", "    say:"))]
    for _ in range(KEYSTROKES):
        line, began = draw.choice(titles), time.monotonic()
        editor.replace_line(line, editor.lines[line] + "x")
        assert not editor.diagnostics()
        following.append(time.monotonic() - began)
        # Half a key is no valid YAML, which is the slowest case of a completion.
        line = draw.choice(keys)
        whole, began = editor.lines[line], time.monotonic()
        assert editor.ask("textDocument/completion", editor.replace_line(line, "    fa"))
        completing.append(time.monotonic() - began)
        editor.replace_line(line, whole)
        editor.diagnostics()
    report("diagnostics", following, check)
    report("completion", completing, check)


def soak(editor: Editor) -> None:
    """Each edit makes a title that is new, and is followed by what an editor asks after one."""
    titles, sizes = [line for line, text in enumerate(editor.lines) if "# Slide" in text], []
    everything = {"start": {"line": 0, "character": 0}, "end": {"line": len(editor.lines), "character": 0}}
    for edit in range(EDITS + 1):
        place = editor.replace_line(titles[edit % len(titles)], f"      # Slide of edit {edit}")
        editor.ask("textDocument/inlayHint", {**place, "range": everything})
        if edit % 100 == 0:
            editor.send("textDocument/didSave", place)
        if edit % (EDITS // 5) == 0:
            sizes.append(f"{editor.megabytes():.0f}")
    print(f"  memory at every {EDITS // 5} of {EDITS} edits: {', '.join(sizes)} MB")


def main() -> None:
    mpn = argument_parser(__doc__).parse_args().mpn
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        make_media(folder)
        for kind, text in {"a recording and a picture": talk(0), "words to say": narrated_talk()}.items():
            path = folder / "talk.yaml"
            path.write_text(text)
            check = statistics.median(measure([mpn, "check", path], folder).seconds for _ in range(5))
            print(f"{SLIDES} slides, each with {kind}: mpn check takes {1000 * check:.0f} ms")
            editor = Editor(mpn, path)
            type_into(editor, check)
            if kind == "words to say":
                soak(editor)
            editor.server.stdin.close()
            editor.server.wait()


if __name__ == "__main__":
    main()

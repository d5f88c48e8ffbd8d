#!/usr/bin/env python3
"""Prints the notices for all that is linked into mpn or bundled with it, for the package and the archive."""
import argparse
import io
import json
import re
import struct
import subprocess
import zlib
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parent.parent
LICENCE_FILE = re.compile(r"(licen[cs]e|copying|copyright|notice)[^/]*$|^licenses/|/licenses/", re.I)
NOT_BUILT_IN = {"tests", "benches", "examples"}
INTRODUCTION = """mpn is under the MIT licence, which comes first below. It also holds the typefaces, the Rust crates
and the syntax definitions that follow, and Rust's standard library, which is copyright The Rust Project Contributors,
under MIT or Apache-2.0. The source of each crate, also of those under the Mozilla Public License, is on crates.io
under its name and version. Where a crate ships no text of its licence, the standard one holds, with its authors as
the holders."""
FFMPEG = """FFmpeg

This build uses the system's FFmpeg libraries, and does not contain them. FFmpeg itself is under the GNU Lesser General
Public License, but Debian builds it with parts, such as x264, that put the libraries under the GNU General Public
License, version 2 or later. Some crates in mpn are under Apache-2.0, which suits only version 3. So whoever passes on
mpn together with those libraries, as on a kiosk's disk image, must keep to version 3 of the GPL for the whole, and
offer its source. That text is in /usr/share/common-licenses/GPL-3, and FFmpeg's own notices are in
/usr/share/doc/libavcodec*/copyright. A build with --no-default-features does not use FFmpeg."""


def cargo(*words: str) -> str:
    return subprocess.run(["cargo", *words, "--locked"], cwd=PROJECT, check=True, stdout=subprocess.PIPE,
                          text=True).stdout


def linked_crates(target: str, features: list[str]) -> list[dict[str, Any]]:
    """Macros and build scripts only run in the compiler, and are left out."""
    tree = cargo("tree", "--edges", "normal,no-proc-macro", "--prefix", "none", "--target", target, *features)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    known = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target, *features))["packages"]
    by_name = {(crate["name"], "v" + crate["version"]): crate for crate in known}
    return [by_name[name] for name in sorted(linked)]


def licence_texts(crate: dict[str, Any]) -> list[str]:
    """Those in its subfolders are for the fonts, colour profiles and tables that it builds in."""
    folder = Path(crate["manifest_path"]).parent
    paths = sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return [(folder / path).read_text(errors="replace").strip() for path in paths
            if LICENCE_FILE.search(path.as_posix()) and path.parts[0] not in NOT_BUILT_IN and path.suffix != ".rs"]


def syntax_licences(crate: dict[str, Any]) -> list[tuple[str, str]]:
    """The name and the licence of each syntax definition in two-face, which keeps them as compressed bincode."""
    packed = Path(crate["manifest_path"]).parent / "generated/acknowledgements_full.bin"
    data = io.BytesIO(zlib.decompress(packed.read_bytes()))

    def number(form: str) -> int:
        return int(struct.unpack(form, data.read(struct.calcsize(form)))[0])

    licences = []
    for _ in range(number("<Q")):
        number("<I")  # The kind of licence, which its text tells too.
        text, path = (data.read(number("<Q")).decode() for _ in range(2))
        licences.append((f"the syntax definition {Path(path).parent.name}", text.strip()))
    return licences


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--target", help="the system that mpn is built for, if it is not this one")
    parser.add_argument("--no-default-features", action="store_true", help="for a build without video")
    arguments = parser.parse_args()
    target = arguments.target or subprocess.check_output(["rustc", "--print", "host-tuple"], text=True).strip()
    crates = linked_crates(target, ["--no-default-features"] if arguments.no_default_features else [])

    listing = []
    # Most crates share their texts, so each is printed once. It is known by its words, whatever its spacing.
    texts: dict[str, tuple[str, list[str]]] = {}
    for crate in crates:
        name = f"{crate['name']} v{crate['version']}"
        authors = ", ".join(author.split(" <")[0] for author in crate["authors"]) or "its contributors"
        listing.append(f"{name}: {crate['license']}, by {authors}")
        licences = [(name, text) for text in licence_texts(crate)]
        for holder, text in licences + (syntax_licences(crate) if crate["name"] == "two-face" else []):
            texts.setdefault(" ".join(text.split()), (text, []))[1].append(holder)

    parts = [INTRODUCTION, (PROJECT / "LICENSE").read_text(), (PROJECT / "fonts/LICENSE").read_text()]
    if not arguments.no_default_features:
        parts.append(FFMPEG)
    parts.append("Crates\n\n" + "\n".join(listing))
    parts += [f"From {', '.join(names)}\n\n{text}" for text, names in texts.values()]
    print(f"\n\n{'-' * 80}\n\n".join(part.strip() for part in parts))


if __name__ == "__main__":
    main()

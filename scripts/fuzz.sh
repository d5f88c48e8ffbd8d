#!/bin/sh
# Fuzzes our own parsers with coverage: fuzz.sh [SECONDS [TARGET...]]
# It needs `cargo install cargo-fuzz`. A finding is left in fuzz/artifacts.
set -eu
cd "$(dirname "$0")/.."

seconds=${1:-180}
[ $# -eq 0 ] || shift
# shellcheck disable=SC2046 # The list is to be split into words.
[ $# -gt 0 ] || set -- $(cargo fuzz list)

# Small files of each kind, to start from.
seed() {
  make() { ffmpeg -v error -y -f lavfi -i testsrc2=64x64:d=0.1 -f lavfi -i sine=d=0.01:r=8000 "$@"; }
  case $1 in
    scenario) cp scenarios/*.yaml tests/cases/*/*.yaml "$2" ;;
    deck) cp fuzz/seeds/*.md docs/decks.md "$2" ;;
    subtitles) cp media/*.srt fuzz/seeds/*.vtt "$2" ;;
    tina) cp scenarios/nets/*.net "$2" ;;
    pnml | svg) cp fuzz/seeds/*."$1" "$2" ;;
    osc) oscsend - /mpn/seek f 1.5 >"$2/a"; oscsend - /mpn/set/lang s fr >"$2/b" ;;
    message) echo "/a 1 0.5 'b c' \${d}" >"$2/a" ;;
    log) cp tests/releases/*/play.log "$2" ;;
    port) printf 'mpnstep10123456789abcdef\0\0\0\04Join' >"$2/a" ;;
    midi) cp media/*.mid "$2" ;;
    heif_boxes)
      make -vf format=rgba,colorchannelmixer=aa=0.5,scale=128:64 -frames:v 1 "$2/a.png"
      avifenc -s 10 --min 63 --max 63 --grid 2x1 --irot 1 --imir 0 --crop 2,2,64,32 "$2/a.png" "$2/a.avif" >/dev/null
      rm "$2/a.png" ;;
    headers)
      for name in wav aiff caf ogg wma avi; do make -vn "$2/a.$name"; done
      make -frames:v 1 -s 16x16 "$2/a.jpg"
      make -pix_fmt yuv420p -frames:v 1 -x264-params bframes=0:ref=1:weightp=1:stitchable=1 "$2/a.h264" ;;
  esac
}

# The same versions as the product's.
cp Cargo.lock fuzz/
for target; do
  mkdir -p "fuzz/corpus/$target"
  seed "$target" "fuzz/corpus/$target"
  # These parsers have no unsafe code for a sanitizer to watch, so stable Rust will do.
  cargo fuzz run --sanitizer none --release --debug-assertions "$target" -- \
    -max_total_time="$seconds" -max_len=4096 -timeout=10
done

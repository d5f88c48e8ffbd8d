#!/bin/sh
# Makes sure that this machine has what a Makefile target needs: prepare.sh TARGET
set -eu
cd "$(dirname "$0")/.."

build="gcc libc6-dev pkg-config libclang-dev libasound2-dev
       libavcodec-dev libavformat-dev libavutil-dev libswresample-dev libswscale-dev"
run="libasound2-plugins libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0 timgm6mb-soundfont espeak-ng"
room="xvfb openbox pulseaudio pulseaudio-utils ffmpeg python3"
# An npm from elsewhere will do, and Debian's would push it out.
npm=$(command -v npm >/dev/null 2>&1 || echo npm)
case "${1:-}" in
  play) wanted="$build $run" ;;
  test) wanted="$build $run $room xdotool wmctrl x11-xkb-utils libvulkan1 mesa-vulkan-drivers fonts-noto-cjk fonts-noto-color-emoji
                libavif-bin libjpeg-turbo-progs libtiff-tools qpdf poppler-utils x11-xserver-utils tzdata sway cage xwayland grim wtype
                neovim desktop-file-utils libglib2.0-bin shared-mime-info dbus-daemon dbus-bin
                chromium zbar-tools iproute2 libreoffice-impress
                liblo-tools mosquitto mosquitto-clients openssl python3-gi gir1.2-gstreamer-1.0" ;;
  piper) wanted="$build $run python3-venv" ;;
  lint) wanted="$build shellcheck flake8 $npm" ;;
  deb) wanted="$build dpkg-dev python3" ;;
  zip) wanted="gcc libc6-dev gcc-mingw-w64-x86-64 python3 zip" ;;
  vsix) wanted="$npm" ;;
  cross) wanted="rustc-web cargo-web rust-web-src" ;;
  systems) wanted="$build debootstrap libc6-dev-arm64-cross" ;;
  bench) wanted="$build $run $room mpv melt spin xdotool x11-xserver-utils pdf-presenter-console chromium poppler-utils
                 libreoffice-impress libreoffice-gtk3 libvulkan1 mesa-vulkan-drivers iproute2 jq $npm" ;;
  *) echo "usage: $0 play|test|piper|lint|bench|deb|zip|vsix|cross|systems" >&2; exit 2 ;;
esac

needed=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
found=$(cargo --version 2>/dev/null | cut -d ' ' -f 2)
if [ "$1" != vsix ] && [ "$(printf '%s\n' "$needed" "${found:-0}" | sort -V | head -n 1)" != "$needed" ]; then
  echo "mpn needs Rust $needed or later, and this machine has ${found:-none}." >&2
  echo "Install it with rustup (https://rustup.rs), open a new terminal, and run this again." >&2
  exit 2
fi

[ -n "$wanted" ] || exit 0
if ! command -v apt-get >/dev/null 2>&1; then
  echo "This is not Debian or Ubuntu, so nothing is installed for you. You need your system's equivalents of:" >&2
  echo "$wanted" | xargs >&2
  pkg-config --exists libavcodec libavformat libavutil libswresample libswscale 2>/dev/null && exit 0
  echo "At least pkg-config or FFmpeg's development libraries are missing." >&2
  exit 2
fi

missing=
for package in $wanted; do
  dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q ' ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Installing the missing system packages:$missing" >&2
sudo=
if [ "$(id -u)" != 0 ]; then
  refuse() {
    echo "Nothing was installed. As root, run: apt-get install$missing" >&2
    exit 2
  }
  command -v sudo >/dev/null 2>&1 || refuse
  if [ -t 0 ]; then
    printf 'This needs sudo. Go ahead? [Y/n] ' >&2
    read -r answer || refuse
    case "$answer" in "" | [Yy]*) sudo=sudo ;; *) refuse ;; esac
  else
    sudo -n true 2>/dev/null || refuse
    sudo="sudo -n"
  fi
fi
# One unreachable source should not stop packages that the others have.
$sudo apt-get update -qq || true
# shellcheck disable=SC2086 # The list is to be split into words.
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing

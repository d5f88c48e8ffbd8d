#!/bin/sh
# Makes a Debian package of the release build, for this machine's release and architecture, in target/deb.
set -eu
cd "$(dirname "$0")/.."
umask 022

target=${CARGO_TARGET_DIR:-$PWD/target}
mpn=$target/release/mpn
root=$target/deb/debian/mpn
rm -rf "$target/deb"
put() {
  mkdir -p "$(dirname "$root/$1")"
  cat > "$root/$1"
}

install -D -s "$mpn" "$root/usr/bin/mpn"
"$mpn" man | gzip -9n | put usr/share/man/man1/mpn.1.gz
"$mpn" completions bash | put usr/share/bash-completion/completions/mpn
"$mpn" completions zsh | put usr/share/zsh/vendor-completions/_mpn
"$mpn" completions fish | put usr/share/fish/vendor_completions.d/mpn.fish
install -D -m 644 -t "$root/usr/share/applications" packaging/*.desktop
put lib/systemd/system/mpn-sign.service < packaging/mpn-sign.service
put usr/share/mpn/mpn.logrotate < packaging/mpn.logrotate
mkdir -p "$root/usr/share/doc/mpn"
scripts/notices.py > "$root/usr/share/doc/mpn/copyright"
cp -r README.md docs "$root/usr/share/doc/mpn/"
cp -r scenarios media "$root/usr/share/mpn/"
rm -rf "$root"/usr/share/mpn/media/*.py "$root/usr/share/mpn/media/__pycache__"
chmod -R u=rwX,go=rX "$root"

# The window's libraries are opened while it runs, so dpkg-shlibdeps does not see them.
opened="libx11-6, libx11-xcb1, libxcursor1, libxi6, libxkbcommon0, libxkbcommon-x11-0, libwayland-client0"
touch "$target/deb/debian/control"
linked=$(cd "$target/deb" && dpkg-shlibdeps -O debian/mpn/usr/bin/mpn | sed 's/^shlibs:Depends=//')
# shellcheck disable=SC1091 # The file is the system's.
version=$("$mpn" --version | cut -d ' ' -f 2)+$(. /etc/os-release && echo "$ID${VERSION_ID:-}")
put DEBIAN/control <<END
Package: mpn
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: The mpn project
Installed-Size: $(du -sk "$root" | cut -f 1)
Section: video
Priority: optional
Depends: ${linked:?}, $opened, tzdata
Recommends: ca-certificates, espeak-ng, libasound2-plugins, timgm6mb-soundfont, libvulkan1
Suggests: cage, fonts-liberation, fonts-noto-cjk, fonts-noto-color-emoji, libreoffice-impress
Description: player for lessons, talks, museum loops and kiosks
 A show is written in YAML, proved to reach its end, and played in a window.
 To see one: mpn play /usr/share/mpn/scenarios/tour.yaml
END
dpkg-deb --root-owner-group --build "$root" "$target/deb"

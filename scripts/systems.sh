#!/bin/sh
# Tries mpn on other systems, from a Debian machine, as root: systems.sh [debian13|package|windows|macos|arm]...
# With no argument it tries them all. The bare roots and the builds stay in target/systems, for the next run.
set -eu
cd "$(dirname "$0")/.."
work=$PWD/target/systems

# Makes a root with nothing but apt in it, unless it is there: bare RELEASE
bare() {
  root=$work/$1
  [ -e "$root/ready" ] && return
  rm -rf "$root"
  mkdir -p "$root"
  debootstrap --variant=minbase "$1" "$root" > "$work/$1.log"
  # A package must not start its service on this machine.
  printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root/usr/sbin/policy-rc.d"
  touch "$root/ready"
}

# Runs a command in that root, with this machine's Rust at /opt/rust. The mounts end with the command.
inside() {
  mkdir -p "$root/opt/rust" "$root/root/.cargo/registry"
  # shellcheck disable=SC2016 # The inner shell expands these.
  unshare --mount sh -ec '
    mount -t proc proc "$0/proc"
    mount --rbind /dev "$0/dev"
    mount --bind -o ro "$(rustc --print sysroot)" "$0/opt/rust"
    mount --bind "${CARGO_HOME:-$HOME/.cargo}/registry" "$0/root/.cargo/registry"
    exec chroot "$0" env -i HOME=/root LANG=C.UTF-8 PATH=/opt/rust/bin:/usr/sbin:/usr/bin \
      CARGO_NET_OFFLINE=true DEBIAN_FRONTEND=noninteractive sh -ec "$1"' "$root" "$1"
}

install_inside() {
  inside "apt-get update -qq; apt-get install -y -qq --no-install-recommends $* > /dev/null"
}

try_debian13() {
  bare trixie
  install_inside make
  mkdir -p "$root/mpn"
  find "$root/mpn" -mindepth 1 -maxdepth 1 ! -name target -exec rm -rf {} +
  git ls-files -z | xargs -0 cp -a --parents -t "$root/mpn"
  cargo fetch --locked
  inside "cd /mpn; make play; make test"
}

try_package() {
  make deb
  # shellcheck disable=SC1091 # The file is the system's.
  release=$(. /etc/os-release && echo "$VERSION_CODENAME")
  rm -rf "${work:?}/$release"
  bare "$release"
  cp target/deb/mpn_*.deb "$root/mpn.deb"
  install_inside /mpn.deb
  inside '! command -v cc || exit; mpn check --deep /usr/share/mpn/scenarios/*.yaml'
  install_inside xvfb xauth
  inside 'xvfb-run -a mpn play --stats /usr/share/mpn/scenarios/tour.yaml'
}

# The Wine of Debian 12 is too old for what Rust builds.
try_windows() {
  make zip
  bare trixie
  install_inside wine wine64 xvfb xauth xdotool x11-apps imagemagick unzip jq
  rm -rf "$root/windows"
  mkdir "$root/windows"
  cp target/zip/mpn-*.zip scripts/under_wine.sh "$root/windows"
  inside 'cd /windows; unzip -q mpn-*.zip; cd mpn; xvfb-run -a -s "-screen 0 1280x720x24" ../under_wine.sh'
}

# Apple's headers, which FFmpeg's bindings need, are only on a Mac.
try_macos() {
  scripts/cross.sh aarch64-apple-darwin check --all-targets --no-default-features
}

# Nothing is linked, so this machine's headers of ALSA and FFmpeg will do.
try_arm() {
  headers="-I/usr/aarch64-linux-gnu/include -idirafter /usr/include/$(gcc -dumpmachine)"
  PKG_CONFIG_ALLOW_CROSS=1 BINDGEN_EXTRA_CLANG_ARGS=$headers \
    scripts/cross.sh aarch64-unknown-linux-gnu check --all-targets
}

[ $# -gt 0 ] || set -- debian13 package windows macos arm
scripts/prepare.sh systems
for system; do
  case $system in
    debian13 | package | windows | macos | arm) "try_$system" ;;
    *) echo "usage: $0 [debian13|package|windows|macos|arm]..." >&2; exit 2 ;;
  esac
  echo "$system: passed"
done

//! Has the binary's relocations packed where the system can load that. Unpacked, they keep 2 MB resident.

use std::env::var;
use std::process::Command;

const FIRST_GLIBC_TO_UNPACK: [u32; 2] = [2, 36];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_for_this_machine = var("HOST") == var("TARGET");
    if is_for_this_machine && glibc_version().is_some_and(|version| version >= FIRST_GLIBC_TO_UNPACK) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
}

/// None on a system with another C library.
fn glibc_version() -> Option<[u32; 2]> {
    let answer = Command::new("getconf").arg("GNU_LIBC_VERSION").output().ok()?.stdout;
    let mut numbers = str::from_utf8(&answer).ok()?.strip_prefix("glibc ")?.trim().split('.');
    Some([numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?])
}

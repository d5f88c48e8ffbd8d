#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mpn_fuzz::port(bytes));

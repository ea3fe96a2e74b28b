#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    edwards_isogeny_fuzz::csidh_file::run(data);
});

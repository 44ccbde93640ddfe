//! Any bytes, as a dump and as a clause.
#![no_main]

use satsr_fuzz::model::reading::{read_clause_text, read_dump};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read_clause_text(bytes).ok();
    let reading = read_dump(bytes);
    // The magic numbers of zip and bzip2 are valid UTF-8, but no text.
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"BZh") {
        return;
    }
    // The same text in UTF-16 reads the same. A zero byte would make the original look like UTF-16 too.
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains('\0')) {
        let wide: Vec<_> = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
        assert_eq!(read_dump(&wide), reading);
    }
});

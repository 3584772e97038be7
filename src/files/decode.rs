//! Turns bytes into text, whatever wrote them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Result, refuse};

/// Room for the first words, after blank rows and in any encoding.
const OPENING_BYTES: usize = 512;
/// UTF-16 without a mark shows at once, by its zero bytes.
const UTF_16_SAMPLE: usize = 400;
/// A code page shows only in the rare letters beyond ASCII, so it takes far more.
const CODE_PAGE_SAMPLE: usize = 1 << 18;

/// The text with Unix line endings, and a notice if its encoding had to be guessed.
pub(super) fn text(bytes: &[u8]) -> Result<(String, Option<String>)> {
    let (text, guessed) = decode(bytes);
    if text.contains('\0') {
        refuse!("this is not a text file or a workbook; save it as CSV, xlsx or JSON");
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    };
    Ok((
        text,
        guessed
            .map(|encoding| format!("the file is not UTF-8, and was read as {}", encoding.name())),
    ))
}

/// The first few words, enough to tell the format.
pub(super) fn opening(bytes: &[u8]) -> String {
    decode(&bytes[..bytes.len().min(OPENING_BYTES)])
        .0
        .trim_start_matches('\u{feff}')
        .trim_start()
        .into()
}

fn decode(bytes: &[u8]) -> (String, Option<&'static Encoding>) {
    let utf32 = |read: fn([u8; 4]) -> u32| {
        let characters = bytes
            .as_chunks::<4>()
            .0
            .iter()
            .map(|&unit| char::from_u32(read(unit)).unwrap_or(char::REPLACEMENT_CHARACTER));
        (characters.collect(), None)
    };
    let zeros = |parity: usize| {
        bytes
            .iter()
            .take(UTF_16_SAMPLE)
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let known = match bytes {
        [0xff, 0xfe, 0, 0, ..] => return utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => return utf32(u32::from_be_bytes),
        _ if Encoding::for_bom(bytes).is_some() => Some(UTF_8),
        _ if zeros(1) > 4 * zeros(0) + 1 => Some(UTF_16LE),
        _ if zeros(0) > 4 * zeros(1) + 1 => Some(UTF_16BE),
        _ => std::str::from_utf8(bytes).is_ok().then_some(UTF_8),
    };
    let encoding = known.unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(
            &bytes[..bytes.len().min(CODE_PAGE_SAMPLE)],
            bytes.len() <= CODE_PAGE_SAMPLE,
        );
        detector.guess(None, Utf8Detection::Deny)
    });
    // A byte-order mark overrides the encoding given here.
    (
        encoding.decode(bytes).0.into_owned(),
        known.is_none().then_some(encoding),
    )
}

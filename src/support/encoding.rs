//! Bytes to text, for files as editors and spreadsheets save them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded {
    /// Every line ends in `\n`.
    pub text: String,
    pub encoding: &'static Encoding,
    /// Whether that is a code page, where the file marks none and is not Unicode.
    pub is_assumed: bool,
}

/// A byte-order mark wins, then `stated`, then what the bytes show.
pub fn decode(bytes: &[u8], stated: Option<&'static Encoding>) -> Decoded {
    let known = Encoding::for_bom(bytes)
        .map(|(encoding, _)| encoding)
        .or(stated)
        .or_else(|| unmarked_unicode(bytes));
    let encoding = known.unwrap_or_else(|| code_page(bytes));
    Decoded {
        text: tidied(&encoding.decode_with_bom_removal(bytes).0),
        encoding,
        is_assumed: known.is_none(),
    }
}

/// Text that is not quite UTF-8, read as if it were, with a mark for each byte that is not.
pub fn utf8_with_strays(bytes: &[u8]) -> Option<String> {
    let (text, has_strays) = UTF_8.decode_with_bom_removal(bytes);
    has_strays.then(|| tidied(&text))
}

impl Decoded {
    /// A sentence on the code page of `file`, if that was a guess.
    pub fn guess(&self, file: &str) -> Option<String> {
        let encoding = self.is_assumed.then(|| self.encoding.name())?;
        Some(format!(
            "{file} names no encoding and was read as {encoding}. If names look wrong, save it as UTF-8."
        ))
    }
}

fn tidied(text: &str) -> String {
    // DOS tools end a file with Ctrl+Z, and some exports write the mark twice.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\u{1a}', '\0']);
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

fn unmarked_unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(1024)];
    let mostly_zero = |offset| {
        start
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
            > start.len() / 6
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

/// Western text has lone accented letters, too few for a detector to judge. Other scripts come in runs.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let mut letters = 0;
    let mut strays = 0;
    for chunk in bytes.utf8_chunks() {
        letters += chunk
            .valid()
            .chars()
            .filter(|letter| !letter.is_ascii())
            .count();
        strays += chunk.invalid().len();
    }
    // Text in a code page is seldom valid UTF-8 by chance.
    if letters > 3 * strays {
        return UTF_8;
    }
    let Some(run) = bytes
        .windows(3)
        .position(|run| run.iter().all(|byte| !byte.is_ascii()))
    else {
        return WINDOWS_1252;
    };
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let end = bytes.len().min(run + (1 << 16));
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_notepad_saves_gives_the_same_text() {
        let text = "Fräse, Säge\r\nPrüfen";
        let utf16 = |order: fn(u16) -> [u8; 2], text: &str| {
            text.encode_utf16().flat_map(order).collect::<Vec<_>>()
        };
        let marked = format!("\u{feff}{text}");
        for bytes in [
            text.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            utf16(u16::to_le_bytes, &marked),
            utf16(u16::to_be_bytes, &marked),
            utf16(u16::to_le_bytes, text),
            WINDOWS_1252.encode(text).0.into_owned(),
        ] {
            assert_eq!(decode(&bytes, None).text, "Fräse, Säge\nPrüfen");
        }
    }

    #[test]
    fn a_cyrillic_code_page_is_recognised_and_reported() {
        let text = "Токарный станок;Фрезерный станок;Контроль качества";
        let decoded = decode(&encoding_rs::WINDOWS_1251.encode(text).0, None);
        assert_eq!(
            (
                decoded.text.as_str(),
                decoded.is_assumed.then_some(decoded.encoding)
            ),
            (text, Some(encoding_rs::WINDOWS_1251))
        );
    }
}

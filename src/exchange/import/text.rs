//! Separated values.

use super::sheet::{Sheet, Value};
use super::{Fault, block};

const DELIMITERS: [u8; 4] = *b"|,;\t";
/// The delimiter is chosen on this many lines.
const SAMPLE_LINES: usize = 60;

pub fn sheet(text: &str, label: &str) -> Result<Sheet, Fault> {
    let start = text.trim_start().get(..5).unwrap_or_default().to_lowercase();
    if ["<html", "<?xml", "<!doc", "<tabl"].contains(&start.as_str()) {
        return Err(Fault::Markup);
    }
    // Excel obeys such a first line, and does not count it as a row.
    if let Some((line, rest)) = text.split_once('\n')
        && let Some(&[delimiter]) = line.trim_matches(['"', '\r']).strip_prefix("sep=").map(str::as_bytes)
    {
        return split(rest, delimiter, label);
    }
    let sample = &text[..text.split_inclusive('\n').take(SAMPLE_LINES).map(str::len).sum()];
    let sample = &sample[..sample.floor_char_boundary(1 << 20)];
    let merit = |text: &str, delimiter: u8| {
        split(text, delimiter, label).map_or((0, 0), |sheet| (block::merit(&sheet), sheet.cells()))
    };
    let delimiter = DELIMITERS.into_iter().max_by_key(|&delimiter| merit(sample, delimiter)).unwrap_or(b',');
    if merit(sample, delimiter).0 == 0 && merit(&spaces_to_tabs(sample), b'\t').0 > 0 {
        return split(&spaces_to_tabs(text), b'\t', label);
    }
    split(text, delimiter, label)
}

fn split(text: &str, delimiter: u8, label: &str) -> Result<Sheet, Fault> {
    let mut sheet = Sheet::new(label.into(), Some(delimiter));
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut record, mut row) = (csv::StringRecord::new(), 0);
    loop {
        // The reader passes over blank lines, but they count as rows.
        let ahead = text.as_bytes().get(reader.position().byte() as usize..).unwrap_or_default();
        row += 1 + ahead.iter().take_while(|&&byte| byte == b'\n').count() as u32;
        if !reader.read_record(&mut record).map_err(|error| Fault::Unreadable(error.to_string()))? {
            return Ok(sheet);
        }
        for (column, field) in record.iter().enumerate() {
            // The reader leaves the quotes on a field that has a space before them.
            let unquoted = field.strip_prefix(' ').and_then(|field| field.trim().strip_prefix('"')?.strip_suffix('"'));
            sheet.put(row, column, Value::of_text(unquoted.unwrap_or(field)))?;
        }
    }
}

/// For a printed listing. Each piece goes to the column of the widest line that it stands under.
fn spaces_to_tabs(text: &str) -> String {
    let pieces = |line: &str| -> Vec<(usize, String)> {
        let mut start = 0;
        let piece = |piece: &str| {
            let middle = start + piece.chars().count() / 2;
            start += piece.chars().count() + 2;
            Some((middle, piece.trim().to_owned())).filter(|(_, piece)| !piece.is_empty())
        };
        line.split("  ").filter_map(piece).collect()
    };
    let widest =
        text.lines().take(SAMPLE_LINES).map(pieces).min_by_key(|pieces| usize::MAX - pieces.len()).unwrap_or_default();
    let with_tabs = |line: &str| {
        let pieces = pieces(line);
        let mut cells = vec![String::new(); widest.len()];
        for (place, (middle, piece)) in pieces.iter().enumerate() {
            let nearest = (0..widest.len()).min_by_key(|&column| widest[column].0.abs_diff(*middle));
            match nearest.map(|nearest| if pieces.len() == widest.len() { place } else { nearest }) {
                Some(column) if cells[column].is_empty() => cells[column].clone_from(piece),
                Some(column) => cells[column] = format!("{} {piece}", cells[column]),
                None => {}
            }
        }
        cells.join("\t") + "\n"
    };
    text.lines().map(with_tabs).collect()
}

//! Numbers and lists as they appear in sentences and tables.

use std::fmt::Display;

/// Four significant digits, with trailing zeros so that columns line up.
pub fn figure(value: f64) -> String {
    significant(value, 4)
}

pub fn significant(value: f64, digits: i32) -> String {
    if value == 0.0 || !value.is_finite() {
        return format!("{}", value + 0.0);
    }
    // Rounding can add a digit, as in 9.9996.
    let exponent = (value.abs() * (1.0 + 0.5 * 10f64.powi(-digits)))
        .log10()
        .floor() as i32;
    if (-4..9).contains(&exponent) {
        format!("{value:.*}", (digits - 1 - exponent).max(0) as usize)
    } else {
        format!("{value:.*e}", (digits - 1).max(0) as usize)
    }
}

/// As a person would type it: up to `digits` significant digits and no trailing zeros.
pub fn trimmed(value: f64, digits: i32) -> String {
    let text = significant(value, digits);
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    if mantissa.contains('.') {
        mantissa
            .trim_end_matches('0')
            .trim_end_matches('.')
            .to_owned()
            + exponent
    } else {
        text
    }
}

/// The significant digits that reach down to the first digit of the interval, from two to four.
fn supported_digits(value: f64, interval: f64) -> i32 {
    let place = |number: f64| number.abs().log10().floor();
    let digits = place(value) - place(interval) + 1.0;
    if digits.is_nan() {
        4
    } else {
        digits.clamp(2.0, 4.0) as i32
    }
}

/// A simulated value without the digits that are mere noise.
pub fn rounded_within(value: f64, interval: f64) -> f64 {
    let decimals = (supported_digits(value, interval) - 1) as usize;
    format!("{value:.decimals$e}").parse().unwrap_or(value)
}

/// As [`figure`], with no more digits than the interval supports.
pub fn figure_within(value: f64, interval: f64) -> String {
    significant(
        rounded_within(value, interval),
        supported_digits(value, interval),
    )
}

/// As [`percent`], in whole points where the interval is a point or more.
pub fn percent_within(share: f64, interval: f64) -> String {
    if interval < 0.01 {
        percent(share)
    } else {
        format!("{:.0}%", 100.0 * share.max(0.0))
    }
}

pub fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share.max(0.0))
}

pub fn signed_percent(share: f64) -> String {
    match (1000.0 * share).round() {
        0.0 => "0.0%".into(),
        tenths => format!("{:+.1}%", tenths / 10.0),
    }
}

/// A count with thousands separators.
pub fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// "1 place", "2 places".
pub fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

/// With its first letter in upper case.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// A label for the middle of a sentence. An abbreviation such as "WIP" keeps its capitals.
pub fn lower_case(label: &str) -> String {
    let is_abbreviation = label.chars().nth(1).is_some_and(char::is_uppercase);
    if is_abbreviation {
        label.into()
    } else {
        label.to_lowercase()
    }
}

/// The first so many letters, and an ellipsis if there are more.
pub fn shortened(text: &str, letters: usize) -> String {
    text.chars()
        .take(letters)
        .chain(text.chars().nth(letters).map(|_| '…'))
        .collect()
}

/// `"A", "B" and "C"`, cut short where there are many.
pub fn quoted_list<T: Display>(items: &[T]) -> String {
    listed(items.iter().map(|item| format!("\"{item}\"")), 6)
}

/// `a, b and c`, with no more than the `most` first.
pub fn listed(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let count = items.len();
    let mut parts: Vec<String> = items.take(most).collect();
    if count > most {
        parts.push(format!("{} more", count - most));
    }
    match parts.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_four_significant_digits() {
        let shown = [0.51681, 9.99996, 12.0, 48268.4, 0.0, -0.0, 1.5e-7].map(figure);
        assert_eq!(
            shown,
            ["0.5168", "10.00", "12.00", "48268", "0", "0", "1.500e-7"]
        );
        assert_eq!(
            [1.234_567_89e-7, 2e12].map(|value| trimmed(value, 12)),
            ["1.23456789e-7", "2e12"]
        );
        assert_eq!(
            [100.0, 0.25, 1.0 / 3.0].map(|value| trimmed(value, 4)),
            ["100", "0.25", "0.3333"]
        );
    }

    #[test]
    fn lists_and_counts_read_as_english() {
        assert_eq!(quoted_list(&["A", "B", "C"]), r#""A", "B" and "C""#);
        assert!(quoted_list(&[1, 2, 3, 4, 5, 6, 7, 8]).ends_with("and 2 more"));
        assert_eq!(counted(1_002_003, "part"), "1,002,003 parts");
        assert_eq!(signed_percent(-0.0001), "0.0%");
    }
}

//! Lengths of time as programs write them: "0 days 00:15:00", "1 day, 2:03:04" and "PT1H15M".

use jiff::SignedDuration;

use super::date_text::{DAY, time_of_day};

pub fn written_seconds(text: &str) -> Option<f64> {
    if text.starts_with("PT") {
        let duration = text.parse::<SignedDuration>().ok()?;
        return (!duration.is_negative()).then(|| duration.as_secs_f64());
    }
    let (days, rest) = text.split_once(" day")?;
    let clock = time_of_day(rest.trim_start_matches(['s', ',']))?;
    Some(f64::from(days.parse::<u32>().ok()?) * DAY + clock)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_read_as_pandas_python_and_iso_8601_write_them() {
        assert_eq!(written_seconds("0 days 00:15:00.5"), Some(900.5));
        assert_eq!(written_seconds("1 day, 2:00:04"), Some(93_604.0));
        assert_eq!(written_seconds("PT1H15M"), Some(4_500.0));
        assert_eq!(written_seconds("-1 days +23:59:00"), None);
        assert_eq!(written_seconds("2 days"), None);
    }
}

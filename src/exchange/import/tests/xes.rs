//! Logs in XES, plain and gzipped.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use proptest::prelude::*;

use super::case::Case;
use crate::exchange::import::Sheets;
use crate::support::control::Control;
use crate::support::seeded;

/// Three orders in five hours, each with one at the lathe. A trace's name comes after its events, and one has none.
fn xes(station: &str) -> String {
    let event = |transition: &str, hour: u32| {
        format!(
            "<event>\n<string key=\"concept:name\" value=\"{station}\"><int key=\"nested\" value=\"1\"/></string>\n\
             <string value='{transition}' key='lifecycle:transition'/><date key=\"time:timestamp\" value=\"2031-03-03T0{hour}:00:00.000+01:00\"/>\n</event>\n"
        )
    };
    let trace = |order: u32| {
        let name = format!("<string key=\"concept:name\" value=\"{order}\"/>");
        let events = event("start", 2 * order) + &event("complete", 2 * order + 1);
        format!(
            "<trace>\n{events}{}</trace>\n",
            if order > 0 { &name } else { "" }
        )
    };
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- Exported -->\n<log xmlns=\"http://www.xes-standard.org/\">\n\
         <global scope=\"event\"><string key=\"concept:name\" value=\"none\"/></global>\n{}</log>\n",
        (0..3).map(trace).collect::<String>()
    )
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn read(bytes: &[u8]) -> Result<Case, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log.xes");
    std::fs::write(&path, bytes).unwrap();
    let tried = Sheets::default().add_file(&path, None, &Control::default());
    tried
        .map(|()| Case::of_file(&path))
        .map_err(|error| error.to_string())
}

#[track_caller]
fn assert_refused(bytes: &[u8], words: &str) {
    let error = read(bytes).err().unwrap();
    assert!(error.contains(words), "{error}");
}

#[test]
fn a_log_reads_plain_gzipped_and_as_an_editor_saves_it() {
    let text = xes("Dreh&#228;n &amp; Fräsen");
    let utf16 = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let latin = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let saved = [
        text.clone().into_bytes(),
        gzipped(text.as_bytes()),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        utf16,
        latin(&text),
        latin(&text.replace("UTF-8", "ISO-8859-1")),
    ];
    for bytes in saved {
        let case = read(&bytes).unwrap();
        case.assert_loads(&[("Drehän & Fräsen", 0.6)]);
        case.assert_says(&["3 orders"]);
    }
}

#[test]
fn a_gzipped_table_reads_like_a_plain_one() {
    read(&gzipped(super::case::ROUTING.as_bytes()))
        .unwrap()
        .assert_loads(&[("Saw", 0.1), ("Mill", 0.5)]);
}

#[test]
fn entities_are_not_expanded() {
    let text = xes("&lathe;").replace(
        "<!-- Exported -->",
        "<!DOCTYPE log [<!ENTITY lathe \"Lathe\">]>",
    );
    read(text.as_bytes())
        .unwrap()
        .assert_loads(&[("&lathe;", 0.6)]);
}

#[test]
fn a_damaged_log_is_refused_with_its_line() {
    let text = xes("Lathe");
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    assert_refused(
        lines[..9].concat().trim_end().as_bytes(),
        "log.xes: line 9: the log breaks off",
    );
    assert_refused(
        (lines[..9].concat() + "<eve").as_bytes(),
        "line 10: the log breaks off",
    );
    assert_refused(
        text.replacen("</event>", "</trace>", 1).as_bytes(),
        "line 9: this is not valid XML",
    );
    assert_refused(&gzipped(text.as_bytes())[..200], "cannot be unpacked");
    assert_refused(b"<log><trace/></log>", "no events");
}

#[test]
fn what_is_past_a_limit_is_refused() {
    assert_refused(
        xes(&"x".repeat(1 << 20)).as_bytes(),
        "line 7: a tag or a text here is longer",
    );
    assert_refused(
        format!("<log>{}", "<list>".repeat(100)).as_bytes(),
        "more than 100 deep",
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log.xes");
    let mut file = std::fs::File::create(&path).unwrap();
    file.write_all(xes("Lathe").as_bytes()).unwrap();
    file.set_len(2_001 << 20).unwrap();
    let error = Sheets::default()
        .add_file(&path, None, &Control::default())
        .unwrap_err();
    assert!(error.to_string().contains("more than 2,000 MB"), "{error}");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_mangled_log_is_read_or_refused(at in 0..1_500usize, length in 0..60usize, new in "[<>/\"&=0-9a-z ]{0,5}") {
        let mut text = xes("Lathe");
        text.replace_range(at..at + length, &new);
        match read(text.as_bytes()) {
            Ok(case) => case.assert_is_answered(),
            Err(error) => prop_assert!(error.ends_with('.'), "{error}"),
        }
    }
}

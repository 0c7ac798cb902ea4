//! A million bookings, as CSV and as XES, from the file to the model and its comparison with the log.

use std::fs::File;
use std::io::{BufWriter, Write};

use divan::Bencher;
use flate2::Compression;
use flate2::write::GzEncoder;
use jiff::SignedDuration;
use jiff::civil::date;
use shopflow::internals;

#[global_allocator]
static ALLOCATOR: divan::AllocProfiler = divan::AllocProfiler::system();

const ORDERS: i64 = 200_000;
const STEPS: i64 = 5;

fn main() {
    divan::Divan::from_args()
        .sample_count(3)
        .sample_size(1)
        .main();
}

/// An order every two minutes, of 50 products, through five of 40 stations. Each step is a station, a start and an end.
fn steps(order: i64) -> impl Iterator<Item = (i64, String, String)> {
    let at = |seconds: i64| {
        (date(2031, 3, 3).at(0, 0, 0, 0) + SignedDuration::from_secs(seconds)).to_string()
    };
    (0..STEPS).map(move |step| {
        let start = 120 * order + 2_000 * step + order * 7_919 % 500;
        let length = 300 + (order + step) * 104_729 % 1_100;
        ((order % 50 + 9 * step) % 40, at(start), at(start + length))
    })
}

fn write_csv(out: &mut dyn Write) -> std::io::Result<()> {
    writeln!(out, "Order,Product,Work centre,Start,End")?;
    for order in 0..ORDERS {
        for (station, start, end) in steps(order) {
            writeln!(out, "{order},P{},W{station},{start},{end}", order % 50)?;
        }
    }
    Ok(())
}

fn write_xes(out: &mut dyn Write) -> std::io::Result<()> {
    let text =
        |key: &str, value: &str| format!("\t\t\t<string key=\"{key}\" value=\"{value}\"/>\n");
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<log xes.version=\"1.0\">"
    )?;
    for order in 0..ORDERS {
        let names = [
            text("concept:name", &order.to_string()),
            text("product", &format!("P{}", order % 50)),
        ];
        write!(out, "\t<trace>\n{}", names.concat())?;
        for (station, start, end) in steps(order) {
            for (transition, at) in [("start", start), ("complete", end)] {
                let names = [
                    text("concept:name", &format!("W{station}")),
                    text("lifecycle:transition", transition),
                ];
                writeln!(
                    out,
                    "\t\t<event>\n{}\t\t\t<date key=\"time:timestamp\" value=\"{at}.000+01:00\"/>\n\t\t</event>",
                    names.concat()
                )?;
            }
        }
        writeln!(out, "\t</trace>")?;
    }
    writeln!(out, "</log>")
}

fn written(name: &str) -> std::io::Result<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    let file = File::create(folder.path().join(name))?;
    let mut out: BufWriter<Box<dyn Write>> = BufWriter::new(if name.ends_with(".gz") {
        Box::new(GzEncoder::new(file, Compression::fast()))
    } else {
        Box::new(file)
    });
    let write = if name.contains(".xes") {
        write_xes
    } else {
        write_csv
    };
    write(&mut out)?;
    out.flush()?;
    Ok(folder)
}

#[divan::bench(args = ["log.csv", "log.xes", "log.xes.gz"])]
fn a_million_bookings(bencher: Bencher<'_, '_>, name: &str) {
    let folder = written(name);
    let path = folder.as_ref().map(|folder| folder.path().join(name));
    bencher.bench(|| {
        assert!(
            path.as_ref()
                .is_ok_and(|path| internals::imported_file(path).is_some())
        )
    });
}

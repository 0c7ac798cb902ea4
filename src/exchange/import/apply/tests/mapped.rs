//! Tables whose headers are their own mapping.
//!
//! A header is a role, then any of a unit, a `/period` and `field=value`: `Time Minute basis=Lot`, `Demand /4-weeks`.
//! One that starts in lower case is not read.

use std::sync::Arc;

use crate::exchange::import::apply::{Applied, apply};
use crate::exchange::import::cells::CellValue;
use crate::exchange::import::error::{ImportError, Read};
use crate::exchange::import::{Mapping, Sheets};
use crate::model::{Network, Operation, Product, Station};
use crate::support::control::Control;

/// Six pins an hour, of three minutes each at the saw.
pub const PINS: &str = "Product,WorkCentre,Time Minute,Demand /hour\nPin,Saw,3,6";
/// The same without a demand.
pub const PIN_ROUTING: &str = "Product,WorkCentre,Time Minute\nPin,Saw,3";

#[derive(Default)]
pub struct Mapped {
    sheets: Sheets,
    tables: Vec<String>,
    fields: Vec<String>,
    base: Option<Network>,
}

pub fn steps(text: &str) -> Mapped {
    table("Step", text)
}

/// `kind` is that of its rows, and then any other fields of the table's mapping.
pub fn table(kind: &str, text: &str) -> Mapped {
    Mapped::default().and(kind, text)
}

fn column(header: &str) -> String {
    let mut words = header.split(' ');
    let role = words.next().unwrap();
    let field = |word: &str| match (word.strip_prefix('/'), word.split_once('=')) {
        (Some(period), _) => format!("per: \"{period}\""),
        (_, Some((key, value))) => format!("{key}: {}", value.replace('\'', "\"")),
        _ => format!("unit: {word}"),
    };
    let fields: Vec<String> = words.map(field).collect();
    format!(
        "(header: \"{header}\", role: {role}, {})",
        fields.join(", ")
    )
}

#[track_caller]
pub fn assert_close(got: f64, wanted: f64) {
    assert!(
        (got - wanted).abs() <= 1e-6 * wanted.abs(),
        "{got} is not {wanted}"
    );
}

impl Mapped {
    pub fn and(self, kind: &str, text: &str) -> Self {
        let file = format!("{}.csv", self.tables.len() + 1);
        let headers = text.lines().next().unwrap().split([',', ';']);
        let columns: Vec<String> = headers
            .filter(|header| header.starts_with(char::is_uppercase))
            .map(column)
            .collect();
        let columns = columns.join(", ");
        self.with_file(&file, text).with_mapping(&format!(
            "file: \"{file}\", row: {kind}, columns: [{columns}]"
        ))
    }

    pub fn with_file(mut self, file: &str, text: &str) -> Self {
        self.sheets
            .add_text(text, file, &Control::default())
            .unwrap();
        self
    }

    /// The fields of one more table of the mapping.
    pub fn with_mapping(mut self, fields: &str) -> Self {
        self.tables.push(format!("({fields})"));
        self
    }

    /// Fields of the mapping as a whole.
    pub fn given(mut self, fields: &str) -> Self {
        self.fields.push(format!("{fields},"));
        self
    }

    /// Gives a cell of the last table's first row a value that only a workbook can have.
    pub fn with_cell(mut self, column: usize, value: CellValue) -> Self {
        let sheet = Arc::get_mut(self.sheets.theirs.last_mut().unwrap()).unwrap();
        sheet.rows[1].cells[column] = value;
        self
    }

    /// `fields` are those of a network's file.
    pub fn changing(mut self, fields: &str) -> Self {
        self.base = Some(Network::from_ron(&format!("Network(version: 2, {fields})")).unwrap());
        self
    }

    fn outcome(&self) -> Read<Applied> {
        let text = format!(
            "Mapping(version: 1, {} tables: [{}])",
            self.fields.concat(),
            self.tables.join(", ")
        );
        let mapping = Mapping::from_ron(&text, "mapping.ron").unwrap();
        apply(
            &mapping,
            &self.sheets,
            self.base.as_ref(),
            &Control::default(),
        )
    }

    #[track_caller]
    pub fn applied(&self) -> Applied {
        match self.outcome() {
            Ok(applied) => applied,
            Err(error) => panic!("{error}"),
        }
    }

    #[track_caller]
    pub fn network(&self) -> Network {
        self.applied().network
    }

    #[track_caller]
    pub fn product(&self, name: &str) -> Product {
        let mut products = self.network().products.into_iter();
        products.find(|product| &*product.name == name).unwrap()
    }

    #[track_caller]
    pub fn station(&self, name: &str) -> Station {
        let mut stations = self.network().stations.into_iter();
        stations.find(|station| &*station.name == name).unwrap()
    }

    /// The first of the first product.
    #[track_caller]
    pub fn operation(&self) -> Operation {
        self.network().products[0].operations[0].clone()
    }

    /// That of the first product, in pieces an hour.
    #[track_caller]
    pub fn hourly_demand(&self) -> f64 {
        let network = self.network();
        network.products[0].demand * 3600.0 / network.time_unit.seconds()
    }

    #[track_caller]
    pub fn error(&self) -> ImportError {
        match self.outcome() {
            Ok(applied) => panic!("{:#?}", applied.network),
            Err(error) => error,
        }
    }

    #[track_caller]
    pub fn assert_refused(&self, words: &str) {
        let message = self.error().to_string();
        assert!(message.contains(words), "{message}");
    }

    /// The notes, the discrepancies after their keys, and the summary of the loads.
    #[track_caller]
    fn told(&self) -> String {
        let applied = self.applied();
        let discrepancies = applied
            .discrepancies
            .iter()
            .map(|discrepancy| format!("{}: {}", discrepancy.topic.key(), discrepancy.text));
        [applied.notes, discrepancies.collect(), applied.load_summary]
            .concat()
            .join("\n")
    }

    #[track_caller]
    pub fn assert_tells(&self, words: &str) {
        let told = self.told();
        assert!(told.contains(words), "{told}");
    }

    #[track_caller]
    pub fn assert_silent_on(&self, words: &str) {
        let told = self.told();
        assert!(!told.contains(words), "{told}");
    }
}

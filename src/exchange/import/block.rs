//! Finds the tables in a sheet by their headers.

use std::ops::Range;
use std::sync::Arc;

use super::header::{WEAK, Wording};
use super::sheet::{Place, Row, Sheet, Value};
use super::{Column, Period, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    WorkCentres,
    Routing,
    Demand,
    Sources,
    /// A from-to chart. Its first column with a role holds the names of the rows.
    Chart,
    /// A from-to list.
    Routes,
    /// Nothing that makes a network.
    Notes,
}

/// A header and the rows under it.
#[derive(Clone, Debug)]
pub struct Block {
    pub sheet: Arc<Sheet>,
    pub kind: Kind,
    pub columns: Vec<Column>,
    /// Indices into the sheet's rows.
    header: usize,
    body: Range<usize>,
}

/// A sheet without a known header is searched no further for one.
const MOST_TITLE_ROWS: usize = 200;

impl Kind {
    pub fn title(self) -> &'static str {
        match self {
            Self::WorkCentres => "work-centre table",
            Self::Routing => "routing sheet",
            Self::Demand => "demand table",
            Self::Sources => "list of sources",
            Self::Chart => "from-to chart",
            Self::Routes => "from-to list",
            Self::Notes => "no known table",
        }
    }

    /// Whether a table of this kind reads a column of that role.
    pub(super) fn uses(self, role: Role) -> bool {
        use Role::*;
        let of_station =
            matches!(role, Station | Time | Rate | Unit | Scv | Machines | Capacity | WaitingPlaces | Mtbf | Mttr);
        match self {
            Self::WorkCentres => of_station || matches!(role, Demand | WhenFull | X | Y),
            Self::Routing => {
                of_station || matches!(role, Product | Step | Setup | LotSize | BaseQuantity | Demand | WhenFull)
            }
            Self::Demand => matches!(role, Product | Demand | LotSize | WhenFull),
            Self::Sources => matches!(role, Source | To | Station | Rate | Demand | WhenFull | X | Y),
            Self::Routes => matches!(role, From | To | Share | Flow | Demand),
            Self::Chart => true,
            Self::Notes => false,
        }
    }

    fn of(columns: &[Column]) -> Self {
        use Role::*;
        let has = |roles: &[Role]| columns.iter().any(|column| column.role.is_some_and(|role| roles.contains(&role)));
        match () {
            () if has(&[From]) && has(&[To]) => Self::Routes,
            () if has(&[Source]) && has(&[To, Station]) && has(&[Rate, Demand]) && !has(&[Product]) => Self::Sources,
            () if has(&[Station]) && has(&[Product]) => Self::Routing,
            () if has(&[Product]) && has(&[Demand, LotSize]) => Self::Demand,
            () if has(&[Station]) && has(&[Machines, Capacity, WaitingPlaces, Time, Rate, Mtbf, Mttr, Scv]) => {
                Self::WorkCentres
            }
            () => Self::Notes,
        }
    }
}

impl Block {
    pub fn rows(&self) -> &[Row] {
        &self.sheet.rows[self.body.clone()]
    }

    pub(super) fn header_row(&self) -> &Row {
        &self.sheet.rows[self.header]
    }

    pub(super) fn place(&self, row: &Row, column: usize) -> Place<'_> {
        Place { sheet: &self.sheet, row: row.number, column }
    }

    pub(super) fn with_role(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(move |&column| self.columns[column].role == Some(role))
    }

    pub(super) fn find_column(&self, header: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.header.to_lowercase() == header.trim().to_lowercase())
    }

    /// The user's word on a column. It takes the role from any other column that had it.
    pub fn assign(&mut self, column: usize, role: Option<Role>) {
        for other in self.columns.iter_mut().filter(|other| other.role == role && role != Some(Role::Unit)) {
            other.role = None;
        }
        self.columns[column].role = role;
        self.kind = Kind::of(&self.columns);
    }

    /// Decides between columns that claim one role, where their words or their cells allow it.
    fn settle_claims(&mut self) {
        let sample = &self.sheet.rows[self.body.clone()];
        for (index, column) in self.columns.iter_mut().enumerate() {
            let mut texts = sample.iter().take(50).map(|row| row.cell(index).text()).filter(|text| !text.is_empty());
            let is_false = match column.role {
                // "Operation" heads descriptions as often as numbers.
                Some(Role::Step) => !texts.any(|text| step_number(&text).is_some()),
                Some(Role::Unit) => !texts.any(|text| Wording::of(&text).unit.is_some()),
                Some(Role::Demand) => {
                    column.rank == WEAK
                        && column.period.is_none()
                        && self.kind != Kind::Demand
                        && self.kind != Kind::Routes
                }
                _ => false,
            };
            column.role = column.role.filter(|_| !is_false);
        }
        for role in Role::all().filter(|&role| role != Role::Unit) {
            let Some(best) = self.with_role(role).min_by_key(|&column| self.columns[column].rank) else { continue };
            let is_named = self.columns[best].rank != WEAK;
            for (index, column) in self.columns.iter_mut().enumerate() {
                if index != best && column.role == Some(role) && (role.is_label() || (is_named && column.rank == WEAK))
                {
                    column.role = None;
                }
            }
        }
    }
}

/// The number of a step such as "0010" or "Op 20".
pub(super) fn step_number(text: &str) -> Option<f64> {
    let digits = text.trim_start_matches(|letter: char| !letter.is_ascii_digit());
    let prefix = text[..text.len() - digits.len()].trim_end_matches([' ', '-', '.', '_']).to_lowercase();
    digits
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|_| ["", "op", "opn", "step", "seq", "operation", "s", "#"].contains(&&*prefix))
}

fn columns(row: &Row, units: Option<&Row>) -> Vec<Column> {
    let column =
        |(index, value): (usize, &Value)| match units.map(|units| units.cell(index)).filter(|unit| *unit != value) {
            Some(Value::Text(unit)) => {
                Column::new(&format!("{} ({})", value.text(), unit.trim_matches(['(', ')', '[', ']', ' '])))
            }
            _ => Column::new(&value.text()),
        };
    let mut columns: Vec<Column> = row.cells.iter().enumerate().map(column).collect();
    let has = |role| columns.iter().any(|column| column.role == Some(role));
    if !has(Role::Product) && !has(Role::Station) {
        let role =
            if has(Role::Demand) && !has(Role::Machines) && !has(Role::Time) { Role::Product } else { Role::Station };
        columns
            .iter_mut()
            .find(|column| column.header.eq_ignore_ascii_case("name"))
            .into_iter()
            .for_each(|column| column.role = Some(role));
    }
    columns
}

/// The block whose header is this row, if it is one. Its body is left to run to the end of the sheet.
fn headed_by(sheet: &Sheet, header: usize) -> Option<(Kind, Vec<Column>, usize)> {
    let (row, below) = (&sheet.rows[header], &sheet.rows[header + 1..]);
    if let Some(columns) = chart_columns(sheet, header) {
        return Some((Kind::Chart, columns, header + 1));
    }
    let is_unit = |(column, value): (usize, &Value)| value == row.cell(column) || Wording::of(&value.text()).is_bare();
    let units = below.first().filter(|next| next.cells != row.cells && next.filled().all(is_unit));
    let columns = columns(row, units);
    let kind = Kind::of(&columns);
    (kind != Kind::Notes).then(|| (kind, columns, header + 1 + usize::from(units.is_some())))
}

/// A chart says "from" and "to" in its corner, or has names along its top that come again down its side.
fn chart_columns(sheet: &Sheet, header: usize) -> Option<Vec<Column>> {
    let (row, below) = (&sheet.rows[header], &sheet.rows[header + 1..]);
    let side = below.first()?.filled().next()?.0;
    let top: Vec<String> = row
        .filled()
        .filter(|&(column, _)| column > side)
        .take(100)
        .map(|(_, name)| name.text().to_lowercase())
        .collect();
    let corner = Wording::of(&row.cell(side).text());
    let says_so = ["fromto", "vonnach"].iter().any(|words| corner.phrase.contains(words));
    let recurring = below.iter().take(100).filter(|row| top.contains(&row.cell(side).text().to_lowercase())).count();
    let is_chart = (says_so && !top.is_empty())
        || (recurring >= 2 && 2 * recurring >= top.len() && Kind::of(&columns(row, None)) == Kind::Notes);
    // The title above a chart often holds its unit.
    let titles = sheet.rows[..header].iter().rev().take(3).flat_map(Row::filled);
    let period: Option<Period> =
        corner.per.or_else(|| titles.into_iter().find_map(|(_, title)| Wording::of(&title.text()).per));
    let column = |(index, value): (usize, &Value)| {
        let role = (index >= side).then_some(if index == side { Role::From } else { Role::To });
        Column { header: value.text().into(), role, period, ..Column::default() }
    };
    is_chart.then(|| row.cells.iter().enumerate().map(column).collect())
}

/// How many columns the first header in `sheet` explains.
pub(super) fn merit(sheet: &Sheet) -> usize {
    let first = (0..sheet.rows.len()).find_map(|row| headed_by(sheet, row));
    first.map_or(0, |(_, columns, _)| columns.iter().filter(|column| column.role.is_some()).count())
}

/// The tables of a sheet, top to bottom. A sheet without any is one block of notes.
pub(super) fn divide(sheet: &Arc<Sheet>) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    for (header, row) in sheet.rows.iter().enumerate() {
        let may_be_header = match blocks.last() {
            None => header < MOST_TITLE_ROWS,
            // A header that comes again, as on each page of a report, goes on with its table.
            Some(last) => {
                let after_gap =
                    row.number > sheet.rows[header - 1].number + 1 || sheet.rows[header - 1].filled().count() == 1;
                after_gap
                    && header >= last.body.start
                    && row.cells != last.header_row().cells
                    && !row.cells.iter().any(Value::looks_numeric)
            }
        };
        if let Some((kind, columns, start)) = may_be_header.then(|| headed_by(sheet, header)).flatten() {
            blocks.last_mut().into_iter().for_each(|last| last.body.end = header);
            blocks.push(Block { sheet: Arc::clone(sheet), kind, columns, header, body: start..sheet.rows.len() });
        }
    }
    blocks.iter_mut().filter(|block| block.kind != Kind::Chart).for_each(Block::settle_claims);
    let widest = (0..sheet.rows.len().min(20)).rev().max_by_key(|&row| sheet.rows[row].filled().count());
    if let Some(header) = widest.filter(|_| blocks.is_empty()) {
        let columns = columns(&sheet.rows[header], None);
        blocks.push(Block {
            sheet: Arc::clone(sheet),
            kind: Kind::Notes,
            columns,
            header,
            body: header + 1..sheet.rows.len(),
        });
    }
    blocks
}

//! The sizes and places of work centres.

use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::headers::Rank;
use crate::exchange::import::infer::doubt::Reading;
use crate::exchange::import::infer::draft::{Asking, Draft};
use crate::exchange::import::infer::table_draft::{ColumnDraft, TableDraft};
use crate::exchange::import::mapping::{Role, RowKind};
use crate::exchange::import::wording::words_of;
use crate::model::{LengthUnit, flag};

const LENGTHS: [Role; 4] = [Role::FloorX, Role::FloorY, Role::Width, Role::Depth];
const FILLERS: [&str; 14] = [
    "floor",
    "centre",
    "center",
    "coordinate",
    "koordinate",
    "coord",
    "location",
    "position",
    "pos",
    "footprint",
    "size",
    "of",
    "the",
    "in",
];
const LONG: &[&str] = &[
    "length",
    "lange",
    "laenge",
    "longueur",
    "largo",
    "comprimento",
];
const WIDE: &[&str] = &["width", "breite", "largeur", "ancho", "largura"];
const DEEP: &[&str] = &["depth", "tiefe", "profondeur", "fondo", "profundidade"];
const FIXED: &[&str] = &["fixed", "fix", "fest", "immovable", "monument", "pinned"];

/// The metres in the unit that the header ends on.
fn header_unit(column: &ColumnDraft<'_>) -> Option<f64> {
    LengthUnit::metres_in(words_of(&column.header.text).last()?)
}

fn is_headed(column: &ColumnDraft<'_>, names: &[&str]) -> bool {
    let mut words = words_of(&column.header.text);
    words.truncate(words.len() - usize::from(header_unit(column).is_some()));
    words.retain(|word| !FILLERS.contains(&word.as_str()));
    column.is_free()
        && !column.is_given()
        && matches!(&words[..], [only] if names.contains(&only.as_str()))
}

/// They come in pairs, in a table without products, whose lengths are those of parts.
pub fn lengths_of_work_centres(draft: &mut Draft<'_>) {
    for table in draft
        .tables
        .iter_mut()
        .filter(|table| table.kind() == RowKind::Unused && !table.offers(Role::Product))
    {
        let pair = |names: [&[&str]; 2]| {
            let [first, second] = names.map(|names| {
                table.find(|column| is_headed(column, names) && column.cells.filled > 0)
            });
            Some([first?, second?])
        };
        let size = pair([WIDE, DEEP])
            .or_else(|| pair([LONG, WIDE]))
            .or_else(|| pair([LONG, DEEP]));
        // Without a unit or a size beside it, a position may be that of a card in a drawing.
        let is_on_floor = |&[x, _]: &[usize; 2]| {
            header_unit(&table.columns[x]).is_some()
                || size.is_some() && table.columns[x].rank(Role::X).is_none()
        };
        let place = pair([&["x"], &["y"]]).filter(is_on_floor);
        let is_flag = |column: &ColumnDraft<'_>| {
            column
                .cells
                .sample
                .iter()
                .all(|value| flag(&value.text()).is_some())
        };
        let fixed =
            table.find(|column| place.is_some() && is_headed(column, FIXED) && is_flag(column));
        let places = place
            .into_iter()
            .flatten()
            .zip([Role::FloorX, Role::FloorY]);
        let sizes = size.into_iter().flatten().zip([Role::Width, Role::Depth]);
        for (column, role) in places
            .chain(sizes)
            .chain(fixed.map(|column| (column, Role::Fixed)))
        {
            table.columns[column].claims.clear();
            table.columns[column].claim(role, Rank::Described(0));
        }
    }
}

/// The header's, else the cell's, else the user's.
pub fn units_of_lengths(draft: &mut Draft<'_>) {
    for id in draft.select(|table| !lengths_in(table).is_empty()) {
        let table = &mut draft.tables[id];
        let columns = lengths_in(table);
        if table.kind() == RowKind::Machine {
            columns
                .into_iter()
                .for_each(|column| table.set_aside(column));
            let note = format!(
                "The lengths in {} are those of single machines, and were not read. Give each work centre its size.",
                table.label()
            );
            draft.notes.push(note);
            continue;
        }
        let is_bare = |&column: &usize| {
            header_unit(&table.columns[column]).is_none() && !table.columns[column].cells.has_units
        };
        let asked = columns
            .iter()
            .any(is_bare)
            .then(|| asked_unit(draft, id))
            .flatten();
        let table = &mut draft.tables[id];
        for column in columns {
            let factor = header_unit(&table.columns[column])
                .or(asked)
                .filter(|&metres| metres != 1.0);
            table.amend(column, |meaning| meaning.factor = factor);
        }
    }
}

fn lengths_in(table: &TableDraft<'_>) -> Vec<usize> {
    LENGTHS
        .into_iter()
        .filter_map(|role| table.column(role))
        .collect()
}

fn asked_unit(draft: &mut Draft<'_>, id: TableId) -> Option<f64> {
    let units = [
        ("m", "metres"),
        ("mm", "millimetres"),
        ("cm", "centimetres"),
        ("ft", "feet"),
        ("in", "inches"),
    ];
    let reading = |(symbol, word)| Some(Reading::new(symbol, word, LengthUnit::metres_in(symbol)?));
    let text = format!(
        "What is the unit of the lengths in {}?",
        draft.tables[id].label()
    );
    draft.ask(
        Asking::new(id, "length-unit", text),
        units.into_iter().filter_map(reading).collect(),
    )
}

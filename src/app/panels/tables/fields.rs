//! Stations, products or operations, with a column for each field.

use eframe::egui::Ui;

use super::sheet::{BEYOND, Sheet, SheetColumn, SheetView, Spot};
use crate::app::session::Session;
use crate::app::task::Edition;
use crate::app::widgets::{self, Form, Memo};
use crate::diagram::Text;
use crate::exchange::inputs::List;
use crate::model::Owner;
use crate::model::field::{Spec, Value};
use crate::support::table::Cell;

/// A column, and whether its largest come first.
type FieldOrder = Option<(usize, bool)>;

#[derive(Default)]
pub struct FieldTable {
    sort: FieldOrder,
    /// Sorted when the rows or the order change, and not when a value does, so that no row jumps from under the cursor.
    rows: Memo<(usize, FieldOrder), Vec<Owner>>,
    all: Memo<Edition, Vec<Owner>>,
    view: SheetView,
}

struct FieldSheet<'a> {
    form: Form<'a>,
    rows: &'a [Owner],
    specs: &'a [&'static Spec],
    columns: Vec<SheetColumn<'static>>,
}

impl FieldTable {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, form: Form<'_>, list: List) {
        let specs = list.specs();
        let all = self
            .all
            .get(session.document.edition(), || list.owners(form.network));
        let rows = self.rows.get((all.len(), self.sort), || {
            sorted(form, all.clone(), &specs, self.sort)
        });
        if rows.is_empty() {
            return widgets::hint(ui, "There are none yet.");
        }
        let column = |(place, spec): (usize, &&'static Spec)| SheetColumn {
            title: spec.label,
            help: spec.help,
            width: if spec.is_number() {
                (Text::extent(spec.label, 13.0).x + 12.0).max(66.0)
            } else {
                108.0
            },
            is_sorted: self.sort.is_some_and(|(sorted, _)| sorted == place),
        };
        let sheet = FieldSheet {
            form,
            rows,
            specs: &specs,
            columns: specs.iter().enumerate().map(column).collect(),
        };
        if let Some(column) = self.view.show(ui, session, &sheet) {
            self.sort = match self.sort {
                Some((sorted, is_falling)) if sorted == column => {
                    is_falling.then_some((column, false))
                }
                _ => Some((column, true)),
            };
        }
    }
}

fn sorted(form: Form<'_>, mut rows: Vec<Owner>, specs: &[&Spec], sort: FieldOrder) -> Vec<Owner> {
    let Some((column, is_falling)) = sort else {
        return rows;
    };
    let cell = |&owner: &Owner| match form.network.value_of(owner, specs[column].key) {
        Value::Absent => Cell::Empty,
        Value::Number(number) => Cell::Given(number),
        words => Cell::Text(specs[column].text_of(&words)),
    };
    rows.sort_by(|left, right| {
        if is_falling {
            cell(right).order(&cell(left))
        } else {
            cell(left).order(&cell(right))
        }
    });
    rows
}

impl Sheet for FieldSheet<'_> {
    fn rows(&self) -> usize {
        self.rows.len()
    }

    fn columns(&self) -> &[SheetColumn<'_>] {
        &self.columns
    }

    fn corner(&self) -> &str {
        ""
    }

    fn title(&self, row: usize) -> String {
        let name = self.rows[row]
            .item()
            .and_then(|item| self.form.network.name_of(item))
            .cloned()
            .unwrap_or_default();
        match self.rows[row] {
            Owner::Operation { step, way, .. } => {
                format!("{name}, {}{}", step + 1, if way > 0 { " or" } else { "" })
            }
            _ => name.to_string(),
        }
    }

    fn text(&self, (row, column): Spot) -> String {
        self.form.text(self.rows[row], self.specs[column])
    }

    fn name(&self, (row, column): Spot) -> String {
        format!("{} of {}", self.specs[column].label, self.title(row))
    }

    fn placeholder(&self, (row, column): Spot) -> &str {
        let spec = self.specs[column];
        let has_use = self.form.network.has_use_for(self.rows[row], spec);
        spec.absent.filter(|_| has_use).unwrap_or_default()
    }

    fn type_in(&self, session: &mut Session, texts: &[(Spot, &str)]) -> Result<(), String> {
        let read = |&(spot, text): &(Spot, &str)| {
            let (&owner, spec) = self
                .rows
                .get(spot.0)
                .zip(self.specs.get(spot.1))
                .ok_or(BEYOND)?;
            // A copied block has empty cells for the second of a pair that is not there.
            if text.trim().is_empty()
                && self.form.network.value_of(owner, spec.key) == Value::Absent
            {
                return Ok((spot, Value::Absent));
            }
            let value = self.form.read(owner, spec, text);
            let complaint =
                |wanted| format!("{} cannot be \"{text}\". Type {wanted}.", self.name(spot));
            Ok((spot, value.map_err(complaint)?))
        };
        self.set(
            session,
            texts.iter().map(read).collect::<Result<_, String>>()?,
        );
        Ok(())
    }

    fn clear(&self, session: &mut Session, spots: &[Spot]) {
        self.set(
            session,
            spots
                .iter()
                .map(|&spot| (spot, self.default(spot)))
                .collect(),
        );
    }

    fn fill_down(&self, session: &mut Session, top: usize, spots: &[Spot]) {
        let above = |(_, column): Spot| {
            self.form
                .network
                .value_of(self.rows[top], self.specs[column].key)
        };
        self.set(
            session,
            spots.iter().map(|&spot| (spot, above(spot))).collect(),
        );
    }
}

impl FieldSheet<'_> {
    /// A reference that must have a value keeps it.
    fn default(&self, (row, column): Spot) -> Value {
        let default = self
            .form
            .network
            .record(self.rows[row])
            .map(|record| record.defaults().swap_remove(column));
        default
            .filter(|value| *value != "".into())
            .unwrap_or_else(|| {
                self.form
                    .network
                    .value_of(self.rows[row], self.specs[column].key)
            })
    }

    fn set(&self, session: &mut Session, values: Vec<(Spot, Value)>) {
        session.document.edit("table", |network| {
            for ((row, column), value) in values {
                network.adjust(self.rows[row], self.specs[column].key, value);
            }
        });
    }
}

//! Stations, products and operations as sheets that edit like a spreadsheet.

use eframe::egui::{
    Align, Button, Event, EventFilter, Id, Key, Label, Layout, Modifiers, ScrollArea, Sense,
    TextEdit, Ui, WidgetInfo, WidgetType, vec2,
};
use egui_extras::{Column, TableBuilder};

use crate::app::session::Session;
use crate::app::task::Edition;
use crate::app::theme;
use crate::app::widgets::{self, Form, Memo, named, notice};
use crate::diagram::{Ink, Text};
use crate::exchange::inputs::List;
use crate::model::Owner;
use crate::model::field::{Spec, Value};
use crate::support::table::{Cell, inert};

/// The column, and whether its order is reversed.
type SheetKind = Option<(usize, bool)>;

const LISTS: [(List, &str); 3] = [
    (List::Stations, "Stations"),
    (List::Products, "Products"),
    (List::Operations, "Operations"),
];
const ROW_HEIGHT: f32 = 21.0;

/// A row and a column.
type Spot = (usize, usize);

#[derive(Default)]
pub struct TablesPanel {
    list: usize,
    /// A column, and whether its largest come first.
    sort: SheetKind,
    /// Sorted when the rows or the order change, and not when a value does, so that no row jumps from under the cursor.
    rows: Memo<(usize, usize, SheetKind), Vec<Owner>>,
    all: Memo<(usize, Edition), Vec<Owner>>,
    cursor: Spot,
    /// The other corner of the selected block.
    anchor: Spot,
    draft: Option<String>,
    has_moved: bool,
}

/// The sheet as one frame has it.
struct EditableSheet<'a> {
    form: Form<'a>,
    rows: &'a [Owner],
    specs: &'a [&'static Spec],
}

impl TablesPanel {
    pub fn id() -> Id {
        Id::new("sheet")
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.horizontal(|ui| {
            for (place, (_, title)) in LISTS.into_iter().enumerate() {
                if named(ui.selectable_label(self.list == place, title), &format!("Table of {title}")).clicked() {
                    *self = Self { list: place, ..Self::default() };
                }
            }
            let keys = "Type to edit. Shift and arrows select, Ctrl+C and Ctrl+V copy and paste, Ctrl+D fills down.";
            ui.label(theme::inked(ui, keys, Ink::Muted).small());
        });
        let network = session.network();
        let units = session.document.units().clone();
        let list = LISTS[self.list].0;
        let form = Form {
            network: &network,
            units: &units,
        };
        let specs = list.specs();
        let all = self.all.get((self.list, session.document.edition()), || {
            list.owners(&network)
        });
        let rows = self
            .rows
            .get((self.list, all.len(), self.sort), || {
                sorted(form, all.clone(), &specs, self.sort)
            })
            .clone();
        if rows.is_empty() {
            return widgets::hint(ui, "There are none yet.");
        }
        let sheet = EditableSheet {
            form,
            rows: &rows,
            specs: &specs,
        };
        let within = |(row, column): Spot| (row.min(rows.len() - 1), column.min(specs.len() - 1));
        self.cursor = within(self.cursor);
        self.anchor = within(self.anchor);
        let frame = ui.interact(
            ui.available_rect_before_wrap(),
            Self::id(),
            Sense::focusable_noninteractive(),
        );
        if named(frame, "Sheet").has_focus() {
            let filter = EventFilter {
                tab: true,
                horizontal_arrows: true,
                vertical_arrows: true,
                escape: false,
            };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(Self::id(), filter));
            for event in ui.input(|input| input.events.clone()) {
                self.take(ui, session, &sheet, event);
            }
        }
        ScrollArea::horizontal()
            .auto_shrink(false)
            .show(ui, |ui| self.grid(ui, session, &sheet));
    }

    fn block(&self) -> (Spot, Spot) {
        let a = self.cursor;
        let b = self.anchor;
        ((a.0.min(b.0), a.1.min(b.1)), (a.0.max(b.0), a.1.max(b.1)))
    }

    fn go(&mut self, sheet: &EditableSheet<'_>, (down, right): (isize, isize), extends: bool) {
        let row = self
            .cursor
            .0
            .saturating_add_signed(down)
            .min(sheet.rows.len() - 1);
        self.cursor = (
            row,
            self.cursor
                .1
                .saturating_add_signed(right)
                .min(sheet.specs.len() - 1),
        );
        self.has_moved = true;
        if !extends {
            self.anchor = self.cursor;
        }
    }

    fn take(&mut self, ui: &Ui, session: &mut Session, sheet: &EditableSheet<'_>, event: Event) {
        let (first, last) = self.block();
        let block = || {
            (first.0..=last.0).flat_map(|row| (first.1..=last.1).map(move |column| (row, column)))
        };
        match event {
            Event::Text(text) => self.draft.get_or_insert_default().push_str(&text),
            Event::Copy => {
                let line = |row| {
                    (first.1..=last.1)
                        .map(|column| inert(&sheet.text((row, column))))
                        .collect::<Vec<_>>()
                        .join("\t")
                };
                ui.ctx()
                    .copy_text((first.0..=last.0).map(line).collect::<Vec<_>>().join("\n"));
            }
            Event::Paste(text) if text.trim_end().contains(['\t', '\n']) => {
                let lines = (first.0..).zip(text.lines());
                sheet.type_in(
                    ui,
                    session,
                    lines.flat_map(|(row, line)| {
                        (first.1..)
                            .zip(line.split('\t'))
                            .map(move |(column, cell)| ((row, column), cell))
                    }),
                );
            }
            Event::Paste(text) => {
                sheet.type_in(ui, session, block().map(|spot| (spot, text.trim_end())))
            }
            Event::Key {
                key,
                pressed: true,
                modifiers,
                ..
            } => match key {
                Key::ArrowUp => self.go(sheet, (-1, 0), modifiers.shift),
                Key::ArrowDown => self.go(sheet, (1, 0), modifiers.shift),
                Key::ArrowLeft => self.go(sheet, (0, -1), modifiers.shift),
                Key::ArrowRight => self.go(sheet, (0, 1), modifiers.shift),
                Key::Tab => self.go(sheet, (0, if modifiers.shift { -1 } else { 1 }), false),
                Key::Enter | Key::F2 if self.draft.is_none() => {
                    ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
                    self.draft = Some(sheet.text(self.cursor));
                }
                Key::Delete | Key::Backspace => sheet.set(
                    session,
                    block().map(|spot| (spot, sheet.default(spot))).collect(),
                ),
                Key::D if modifiers.command => {
                    let top = |(_, column): Spot| {
                        sheet
                            .form
                            .network
                            .value_of(sheet.rows[first.0], sheet.specs[column].key)
                    };
                    sheet.set(session, block().map(|spot| (spot, top(spot))).collect());
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn grid(&mut self, ui: &mut Ui, session: &mut Session, sheet: &EditableSheet<'_>) {
        ui.spacing_mut().item_spacing = vec2(2.0, 0.0);
        let mut builder = TableBuilder::new(ui)
            .id_salt(self.list)
            .striped(true)
            .sense(Sense::CLICK)
            .auto_shrink(false)
            .min_scrolled_height(0.0);
        if std::mem::take(&mut self.has_moved) {
            builder = builder.scroll_to_row(self.cursor.0, None);
        }
        let width = |spec: &Spec| {
            if spec.is_number() {
                (Text::extent(spec.label, 13.0).x + 12.0).max(66.0)
            } else {
                108.0
            }
        };
        let builder = builder
            .cell_layout(Layout::left_to_right(Align::Center))
            .column(Column::exact(160.0).clip(true));
        let builder = sheet.specs.iter().fold(builder, |builder, spec| {
            builder.column(Column::exact(width(spec)).clip(true))
        });
        let table = builder.header(ROW_HEIGHT + 2.0, |mut header| {
            header.col(|_| {});
            for (column, spec) in sheet.specs.iter().enumerate() {
                header.col(|ui| self.heading(ui, column, spec));
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT, sheet.rows.len(), |mut line| {
                let row = line.index();
                line.col(|ui| _ = ui.add(Label::new(sheet.title(row)).truncate()));
                for column in 0..sheet.specs.len() {
                    let (_, cell) = line.col(|ui| self.cell(ui, session, sheet, (row, column)));
                    let name = || format!("{} of {}", sheet.specs[column].label, sheet.title(row));
                    cell.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, name()));
                    if cell.clicked() {
                        self.cursor = (row, column);
                        self.go(sheet, (0, 0), cell.ctx.input(|input| input.modifiers.shift));
                        self.draft = cell.double_clicked().then(|| sheet.text(self.cursor));
                        cell.ctx
                            .memory_mut(|memory| memory.request_focus(Self::id()));
                    }
                }
            });
        });
    }

    fn heading(&mut self, ui: &mut Ui, column: usize, spec: &Spec) {
        let is_falling = self
            .sort
            .filter(|(sorted, _)| *sorted == column)
            .map(|(_, is_falling)| is_falling);
        let title = theme::inked(
            ui,
            spec.label,
            if is_falling.is_some() {
                Ink::Accent
            } else {
                Ink::Muted
            },
        );
        ui.spacing_mut().button_padding.x = 0.0;
        if named(
            ui.add(Button::new(title).frame_when_inactive(false)),
            &format!("Sort by {}", spec.label),
        )
        .on_hover_text(spec.help)
        .clicked()
        {
            self.sort = (is_falling != Some(false)).then_some((column, is_falling.is_none()));
        }
    }

    fn cell(&mut self, ui: &mut Ui, session: &mut Session, sheet: &EditableSheet<'_>, spot: Spot) {
        let (first, last) = self.block();
        if (first.0..=last.0).contains(&spot.0) && (first.1..=last.1).contains(&spot.1) {
            ui.painter()
                .rect_filled(ui.max_rect(), 2.0, theme::colour(ui, Ink::Tint));
        }
        let draft = if spot == self.cursor {
            self.draft.as_mut()
        } else {
            None
        };
        let Some(draft) = draft else {
            let text = sheet.text(spot);
            let absent = sheet.specs[spot.1].absent.unwrap_or_default();
            let text = if text.is_empty() {
                theme::inked(ui, absent, Ink::Arrow).small()
            } else {
                theme::inked(ui, text, Ink::Text)
            };
            ui.add(Label::new(text).truncate());
            return;
        };
        let field = named(ui.add(TextEdit::singleline(draft).margin(1.0)), "Cell");
        if field.lost_focus() {
            let typed = self.draft.take().unwrap_or_default();
            let is_escape = ui.input(|input| input.key_pressed(Key::Escape));
            if !is_escape && typed != sheet.text(spot) {
                sheet.type_in(ui, session, [(spot, &*typed)].into_iter());
            }
            self.go(
                sheet,
                ui.input(|input| {
                    (
                        input.key_pressed(Key::Enter).into(),
                        input.key_pressed(Key::Tab).into(),
                    )
                }),
                false,
            );
            ui.memory_mut(|memory| memory.request_focus(Self::id()));
        } else if !field.has_focus() {
            // The letter that began the edit is in the draft already.
            ui.input_mut(|input| {
                input
                    .events
                    .retain(|event| !matches!(event, Event::Text(_)))
            });
            widgets::focus_at_end(&field, draft);
        }
    }
}

fn sorted(form: Form<'_>, mut rows: Vec<Owner>, specs: &[&Spec], sort: SheetKind) -> Vec<Owner> {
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

impl EditableSheet<'_> {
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

    /// All of the texts go in, or none does.
    fn type_in<'t>(
        &self,
        ui: &Ui,
        session: &mut Session,
        texts: impl Iterator<Item = (Spot, &'t str)>,
    ) {
        let read = |((row, column), text): (Spot, &str)| {
            let (Some(&owner), Some(spec)) = (self.rows.get(row), self.specs.get(column)) else {
                return Err("The block reaches beyond the table, so nothing was pasted.".into());
            };
            let value = self.form.read(owner, spec, text);
            value.map(|value| ((row, column), value)).map_err(|wanted| {
                format!(
                    "{} of {} cannot be \"{text}\". Type {wanted}.",
                    spec.label,
                    self.title(row)
                )
            })
        };
        match texts.map(read).collect::<Result<Vec<_>, String>>() {
            Ok(values) => self.set(session, values),
            Err(fault) => notice::warn(ui.ctx(), fault),
        }
    }

    /// One undo step.
    fn set(&self, session: &mut Session, values: Vec<(Spot, Value)>) {
        session.document.edit("table", |network| {
            for ((row, column), value) in values {
                network.adjust(self.rows[row], self.specs[column].key, value);
            }
        });
    }
}

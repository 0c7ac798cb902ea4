//! A grid of cells that edits like a spreadsheet, whatever it holds.

use eframe::egui::{
    Align, Button, Event, EventFilter, Id, Key, Label, Layout, Modifiers, ScrollArea, Sense,
    TextEdit, Ui, WidgetInfo, WidgetType, vec2,
};
use egui_extras::{Column, TableBuilder};

use crate::app::session::Session;
use crate::app::theme;
use crate::app::widgets::{self, named, notice};
use crate::diagram::Ink;
use crate::support::table::inert;

const ROW_HEIGHT: f32 = 21.0;

/// A row and a column.
pub type Spot = (usize, usize);

pub const BEYOND: &str = "The block reaches beyond the table, so nothing was pasted.";

pub struct SheetColumn<'a> {
    pub title: &'a str,
    pub help: &'a str,
    pub width: f32,
    /// Whether the rows are sorted by it.
    pub is_sorted: bool,
}

/// What a grid shows in one frame. Each edit is one undo step.
pub trait Sheet {
    fn rows(&self) -> usize;
    fn columns(&self) -> &[SheetColumn<'_>];
    /// Heads the rows' titles.
    fn corner(&self) -> &str;
    fn title(&self, row: usize) -> String;
    /// For screen readers and messages.
    fn name(&self, spot: Spot) -> String;
    fn text(&self, spot: Spot) -> String;
    /// What an empty cell means.
    fn placeholder(&self, spot: Spot) -> &str;
    /// All of the texts go in, or none does.
    fn type_in(&self, session: &mut Session, texts: &[(Spot, &str)]) -> Result<(), String>;
    fn clear(&self, session: &mut Session, spots: &[Spot]);
    /// Each spot takes the value in its column of the row `top`.
    fn fill_down(&self, session: &mut Session, top: usize, spots: &[Spot]);

    /// Several cells from a spreadsheet, with the first at `corner`.
    fn paste(&self, session: &mut Session, corner: Spot, text: &str) -> Result<(), String> {
        self.type_in(session, &cells_of(text, corner))
    }
}

pub fn cells_of(text: &str, (top, left): Spot) -> Vec<(Spot, &str)> {
    let lines = (top..).zip(text.lines());
    lines
        .flat_map(|(row, line)| {
            (left..)
                .zip(line.split('\t'))
                .map(move |(column, cell)| ((row, column), cell))
        })
        .collect()
}

#[derive(Default)]
pub struct SheetView {
    cursor: Spot,
    /// The other corner of the selected block.
    anchor: Spot,
    draft: Option<String>,
    has_moved: bool,
    /// Takes the focus when it is next shown, so that a paste lands in it.
    pub wants_focus: bool,
}

impl SheetView {
    pub fn id() -> Id {
        Id::new("sheet")
    }

    /// Returns the column whose heading was clicked. A sheet without cells still takes a paste.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, sheet: &dyn Sheet) -> Option<usize> {
        let frame = ui.interact(
            ui.available_rect_before_wrap(),
            Self::id(),
            Sense::focusable_noninteractive(),
        );
        if std::mem::take(&mut self.wants_focus) {
            frame.request_focus();
        }
        let has_cells = sheet.rows() > 0 && !sheet.columns().is_empty();
        if has_cells {
            let within = |(row, column): Spot| {
                (
                    row.min(sheet.rows() - 1),
                    column.min(sheet.columns().len() - 1),
                )
            };
            self.cursor = within(self.cursor);
            self.anchor = within(self.anchor);
        }
        if named(frame, "Sheet").has_focus() {
            let filter = EventFilter {
                tab: true,
                horizontal_arrows: true,
                vertical_arrows: true,
                escape: false,
            };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(Self::id(), filter));
            for event in ui.input(|input| input.events.clone()) {
                match event {
                    Event::Paste(text) if text.trim_end().contains(['\t', '\n']) => {
                        complain(ui, sheet.paste(session, self.block().0, &text))
                    }
                    event if has_cells => self.take(ui, session, sheet, event),
                    _ => {}
                }
            }
        }
        if !has_cells {
            return None;
        }
        let area = ScrollArea::horizontal().auto_shrink(false);
        area.show(ui, |ui| self.grid(ui, session, sheet)).inner
    }

    fn block(&self) -> (Spot, Spot) {
        let a = self.cursor;
        let b = self.anchor;
        ((a.0.min(b.0), a.1.min(b.1)), (a.0.max(b.0), a.1.max(b.1)))
    }

    fn go(&mut self, sheet: &dyn Sheet, (down, right): (isize, isize), extends: bool) {
        let row = self
            .cursor
            .0
            .saturating_add_signed(down)
            .min(sheet.rows() - 1);
        self.cursor = (
            row,
            self.cursor
                .1
                .saturating_add_signed(right)
                .min(sheet.columns().len() - 1),
        );
        self.has_moved = true;
        if !extends {
            self.anchor = self.cursor;
        }
    }

    fn take(&mut self, ui: &Ui, session: &mut Session, sheet: &dyn Sheet, event: Event) {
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
            Event::Paste(text) => {
                let texts: Vec<_> = block().map(|spot| (spot, text.trim_end())).collect();
                complain(ui, sheet.type_in(session, &texts));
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
                Key::Delete | Key::Backspace => sheet.clear(session, &Vec::from_iter(block())),
                Key::D if modifiers.command => {
                    sheet.fill_down(session, first.0, &Vec::from_iter(block()))
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn grid(&mut self, ui: &mut Ui, session: &mut Session, sheet: &dyn Sheet) -> Option<usize> {
        ui.spacing_mut().item_spacing = vec2(2.0, 0.0);
        let mut builder = TableBuilder::new(ui)
            .striped(true)
            .sense(Sense::CLICK)
            .auto_shrink(false)
            .min_scrolled_height(0.0);
        if std::mem::take(&mut self.has_moved) {
            builder = builder.scroll_to_row(self.cursor.0, None);
        }
        let builder = builder
            .cell_layout(Layout::left_to_right(Align::Center))
            .column(Column::exact(160.0).clip(true));
        let builder = sheet.columns().iter().fold(builder, |builder, column| {
            builder.column(Column::exact(column.width).clip(true))
        });
        let mut clicked = None;
        let table = builder.header(ROW_HEIGHT + 2.0, |mut header| {
            header.col(|ui| _ = ui.label(theme::inked(ui, sheet.corner(), Ink::Muted)));
            for (place, column) in sheet.columns().iter().enumerate() {
                header.col(|ui| clicked = clicked.or(heading(ui, column).then_some(place)));
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT, sheet.rows(), |mut line| {
                let row = line.index();
                line.col(|ui| _ = ui.add(Label::new(sheet.title(row)).truncate()));
                for column in 0..sheet.columns().len() {
                    let (_, cell) = line.col(|ui| self.cell(ui, session, sheet, (row, column)));
                    cell.widget_info(|| {
                        WidgetInfo::labeled(WidgetType::Other, true, sheet.name((row, column)))
                    });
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
        clicked
    }

    fn cell(&mut self, ui: &mut Ui, session: &mut Session, sheet: &dyn Sheet, spot: Spot) {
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
            let absent = sheet.placeholder(spot);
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
                complain(ui, sheet.type_in(session, &[(spot, &typed)]));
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

fn complain(ui: &Ui, outcome: Result<(), String>) {
    if let Err(fault) = outcome {
        notice::warn(ui.ctx(), fault);
    }
}

/// Returns whether it was clicked.
fn heading(ui: &mut Ui, column: &SheetColumn<'_>) -> bool {
    let ink = if column.is_sorted {
        Ink::Accent
    } else {
        Ink::Muted
    };
    ui.spacing_mut().button_padding.x = 0.0;
    let button = ui.add(
        Button::new(theme::inked(ui, column.title, ink))
            .frame_when_inactive(false)
            .truncate(),
    );
    named(button, &format!("Sort by {}", column.title))
        .on_hover_text(column.help)
        .clicked()
}

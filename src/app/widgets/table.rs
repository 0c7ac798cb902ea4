//! A table that sorts, filters and copies, and draws only the rows in view.

use eframe::egui::style::ScrollStyle;
use eframe::egui::{
    Align, Button, Id, Label, Layout, ScrollArea, Sense, TextEdit, TextWrapMode, Ui, WidgetText,
};
use egui_extras::{Column, TableBuilder};

use super::{Memo, named, notice, symbols};
use crate::app::theme;
use crate::diagram::{Ink, Text};
use crate::support::table::{Cell, Table};

const ROW_HEIGHT: f32 = 20.0;
const COLUMN_GAP: f32 = 7.0;
/// A shorter table needs no search field.
const LEAST_FILTERED: usize = 12;

/// A column, and whether its largest come first. `None` is the table's own order.
type Sort = Option<(usize, bool)>;

#[derive(Default)]
pub struct TableView {
    /// By the key that the caller gives for its content.
    table: Memo<Id, Table>,
    sort: Sort,
    filter: String,
    rows: Memo<(Id, Sort, String), Vec<usize>>,
    scrolled_to: Option<String>,
    clicked_column: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Marks<'a> {
    /// The first cell of the selected rows.
    pub selected: Option<&'a str>,
    /// Whether the cell in this row and column stands out.
    pub is_lit: Option<&'a dyn Fn(usize, usize) -> bool>,
    /// What a heading means.
    pub explain: Option<fn(&str) -> Option<&'static str>>,
}

impl TableView {
    /// `make` is called when `key` is new. Returns the first cell of a row that was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        key: Id,
        make: impl FnOnce() -> Table,
        marks: Marks<'_>,
    ) -> Option<Cell> {
        let title = self.table.get(key, make).title.clone();
        self.show_under(ui, |ui| _ = ui.label(title), key, Table::default, marks)
    }

    /// The same with controls in place of the title.
    pub fn show_under(
        &mut self,
        ui: &mut Ui,
        title: impl FnOnce(&mut Ui),
        key: Id,
        make: impl FnOnce() -> Table,
        marks: Marks<'_>,
    ) -> Option<Cell> {
        let table = self.table.get(key, make);
        heading(ui, title, table, &mut self.filter);
        let rows = self.rows.get((key, self.sort, self.filter.clone()), || {
            order(table, self.sort, &self.filter)
        });
        let is_numeric = (0..table.columns.len())
            .map(|column| table.is_numeric(column))
            .collect();
        let cells = Cells {
            table,
            rows,
            is_numeric,
            marks,
        };
        let mut scroll_to = None;
        if self.scrolled_to.as_deref() != marks.selected {
            self.scrolled_to = marks.selected.map(String::from);
            scroll_to = rows.iter().position(|&row| cells.is_selected(row));
        }
        // A floating bar would hide that there are more columns.
        ui.spacing_mut().scroll = ScrollStyle::solid();
        let area = ScrollArea::horizontal().auto_shrink(false);
        let (row, column) = area
            .show(ui, |ui| cells.show(ui, &mut self.sort, scroll_to))
            .inner?;
        self.clicked_column = column;
        Some(table.rows[row][0].clone())
    }

    /// That of the last click on a row.
    pub fn clicked_column(&self) -> usize {
        self.clicked_column
    }
}

/// A table as one frame shows it.
struct Cells<'a> {
    table: &'a Table,
    /// In their order, without those that the filter hides.
    rows: &'a [usize],
    is_numeric: Vec<bool>,
    marks: Marks<'a>,
}

impl Cells<'_> {
    fn is_selected(&self, row: usize) -> bool {
        matches!(&self.table.rows[row][0], Cell::Text(text) if Some(&**text) == self.marks.selected)
    }

    /// Text keeps its distance from the number before it, and the last column from the scroll bar.
    fn margin(&self, column: usize) -> f32 {
        if (column > 0 && !self.is_numeric[column]) || column + 1 == self.is_numeric.len() {
            8.0
        } else {
            0.0
        }
    }

    /// In two lines where one would make the table wider than its room.
    fn headings(&self, room: f32) -> Vec<String> {
        let titles = &self.table.columns;
        let widths = titles
            .iter()
            .enumerate()
            .map(|(column, title)| self.width(column, title) + COLUMN_GAP);
        if widths.sum::<f32>() <= room {
            return titles.clone();
        }
        let heading = |(column, title): (usize, &String)| {
            let is_widest = self.width(column, title) > self.width(column, "");
            if is_widest {
                in_two_lines(title)
            } else {
                title.clone()
            }
        };
        titles.iter().enumerate().map(heading).collect()
    }

    fn width(&self, column: usize, heading: &str) -> f32 {
        let rows = self.table.rows.iter().take(50);
        let texts = rows.map(|row| Text::extent(&row[column].to_string(), 13.5).x + 8.0);
        let lines = heading
            .lines()
            .map(|line| Text::extent(line, 13.0).x + 10.0);
        texts.chain(lines).fold(56.0, f32::max) + self.margin(column)
    }

    /// The last column of text takes the room that is left.
    fn column(&self, column: usize, heading: &str, room: f32) -> Column {
        let width = self.width(column, heading);
        match self.is_numeric[column] {
            true => Column::exact(width),
            false if self.is_numeric[column + 1..].contains(&false) => {
                Column::exact(width.min(0.36 * room)).clip(true)
            }
            false => Column::remainder()
                .at_least(width.min(if column == 0 { 170.0 } else { 420.0 }))
                .clip(true),
        }
    }

    fn align(&self, ui: &mut Ui, column: usize, content: impl FnOnce(&mut Ui)) {
        let side = if self.is_numeric[column] {
            Layout::right_to_left
        } else {
            Layout::left_to_right
        };
        ui.with_layout(side(Align::Center), |ui| {
            ui.add_space(self.margin(column));
            content(ui);
        });
    }

    fn cell(&self, ui: &mut Ui, row: usize, column: usize) {
        let mut text = theme::inked(ui, self.table.rows[row][column].to_string(), Ink::Text);
        if self.marks.is_lit.is_some_and(|is_lit| is_lit(row, column)) {
            text = text.background_color(theme::colour(ui, Ink::Blocked).gamma_multiply(0.4));
        }
        self.align(ui, column, |ui| _ = ui.add(Label::new(text).truncate()));
    }

    /// Returns the row and the column that were clicked.
    fn show(
        &self,
        ui: &mut Ui,
        sort: &mut Sort,
        scroll_to: Option<usize>,
    ) -> Option<(usize, usize)> {
        let titles = &self.table.columns;
        let room = ui.available_width();
        let headings = self.headings(room);
        let has_two_lines = headings.iter().any(|heading| heading.contains('\n'));
        let header_height = ROW_HEIGHT + if has_two_lines { 16.0 } else { 2.0 };
        let mut builder = TableBuilder::new(ui)
            .id_salt(titles)
            .striped(true)
            .sense(Sense::CLICK)
            .auto_shrink(false)
            .min_scrolled_height(0.0);
        if let Some(place) = scroll_to {
            builder = builder.scroll_to_row(place, None);
        }
        let builder = (0..titles.len()).fold(builder, |builder, column| {
            builder.column(self.column(column, &headings[column], room))
        });
        let body = builder.header(header_height, |mut header| {
            for (column, title) in titles.iter().enumerate() {
                header.col(|ui| {
                    self.align(ui, column, |ui| {
                        sorter(
                            ui,
                            (title, &headings[column]),
                            (column, self.is_numeric[column]),
                            sort,
                            self.marks,
                        )
                    })
                });
            }
        });
        let mut clicked = None;
        body.body(|body| {
            body.rows(ROW_HEIGHT, self.rows.len(), |mut line| {
                let row = self.rows[line.index()];
                line.set_selected(self.is_selected(row));
                for column in 0..titles.len() {
                    let (_, response) = line.col(|ui| self.cell(ui, row, column));
                    clicked = clicked.or(response.clicked().then_some((row, column)));
                }
            });
        });
        clicked
    }
}

fn heading(ui: &mut Ui, title: impl FnOnce(&mut Ui), table: &Table, filter: &mut String) {
    ui.horizontal(|ui| {
        title(ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if named(ui.small_button("Copy"), &format!("Copy {}", table.title))
                .on_hover_text("Copy the table, to paste into a spreadsheet")
                .clicked()
            {
                ui.ctx().copy_text(table.delimited(b'\t'));
                notice::tell(ui.ctx(), "Copied the table.");
            }
            if table.rows.len() >= LEAST_FILTERED || !filter.is_empty() {
                named(
                    ui.add(
                        TextEdit::singleline(filter)
                            .hint_text("Filter")
                            .desired_width(110.0),
                    ),
                    &format!("Filter {}", table.title),
                );
            }
        });
    });
}

/// A heading. Clicks go from one order to the other, and then back to that of the shop.
fn sorter(
    ui: &mut Ui,
    (title, heading): (&str, &str),
    (column, is_numeric): (usize, bool),
    sort: &mut Sort,
    marks: Marks<'_>,
) {
    let is_falling = sort
        .filter(|(sorted, _)| *sorted == column)
        .map(|(_, is_falling)| is_falling);
    let (sign, ink) = is_falling.map_or(("", Ink::Muted), |is_falling| {
        (if is_falling { "⏷" } else { "⏶" }, Ink::Accent)
    });
    let meaning = marks.explain.and_then(|explain| explain(title));
    let shown = format!("{heading}{sign}");
    let text: WidgetText = if meaning.is_some() {
        symbols(ui, &shown, ink).into()
    } else {
        theme::inked(ui, shown, ink).into()
    };
    ui.spacing_mut().button_padding.x = 0.0;
    let response = named(
        ui.add(
            Button::new(text)
                .frame_when_inactive(false)
                .wrap_mode(TextWrapMode::Extend),
        ),
        &format!("Sort by {title}"),
    );
    if response
        .on_hover_text(meaning.unwrap_or("Click to sort"))
        .clicked()
    {
        *sort = match is_falling {
            None => Some((column, is_numeric)),
            Some(is_falling) => (is_falling == is_numeric).then_some((column, !is_falling)),
        };
    }
}

/// Broken at the space that leaves the longer line shortest.
fn in_two_lines(title: &str) -> String {
    let spaces = title.match_indices(' ').map(|(at, _)| at);
    let best = spaces.min_by_key(|&at| at.max(title.len() - at));
    best.map_or(title.into(), |at| {
        format!("{}\n{}", &title[..at], &title[at + 1..])
    })
}

fn order(table: &Table, sort: Sort, filter: &str) -> Vec<usize> {
    let filter = filter.trim().to_lowercase();
    let matches = |&row: &usize| {
        filter.is_empty()
            || table.rows[row][0]
                .to_string()
                .to_lowercase()
                .contains(&filter)
    };
    let mut rows: Vec<usize> = (0..table.rows.len()).filter(matches).collect();
    if let Some((column, is_falling)) = sort.filter(|(column, _)| *column < table.columns.len()) {
        rows.sort_by(|&left, &right| {
            let order = table.rows[left][column].order(&table.rows[right][column]);
            if is_falling { order.reverse() } else { order }
        });
    }
    rows
}

//! The preview of an import: how each column was read, and what is still missing.

use std::path::PathBuf;

use eframe::egui::{Context, Grid, Label, ScrollArea, Ui};

use crate::app::dialogs::{buttons, modal};
use crate::app::task::{Edition, Inquiry, Task};
use crate::app::theme;
use crate::app::widgets::{self, Quantity};
use crate::diagram::Ink;
use crate::exchange::import::{
    self, Block, DecimalMark, Fault, ImportError, Imported, Kind, Period, Role, Settings, Tables, column_letters,
};
use crate::model::Network;
use crate::support::words::shortened;

const PREVIEW_ROWS: usize = 3;
const PREVIEW_COLUMNS: usize = 60;
const PREVIEW_BLOCKS: usize = 30;

#[derive(Default)]
pub struct Importer {
    is_open: bool,
    tables: Tables,
    settings: Settings,
    /// The tables with what was last added, and why any of that could not be read.
    reading: Task<(Tables, Option<ImportError>)>,
    unreadable: Option<String>,
    building: Inquiry<Edition, Result<Imported, ImportError>>,
    /// What the tables have left open so far. Each keeps its control once it is answered.
    gaps: Vec<Gap>,
}

#[derive(Clone, Copy, PartialEq)]
enum Gap {
    TimeUnit,
    Period,
    Hours(Period),
    Demand,
    LotSize,
    Decimal,
}

impl Importer {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn add_files(&mut self, ctx: &Context, paths: Vec<PathBuf>) {
        if !paths.is_empty() {
            self.read(ctx, move |tables| paths.iter().try_for_each(|path| tables.add_file(path, None)));
        }
    }

    pub fn add_text(&mut self, ctx: &Context, text: String) {
        let label = format!("Pasted cells {}", self.tables.blocks.len() + 1);
        self.read(ctx, move |tables| tables.add_text(&text, &label));
    }

    fn read(&mut self, ctx: &Context, add: impl FnOnce(&mut Tables) -> Result<(), ImportError> + Send + 'static) {
        // Files that are dropped together can arrive in several frames, so a read first waits for the one before.
        let (earlier, tables) = (std::mem::take(&mut self.reading), self.tables.clone());
        self.is_open = true;
        self.reading.start(ctx, move |_, _| {
            let (mut tables, failure) = earlier.wait().unwrap_or((tables, None));
            let failure = add(&mut tables).err().or(failure);
            (tables, failure)
        });
    }

    fn rebuild(&mut self, ctx: &Context) {
        let (tables, settings) = (self.tables.clone(), self.settings.clone());
        self.building.ask(ctx, Edition::next(), move |_, _| {
            Ok::<_, crate::app::task::Refusal>(import::build(&tables, &settings))
        });
    }

    fn poll(&mut self, ctx: &Context) {
        match self.reading.poll() {
            Some(Ok((tables, failure))) => {
                (self.tables, self.unreadable) = (tables, failure.map(|failure| failure.to_string()));
                self.rebuild(ctx);
            }
            Some(Err(crash)) => self.unreadable = Some(crash.to_string()),
            None => {}
        }
        self.building.poll();
        let gap = self.building.answer().and_then(|built| Gap::of(&built.as_ref().err()?.fault));
        self.gaps.extend(gap.filter(|gap| !self.gaps.contains(gap)));
    }

    /// Returns the network when it is accepted, and `Some(None)` to ask for more files.
    pub fn show(&mut self, ctx: &Context) -> Option<Option<Network>> {
        self.poll(ctx);
        let screen = ctx.content_rect().size();
        let (pressed, is_dismissed) = modal(ctx, "Import tables", (screen.x - 120.0).min(1_000.0), |ui| {
            widgets::hint(ui, "Check how each column was read. To add a table, drop its file here or paste its cells.");
            let area = ScrollArea::both().id_salt("tables").max_height(screen.y - 420.0).auto_shrink([false, true]);
            let blocks = self.tables.blocks.iter_mut().take(PREVIEW_BLOCKS).enumerate();
            let mut has_changed = area
                .show(ui, |ui| {
                    blocks.filter_map(|(index, block)| ui.push_id(index, |ui| preview(ui, block)).inner).count() > 0
                })
                .inner;
            ui.separator();
            self.verdict(ui);
            let before = self.settings.clone();
            ui.horizontal_wrapped(|ui| self.gaps.iter().for_each(|gap| gap.control(ui, &mut self.settings)));
            has_changed |= self.settings != before;
            if has_changed {
                self.rebuild(ctx);
            }
            match self.network() {
                Some(_) => buttons(ui, &["Import", "Add a file…", "Cancel"], false),
                None => buttons(ui, &["Add a file…", "Cancel"], false).map(|button| button + 1),
            }
        });
        if is_dismissed || pressed == Some(2) {
            *self = Self::default();
            return None;
        }
        pressed.map(|button| self.network().filter(|_| button == 0).cloned())
    }

    fn network(&self) -> Option<&Network> {
        let is_ready = self.building.is_current && !self.reading.is_running();
        self.building.answer().filter(|_| is_ready)?.as_ref().ok().map(|imported| &imported.network)
    }

    fn verdict(&self, ui: &mut Ui) {
        self.unreadable.iter().for_each(|reason| widgets::warning(ui, reason));
        match self.building.answer() {
            _ if self.reading.is_running() => widgets::hint(ui, "Reading…"),
            _ if self.tables.blocks.is_empty() && self.unreadable.is_some() => {}
            Some(Ok(Imported { network, notes })) => {
                ui.label(theme::inked(ui, format!("Ready: {}.", network.census()), Ink::Accent));
                ScrollArea::vertical()
                    .id_salt("notes")
                    .max_height(160.0)
                    .auto_shrink([false, true])
                    .show(ui, |ui| notes.iter().for_each(|note| widgets::hint(ui, note)));
            }
            Some(Err(error)) => widgets::warning(ui, without_flags(&error.to_string())),
            None => widgets::hint(ui, self.building.refusal().map_or("Reading…".into(), ToString::to_string)),
        }
    }
}

/// The messages name the command line's flags in brackets. Here controls take their place.
fn without_flags(message: &str) -> String {
    let mut parts = message.split(" (--");
    parts.next().into_iter().chain(parts.map(|part| part.split_once(')').map_or(part, |(_, rest)| rest))).collect()
}

/// Returns `Some` if a column's role or unit was changed.
fn preview(ui: &mut Ui, block: &mut Block) -> Option<()> {
    ui.label(format!("{}: {}", block.sheet.label, block.kind.title()));
    let (columns, mut changed) = (0..block.columns.len().min(PREVIEW_COLUMNS), None);
    let short = |text: &str| shortened(text, 24);
    Grid::new("cells").striped(true).spacing([10.0, 2.0]).show(ui, |ui| {
        for column in columns.clone().filter(|_| block.kind != Kind::Chart).collect::<Vec<_>>() {
            let (letters, read) = (column_letters(column), block.columns[column].clone());
            ui.vertical(|ui| {
                let roles = std::iter::once(None).chain(Role::all().map(Some));
                if let Some(role) = widgets::choice(ui, &format!("Column {letters} holds"), read.role, roles, |role| {
                    role.map_or("unused", Role::name)
                }) {
                    block.assign(column, role);
                    changed = Some(());
                }
                let Some(role) = read.role.filter(|role| role.is_duration() || role.is_per_period()) else { return };
                let word = |period: Option<Period>| match period {
                    Some(period) if role.is_duration() => format!("in {}s", period.word()),
                    Some(period) => format!("per {}", period.word()),
                    None => "no unit".into(),
                };
                if let Some(period) = widgets::choice(
                    ui,
                    &format!("Unit of column {letters}"),
                    read.period,
                    Period::all().map(Some),
                    word,
                ) {
                    (block.columns[column].period, changed) = (period, Some(()));
                }
            });
        }
        ui.end_row();
        columns.clone().for_each(|column| _ = ui.add(Label::new(short(&block.columns[column].header)).extend()));
        ui.end_row();
        for row in block.rows().iter().take(PREVIEW_ROWS) {
            columns.clone().for_each(|column| {
                _ = ui.add(Label::new(theme::inked(ui, short(&row.cell(column).text()), Ink::Muted)).extend())
            });
            ui.end_row();
        }
    });
    ui.add_space(8.0);
    changed
}

impl Gap {
    fn of(fault: &Fault) -> Option<Self> {
        Some(match fault {
            Fault::NoUnit(_) | Fault::AmbiguousClock(_) => Self::TimeUnit,
            Fault::NoPeriod(_) => Self::Period,
            Fault::NoHours { period, .. } => Self::Hours(*period),
            Fault::NoDemand(_) => Self::Demand,
            Fault::NoLotSize(_) => Self::LotSize,
            Fault::AmbiguousNumber(_) => Self::Decimal,
            _ => return None,
        })
    }

    fn control(self, ui: &mut Ui, settings: &mut Settings) {
        let period = |ui: &mut Ui, name: &str, value: &mut Option<Period>| {
            ui.label(name);
            widgets::choose(ui, name, value, Period::all().map(Some), |period| period.map_or("choose", Period::word));
        };
        let amount = |ui: &mut Ui, name: &str, value: Option<f64>| {
            ui.label(name);
            widgets::number(ui, name, value.unwrap_or(0.0), Quantity::Plain).filter(|&value| value > 0.0).or(value)
        };
        match self {
            Self::TimeUnit => period(ui, "Unit of times", &mut settings.time_unit),
            Self::Period => period(ui, "Demand is per", &mut settings.per),
            Self::Hours(period) => {
                let hours =
                    amount(ui, &format!("Working hours a {}", period.word()), settings.hours.get(&period).copied());
                settings.hours.extend(hours.map(|hours| (period, hours)));
            }
            Self::Demand => settings.demand = amount(ui, "Demand in pieces an hour", settings.demand),
            Self::LotSize => settings.lot_size = amount(ui, "Lot size", settings.lot_size),
            Self::Decimal => {
                ui.label("Decimal mark");
                let word =
                    |mark: Option<DecimalMark>| mark.map_or("choose".into(), |mark| format!("{mark:?}").to_lowercase());
                widgets::choose(
                    ui,
                    "Decimal mark",
                    &mut settings.decimal,
                    [DecimalMark::Point, DecimalMark::Comma].map(Some),
                    word,
                );
            }
        }
    }
}

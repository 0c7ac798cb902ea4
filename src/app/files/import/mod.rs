//! The preview of an import: how each column was read, what is still missing, and what comes of it.

mod preview;
mod questions;

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{Context, Grid, ScrollArea, Ui};

use self::preview::preview;
use crate::app::dialogs::{buttons, modal};
use crate::app::task::Task;
use crate::app::{theme, widgets};
use crate::diagram::Ink;
use crate::exchange::import::{self, ImportError, Imported, Period, Remedy, Settings, Tables};
use crate::model::{InputChange, Network, differences};
use crate::support::control::Control;
use crate::support::table::Table;
use crate::support::words::counted;

const PREVIEW_BLOCKS: usize = 30;
const MOST_CHANGES: usize = 200;

#[derive(Default)]
pub struct Importer {
    is_open: bool,
    tables: Tables,
    settings: Settings,
    /// The open shop, if the tables are to change it.
    base: Option<Arc<Network>>,
    /// The tables with what was last added, and why any of that could not be read.
    reading: Task<(Tables, Option<ImportError>)>,
    unreadable: Option<String>,
    building: Task<Built>,
    built: Option<Built>,
    /// What the tables have left open so far. Each keeps its control once it is answered.
    questions: Vec<Remedy>,
}

type Built = Result<(Imported, Vec<InputChange>), ImportError>;

pub enum Outcome {
    MoreFiles,
    NewShop(Network),
    ChangedShop(Network),
}

impl Importer {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn add_files(&mut self, ctx: &Context, paths: Vec<PathBuf>) {
        if !paths.is_empty() {
            self.read(ctx, move |tables, control| {
                paths.iter().try_for_each(|path| tables.add_file(path, None, control))
            });
        }
    }

    pub fn add_text(&mut self, ctx: &Context, text: String) {
        let label = format!("Pasted cells {}", self.tables.blocks.len() + 1);
        self.read(ctx, move |tables, control| tables.add_text(&text, &label, control));
    }

    fn read(
        &mut self,
        ctx: &Context,
        add: impl FnOnce(&mut Tables, &Control) -> Result<(), ImportError> + Send + 'static,
    ) {
        // Files that are dropped together can arrive in several frames, so a read first waits for the one before.
        let (earlier, tables) = (std::mem::take(&mut self.reading), self.tables.clone());
        self.is_open = true;
        self.reading.start(ctx, move |control, _| {
            let (mut tables, failure) = earlier.wait().unwrap_or((tables, None));
            let failure = add(&mut tables, control).err().or(failure);
            (tables, failure)
        });
    }

    fn rebuild(&mut self, ctx: &Context) {
        let (tables, settings, base) = (self.tables.clone(), self.settings.clone(), self.base.clone());
        self.building.start(ctx, move |control, _| {
            let imported = import::build(&tables, &settings, base.as_deref(), control)?;
            let changes = base.map(|base| differences(&base, &imported.network)).unwrap_or_default();
            Ok((imported, changes))
        });
    }

    fn poll(&mut self, ctx: &Context) {
        match self.reading.poll() {
            Some(Ok((tables, failure))) => {
                self.tables = tables;
                self.unreadable = failure.map(|failure| failure.to_string());
                self.rebuild(ctx);
            }
            Some(Err(crash)) => self.unreadable = Some(crash.to_string()),
            None => {}
        }
        if let Some(built) = self.building.poll() {
            self.built = built.map_err(|crash| self.unreadable = Some(crash.to_string())).ok();
        }
        let question = self.built.as_ref().and_then(|built| built.as_ref().err()?.fault.remedy());
        // One calendar answers for days, weeks, months and years.
        let question = question.map(|it| {
            if matches!(it, Remedy::Hours(period) if period != Period::Shift) {
                Remedy::Hours(Period::Week)
            } else {
                it
            }
        });
        self.questions.extend(question.filter(|question| !self.questions.contains(question)));
    }

    pub fn show(&mut self, ctx: &Context, open_shop: &Arc<Network>) -> Option<Outcome> {
        self.poll(ctx);
        let screen = ctx.content_rect().size();
        let (pressed, is_dismissed) = modal(ctx, "Import tables", (screen.x - 120.0).min(1_000.0), |ui| {
            widgets::hint(ui, "Check how each column was read. To add a table, drop its file here or paste its cells.");
            let area =
                ScrollArea::both().id_salt("tables").max_height(0.5 * (screen.y - 260.0)).auto_shrink([false, true]);
            let blocks = self.tables.blocks.iter_mut().take(PREVIEW_BLOCKS).enumerate();
            let recast = area.show(ui, |ui| {
                blocks.filter_map(|(index, block)| ui.push_id(index, |ui| preview(ui, block)).inner).count()
            });
            ui.separator();
            ScrollArea::vertical()
                .id_salt("verdict")
                .max_height(0.5 * (screen.y - 260.0))
                .auto_shrink([false, true])
                .show(ui, |ui| self.verdict(ui));
            let (before, mut is_addition) = (self.settings.clone(), self.base.is_some());
            ui.horizontal_wrapped(|ui| {
                for &question in &self.questions {
                    questions::ask(question, ui, &mut self.settings);
                }
            });
            if !open_shop.stations.is_empty() {
                ui.checkbox(
                    &mut is_addition,
                    "Change the open shop, and keep its layout and whatever the tables do not mention",
                );
            }
            if recast.inner > 0 || self.settings != before || is_addition != self.base.is_some() {
                self.base = is_addition.then(|| Arc::clone(open_shop));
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
        Some(match self.network().filter(|_| pressed == Some(0)).cloned() {
            Some(network) if self.base.is_some() => Outcome::ChangedShop(network),
            Some(network) => Outcome::NewShop(network),
            None => pressed.map(|_| Outcome::MoreFiles)?,
        })
    }

    fn network(&self) -> Option<&Network> {
        let is_ready = !self.building.is_running() && !self.reading.is_running();
        self.built.as_ref().filter(|_| is_ready)?.as_ref().ok().map(|(imported, _)| &imported.network)
    }

    fn verdict(&self, ui: &mut Ui) {
        if let Some(reason) = &self.unreadable {
            widgets::warning(ui, reason);
        }
        match &self.built {
            _ if self.reading.is_running() => widgets::progress(ui, &self.reading),
            _ if self.building.is_running() => widgets::progress(ui, &self.building),
            Some(Ok((imported, changes))) => summary(ui, imported, self.base.as_ref().map(|_| &changes[..])),
            Some(Err(error)) if !self.tables.is_empty() || self.unreadable.is_none() => {
                widgets::warning(ui, error.to_string())
            }
            _ => {}
        }
    }
}

fn summary(ui: &mut Ui, imported: &Imported, changes: Option<&[InputChange]>) {
    ui.label(theme::inked(ui, format!("Ready: {}.", imported.network.census()), Ink::Accent));
    for line in &imported.last_look {
        ui.label(line);
    }
    if let Some(changes) = changes {
        ui.label(theme::inked(ui, format!("{} to the open shop.", counted(changes.len(), "change")), Ink::Accent));
        Grid::new("changes").striped(true).show(ui, |ui| {
            for change in changes.iter().take(MOST_CHANGES) {
                for text in [&*change.owner, change.label, &*change.before, "to", &*change.after] {
                    ui.label(text);
                }
                ui.end_row();
            }
        });
    }
    ui.horizontal_top(|ui| {
        for table in &imported.history {
            side_by_side(ui, table);
            ui.add_space(32.0);
        }
    });
    for note in &imported.notes {
        widgets::hint(ui, note);
    }
}

fn side_by_side(ui: &mut Ui, table: &Table) {
    Grid::new(&table.title).striped(true).spacing([16.0, 2.0]).show(ui, |ui| {
        for heading in &table.columns {
            ui.label(theme::inked(ui, heading, Ink::Muted));
        }
        ui.end_row();
        for row in table.rows.iter().take(MOST_CHANGES) {
            for cell in row {
                ui.label(cell.to_string());
            }
            ui.end_row();
        }
    });
}

//! Asks for files: with the system's dialog, or with our own where there is none.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use eframe::egui::Context;

use super::chooser::Chooser;
use super::question::{Prompt, Reply};
use super::request::{FileRequest, Purpose};
use crate::app::dialogs::{buttons, modal};
use crate::app::document::Document;
use crate::app::preferences::Preferences;
use crate::app::task::Task;
use crate::support::disk;

/// A missing system dialog reports that it was cancelled, but sooner than a person could have.
const REFLEX: Duration = Duration::from_millis(700);

pub enum Pick {
    Chosen(Purpose, Vec<PathBuf>),
    Cancelled,
}

#[derive(Default)]
pub struct Picker {
    request: Option<FileRequest>,
    /// Its reply is `None` where there is no system dialog, and no files where it was cancelled.
    system: Task<Option<Vec<PathBuf>>>,
    own: Option<Chooser>,
    /// A file that would be replaced, and that no dialog has asked about.
    to_confirm: Option<PathBuf>,
}

impl Picker {
    pub fn is_open(&self) -> bool {
        self.request.is_some()
    }

    pub fn open(
        &mut self,
        ctx: &Context,
        purpose: Purpose,
        document: &Document,
        preferences: &Preferences,
    ) {
        let home = document.home().map(|home| &home.path);
        let folder = home
            .or(preferences.recent.first())
            .and_then(|path| path.parent())
            .filter(|folder| folder.is_dir());
        let folder = folder.map_or_else(
            || std::env::current_dir().unwrap_or_default(),
            PathBuf::from,
        );
        let stem = home
            .and_then(|path| path.file_stem())
            .map_or_else(|| document.name(), |stem| stem.to_string_lossy().into());
        let stem = stem.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "-");
        let name = if purpose.writes() {
            format!("{stem}.{}", purpose.extensions()[0])
        } else {
            String::new()
        };
        let request = FileRequest {
            purpose,
            folder,
            name,
        };
        *self = Self {
            request: Some(request.clone()),
            ..Self::default()
        };
        if preferences.own_file_chooser {
            self.own = Some(Chooser::new(request, false));
        } else {
            self.system.start(ctx, move |_, _| ask_system(&request));
        }
    }

    pub fn show(&mut self, ctx: &Context) -> Option<Pick> {
        let request = self.request.clone()?;
        let paths = if let Some(path) = self.to_confirm.clone() {
            let reply = Prompt::Exists(path).ask(ctx)?;
            let asked = self.to_confirm.take();
            let path = if reply == Reply::No { asked } else { None };
            self.own
                .get_or_insert_with(|| Chooser::new(request.clone(), false));
            vec![path?]
        } else {
            let chosen = self.choose(ctx, &request)?;
            let paths: Vec<PathBuf> = chosen
                .iter()
                .map(|path| completed(path.clone(), request.purpose))
                .collect();
            if request.purpose.writes()
                && (self.own.is_some() || paths != chosen)
                && paths.first().is_some_and(|path| path.exists())
            {
                self.to_confirm = paths.into_iter().next();
                return None;
            }
            paths
        };
        *self = Self::default();
        Some(if paths.is_empty() {
            Pick::Cancelled
        } else {
            Pick::Chosen(request.purpose, paths)
        })
    }

    fn choose(&mut self, ctx: &Context, request: &FileRequest) -> Option<Vec<PathBuf>> {
        if let Some(own) = &mut self.own {
            return own.show(ctx);
        }
        let (pressed, is_dismissed) = modal(ctx, "Waiting for the file dialog", 400.0, |ui| {
            buttons(ui, &["Cancel", "Choose here instead"], false)
        });
        match self.system.poll() {
            Some(Ok(Some(paths))) => return Some(paths),
            None if is_dismissed || pressed == Some(0) => return Some(Vec::new()),
            None if pressed.is_none() => return None,
            reply => self.own = Some(Chooser::new(request.clone(), reply.is_some())),
        }
        ctx.request_repaint();
        None
    }
}

/// A file to be written gets its extension.
fn completed(mut path: PathBuf, purpose: Purpose) -> PathBuf {
    if purpose.writes() && !purpose.extensions().contains(&&*disk::extension(&path)) {
        path.add_extension(purpose.extensions()[0]);
    }
    path
}

fn ask_system(
    FileRequest {
        purpose,
        folder,
        name,
    }: &FileRequest,
) -> Option<Vec<PathBuf>> {
    let dialog = rfd::FileDialog::new()
        .set_title(purpose.words().0)
        .set_directory(folder);
    let dialog = dialog.add_filter(purpose.extensions().join(", "), purpose.extensions());
    let asked = Instant::now();
    let paths = match purpose {
        Purpose::Open | Purpose::Baseline | Purpose::Picture => {
            dialog.pick_file().map(|path| vec![path])
        }
        Purpose::Import => dialog.pick_files(),
        Purpose::Save | Purpose::Export(_) => dialog
            .set_file_name(name)
            .save_file()
            .map(|path| vec![path]),
    };
    paths.or_else(|| (asked.elapsed() > REFLEX).then(Vec::new))
}

//! Opening, saving, importing and exporting, with the questions that keep work from being lost.

mod chooser;
mod export;
mod import;
mod picker;
mod question;
mod recovery;
mod request;

use std::path::{Path, PathBuf};

use eframe::egui::{Context, Event, Ui, ViewportCommand};

use self::export::Snapshot;
use self::import::{ImportPage, PageAction, files_of};
use self::picker::{Pick, Picker};
use self::question::{Prompt, Reply};
use self::recovery::Recovery;
pub use self::request::{Next, Purpose};
use super::document::Document;
use super::panels::Tabs;
use super::preferences::Preferences;
use super::session::Session;
use super::task::Task;
use super::widgets::notice;
use crate::diagram::place_missing;
use crate::model::Network;
use crate::support::disk;

/// One move in a flow such as: quit, ask, choose a file, save, quit.
enum FileStep {
    Choose(Purpose),
    Save,
    Write(PathBuf),
    Ask(Prompt),
    /// Asks first where there is unsaved work.
    Request(Next),
    Go(Next),
}

pub struct Files {
    step: Option<FileStep>,
    /// What to do once the document is saved.
    after_save: Option<Next>,
    picker: Picker,
    import_page: Option<ImportPage>,
    export: Task<Result<PathBuf, String>>,
    recovery: Recovery,
    may_close: bool,
}

impl Files {
    pub fn new(recovery: Option<&std::path::Path>) -> Self {
        Self {
            step: None,
            after_save: None,
            picker: Picker::default(),
            import_page: None,
            export: Task::default(),
            recovery: Recovery::new(recovery),
            may_close: false,
        }
    }

    pub fn request(&mut self, next: Next) {
        self.step = Some(FileStep::Request(next));
    }

    pub fn request_save(&mut self) {
        self.step = Some(FileStep::Save);
    }

    pub fn choose(&mut self, purpose: Purpose) {
        self.step = Some(FileStep::Choose(purpose));
    }

    /// Whether a dialog or the import page is open.
    pub fn is_asking(&self) -> bool {
        self.step.is_some()
            || self.picker.is_open()
            || self.import_page.is_some()
            || self.recovery.orphan().is_some()
    }

    pub fn take_drops_and_pastes(&mut self, ctx: &Context, is_in_sheet: bool) {
        let pasted = |event: &Event| {
            if let Event::Paste(text) = event {
                Some(text.clone())
            } else {
                None
            }
        };
        if let Some(text) = ctx.input(|input| input.events.iter().find_map(pasted))
            && !ctx.text_edit_focused()
            && !is_in_sheet
        {
            self.import_page.get_or_insert_default().add_text(ctx, text);
        }
        let dropped: Vec<PathBuf> = ctx.input(|input| {
            input
                .raw
                .dropped_files
                .iter()
                .map(|file| file.path().into())
                .collect()
        });
        match dropped.iter().find(|path| disk::extension(path) == "ron") {
            Some(network) => self.request(Next::Open(network.clone())),
            None if dropped.is_empty() => {}
            None => self
                .import_page
                .get_or_insert_default()
                .add_files(ctx, dropped),
        }
    }

    /// Reads the tables of the shop's mapping again, or asks for them if they are not where they were.
    pub fn import_again(&mut self, ctx: &Context, document: &Document) {
        const TITLE: &str = "The shop cannot be imported again";
        const NO_MAPPING: &str = "It has no mapping. Import its tables once and save it, and the mapping is kept beside it.";
        let mapping = match document.mapping() {
            Ok(Some(mapping)) => mapping,
            Ok(None) => return self.fail(TITLE, NO_MAPPING.into()),
            Err(error) => return self.fail(TITLE, error.to_string()),
        };
        let files = files_of(&mapping, document.home().map(|home| home.path.as_path()));
        let page = self
            .import_page
            .insert(ImportPage::again(mapping, document.network()));
        match files {
            Some(files) => page.add_files(ctx, files),
            None => self.choose(Purpose::Import),
        }
    }

    fn fail(&mut self, title: &'static str, reason: String) {
        self.step = Some(FileStep::Ask(Prompt::Failed(title, reason)));
    }

    /// Returns whether the page is open, and so has the whole window.
    pub fn show_import_page(&mut self, ui: &mut Ui, session: &mut Session) -> bool {
        let Some(page) = &mut self.import_page else {
            return false;
        };
        let Some(action) = page.show(ui, session.document.network()) else {
            return true;
        };
        match action {
            PageAction::ChooseFiles => self.choose(Purpose::Import),
            PageAction::Cancel => self.import_page = None,
            PageAction::NewShop(network, mapping) => {
                self.request(Next::Imported(network, Box::new(mapping)))
            }
            PageAction::ChangeShop(mut changed, mapping) => {
                self.import_page = None;
                place_missing(&mut changed);
                session.selection.clear();
                session.document.replace("Import", changed);
                if let Some(mapping) = mapping {
                    session.document.keep_mapping(mapping);
                }
            }
        }
        ui.ctx().request_repaint();
        true
    }

    /// Turns a click on the window's close button into a question, where work would be lost.
    pub fn guard_closing(&mut self, ctx: &Context, document: &Document) {
        if ctx.input(|input| input.viewport().close_requested())
            && document.is_modified()
            && !self.may_close
        {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
            self.request(Next::Quit);
        }
    }

    /// Shows the dialog that is due and takes the flow on. Returns the document that replaces the present one.
    pub fn show(
        &mut self,
        ctx: &Context,
        session: &mut Session,
        preferences: &mut Preferences,
        tabs: &mut Tabs,
    ) -> Option<Document> {
        let unsaved = (!self.may_close).then_some(&session.document);
        self.recovery.keep(ctx, unsaved);
        match self
            .export
            .poll()
            .map(|reply| reply.unwrap_or_else(|crash| Err(crash.to_string())))
        {
            Some(Ok(path)) => notice::tell(ctx, format!("Wrote {}.", path.display())),
            Some(Err(reason)) => self.fail("The export failed", reason),
            None => {}
        }
        if let Some(step) = self.step.take() {
            return self.take(step, ctx, session, preferences);
        }
        if self.picker.is_open() {
            match self.picker.show(ctx)? {
                Pick::Cancelled => self.after_save = None,
                Pick::Chosen(purpose, mut paths) => match purpose {
                    Purpose::Open => self.request(Next::Open(paths.pop()?)),
                    Purpose::Save => self.step = Some(FileStep::Write(paths.pop()?)),
                    Purpose::Baseline => open_baseline(ctx, session, &paths.pop()?),
                    Purpose::Picture => tabs.floor.choose_picture(ctx, session, &paths.pop()?),
                    Purpose::Import => self
                        .import_page
                        .get_or_insert_default()
                        .add_files(ctx, paths),
                    Purpose::Export(export) => {
                        let path = paths.pop()?;
                        notice::tell(ctx, format!("Writing {}…", disk::file_name(&path)));
                        let snapshot = Snapshot::new(session, tabs);
                        self.export.start(ctx, move |control, _| {
                            snapshot
                                .write(export, &path, control)
                                .map(|()| path)
                                .map_err(|error| error.to_string())
                        });
                    }
                },
            }
            ctx.request_repaint();
        } else if let Some(name) = self.recovery.orphan() {
            match Prompt::Recover(name).ask(ctx)? {
                Reply::Yes => return self.recovery.restore(ctx),
                Reply::No => self.recovery.discard(),
                Reply::Cancel => self.recovery.leave(),
            }
        }
        None
    }

    fn take(
        &mut self,
        step: FileStep,
        ctx: &Context,
        session: &mut Session,
        preferences: &mut Preferences,
    ) -> Option<Document> {
        let document = &mut session.document;
        self.step = match step {
            FileStep::Ask(question) => match question.ask(ctx) {
                Some(reply) => self.answered(question, reply),
                None => {
                    self.step = Some(FileStep::Ask(question));
                    return None;
                }
            },
            FileStep::Choose(purpose) => {
                self.picker.open(ctx, purpose, document, preferences);
                None
            }
            FileStep::Save => Some(match document.home() {
                Some(home) if home.has_changed() => {
                    FileStep::Ask(Prompt::ChangedOnDisk(home.path.clone()))
                }
                Some(home) => FileStep::Write(home.path.clone()),
                None => FileStep::Choose(Purpose::Save),
            }),
            FileStep::Write(path) => match document.save(&path) {
                Ok(()) => {
                    preferences.remember(&path);
                    notice::tell(ctx, format!("Saved {}.", path.display()));
                    self.after_save.take().map(FileStep::Go)
                }
                Err(error) => Some(FileStep::Ask(Prompt::Failed(
                    error.title(),
                    error.to_string(),
                ))),
            },
            FileStep::Request(next) if document.is_modified() => Some(FileStep::Ask(
                Prompt::Unsaved(document.name(), Box::new(next)),
            )),
            FileStep::Request(next) | FileStep::Go(next) => return self.go(next, ctx, preferences),
        };
        ctx.request_repaint();
        None
    }

    fn answered(&mut self, question: Prompt, reply: Reply) -> Option<FileStep> {
        match (question, reply) {
            (Prompt::Unsaved(_, next), Reply::Yes) => {
                self.after_save = Some(*next);
                Some(FileStep::Save)
            }
            (Prompt::Unsaved(_, next), Reply::No) => Some(FileStep::Go(*next)),
            (Prompt::ChangedOnDisk(_), Reply::Yes) => Some(FileStep::Choose(Purpose::Save)),
            (Prompt::ChangedOnDisk(path), Reply::No) => Some(FileStep::Write(path)),
            _ => {
                self.after_save = None;
                None
            }
        }
    }

    fn go(&mut self, next: Next, ctx: &Context, preferences: &mut Preferences) -> Option<Document> {
        ctx.request_repaint();
        self.import_page = None;
        match next {
            Next::Start(network) => Some(Document::new(network)),
            Next::Imported(network, mapping) => {
                notice::tell(ctx, format!("Imported {}.", network.census()));
                let mut document = Document::unsaved(network, None);
                document.keep_mapping(*mapping);
                Some(document)
            }
            Next::Open(path) => {
                let opened = Document::open(&path)
                    .map_err(|error| Prompt::Failed("The file was not opened", error.to_string()));
                let (document, guess) = opened
                    .map_err(|question| self.step = Some(FileStep::Ask(question)))
                    .ok()?;
                self.step = guess.map(|guess| {
                    FileStep::Ask(Prompt::Failed("Check the names before you save", guess))
                });
                preferences.remember(&path);
                Some(document)
            }
            Next::Quit => {
                self.may_close = true;
                self.recovery.keep(ctx, None);
                ctx.send_viewport_cmd(ViewportCommand::Close);
                None
            }
        }
    }
}

fn open_baseline(ctx: &Context, session: &mut Session, path: &Path) {
    match Network::open(path) {
        Ok(network) => _ = session.pin(&disk::file_name(path), &network),
        Err(error) => notice::warn(ctx, error),
    }
}

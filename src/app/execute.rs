//! From keys, drops and pastes to commands, and from commands to their effects.

use eframe::egui::{Context, Key, Popup};

use super::App;
use super::arrangement::Arrangement;
use super::command::Command;
use super::document::{Document, edits};
use super::files::{Next, Purpose};
use super::floor;
use super::panels::Tabs;
use super::view::Tab;
use super::widgets::notice;
use crate::model::Network;

impl App {
    pub(super) fn take_input(&mut self, ctx: &Context) {
        let is_in_sheet = Tabs::is_sheet_focused(ctx);
        self.files.take_drops_and_pastes(ctx, is_in_sheet);
        if self.files.is_asking() || self.dialogs.is_open() || Popup::is_any_open(ctx) {
            return;
        }
        // An Escape that ends typing has taken the focus away by now.
        if !self.had_focus && ctx.input(|input| input.key_pressed(Key::Escape)) {
            self.session.selection.clear();
            self.session.obstacle = None;
        }
        if let Some(command) = Command::pressed(ctx, is_in_sheet) {
            // A field hands in what was typed when it loses the focus, and so before the command runs.
            if let Some(id) = ctx.memory(|memory| memory.focused())
                && !is_in_sheet
            {
                ctx.memory_mut(|memory| memory.surrender_focus(id));
            }
            self.session.commands.push(command);
        }
    }

    pub(super) fn run(&mut self, ctx: &Context, command: Command) {
        ctx.request_repaint();
        let Self {
            session,
            files,
            canvas,
            preferences,
            arrangement,
            dialogs,
            tabs,
            ..
        } = self;
        let is_on_floor = !arrangement.main.shown().contains(&Tab::Drawing);
        let camera = if is_on_floor {
            &mut tabs.floor.camera
        } else {
            &mut canvas.camera
        };
        match command {
            _ if !command.is_enabled(session) => {}
            Command::New => files.request(Next::Start(Network::default())),
            Command::Open => files.choose(Purpose::Open),
            Command::OpenRecent(place) => {
                if let Some(path) = preferences.recent.get(place) {
                    files.request(Next::Open(path.clone()));
                }
            }
            Command::OpenExample(example) => files.request(Next::Start(example.network())),
            Command::Save => files.request_save(),
            Command::SaveAs => files.choose(Purpose::Save),
            Command::Import => files.choose(Purpose::Import),
            Command::ImportAgain => files.import_again(ctx, &session.document),
            Command::Export(export) => files.choose(Purpose::Export(export)),
            Command::Quit => files.request(Next::Quit),
            Command::Undo => session.travel(Document::undo),
            Command::Redo => session.travel(Document::redo),
            Command::AddStation | Command::AddSource => {
                let place = canvas.place_for_new(session, command == Command::AddSource);
                let item = match command {
                    Command::AddStation => session
                        .document
                        .edit("new station", |network| edits::add_station(network, place)),
                    _ => session
                        .document
                        .edit("new source", |network| edits::add_source(network, place)),
                };
                session.go_to(item);
                arrangement.main.bring_forward(Tab::Drawing);
            }
            Command::AddProduct => {
                let product = session.document.edit("new product", edits::add_product);
                session.start_routing(product);
                arrangement.main.bring_forward(Tab::Properties);
                arrangement.main.bring_forward(Tab::Drawing);
                arrangement.main.bring_forward(Tab::Products);
            }
            Command::Rename => {
                session.is_renaming = true;
                arrangement.main.bring_forward(Tab::Properties);
            }
            Command::Duplicate => {
                session.selection = session.document.edit("duplication", |network| {
                    edits::duplicate(network, &session.selection)
                });
                session.to_reveal = session.selection.first().copied();
            }
            Command::Delete if session.selection.is_empty() => floor::delete_obstacle(session),
            Command::Turn if arrangement.main.shown().contains(&Tab::Floor) => floor::turn(session),
            Command::Turn => {}
            Command::ChoosePicture => files.choose(Purpose::Picture),
            Command::Delete => {
                let selection = std::mem::take(&mut session.selection);
                session
                    .document
                    .edit("deletion", |network| edits::delete(network, &selection));
            }
            Command::SelectAll => session.selection = session.network().cards().collect(),
            Command::Find => dialogs.open_find(),
            Command::Tidy => {
                session.document.edit("Tidy", crate::diagram::tidy);
                canvas.camera.keep_fitted();
            }
            Command::PinBaseline => {
                let name = session.pin("Baseline", &session.network());
                notice::tell(ctx, format!("The baseline is now the scenario \"{name}\"."));
            }
            Command::OpenBaseline => files.choose(Purpose::Baseline),
            Command::Fit => camera.keep_fitted(),
            Command::ZoomIn => camera.zoom_by(1.25, None),
            Command::ZoomOut => camera.zoom_by(0.8, None),
            Command::ResetPanels => *arrangement = Arrangement::default(),
            Command::Show(tab) => arrangement.main.bring_forward(tab),
            Command::Theme(theme) => {
                preferences.theme = theme;
                ctx.set_theme(theme);
            }
            Command::Help(page) => dialogs.open_help(page),
        }
    }
}

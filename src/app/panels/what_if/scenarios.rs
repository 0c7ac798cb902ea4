//! The variants that are kept in the shop's file, side by side.

use std::sync::Arc;

use eframe::egui::{Button, Id, Label, ScrollArea, Ui};
use egui_phosphor::regular as icons;

use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry};
use crate::app::widgets::{self, Marks, TableView, named, notice};
use crate::design::scenarios::{SideBySide, side_by_side};
use crate::model::{Network, Scenario};
use crate::solve::NoAnswer;
use crate::support::words::counted;

#[derive(Default)]
pub struct Scenarios {
    /// By the edition of the shop's figures.
    pub compared: Inquiry<(Edition, Vec<Scenario>), SideBySide>,
    /// A name that was typed and is taken, until the user says what to do.
    taken: Option<String>,
    shows_inputs: bool,
    table: TableView,
}

impl Scenarios {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let [mut left, mut right] = widgets::columns(ui, [1.0, 2.6]);
        self.follow(ui, session);
        let network = session.network();
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(&mut left, |ui| {
                self.keep(ui, session);
                for (place, scenario) in network.scenarios.iter().enumerate() {
                    ui.horizontal(|ui| row(ui, session, place, scenario));
                }
                offer_stored(ui, session);
                ui.horizontal(|ui| widgets::progress(ui, &self.compared.task));
                for remark in self.compared.answer().iter().flat_map(|it| &it.remarks) {
                    widgets::hint(ui, remark);
                }
            });
        if network.scenarios.is_empty() {
            return widgets::hint(
                &mut right,
                "Type a name to keep the shop as it is now, and edit on. Scenarios are saved in the shop's file.",
            );
        }
        let Some(compared) = self.compared.answer() else {
            return;
        };
        if self.compared.task.is_running() || session.solver.inquiry.task.is_running() {
            widgets::outdated_while_running(&mut right);
        }
        let shown = if self.shows_inputs {
            &compared.inputs
        } else {
            &compared.figures
        };
        let key = Id::new((self.compared.edition, self.shows_inputs));
        let pages = |ui: &mut Ui| {
            ui.selectable_value(&mut self.shows_inputs, false, "Figures");
            ui.selectable_value(&mut self.shows_inputs, true, "Inputs that differ");
        };
        self.table
            .show_under(&mut right, pages, key, || shown.clone(), Marks::default());
    }

    /// Compares them once the shop's own figures have settled.
    fn follow(&mut self, ui: &Ui, session: &Session) {
        let network = session.network();
        if network.scenarios.is_empty() {
            return self.compared.clear();
        }
        let inquiry = &session.solver.inquiry;
        let question = (inquiry.edition, network.scenarios.clone());
        if inquiry.task.is_running() || self.compared.has_asked(&question) {
            return;
        }
        let solved = session.solver.solved.clone();
        self.compared.ask(ui.ctx(), question, move |control, _| {
            Ok::<_, NoAnswer>(side_by_side(&network, &solved, control))
        });
    }

    fn keep(&mut self, ui: &mut Ui, session: &mut Session) {
        let typed = ui.horizontal(|ui| {
            ui.label("Keep the shop as");
            widgets::text(ui, "Name of the scenario", "", false)
        });
        if let Some(name) = typed
            .inner
            .map(|name| name.trim().to_owned())
            .filter(|name| !name.is_empty())
        {
            self.taken = session
                .network()
                .scenario_named(&name)
                .map(|_| name.clone());
            if self.taken.is_none() {
                add(session, &name);
            }
        }
        let Some(name) = self.taken.clone() else {
            return;
        };
        widgets::warning(ui, format!("There is a scenario \"{name}\" already."));
        ui.horizontal(|ui| {
            let [replaces, adds, cancels] =
                ["Replace it", "Keep both", "Cancel"].map(|words| ui.button(words).clicked());
            if replaces {
                replace(session, &name);
            } else if adds {
                add(session, &name);
            }
            self.taken.take_if(|_| replaces || adds || cancels);
        });
    }
}

fn add(session: &mut Session, name: &str) {
    session.document.edit("new scenario", |network| {
        network.add_scenario(name, network.without_scenarios())
    });
}

fn replace(session: &mut Session, name: &str) {
    session.document.edit("scenario", |network| {
        let shop = network.without_scenarios();
        match network.scenario_named(name) {
            Some(place) => network.scenarios[place].shop = shop,
            None => _ = network.add_scenario(name, shop),
        }
    });
}

fn row(ui: &mut Ui, session: &mut Session, place: usize, scenario: &Scenario) {
    let name = &scenario.name;
    if widgets::icon(ui, "×", &format!("Remove {name}"), true) {
        session
            .document
            .edit("deletion", |network| network.scenarios.remove(place));
        notice::tell(
            ui.ctx(),
            format!("Removed the scenario \"{name}\". Undo brings it back."),
        );
    }
    let pin = ui.add(Button::new(icons::PUSH_PIN).selected(scenario.is_baseline));
    if named(pin, &format!("Pin {name}"))
        .on_hover_text("Show the figures against this baseline")
        .clicked()
    {
        let baseline = (!scenario.is_baseline).then_some(place);
        session
            .document
            .edit("baseline", |network| network.set_baseline(baseline));
    }
    if named(ui.button("Adopt"), &format!("Adopt {name}"))
        .on_hover_text("Make it the shop")
        .clicked()
    {
        let (adopted, left) = session.network().adopting(place);
        session.selection.clear();
        session.document.replace("scenario", adopted);
        notice::tell(
            ui.ctx(),
            format!("Adopted \"{name}\". The shop as it was is kept as \"{left}\"."),
        );
    }
    ui.add(Label::new(&**name).truncate());
}

/// Those that an earlier release kept under this shop's name, outside its file.
fn offer_stored(ui: &mut Ui, session: &mut Session) {
    let shop = session.document.name();
    let network = session.network();
    let stored = session.stored_scenarios.iter().filter(|it| it.shop == shop);
    let missing: Vec<_> = stored
        .filter(|it| network.scenario_named(&it.name).is_none())
        .cloned()
        .collect();
    if missing.is_empty() {
        return;
    }
    widgets::hint(
        ui,
        format!(
            "An earlier release kept {} under this shop's name.",
            counted(missing.len(), "scenario")
        ),
    );
    if !ui.button("Add them to the file").clicked() {
        return;
    }
    session.document.edit("new scenario", |network| {
        for stored in missing {
            match Network::from_ron(&stored.network) {
                Ok(kept) => _ = network.add_scenario(&stored.name, Arc::new(kept)),
                Err(error) => notice::warn(ui.ctx(), error),
            }
        }
    });
}

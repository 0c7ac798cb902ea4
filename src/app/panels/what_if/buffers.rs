//! Where the places should go.

use eframe::egui::{Align, Button, Context, Id, Label, Layout, ScrollArea, Ui};
use egui_plot::Points;

use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry};
use crate::app::theme;
use crate::app::widgets::{self, Marks, Quantity, TableView, notice, plot};
use crate::design::allocation::{Aim, Allocation, Bound, Bounds, allocate};
use crate::diagram::Ink;
use crate::model::{Name, Network, RateUnits, limits};

#[derive(Default)]
pub struct Buffers {
    /// By the meaning of the document that was asked about.
    pub allocation: Inquiry<Edition, Allocation>,
    seeks_target: bool,
    /// `None` is what the shop has now.
    total: Option<u32>,
    /// Parts a second, so that it outlasts a change of the time unit. `None` is what the shop makes now.
    target: Option<f64>,
    bounds: Bounds,
    /// The meaning of the document once it took the advice.
    applied: Option<Edition>,
    table: TableView,
}

impl Buffers {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let network = session.network();
        let controls = ui.horizontal(|ui| {
            let aim = self.aim(ui, session, &network);
            if ui.button("Find the best").clicked() {
                self.start(ui.ctx(), session, aim);
            }
            widgets::progress(ui, &self.allocation.task);
            aim
        });
        let is_fresh = self.allocation.has_asked(&session.document.meaning());
        if self.allocation.answer().is_some()
            && !is_fresh
            && !self.is_applied(session)
            && widgets::outdated(ui)
        {
            self.start(ui.ctx(), session, controls.inner);
        }
        let [mut left, mut middle, mut right] = widgets::columns(ui, [0.95, 1.0, 1.35]);
        self.bounds_list(&mut left, &network);
        let Some(allocation) = self.allocation.answer() else {
            return match self.allocation.refusal() {
                Some(refusal) => widgets::warning(&mut middle, refusal.to_string()),
                None => widgets::hint(
                    &mut middle,
                    "Places count those on the machines too. The best allocations are confirmed by the exact \
                     method or by simulation.",
                ),
            };
        };
        let selected = session.selected_name();
        let marks = Marks {
            selected: selected.as_deref(),
            ..Marks::default()
        };
        if let Some(name) = self.table.show(
            &mut middle,
            Id::new(self.allocation.edition),
            || allocation.table(),
            marks,
        ) {
            session.go_to_name(&name.to_string());
        }
        right.horizontal_top(|ui| {
            let apply = ui.add_enabled(
                is_fresh && !allocation.changes_nothing(),
                Button::new("Apply"),
            );
            if apply
                .on_disabled_hover_text("The shop has these capacities, or has changed since.")
                .clicked()
            {
                session
                    .document
                    .edit("new capacities", |network| allocation.apply(network));
                self.applied = Some(session.document.meaning());
                notice::tell(ui.ctx(), "Applied the capacities. Undo takes them back.");
            }
            ui.add(Label::new(allocation.sentence()).wrap());
        });
        chart(&mut right, allocation);
    }

    fn is_applied(&self, session: &Session) -> bool {
        self.applied == Some(session.document.meaning())
    }

    fn start(&mut self, ctx: &Context, session: &Session, aim: Aim) {
        let Some((shop, meaning)) = session.solver.shop() else {
            return;
        };
        let network = session.network();
        self.bounds
            .retain(|name, _| network.stations.iter().any(|station| station.name == *name));
        let bounds = self.bounds.clone();
        let solved = session.solver.solved.clone();
        self.allocation.outcome = None;
        self.allocation.ask(ctx, meaning, move |control, _| {
            allocate(&shop, aim, &bounds, control)
                .map(|allocation| allocation.restated(&network, &solved, control))
        });
    }

    fn aim(&mut self, ui: &mut Ui, session: &Session, network: &Network) -> Aim {
        let words = |seeks_target: bool| {
            if seeks_target {
                "Fewest places for a throughput of"
            } else {
                "Most throughput from a total capacity of"
            }
        };
        widgets::choose(ui, "Aim", &mut self.seeks_target, [false, true], words);
        if self.seeks_target {
            let seconds = network.time_unit.seconds();
            let made = session.solver.latest().map_or(1.0, |solution| {
                solution.throughput / solution.units.time.seconds()
            });
            let typed = widgets::number(
                ui,
                "Target throughput",
                self.target.unwrap_or(made) * seconds,
                Quantity::Rate(RateUnits::of_clock(session.document.units())),
            );
            self.target = typed.map(|target| target / seconds).or(self.target);
            return Aim::Throughput(self.target.unwrap_or(made) * seconds);
        }
        let present = network
            .stations
            .iter_enumerated()
            .map(|(id, station)| {
                station
                    .capacity
                    .unwrap_or_else(|| network.places_on_machines(id) + 3)
            })
            .sum();
        let typed = widgets::number(
            ui,
            "Total capacity",
            self.total.unwrap_or(present).into(),
            Quantity::Count(1, limits::TOTAL_CAPACITY as i64),
        );
        self.total = typed.map(|total| total as u32).or(self.total);
        Aim::TotalCapacity(self.total.unwrap_or(present).into())
    }

    fn bounds_list(&mut self, ui: &mut Ui, network: &Network) {
        ScrollArea::vertical().auto_shrink(false).show_rows(
            ui,
            22.0,
            network.stations.len(),
            |ui, rows| {
                for station in &network.stations.raw[rows] {
                    ui.horizontal(|ui| {
                        ui.allocate_ui_with_layout(
                            eframe::egui::vec2(ui.available_width() - 200.0, 22.0),
                            Layout::left_to_right(Align::Center),
                            |ui| {
                                ui.set_min_width(ui.available_width());
                                ui.add(Label::new(&*station.name).truncate());
                            },
                        );
                        let widest = Bound::Between(
                            station.machines,
                            station.capacity.unwrap_or(station.machines) + 10,
                        );
                        match bound(
                            ui,
                            &station.name,
                            self.bounds.get(&station.name).copied(),
                            widest,
                        ) {
                            Some(bound) => self.bounds.insert(station.name.clone(), bound),
                            None => self.bounds.remove(&station.name),
                        };
                    });
                }
            },
        );
    }
}

fn bound(ui: &mut Ui, station: &Name, old: Option<Bound>, widest: Bound) -> Option<Bound> {
    let word = |bound: Option<Bound>| {
        bound.map_or("free", |bound| {
            if bound == Bound::Locked {
                "locked"
            } else {
                "from"
            }
        })
    };
    let between = old
        .filter(|&bound| bound != Bound::Locked)
        .unwrap_or(widest);
    ui.spacing_mut().combo_width = 72.0;
    let mut bound = old;
    widgets::choose(
        ui,
        &format!("Bound of {station}"),
        &mut bound,
        [None, Some(Bound::Locked), Some(between)],
        word,
    );
    let Some(Bound::Between(least, most)) = bound else {
        return bound;
    };
    let mut end = |name: &str, value: u32, least: u32, most: u32| {
        widgets::number(
            ui,
            &format!("{name} capacity of {station}"),
            value.into(),
            Quantity::Count(least.into(), most.into()),
        )
        .map_or(value, |value| value as u32)
    };
    Some(Bound::Between(
        end("Least", least, 1, most),
        end("Most", most, least, limits::CAPACITY),
    ))
}

fn chart(ui: &mut Ui, allocation: &Allocation) {
    let title = format!(
        "{} against total capacity",
        allocation
            .confirmed
            .units
            .rate_heading("Estimated throughput")
    );
    ui.label(theme::inked(ui, title, Ink::Muted).small());
    let point = |places: u64, throughput: f64| {
        [
            places as f64,
            allocation.confirmed.units.shown_rate(throughput),
        ]
    };
    let colour = theme::colour(ui, Ink::Accent);
    let marker = theme::colour(ui, Ink::Blocked);
    plot::show(
        ui,
        plot::level(
            plot::still(ui, "Knee"),
            allocation
                .curve
                .iter()
                .map(|&(places, made)| point(places, made)[1]),
        )
        .x_grid_spacer(plot::whole_numbers),
        "Plot of throughput against total capacity",
        |plot| {
            plot::dotted(
                plot,
                "Estimate",
                allocation
                    .curve
                    .iter()
                    .map(|&(places, made)| point(places, made))
                    .collect(),
                colour,
            );
            plot.points(
                Points::new(
                    "Advised",
                    point(allocation.total(), allocation.confirmed.throughput),
                )
                .radius(5.0)
                .color(marker),
            );
        },
    );
}

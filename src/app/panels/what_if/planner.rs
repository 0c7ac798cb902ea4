//! What to buy: targets in, a list of changes and the frontier of cost against service out.

use eframe::egui::{Button, CollapsingHeader, Context, Label, RichText, ScrollArea, Ui};
use egui_plot::{Line, MarkerShape, Points};

use crate::app::document::edits;
use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry};
use crate::app::theme;
use crate::app::widgets::{self, Input, Quantity, notice, plot};
use crate::design::plan::{OptionalVariable, Plan, PlanOption, PlanRequest, plan};
use crate::diagram::Ink;
use crate::model::{Item, Network, RateUnits};
use crate::solve::Solution;
use crate::solve::figure::Measure;

const FREEDOMS: [(OptionalVariable, &str); 4] = [
    (OptionalVariable::Shifts, "Shifts"),
    (OptionalVariable::LotSize, "Lot sizes"),
    (OptionalVariable::Rule, "Rule"),
    (OptionalVariable::WipLimit, "WIP limit"),
];

#[derive(Default)]
pub struct Planner {
    /// By the meaning of the document that was asked about.
    pub plan: Inquiry<Edition, Plan>,
    brief: PlanRequest,
    /// The offer that the document has taken, with the meaning that gave it.
    adopted: Option<(PlanOption, Edition)>,
}

impl Planner {
    /// Whether the document is the shop that was planned for, or one of its offers.
    fn is_fresh(&self, session: &Session) -> bool {
        let meaning = session.document.meaning();
        self.plan.has_asked(&meaning)
            || self
                .adopted
                .as_ref()
                .is_some_and(|(_, adopted)| *adopted == meaning)
    }

    /// The plan for the shop as it is, or the one that it came from. A search that goes on has none yet.
    pub fn current(&self, session: &Session) -> Option<Plan> {
        if !self.is_fresh(session) || self.plan.task.is_running() {
            return None;
        }
        let plan = self.plan.answer()?.clone();
        Some(match &self.adopted {
            Some((offer, _)) if offer.changes != plan.chosen.changes => {
                let solution = session.solver.settled().unwrap_or(&offer.solution).clone();
                plan.choosing(PlanOption {
                    solution,
                    ..offer.clone()
                })
            }
            _ => plan,
        })
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let [mut left, mut middle, mut right] = widgets::columns(ui, [1.0, 1.35, 1.15]);
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(&mut left, |ui| self.brief(ui, session));
        let Some(plan) = self.plan.answer().cloned() else {
            return match self.plan.refusal() {
                Some(refusal) => widgets::warning(&mut middle, refusal.to_string()),
                None => widgets::hint(
                    &mut middle,
                    "State what the shop must do, and get the cheapest machines, places and crews that do it. With no \
                     target it seeks the most profit. Prices are under Money in each station, and on each crew.",
                ),
            };
        };
        if !self.is_fresh(session) {
            widgets::dim(&mut right);
            if widgets::outdated(&mut middle) {
                self.start(ui.ctx(), session);
            }
        }
        let is_fresh = self.is_fresh(session) && !self.plan.task.is_running();
        let mut taken = None;
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(&mut middle, |ui| {
                if self.plan.task.is_running() {
                    widgets::warning(
                        ui,
                        "The best so far. The search goes on, and may end on another plan.",
                    );
                }
                ui.add(Label::new(RichText::new(plan.sentence()).size(15.0)).wrap());
                let apply = ui.add_enabled(
                    is_fresh && !plan.chosen.changes.is_empty(),
                    Button::new("Apply the plan"),
                );
                taken = apply
                    .on_disabled_hover_text(
                        "There is nothing to change, or the shop has changed since.",
                    )
                    .clicked()
                    .then_some(&plan.chosen);
                for remark in plan.remarks() {
                    widgets::hint(ui, remark);
                }
            });
        if let Some(offer) = taken.or(frontier(&mut right, &plan))
            && is_fresh
        {
            let before = self.adopted.take();
            session.document.edit("plan", |network| {
                if let Some((earlier, _)) = before {
                    earlier.take_back(network);
                }
                offer.apply(network);
            });
            self.adopted = Some((offer.clone(), session.document.meaning()));
            notice::tell(
                ui.ctx(),
                format!("{}. Undo takes it back.", offer.actions()),
            );
        }
    }

    fn brief(&mut self, ui: &mut Ui, session: &mut Session) {
        let network = session.network();
        let units = session.document.units();
        let now = session.solver.latest();
        let targets = &mut self.brief.targets;
        let (made, lead_time) = now.map_or((1.0, 1.0), |now| (now.throughput, now.lead_time));
        target(
            ui,
            "Make at least",
            &mut targets.throughput,
            made,
            Quantity::Rate(RateUnits::of_clock(units)).into(),
        );
        target(
            ui,
            "Lead time at most",
            &mut targets.lead_time,
            lead_time,
            Quantity::Time(units.time).into(),
        );
        target(
            ui,
            "On time at least",
            &mut targets.on_time,
            0.95,
            Quantity::Share.into(),
        );
        ui.horizontal(|ui| {
            if ui.add(widgets::primary(ui, "Find the plan")).clicked() {
                self.start(ui.ctx(), session);
            }
            widgets::progress(ui, &self.plan.task);
        });
        CollapsingHeader::new("Also change").show_unindented(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                for (freedom, words) in FREEDOMS {
                    member(ui, words, &mut self.brief.optional, freedom);
                }
            });
            if self.brief.optional.contains(&OptionalVariable::Shifts) {
                offer_calendar(ui, session);
            }
        });
        CollapsingHeader::new("Locked").show_unindented(ui, |ui| self.locks(ui, &network));
    }

    fn start(&mut self, ctx: &Context, session: &Session) {
        let network = session.network();
        self.brief
            .locked
            .retain(|name| network.find(name).is_some());
        let request = self.brief.clone();
        let solved = session.solver.solved.clone();
        self.plan.clear();
        self.adopted = None;
        self.plan
            .ask(ctx, session.document.meaning(), move |control, interim| {
                plan(&network, &request, control, interim)
                    .map(|plan| plan.restated(&network, &solved, control))
            });
    }

    fn locks(&mut self, ui: &mut Ui, network: &Network) {
        ui.horizontal_wrapped(|ui| {
            for (_, name) in network
                .names()
                .filter(|(item, _)| matches!(item, Item::Station(_) | Item::Crew(_)))
                .take(200)
            {
                member(ui, name, &mut self.brief.locked, name.clone());
            }
        });
    }
}

/// A plan chooses among the shop's calendars, so one is too few.
fn offer_calendar(ui: &mut Ui, session: &mut Session) {
    let network = session.network();
    if network.calendars.len() > 1 {
        return;
    }
    if network.calendar.is_none() {
        return widgets::hint(
            ui,
            "This shop never closes. Give it a calendar under Shifts and crews.",
        );
    }
    if ui.button("Add a calendar with one more shift").clicked() {
        session
            .document
            .edit("new calendar", edits::add_longer_calendar);
    }
    widgets::hint(ui, "The plan needs one to choose.");
}

fn target(ui: &mut Ui, words: &str, value: &mut Option<f64>, usual: f64, input: Input) {
    ui.horizontal(|ui| {
        let mut is_wanted = value.is_some();
        if ui.checkbox(&mut is_wanted, words).changed() {
            *value = is_wanted.then_some(usual);
        }
        if let Some(value) = value {
            *value =
                widgets::number(ui, &format!("Target: {words}"), *value, input).unwrap_or(*value);
        }
    });
}

fn member<T: PartialEq>(ui: &mut Ui, words: &str, set: &mut Vec<T>, item: T) {
    let mut is_in = set.contains(&item);
    if ui.checkbox(&mut is_in, words).changed() {
        set.retain(|other| *other != item);
        set.extend(is_in.then_some(item));
    }
}

/// Returns the offer nearest to a click.
fn frontier<'a>(ui: &mut Ui, plan: &'a Plan) -> Option<&'a PlanOption> {
    let units = &plan.chosen.solution.units;
    let service = plan.service;
    let scale = service
        .measure
        .scale(units, service.value(&plan.chosen.solution)?);
    let price = |price: f64| {
        if plan.counts_machines {
            price
        } else {
            units.shown_rate(price)
        }
    };
    let height = |solution: &Solution| {
        let value = scale
            .cell(service.value(solution))
            .number()
            .unwrap_or_default();
        if service.measure == Measure::Share {
            100.0 * value
        } else {
            value
        }
    };
    let point = |offer: &PlanOption| [price(offer.price), height(&offer.solution)];
    let across = if plan.counts_machines {
        "machines and operators".into()
    } else {
        Measure::Money.scale(units, 0.0).heading("cost")
    };
    let up = if service.measure == Measure::Share {
        format!("{} (%)", service.label)
    } else {
        scale.heading(service.label)
    };
    let today = plan.today.as_ref().filter(|_| !plan.counts_machines);
    let diamond = if today.is_some() {
        " The diamond is today."
    } else {
        ""
    };
    ui.add(
        Label::new(
            theme::inked(
                ui,
                format!("{up} against {across}. Click a point to adopt it.{diamond}"),
                Ink::Muted,
            )
            .small(),
        )
        .wrap(),
    );
    let [accent, muted, good, text] =
        [Ink::Accent, Ink::Arrow, Ink::Good, Ink::Text].map(|ink| theme::colour(ui, ink));
    let offers = || plan.frontier.iter().chain([&plan.chosen]);
    let frame = plot::level(
        plot::still(ui, "Frontier"),
        offers().map(|offer| point(offer)[1]),
    );
    let shown = plot::show(ui, frame, "Plot of service against cost", |plot| {
        plot.line(
            Line::new("", plan.frontier.iter().map(point).collect::<Vec<_>>())
                .color(muted)
                .allow_hover(false),
        );
        for offer in &plan.frontier {
            plot.points(
                Points::new(offer.actions(), point(offer))
                    .radius(3.5)
                    .color(if offer.meets_targets { accent } else { muted }),
            );
        }
        if let Some(today) = today {
            plot.points(
                Points::new("Today", [price(today.cost), height(today)])
                    .shape(MarkerShape::Diamond)
                    .radius(6.0)
                    .color(text),
            );
        }
        plot.points(
            Points::new(plan.chosen.actions(), point(&plan.chosen))
                .radius(6.0)
                .color(good),
        );
    });
    if !shown.response.clicked() {
        return None;
    }
    let click = shown.response.interact_pointer_pos()?;
    let distance = |offer: &PlanOption| {
        shown
            .transform
            .position_from_point(&point(offer).into())
            .distance(click)
    };
    offers()
        .filter(|offer| distance(offer) < 20.0)
        .min_by(|left, right| distance(left).total_cmp(&distance(right)))
}

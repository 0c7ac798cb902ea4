//! The shop's figures as one number goes through a range. A click on a point adopts it.

use std::sync::Arc;

use eframe::egui::{Id, Label, Ui};
use egui_plot::VLine;

use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry};
use crate::app::theme;
use crate::app::widgets::{self, Input, Marks, Memo, Quantity, TableView, notice, plot};
use crate::design::parameter::Parameter;
use crate::design::sweep::{Point, Sweep, SweepRange, sweep};
use crate::diagram::Ink;
use crate::model::{Item, Network, Units, limits};
use crate::solve::figure::{self, Figure, Measure};
use crate::solve::{Method, Options, Solution};
use crate::support::table::Table;
use crate::support::words::trimmed;

const METHODS: [Method; 4] = [Method::Quick, Method::Auto, Method::Refined, Method::Exact];

#[derive(Default)]
pub struct SweepPanel {
    /// The sweep, and the network that it began from.
    pub sweep: Inquiry<(Edition, SweepRequest), (Sweep, Arc<Network>)>,
    plan: Option<SweepRequest>,
    /// The selection that the plan last followed.
    followed: Option<Item>,
    figures: Memo<Edition, Table>,
    table: TableView,
}

#[derive(Clone, PartialEq)]
pub struct SweepRequest {
    item: Option<Item>,
    parameter: Parameter,
    range: SweepRange,
    method: Method,
}

impl SweepRequest {
    /// A range around the present value of the number called `key`, or of the first that the item has.
    fn around(network: &Network, item: Option<Item>, key: &str, method: Method) -> Self {
        let item = item.filter(|&item| !matches!(item, Item::Route(_) | Item::Calendar(_)));
        let mut all = Parameter::all_of(network, item);
        let parameter = all.swap_remove(
            all.iter()
                .position(|parameter| parameter.key() == key)
                .unwrap_or(0),
        );
        let (from, to) = parameter.usual_range(network);
        Self {
            item,
            parameter,
            range: SweepRange {
                from,
                to,
                step: None,
            },
            method,
        }
    }

    fn controls(&mut self, ui: &mut Ui, network: &Network) {
        let items = || {
            network
                .names()
                .filter(|(item, _)| !matches!(item, Item::Calendar(_)))
        };
        let names = || {
            ["Whole shop"]
                .into_iter()
                .chain(items().map(|(_, name)| &**name))
                .collect()
        };
        if let Some((place, _)) = widgets::long_choice(
            ui,
            "What to vary",
            self.parameter.name.as_deref().unwrap_or("Whole shop"),
            names,
        ) {
            let item = place
                .checked_sub(1)
                .and_then(|place| items().nth(place))
                .map(|(item, _)| item);
            *self = Self::around(network, item, &self.parameter.key(), self.method);
        }
        let item = self.item.filter(|&item| network.has(item));
        let all = Parameter::all_of(network, item);
        let place = all
            .iter()
            .position(|parameter| *parameter == self.parameter);
        let label = |place: usize| all[place].label();
        if let Some(place) = widgets::choice(
            ui,
            "Number to vary",
            place.unwrap_or(0),
            0..all.len(),
            label,
        )
        .or(place.xor(Some(0)))
        {
            *self = Self::around(network, item, &all[place].key(), self.method);
        }
        let units = Units::of(network);
        let input = match self.parameter.field() {
            _ if self.parameter.is_count() => Quantity::Count(0, limits::LOT.into()).into(),
            Some((owner, spec)) => Input::of_field(network, &units, owner, spec),
            None if self.parameter.is_process_time() => Quantity::Time(units.time).into(),
            None => Quantity::Plain.into(),
        };
        for (name, end) in [("From", &mut self.range.from), ("To", &mut self.range.to)] {
            ui.label(theme::inked(ui, name.to_lowercase(), Ink::Muted));
            *end = widgets::number(ui, name, *end, input.clone()).unwrap_or(*end);
        }
        self.range.step = self.parameter.is_count().then(|| {
            ((self.range.to - self.range.from).abs() / 15.0)
                .ceil()
                .max(1.0)
        });
        widgets::choose(
            ui,
            "Method of the sweep",
            &mut self.method,
            METHODS,
            Method::title,
        );
    }
}

impl SweepPanel {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let network = session.network();
        let selected = session.selected();
        if self.plan.is_none() || (selected.is_some() && selected != self.followed) {
            let (key, method) = self
                .plan
                .as_ref()
                .map_or((String::new(), METHODS[0]), |plan| {
                    (plan.parameter.key(), plan.method)
                });
            self.plan = Some(SweepRequest::around(&network, selected, &key, method));
        }
        self.followed = selected;
        let Some(plan) = &mut self.plan else { return };
        ui.horizontal(|ui| {
            plan.controls(ui, &network);
            ui.label(theme::inked(ui, "Click a point to adopt it.", Ink::Muted));
            widgets::progress(ui, &self.sweep.task);
        });
        let question = (session.document.meaning(), plan.clone());
        if !self.sweep.has_asked(&question) {
            let SweepRequest {
                parameter,
                range,
                method,
                ..
            } = plan.clone();
            let network = Arc::clone(&network);
            let solved = session.solver.solved.clone();
            self.sweep.ask(ui.ctx(), question, move |control, _| {
                sweep(&network, &parameter, range, &Options::new(method), control)
                    .map(|it| (it.restated(&network, &solved, control), network))
            });
        }
        let Some((sweep, start)) = self.sweep.answer() else {
            return widgets::warning(
                ui,
                self.sweep
                    .refusal()
                    .map(ToString::to_string)
                    .unwrap_or_default(),
            );
        };
        if !self.sweep.is_current && !Arc::ptr_eq(start, &network) {
            widgets::outdated_while_running(ui);
        } else if !self.sweep.is_current {
            widgets::dim(ui);
        }
        let figures = self.figures.get(self.sweep.edition, || sweep.table());
        let [mut first, mut second, mut third, mut list] =
            widgets::columns(ui, [1.0, 1.0, 1.0, 2.6]);
        let present = sweep.parameter.value(start).map(|value| sweep.shown(value));
        let charts = [&mut first, &mut second, &mut third]
            .into_iter()
            .zip(charted(sweep));
        let plotted = charts
            .filter_map(|(ui, figure)| chart(ui, sweep, figure, present))
            .last();
        if let Some((value, note)) = sweep
            .points
            .iter()
            .find_map(|point| Some((point.value, point.note()?)))
        {
            list.add(
                Label::new(
                    theme::inked(
                        &list,
                        format!("At {}: {note}", sweep.unit.text(value)),
                        Ink::Muted,
                    )
                    .small(),
                )
                .wrap(),
            );
        }
        let listed = self
            .table
            .show(
                &mut list,
                Id::new(self.sweep.edition),
                || short_headed(figures),
                Marks::default(),
            )
            .and_then(|cell| cell.number());
        let distance = |point: &&Point, shown: f64| (sweep.shown(point.value) - shown).abs();
        let nearest = |shown: f64| {
            sweep
                .points
                .iter()
                .min_by(|left, right| distance(left, shown).total_cmp(&distance(right, shown)))
        };
        // A factor counts from the network that was swept, so a stale sweep cannot be adopted.
        if let Some(&Point { value, .. }) = plotted.or(listed).and_then(nearest)
            && self.sweep.is_current
        {
            session.document.edit("adopted value", |network| {
                sweep.parameter.set(network, value)
            });
            notice::tell(
                ui.ctx(),
                format!(
                    "{} is now {}.",
                    sweep.parameter.title(),
                    sweep.unit.text(value)
                ),
            );
        }
    }
}

/// The notes stand above the table, where they have room.
fn short_headed(figures: &Table) -> Table {
    let mut table = figures.clone();
    table.title = std::mem::replace(&mut table.columns[0], "Value".into());
    if table.columns.pop_if(|last| last == "Note").is_some() {
        for row in &mut table.rows {
            row.pop();
        }
    }
    table
}

/// The three figures that tell most about this shop.
fn charted(sweep: &Sweep) -> [&'static Figure<Solution>; 3] {
    let has = |figure: &&'static Figure<Solution>| {
        sweep
            .points
            .iter()
            .flat_map(|it| &it.figures)
            .any(|it| figure.shown(it).is_some())
    };
    let or = |better: &'static Figure<Solution>, usual| Some(better).filter(has).unwrap_or(usual);
    [
        or(&figure::PIECES, &figure::THROUGHPUT),
        or(&figure::ON_TIME, &figure::WIP),
        or(&figure::DELIVERY_TIME, &figure::LEAD_TIME),
    ]
}

/// `present` is in the engineer's unit, and so is the value that is returned for a click.
fn chart(
    ui: &mut Ui,
    sweep: &Sweep,
    figure: &Figure<Solution>,
    present: Option<f64>,
) -> Option<f64> {
    let (title, cells) = figure.column(
        sweep.points.iter().map(|point| point.figures.as_ref().ok()),
        &sweep.units,
    );
    let title = &title;
    ui.label(title);
    let points: Vec<[f64; 2]> = sweep
        .points
        .iter()
        .zip(cells)
        .filter_map(|(point, cell)| Some([sweep.shown(point.value), cell.number()?]))
        .collect();
    let mut axes = plot::still(ui, title);
    if figure.measure == Measure::Share {
        axes = axes.y_axis_formatter(|mark, _| format!("{}%", trimmed(100.0 * mark.value, 4)));
    }
    let colour = theme::colour(ui, Ink::Accent);
    let marker = theme::colour(ui, Ink::Blocked);
    let shown = plot::show(
        ui,
        plot::level(axes, points.iter().map(|point| point[1])),
        &format!("Plot of {title}"),
        |plot| {
            if let Some(present) = present {
                plot.vline(VLine::new("", present).color(marker).allow_hover(false));
            }
            plot::dotted(plot, title, points.clone(), colour);
            plot.pointer_coordinate()
        },
    );
    if !shown.response.clicked() {
        return None;
    }
    Some(shown.inner?.x)
}

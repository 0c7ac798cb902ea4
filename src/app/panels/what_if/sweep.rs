//! The shop's figures as one number goes through a range. A click on a point adopts it.

use std::sync::Arc;

use eframe::egui::{Id, Ui};
use egui_plot::VLine;

use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry};
use crate::app::theme;
use crate::app::widgets::{self, Marks, Memo, Quantity, TableView, notice, plot};
use crate::design::parameter::{Field, Parameter};
use crate::design::sweep::{Range, Sweep, sweep};
use crate::diagram::Ink;
use crate::model::{Name, Network};
use crate::solve::{Method, Options};
use crate::support::table::Table;
use crate::support::words::trimmed;

const METHODS: [Method; 4] = [Method::Refined, Method::Auto, Method::Exact, Method::Simulation];

#[derive(Default)]
pub struct SweepPanel {
    /// The sweep, and the network that it began from.
    pub sweep: Inquiry<(Edition, Plan), (Sweep, Arc<Network>)>,
    plan: Option<Plan>,
    /// The selection that the plan last followed.
    followed: Option<Name>,
    figures: Memo<Edition, Table>,
    table: TableView,
}

#[derive(Clone, PartialEq)]
pub struct Plan {
    parameter: Parameter,
    range: Range,
    method: Method,
}

impl Plan {
    /// A range around the present value, of `field` or of the first that the owner has.
    fn around(network: &Network, owner: Option<Name>, field: Option<Field>, method: Method) -> Self {
        let item = owner.as_ref().and_then(|owner| network.find(owner));
        let fields = Field::of(network, item);
        let parameter = Parameter {
            owner: item.and(owner),
            field: field.filter(|field| fields.contains(field)).unwrap_or(fields[0]),
        };
        let value = parameter.value(network);
        let least = Parameter { field: Field::Machines, ..parameter.clone() }.value(network).unwrap_or(1.0);
        let (from, to) = match parameter.field {
            Field::Capacity => (least, value.unwrap_or(least) + 8.0),
            Field::WaitingPlaces => (0.0, value.unwrap_or(0.0) + 8.0),
            Field::Machines => (1.0, least + 3.0),
            Field::Scv | Field::OperationScv(_) => (0.0, 2.0),
            _ => (0.5 * value.unwrap_or(1.0), 1.5 * value.unwrap_or(1.0)),
        };
        Self { parameter, range: Range { from, to, step: None }, method }
    }

    fn controls(&mut self, ui: &mut Ui, network: &Network) {
        let Parameter { owner, field } = self.parameter.clone();
        let names: Vec<&Name> = network.names().map(|(_, name)| name).collect();
        let label = |index: usize| index.checked_sub(1).map_or("Whole shop", |index| &**names[index]);
        if let Some(index) =
            widgets::long_choice(ui, "What to vary", owner.as_deref().unwrap_or(label(0)), names.len() + 1, label)
        {
            *self =
                Self::around(network, index.checked_sub(1).map(|index| names[index].clone()), Some(field), self.method);
        }
        let fields = Field::of(network, owner.as_ref().and_then(|owner| network.find(owner)));
        let is_gone = !fields.contains(&field);
        if let Some(field) =
            widgets::choice(ui, "Number to vary", field, fields, |field| field.title(network.time_unit))
                .or(is_gone.then_some(field))
        {
            *self = Self::around(network, owner, Some(field), self.method);
        }
        for (name, end) in [("From", &mut self.range.from), ("To", &mut self.range.to)] {
            ui.label(theme::inked(ui, name.to_lowercase(), Ink::Muted));
            *end = widgets::number(
                ui,
                name,
                *end,
                if field.is_count() { Quantity::Count(0, crate::model::limits::CAPACITY) } else { Quantity::Plain },
            )
            .unwrap_or(*end);
        }
        self.range.step =
            self.parameter.field.is_count().then(|| ((self.range.to - self.range.from).abs() / 40.0).ceil().max(1.0));
        widgets::choose(ui, "Method of the sweep", &mut self.method, METHODS, Method::title);
    }
}

impl SweepPanel {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let (network, selected) = (session.network(), session.selected_name());
        if self.plan.is_none() || (selected.is_some() && selected != self.followed) {
            let (field, method) =
                self.plan.as_ref().map_or((None, METHODS[0]), |plan| (Some(plan.parameter.field), plan.method));
            self.plan = Some(Plan::around(&network, selected.clone(), field, method));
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
            let (Plan { parameter, range, method }, network) = (plan.clone(), Arc::clone(&network));
            self.sweep.ask(ui.ctx(), question, move |control, _| {
                sweep(&network, &parameter, range, &Options::new(method), control).map(|it| (it, network))
            });
        }
        let Some((sweep, start)) = self.sweep.answer() else {
            return self.sweep.refusal().into_iter().for_each(|refusal| widgets::warning(ui, refusal));
        };
        let figures = self.figures.get(self.sweep.edition, || sweep.table());
        let [mut first, mut second, mut third, mut list] = widgets::columns(ui, [1.0, 1.0, 1.0, 1.75]);
        let present = sweep.parameter.value(start);
        let plots = [&mut first, &mut second, &mut third]
            .into_iter()
            .zip(1..)
            .filter_map(|(ui, column)| chart(ui, figures, column, present));
        let plotted = plots.last();
        let listed = self
            .table
            .show(&mut list, Id::new(self.sweep.edition), || short_headed(figures), Marks::default())
            .and_then(|cell| cell.number());
        // A factor counts from the network that was swept, so a stale sweep cannot be adopted.
        if let Some(value) = plotted.or(listed).filter(|_| self.sweep.is_current) {
            session.document.edit("adopted value", |network| sweep.parameter.set(network, value));
            notice::tell(ui.ctx(), format!("{} is now {}.", sweep.parameter.title(sweep.unit), trimmed(value, 4)));
        }
    }
}

fn short_headed(figures: &Table) -> Table {
    let mut table = figures.clone();
    table.title = std::mem::replace(&mut table.columns[0], "Value".into());
    table
}

/// Returns the value nearest to a click.
fn chart(ui: &mut Ui, figures: &Table, column: usize, present: Option<f64>) -> Option<f64> {
    let title = figures.columns.get(column)?;
    ui.label(title);
    let points: Vec<[f64; 2]> =
        figures.rows.iter().filter_map(|row| Some([row[0].number()?, row[column].number()?])).collect();
    let (colour, marker) = (theme::colour(ui, Ink::Accent), theme::colour(ui, Ink::Blocked));
    let shown = plot::show(ui, plot::still(ui, title), &format!("Plot of {title}"), |plot| {
        present.into_iter().for_each(|present| plot.vline(VLine::new("", present).color(marker).allow_hover(false)));
        plot::dotted(plot, title, points.clone(), colour);
        plot.pointer_coordinate()
    });
    let click = shown.inner.filter(|_| shown.response.clicked())?;
    points.iter().map(|point| point[0]).min_by(|left, right| (left - click.x).abs().total_cmp(&(right - click.x).abs()))
}

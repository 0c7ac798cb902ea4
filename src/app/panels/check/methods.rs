//! The methods side by side, and the rings where deadlocks happen.

use eframe::egui::{Context, Id, Label, ScrollArea, Ui};
use egui_plot::{Line, MarkerShape, Points};

use super::verdicts::{ComparedFigure, Verdicts};
use crate::app::canvas::Emphasis;
use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry};
use crate::app::theme;
use crate::app::widgets::{self, Marks, TableView, plot};
use crate::diagram::{Ink, Remark};
use crate::exchange::results;
use crate::model::{Item, StationId};
use crate::solve::NoAnswer;
use crate::support::words::shortened;

/// More rings than this would cover the drawing.
const MOST_MARKED: usize = 3;
const MOST_INTERVALS: usize = 100;

#[derive(Default)]
pub struct MethodsPage {
    pub verdicts: Inquiry<Edition, Verdicts>,
    figure: ComparedFigure,
    table: TableView,
}

impl MethodsPage {
    pub fn follow(&mut self, ctx: &Context, session: &Session, is_shown: bool) {
        match session.solver.shop() {
            Some((_, meaning)) if self.verdicts.has_asked(&meaning) => self.verdicts.poll(),
            Some((shop, meaning)) if is_shown => {
                let (network, solved) = (session.network(), session.solver.solved.clone());
                self.verdicts.ask(ctx, meaning, move |control, interim| {
                    let own_result = || solved.solve(&network, control).ok();
                    Ok::<_, NoAnswer>(Verdicts::find(&shop, &own_result, control, interim))
                });
            }
            _ => self.verdicts.clear(),
        }
    }

    pub fn emphasis(&self) -> Emphasis {
        let mut emphasis = Emphasis::default();
        for ring in self
            .verdicts
            .answer()
            .and_then(Verdicts::truth)
            .into_iter()
            .flat_map(|truth| truth.rings.iter().take(MOST_MARKED))
        {
            emphasis.paths.push((
                ring.stations
                    .iter()
                    .chain(ring.stations.first())
                    .cloned()
                    .collect(),
                Ink::Down,
            ));
            emphasis.remarks.extend(ring.stations.iter().map(|name| {
                (
                    name.clone(),
                    Remark {
                        text: "Deadlocks".into(),
                        ink: Ink::Down,
                    },
                )
            }));
        }
        emphasis
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(verdicts) = self.verdicts.answer() else {
            return widgets::hint(
                ui,
                self.verdicts
                    .refusal()
                    .map_or("Solving…".into(), ToString::to_string),
            );
        };
        if !self.verdicts.is_current {
            widgets::outdated_while_running(ui);
        }
        let [mut left, mut middle, mut right] = widgets::columns(ui, [2.6, 1.2, 0.85]);
        let figure = self.figure;
        let selected = session.selected_name();
        let title = |ui: &mut Ui| {
            widgets::choose(
                ui,
                "Figure to check",
                &mut self.figure,
                ComparedFigure::ALL,
                ComparedFigure::title,
            );
            ui.label(theme::inked(ui, verdicts.standard(), Ink::Muted));
            widgets::progress(ui, &self.verdicts.task);
        };
        let key = Id::new((self.verdicts.edition, figure));
        let marks = Marks {
            selected: selected.as_deref(),
            ..Marks::default()
        };
        if let Some(name) =
            self.table
                .show_under(&mut left, title, key, || verdicts.table(figure), marks)
        {
            session.go_to_name(&name.to_string());
        }
        if let Some(station) = chart(&mut middle, verdicts, figure)
            .filter(|&station| session.network().has(Item::Station(station)))
        {
            session.go_to(Item::Station(station));
        }
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(&mut right, |ui| notes(ui, verdicts));
    }
}

/// Returns the station that was clicked.
fn chart(ui: &mut Ui, verdicts: &Verdicts, figure: ComparedFigure) -> Option<StationId> {
    let stations = &verdicts.solutions.first()?.stations;
    // Names that have no room give way to the rows' numbers.
    let letters = (ui.available_width() / stations.len() as f32 / 9.0) as usize;
    let name = |at: f64| {
        if at < 0.0 {
            return None;
        }
        let station = stations.get(StationId::new(at as u32 as usize))?;
        let fits = letters >= 4
            || stations
                .iter()
                .all(|station| station.name.chars().count() <= letters);
        Some(if fits {
            shortened(&station.name, letters)
        } else {
            format!("{}", at + 1.0)
        })
    };
    let colours: Vec<_> = (0..verdicts.solutions.len())
        .map(|method| theme::series(ui, method))
        .collect();
    plot::legend(
        ui,
        verdicts
            .solutions
            .iter()
            .map(|solution| solution.method.title()),
    );
    let frame = plot::still(ui, "Check")
        .x_grid_spacer(plot::whole_numbers)
        .x_axis_formatter(|mark, _| name(mark.value).unwrap_or_default());
    let frame = frame
        .include_y(0.0)
        .include_x(-0.4)
        .include_x(stations.len() as f64 - 0.6);
    let shown = plot::show(
        ui,
        frame,
        "Plot of each method's figure by station",
        |plot| {
            let shapes = [
                MarkerShape::Circle,
                MarkerShape::Square,
                MarkerShape::Diamond,
                MarkerShape::Up,
            ];
            for (((solution, colour), shape), shift) in verdicts
                .solutions
                .iter()
                .zip(colours)
                .zip(shapes)
                .zip([-0.15, -0.05, 0.05, 0.15])
            {
                let values = || {
                    (0u32..).zip(&solution.stations).map(|(at, station)| {
                        (f64::from(at) + shift, figure.of(station, &verdicts.units))
                    })
                };
                let points: Vec<_> = values().map(|(x, (value, _))| [x, value]).collect();
                plot.points(
                    Points::new(solution.method.title(), points)
                        .shape(shape)
                        .radius(3.5)
                        .color(colour),
                );
                for (x, value, half) in values()
                    .filter_map(|(x, (value, half))| Some((x, value, half?)))
                    .take(MOST_INTERVALS)
                {
                    plot.line(
                        Line::new("", vec![[x, value - half], [x, value + half]])
                            .color(colour)
                            .allow_hover(false),
                    );
                }
            }
            plot.pointer_coordinate()
        },
    );
    if !shown.response.clicked() {
        return None;
    }
    shown
        .inner
        .map(|point| StationId::new(point.x.round() as u32 as usize))
}

fn notes(ui: &mut Ui, verdicts: &Verdicts) {
    if let Some(truth) = verdicts.truth() {
        let swaps = truth.swap_rate.filter(|&rate| rate > 0.0);
        ui.add(
            Label::new(swaps.map_or("No deadlocks.".into(), |rate| {
                format!("Deadlocks: {}", verdicts.units.rate_text(rate))
            }))
            .wrap(),
        );
        for (ring, row) in truth.rings.iter().zip(results::rings(truth).rows) {
            ui.add(
                Label::new(theme::inked(
                    ui,
                    format!("{}: {}", row[0], verdicts.units.rate_text(ring.swap_rate)),
                    Ink::Down,
                ))
                .wrap(),
            );
        }
    }
    for refusal in &verdicts.refusals {
        widgets::hint(ui, refusal);
    }
}

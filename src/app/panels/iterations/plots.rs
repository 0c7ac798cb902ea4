//! The plots of a run: its residual and its values by iteration, and the states of one subsystem.

use eframe::egui::{Label, Ui};
use egui_plot::{HLine, HoverPosition, LineStyle, Plot, PlotUi, VLine};

use super::frame::{Frame, SubsystemDetail};
use super::transport::Transport;
use crate::app::task::Edition;
use crate::app::theme;
use crate::app::widgets::{self, Memo, plot, symbols};
use crate::diagram::Ink;
use crate::model::StationId;
use crate::solve::decomposition::history::History;
use crate::solve::decomposition::{Subsystem, Variable};

const MOST_LINES: usize = 6;
const MOST_POINTS: usize = 500;

/// A name, and a value at each iteration.
type Series = (String, Vec<[f64; 2]>);

/// `None` stands for the values that a method has beside the four.
type Plotted = Option<Variable>;

pub struct ValuePlot {
    plotted: Plotted,
    lines: Memo<(Edition, Plotted, StationId), Vec<Series>>,
}

impl Default for ValuePlot {
    fn default() -> Self {
        Self {
            plotted: Some(Variable::default()),
            lines: Memo::default(),
        }
    }
}

impl ValuePlot {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        history: &History,
        frame: &Frame,
        transport: &mut Transport,
    ) {
        let SubsystemDetail {
            station, values, ..
        } = &frame.in_hand;
        ui.horizontal(|ui| {
            let others = (!values.extras.is_empty()).then_some(None);
            let options: Vec<Plotted> = Variable::ALL.into_iter().map(Some).chain(others).collect();
            let title = |plotted: &Plotted| {
                symbols(ui, plotted.map_or("Others", Variable::symbol), Ink::Text)
            };
            let titles: Vec<_> = options.iter().map(title).collect();
            let current = options
                .iter()
                .position(|&option| option == self.plotted)
                .unwrap_or(0);
            let picked = widgets::choice(ui, "Plotted value", current, 0..options.len(), |place| {
                titles[place].clone()
            });
            self.plotted = options[picked.unwrap_or(current)];
            ui.label(theme::inked(ui, "by iteration", Ink::Muted));
        });
        let plotted = self.plotted;
        let lines = self.lines.get((frame.edition, plotted, *station), || {
            lines(history, plotted, *station)
        });
        let colours: Vec<_> = (0..lines.len())
            .map(|line| theme::series(ui, line))
            .collect();
        let heights = lines
            .iter()
            .flat_map(|(_, points)| points)
            .map(|point| point[1]);
        let axes = plot::level(plot::still(ui, "Values"), heights);
        plot::legend(ui, lines.iter().map(|(name, _)| name.as_str()));
        let clicked = by_iteration(ui, axes, "Plot of the values", frame, |plot| {
            for ((name, points), colour) in lines.iter().zip(colours) {
                plot::dotted(plot, name, points.clone(), colour);
            }
        });
        if let Some(iteration) = clicked {
            transport.go_to_iteration(history, iteration);
        }
    }
}

fn named_values(plotted: Plotted, subsystem: &Subsystem) -> Vec<(String, f64)> {
    let Subsystem {
        station,
        upstream,
        extras,
        ..
    } = subsystem;
    match plotted {
        Some(Variable::DownstreamRate) => vec![(station.to_string(), subsystem.mu_d)],
        Some(Variable::Starvation) => vec![(station.to_string(), subsystem.p_s)],
        Some(Variable::UpstreamRate) => upstream
            .iter()
            .map(|server| (format!("{} to {station}", server.name), server.mu_u))
            .collect(),
        Some(Variable::Blocking) => {
            let chances = upstream
                .iter()
                .flat_map(|server| server.p_b.iter().zip(0..).map(move |each| (server, each)));
            let named = chances.map(|(server, (&chance, others))| {
                (format!("{}, n = {others}", server.name), chance)
            });
            named.take(MOST_LINES).collect()
        }
        None => extras
            .iter()
            .map(|&(symbol, value)| (symbol.replace('_', ""), value))
            .collect(),
    }
}

fn lines(history: &History, plotted: Plotted, station: StationId) -> Vec<Series> {
    let mut lines: Vec<Series> = Vec::new();
    for run in history.samples() {
        let values = named_values(plotted, &run.subsystem(station));
        for (place, (name, value)) in values.into_iter().take(MOST_LINES).enumerate() {
            lines.extend((place == lines.len()).then(|| (name, Vec::new())));
            lines[place].1.extend(
                value
                    .is_finite()
                    .then_some([run.iterations() as f64, value]),
            );
        }
    }
    lines
}

/// On a log scale, down to the tolerance.
pub fn residual(ui: &mut Ui, history: &History, frame: &Frame, transport: &mut Transport) {
    let residuals = history.residuals();
    let tolerance = history.tolerance.log10();
    // A residual of 0 has no place on the scale, and one of 1e-16 would squeeze the rest.
    let floor = tolerance - 2.0;
    // An odd stride keeps an oscillation visible.
    let thinned = (1u32..)
        .zip(residuals)
        .step_by((residuals.len() / MOST_POINTS) | 1);
    let known = thinned.filter(|(_, residual)| residual.is_finite());
    let points: Vec<_> = known
        .map(|(iteration, residual)| [iteration.into(), residual.log10().max(floor)])
        .collect();
    let title = ui.add(
        Label::new(theme::inked(ui, "By iteration. Dashed: the tolerance.", Ink::Muted).small())
            .truncate(),
    );
    title.on_hover_text(
        "How far the rates still are from settled, relatively. The run ends when this falls to the tolerance. \
         Click the plot to go to an iteration.",
    );
    let axes = plot::still(ui, "Residual")
        .include_y(tolerance - 0.3)
        .include_y(0.0)
        .y_grid_spacer(plot::whole_numbers)
        .y_axis_formatter(|mark, _| format!("1e{:.0}", mark.value + 0.0))
        .label_formatter(|hover| match hover {
            HoverPosition::NearDataPoint { position, .. } => Some(format!(
                "{:.1e} after iteration {:.0}",
                10f64.powf(position.y),
                position.x
            )),
            HoverPosition::Elsewhere { .. } => None,
        });
    let [accent, good] = [Ink::Accent, Ink::Good].map(|ink| theme::colour(ui, ink));
    let clicked = by_iteration(ui, axes, "Plot of the residual", frame, |plot| {
        plot.hline(
            HLine::new("", tolerance)
                .color(good)
                .style(LineStyle::dashed_dense())
                .allow_hover(false),
        );
        plot::dotted(plot, "Residual", points, accent);
    });
    if let Some(iteration) = clicked {
        transport.go_to_iteration(history, iteration);
    }
}

/// A plot with a mark at the frame's step. Returns the iteration that was clicked.
fn by_iteration<'a>(
    ui: &mut Ui,
    axes: Plot<'a>,
    name: &str,
    frame: &Frame,
    draw: impl FnOnce(&mut PlotUi<'a>) + 'a,
) -> Option<u64> {
    let mark = VLine::new("", frame.iteration())
        .color(theme::colour(ui, Ink::Blocked))
        .allow_hover(false);
    let axes = axes.x_grid_spacer(plot::whole_numbers).include_x(0.0);
    let shown = plot::show(ui, axes, name, |plot| {
        plot.vline(mark);
        draw(plot);
        plot.pointer_coordinate()
    });
    let point = shown.inner.filter(|_| shown.response.clicked())?;
    Some(point.x.round().max(0.0) as u64)
}

pub fn states(ui: &mut Ui, detail: &SubsystemDetail) {
    let label = ui.add(
        Label::new(
            theme::inked(ui, "P(n) by parts. Amber: full and blocking.", Ink::Muted).small(),
        )
        .truncate(),
    );
    label.on_hover_text(
        "The number of parts at the station. In the orange states it is full, and upstream servers are blocked.",
    );
    let first_blocked = detail
        .capacity
        .map_or(usize::MAX, |capacity| capacity as usize + 1);
    plot::histogram(ui, "State probabilities", &detail.states, first_blocked);
}

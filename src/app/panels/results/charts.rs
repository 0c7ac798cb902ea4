//! Loads, delivery times, and where an order's time goes.

use eframe::egui::{Label, Ui};
use egui_plot::{Line, VLine};

use crate::app::panels::replay_cache::ReplayCache;
use crate::app::session::Session;
use crate::app::task::Edition;
use crate::app::theme;
use crate::app::widgets::bars::{self, Bar};
use crate::app::widgets::{self, Memo, plot};
use crate::diagram::Ink;
use crate::exchange::results;
use crate::model::{FeedId, Name, Units};
use crate::solve::simulation::replay::{Replay, TimeUse, TimesSpent};
use crate::solve::{FeedResult, Solution};
use crate::support::words::{counted, percent, trimmed};

const SPENT_INKS: [Ink; TimeUse::ALL.len()] = [
    Ink::Working,
    Ink::SettingUp,
    Ink::Accent,
    Ink::Blocked,
    Ink::Down,
    Ink::Muted,
    Ink::Starved,
];

fn show_sorted(ui: &mut Ui, session: &mut Session, mut bars: Vec<(f64, Bar)>) {
    bars.sort_by(|left, right| right.0.total_cmp(&left.0));
    let bars: Vec<Bar> = bars.into_iter().map(|(_, bar)| bar).collect();
    if let Some(bar) = bars::stacked(ui, &bars, session.selected_name().as_deref()) {
        session.go_to_name(bar.name.trim_end_matches(" (crew)"));
    }
}

/// Stations and crews, the busiest first.
pub fn loads(ui: &mut Ui, session: &mut Session, solution: &Solution) {
    let stations = solution.stations.iter().map(|station| {
        let parts = station
            .shares()
            .into_iter()
            .zip(Ink::STATES.map(|(ink, _)| ink))
            .collect();
        (
            station.busy(),
            Bar {
                name: station.name.to_string(),
                parts,
                total: percent(station.busy()),
            },
        )
    });
    let crews = solution.crews.iter().map(|crew| {
        let parts = vec![(crew.busy, Ink::Working), (1.0 - crew.busy, Ink::Starved)];
        (
            crew.busy,
            Bar {
                name: format!("{} (crew)", crew.name),
                parts,
                total: percent(crew.busy),
            },
        )
    });
    show_sorted(ui, session, stations.chain(crews).collect());
}

/// The work that is offered, with what does not fit in the colour of a problem.
pub fn offered_loads(ui: &mut Ui, session: &mut Session) {
    let Some((shop, _)) = session.solver.shop() else {
        return;
    };
    let loads = shop.offered_loads();
    let names = shop
        .stations
        .iter()
        .map(|it| it.name.to_string())
        .chain(shop.crews.iter().map(|it| format!("{} (crew)", it.name)));
    let loads: Vec<f64> = loads.stations.into_iter().chain(loads.crews).collect();
    let most = loads.iter().copied().fold(1.0, f64::max);
    let bar = |(name, load): (String, f64)| {
        let parts = vec![
            (load.min(1.0) / most, Ink::Working),
            ((load - 1.0) / most, Ink::Problem),
        ];
        (
            load,
            Bar {
                name,
                parts,
                total: percent(load),
            },
        )
    };
    show_sorted(ui, session, names.zip(loads).map(bar).collect());
}

/// The share of a feed's orders that are finished by each time, with its due time.
pub fn delivery(ui: &mut Ui, session: &Session, feed: &FeedResult, units: &Units) {
    ui.add(
        Label::new(format!(
            "{}: {}",
            feed.name,
            results::promise(feed, units).unwrap_or_default()
        ))
        .wrap(),
    );
    let due = session
        .solver
        .shop()
        .and_then(|(shop, _)| shop.feeds.iter().rfind(|it| it.name == feed.name)?.due);
    let unit = units.time.for_time(feed.delivery_p95.unwrap_or_default());
    let stretch = units.time.length_in(unit);
    let points: Vec<[f64; 2]> = (1u8..)
        .zip(&feed.percentiles)
        .map(|(percent, time)| [time * stretch, percent.into()])
        .collect();
    let colour = theme::colour(ui, Ink::Accent);
    let marker = theme::colour(ui, Ink::Problem);
    if let Some(due) = due {
        ui.label(
            theme::inked(
                ui,
                format!("Due after {}", units.time.time_text(due)),
                Ink::Problem,
            )
            .small(),
        );
    }
    let frame = plot::still(ui, "Delivery")
        .include_x(0.0)
        .include_x(due.map_or(0.0, |due| 1.02 * due * stretch))
        .include_y(0.0)
        .include_y(100.0);
    let frame = frame.y_axis_formatter(|mark, _| format!("{}%", mark.value));
    let frame = frame
        .x_axis_formatter(move |mark, _| format!("{} {}", trimmed(mark.value, 4), unit.symbol()));
    plot::show(ui, frame, "Plot of delivery times", |plot| {
        plot.line(Line::new("Finished", points).width(2.0).color(colour));
        if let Some(due) = due {
            plot.vline(
                VLine::new("Due", due * stretch)
                    .color(marker)
                    .allow_hover(false),
            );
        }
    });
}

#[derive(Default)]
pub struct TimeSpent {
    chosen: Option<Name>,
    bars: Memo<(Edition, FeedId), (Vec<Bar>, usize)>,
}

impl TimeSpent {
    fn feed(&self, replay: &Replay) -> FeedId {
        replay
            .shop
            .feeds
            .rposition(|feed| Some(&feed.name) == self.chosen.as_ref())
            .unwrap_or(FeedId::new(0))
    }

    pub fn controls(&mut self, ui: &mut Ui, session: &mut Session, replay_cache: &ReplayCache) {
        let Some(replay) = replay_cache.replay() else {
            return;
        };
        if let Some(name) = session
            .selected_name()
            .filter(|name| replay.shop.feeds.iter().any(|feed| feed.name == *name))
        {
            self.chosen = Some(name);
        }
        let names = || replay.shop.feeds.iter().map(|feed| &*feed.name).collect();
        if let Some((_, name)) = widgets::long_choice(
            ui,
            "Orders of",
            &replay.shop.feeds[self.feed(replay)].name,
            names,
        ) {
            session.go_to_named(name, true);
        }
        bars::legend(
            ui,
            SPENT_INKS.into_iter().zip(TimeUse::ALL.map(TimeUse::title)),
        );
    }

    pub fn show(&mut self, ui: &mut Ui, replay_cache: &ReplayCache) {
        let Some(replay) = replay_cache.replay() else {
            return widgets::hint(ui, "Recording a run…");
        };
        let feed = self.feed(replay);
        let (bars, orders) = self.bars.get((replay_cache.inquiry.edition, feed), || {
            time_bars(replay, feed)
        });
        widgets::hint(
            ui,
            format!(
                "Means over {} of one simulated run, in clock time.",
                counted(*orders, "order")
            ),
        );
        bars::stacked(ui, bars, None);
    }
}

/// The whole, and then each step, beginning where the one before it ends.
fn time_bars(replay: &Replay, feed: FeedId) -> (Vec<Bar>, usize) {
    let (steps, orders) = replay.time_spent(feed);
    let sums: TimesSpent =
        std::array::from_fn(|kind| steps.iter().map(|step| step.times[kind]).sum());
    let whole: f64 = sums.iter().sum();
    let bar = |name: String, before: f64, times: TimesSpent| Bar {
        name,
        parts: [(before / whole, Ink::Card)]
            .into_iter()
            .chain(times.map(|time| time / whole).into_iter().zip(SPENT_INKS))
            .collect(),
        total: replay.shop.units.time.time_text(times.iter().sum()),
    };
    let mut bars = vec![bar("From order to finish".into(), 0.0, sums)];
    let mut before = 0.0;
    for step in steps {
        let name = step
            .station
            .map_or("Before it is let in".into(), |station| {
                replay.shop.stations[station].name.to_string()
            });
        bars.push(bar(name, before, step.times));
        before += step.times.iter().sum::<f64>();
    }
    (bars, orders)
}

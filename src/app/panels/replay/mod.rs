//! A simulated run, played back on the canvas and in a Gantt chart.

mod axis;
mod gantt;

use eframe::egui::{Slider, Ui};
use egui_phosphor::regular as icons;

use super::replay_cache::ReplayCache;
use crate::app::canvas::Playback;
use crate::app::session::Session;
use crate::app::theme;
use crate::app::widgets::{self, named};
use crate::diagram::Ink;
use crate::model::week::MINUTES_A_DAY;
use crate::model::{TimeUnit, Units};
use crate::solve::simulation::replay::Replay;

/// Mean jobs in a second of play.
const SPEEDS: [f64; 5] = [0.25, 1.0, 4.0, 16.0, 64.0];
/// The seconds of play in which a part glides to its next station.
const GLIDE: f64 = 0.45;

#[derive(Default)]
pub struct ReplayPanel {
    /// `None` is the start of the first job.
    time: Option<f64>,
    is_playing: bool,
    /// `None` is one job a second.
    speed: Option<f64>,
}

impl ReplayPanel {
    fn speed(&self) -> f64 {
        self.speed.unwrap_or(1.0)
    }

    fn time(&self, replay: &Replay) -> f64 {
        self.time
            .unwrap_or(replay.visits.first().map_or(0.0, |first| first.started))
            .min(replay.length)
    }

    #[cfg(feature = "internals")]
    pub fn play(&mut self) {
        self.is_playing = true;
    }

    pub fn pause(&mut self) {
        self.is_playing = false;
    }

    pub fn playback(&self, replay_cache: &ReplayCache) -> Option<Playback> {
        let replay = replay_cache.replay()?;
        Some(Playback {
            replay: replay.clone(),
            time: self.time(replay),
            glide: (GLIDE * self.speed()).min(0.6) * replay.mean_job,
        })
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, replay_cache: &ReplayCache) {
        let Some(replay) = replay_cache.replay() else {
            return widgets::hint(ui, "Recording a run…");
        };
        let mut time = self.time(replay);
        if self.is_playing {
            time = (time
                + self.speed()
                    * replay.mean_job
                    * f64::from(ui.input(|input| input.stable_dt).min(0.1)))
            .min(replay.length);
            self.is_playing = time < replay.length;
            ui.ctx().request_repaint();
        }
        ui.horizontal(|ui| self.transport(ui, session, replay, &mut time));
        let clicked = gantt::show(ui, replay, time, self.speed().max(1.0), session.followed);
        if let Some(order) = clicked {
            session.followed = Some(order);
        }
        if time != self.time(replay) {
            self.time = Some(time);
            ui.ctx().request_repaint();
        }
    }

    fn transport(&mut self, ui: &mut Ui, session: &mut Session, replay: &Replay, time: &mut f64) {
        let (sign, name) = if self.is_playing {
            (icons::PAUSE, "Pause")
        } else {
            (icons::PLAY, "Play")
        };
        if named(ui.button(format!("{sign} {name}")), name).clicked() {
            self.is_playing = !self.is_playing;
            *time = if *time < replay.length { *time } else { 0.0 };
        }
        let pace = |speed: f64| {
            format!(
                "{} a second",
                replay
                    .shop
                    .units
                    .time
                    .rough_time_text(speed * replay.mean_job)
            )
        };
        self.speed = widgets::choice(ui, "Speed", self.speed(), SPEEDS, pace).or(self.speed);
        ui.spacing_mut().slider_width = (ui.available_width() - 640.0).clamp(120.0, 600.0);
        named(
            ui.add(
                Slider::new(time, 0.0..=replay.length)
                    .show_value(false)
                    .smart_aim(false),
            ),
            "Time of the run",
        );
        ui.label(clock(*time, &replay.shop.units));
        let swaps = replay
            .visits
            .iter()
            .filter(|visit| visit.is_swapped && visit.left > *time + 0.5 * replay.mean_job);
        if let Some(next) = swaps.map(|visit| visit.left).reduce(f64::min)
            && ui.button("Next swap").clicked()
        {
            *time = next - 0.4 * replay.mean_job;
            self.speed = Some(SPEEDS[0]);
            self.is_playing = true;
        }
        let followed = session
            .followed
            .and_then(|order| replay.visits.iter().find(|visit| visit.order == order));
        let Some(visit) = followed else {
            ui.label(theme::inked(
                ui,
                "Click a part to follow its order.",
                Ink::Muted,
            ));
            return;
        };
        let since = replay
            .shop
            .units
            .time
            .time_text((*time - visit.ordered).max(0.0));
        if widgets::icon(ui, "×", "Stop following", true) {
            session.followed = None;
        }
        ui.label(theme::inked(
            ui,
            format!(
                "Order {} of {}, placed {since} ago",
                visit.order, replay.shop.feeds[visit.feed].name
            ),
            Ink::Accent,
        ));
    }
}

/// Such as "Week 3, Tue, 14:05".
fn clock(time: f64, units: &Units) -> String {
    let minutes = (time * units.time.length_in(TimeUnit::Minute)) as u64;
    format!(
        "{}, {}",
        axis::day_name(minutes / u64::from(MINUTES_A_DAY), units),
        axis::time_of_day(minutes)
    )
}

//! One moment of a recorded run, drawn over the cards: machines in their states, queues, and parts on the move.

use std::sync::Arc;

use eframe::egui::emath::TSTransform;
use eframe::egui::{Align2, FontId, Painter, Pos2, Rect, Response, Stroke, StrokeKind, Ui, vec2};
use rustc_hash::FxHashMap;

use crate::app::theme;
use crate::diagram::{Card, CardId, Diagram, Ink};
use crate::model::StationId;
use crate::solve::simulation::recording::{Activity, Visit};
use crate::solve::simulation::replay::{MachineState, Replay};

/// The machines and the waiting parts that a card has room for.
const MOST_MACHINES: u32 = 6;
const DOT: f32 = 3.4;

#[derive(Clone)]
pub struct Playback {
    pub replay: Arc<Replay>,
    pub time: f64,
    /// A move takes no time in the shop, and is drawn out over this much.
    pub glide: f64,
}

pub fn ink_of(doing: MachineState) -> Ink {
    match doing {
        MachineState::Job(Activity::Working) => Ink::Working,
        MachineState::Job(Activity::SettingUp) => Ink::SettingUp,
        MachineState::Job(Activity::Down) => Ink::Down,
        MachineState::Job(Activity::AwaitingOperator) => Ink::NoOperator,
        MachineState::Blocked => Ink::Blocked,
    }
}

/// The order of the topmost part under a click.
pub fn clicked_part(response: &Response, parts: Vec<(Pos2, u64)>) -> Option<u64> {
    let click = response
        .interact_pointer_pos()
        .filter(|_| response.clicked())?;
    parts
        .into_iter()
        .rfind(|(part, _)| part.distance(click) < 7.0)
        .map(|(_, order)| order)
}

struct PlaybackFrame<'a> {
    ui: &'a Ui,
    painter: Painter,
    transform: TSTransform,
    followed: Option<u64>,
    /// Where each part was drawn, with its order.
    parts: Vec<(Pos2, u64)>,
}

impl Playback {
    /// Returns where on the screen each part is, with its order.
    pub fn show(
        &self,
        ui: &Ui,
        area: Rect,
        transform: TSTransform,
        diagram: &Diagram,
        followed: Option<u64>,
    ) -> Vec<(Pos2, u64)> {
        let mut stage = PlaybackFrame {
            ui,
            painter: ui.painter_at(area),
            transform,
            followed,
            parts: Vec::new(),
        };
        let mut present: FxHashMap<StationId, Vec<&Visit>> = FxHashMap::default();
        let mut moving = Vec::new();
        for (place, visit) in self
            .replay
            .visits
            .iter()
            .enumerate()
            .filter(|(_, visit)| visit.is_there(self.time))
        {
            present.entry(visit.station).or_default().push(visit);
            let way = (visit.travelled().min(self.replay.length) - visit.arrived).max(self.glide);
            let before = place
                .checked_sub(1)
                .map(|place| &self.replay.visits[place])
                .filter(|it| it.order == visit.order);
            if let Some(before) = before
                && self.time < visit.arrived + way
            {
                moving.push((before, visit, (self.time - visit.arrived) / way));
            }
        }
        for (station, card) in self.replay.shop.stations.indices().zip(&diagram.cards) {
            if area.intersects(transform * card.rect()) {
                self.station(
                    &mut stage,
                    station,
                    card,
                    present.remove(&station).unwrap_or_default(),
                );
            }
        }
        for (before, visit, along) in moving {
            let [from, to] =
                [before.station, visit.station].map(|station| CardId::new(station.index()));
            let (Some(start), Some(end)) = (diagram.cards.get(from), diagram.cards.get(to)) else {
                continue;
            };
            let arrow = diagram
                .arrows
                .iter()
                .find(|arrow| (arrow.from, arrow.to) == (from, to));
            let point = arrow.map_or(start.centre.lerp(end.centre, along as f32), |arrow| {
                arrow.at(along as f32)
            });
            stage.dot(
                point,
                1.7 * DOT,
                if before.is_swapped {
                    Ink::Problem
                } else {
                    Ink::Accent
                },
                visit.order,
            );
            if before.is_swapped {
                stage.label(
                    point - vec2(0.0, 14.0),
                    Align2::CENTER_CENTER,
                    "swap",
                    Ink::Problem,
                );
            }
        }
        stage.parts
    }

    fn station(
        &self,
        stage: &mut PlaybackFrame<'_>,
        station: StationId,
        card: &Card,
        mut visits: Vec<&Visit>,
    ) {
        let foot = card.foot();
        let machines = self.replay.shop.stations[station]
            .machines
            .min(MOST_MACHINES);
        stage.fill(foot.expand(1.0), Ink::Card);
        let slot = |machine: u32| {
            Rect::from_min_size(
                foot.right_top() - vec2(14.0 * (machines - machine) as f32 - 2.0, -2.0),
                vec2(12.0, 14.0),
            )
        };
        for machine in 0..machines {
            stage.fill(slot(machine), Ink::Starved);
        }
        visits.sort_by(|left, right| left.arrived.total_cmp(&right.arrived));
        let mut waiting = Vec::new();
        let mut lying = Vec::new();
        for visit in visits {
            match (visit.doing(self.time), visit.machine) {
                (Some(doing), Some(machine)) if machine < machines => {
                    stage.fill(slot(machine), ink_of(doing));
                    stage.note(slot(machine).center(), 9.0, visit.order);
                }
                (None, _) if visit.queued <= self.time => waiting.push((visit.order, Ink::Accent)),
                (None, _) if visit.delayed <= self.time => lying.push((visit.order, Ink::Muted)),
                _ => {}
            }
        }
        waiting.append(&mut lying);
        let room = ((slot(0).left() - foot.left() - 20.0) / (2.4 * DOT)) as usize;
        for (place, &(order, ink)) in waiting.iter().take(room).enumerate() {
            stage.dot(
                slot(0).left_center() - vec2(2.4 * DOT * (place as f32 + 0.8), 0.0),
                DOT,
                ink,
                order,
            );
        }
        if waiting.len() > room {
            stage.label(
                foot.left_center(),
                Align2::LEFT_CENTER,
                &format!("+{}", waiting.len() - room),
                Ink::Text,
            );
        }
        if !self
            .replay
            .closed_between(station, self.time, self.time + 1e-9)
            .is_empty()
        {
            stage.painter.rect_filled(
                stage.transform * card.rect(),
                6.0,
                theme::colour(stage.ui, Ink::Starved).gamma_multiply(0.45),
            );
            stage.label(
                card.rect().center_bottom(),
                Align2::CENTER_TOP,
                "closed",
                Ink::Muted,
            );
        }
    }
}

impl PlaybackFrame<'_> {
    fn fill(&self, rect: Rect, ink: Ink) {
        self.painter
            .rect_filled(self.transform * rect, 1.5, theme::colour(self.ui, ink));
    }

    fn label(&self, point: Pos2, side: Align2, text: &str, ink: Ink) {
        self.painter.text(
            self.transform * point,
            side,
            text,
            FontId::proportional(10.5),
            theme::colour(self.ui, ink),
        );
    }

    fn dot(&mut self, point: Pos2, radius: f32, ink: Ink, order: u64) {
        self.painter.circle_filled(
            self.transform * point,
            radius * self.transform.scaling,
            theme::colour(self.ui, ink),
        );
        self.note(point, radius + 2.0, order);
    }

    /// Remembers where a part is, and rings it if it is the one being followed.
    fn note(&mut self, point: Pos2, reach: f32, order: u64) {
        self.parts.push((self.transform * point, order));
        if self.followed == Some(order) {
            let ring =
                self.transform * Rect::from_center_size(point, vec2(2.0 * reach, 2.0 * reach));
            self.painter.rect_stroke(
                ring,
                4.0,
                Stroke::new(2.0, theme::colour(self.ui, Ink::Text)),
                StrokeKind::Outside,
            );
        }
    }
}

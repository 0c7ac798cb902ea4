//! One moment of a recorded run on the floor: machines, waiting parts, and the parts and vehicles on their paths.

use std::collections::BTreeMap;

use eframe::egui::{Align2, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, Vec2, pos2, vec2};

use super::gestures::Surface;
use crate::app::canvas::{Playback, ink_of};
use crate::app::theme;
use crate::diagram::Ink;
use crate::model::{StationId, point_on};
use crate::solve::simulation::recording::Visit;

const DOT: f32 = 3.0;
const VEHICLE: f32 = 13.0;

/// Between two stations, so far along.
#[derive(Clone, Copy)]
struct Journey(StationId, StationId, f64);

#[derive(Default)]
struct Moment<'a> {
    /// With the parts that wait there to be picked up.
    at_stations: BTreeMap<StationId, Vec<(&'a Visit, Ink)>>,
    moving: Vec<(Journey, u64)>,
}

/// Returns where on the screen each part is, with its order.
pub fn show(
    ui: &Ui,
    area: Rect,
    playback: &Playback,
    surface: Surface<'_>,
    followed: Option<u64>,
) -> Vec<(Pos2, u64)> {
    // The run may be that of the shop before an edit.
    if surface.plan.distances.stations() != playback.replay.shop.stations.len() {
        return Vec::new();
    }
    let mut frame = Frame {
        ui,
        painter: ui.painter_at(area),
        surface,
        followed,
        parts: Vec::new(),
    };
    let moment = Moment::of(playback);
    for station in &surface.plan.stations {
        let visits = moment
            .at_stations
            .get(&station.id)
            .map_or(&[][..], Vec::as_slice);
        frame.station(
            station.rect(surface.projection),
            playback,
            station.id,
            visits,
        );
    }
    let mut parked: BTreeMap<StationId, f32> = BTreeMap::new();
    for journey @ Journey(_, to, along) in vehicles(playback) {
        // Those that stand are in a row below the station's name.
        let place = (along >= 1.0).then(|| {
            *parked
                .entry(to)
                .and_modify(|place| *place += 1.0)
                .or_default()
        });
        frame.vehicle(
            journey,
            place.map_or(Vec2::ZERO, |place| VEHICLE * vec2(0.5 * place, 1.0)),
        );
    }
    for (journey, order) in moment.moving {
        if let Some(point) = frame.point(journey) {
            frame.part(point, 1.4 * DOT, Ink::Accent, order);
        }
    }
    frame.parts
}

impl<'a> Moment<'a> {
    fn of(
        Playback {
            replay,
            time,
            glide,
        }: &'a Playback,
    ) -> Self {
        let mut moment = Self::default();
        let time = *time;
        for (place, visit) in replay
            .visits
            .iter()
            .enumerate()
            .filter(|(_, visit)| visit.is_there(time))
        {
            let before = replay.visits[..place]
                .last()
                .filter(|it| it.order == visit.order && it.station != visit.station);
            let Some(from) = before.map(|before| before.station) else {
                moment
                    .at_stations
                    .entry(visit.station)
                    .or_default()
                    .push((visit, Ink::Accent));
                continue;
            };
            let along = match visit.carriage {
                Some(it) if time >= it.delivered => 1.0,
                Some(it) if time >= it.picked_up => {
                    replay.carried_share(it.picked_up, it.delivered, time)
                }
                None if replay.shop.transport.is_none() => (time - visit.arrived) / glide,
                _ => {
                    moment
                        .at_stations
                        .entry(from)
                        .or_default()
                        .push((visit, Ink::Blocked));
                    continue;
                }
            };
            if along < 1.0 {
                moment
                    .moving
                    .push((Journey(from, visit.station, along), visit.order));
            } else {
                moment
                    .at_stations
                    .entry(visit.station)
                    .or_default()
                    .push((visit, Ink::Accent));
            }
        }
        moment
    }
}

/// Each is on the last trip for which it was sent.
fn vehicles(Playback { replay, time, .. }: &Playback) -> Vec<Journey> {
    let Some(transport) = &replay.shop.transport else {
        return Vec::new();
    };
    let parked = (f64::MIN, Journey(transport.depot, transport.depot, 1.0));
    let mut vehicles = vec![parked; transport.vehicles.unwrap_or(0) as usize];
    for visit in &replay.visits {
        let Some(trip) = visit.carriage.filter(|trip| trip.sent <= *time) else {
            continue;
        };
        let Some((number, start)) = trip
            .vehicle
            .filter(|&(number, _)| vehicles[number as usize].0 < trip.delivered)
        else {
            continue;
        };
        let journey = if *time < trip.picked_up {
            Journey(
                start,
                trip.from,
                replay.carried_share(trip.sent, trip.picked_up, *time),
            )
        } else {
            Journey(
                trip.from,
                visit.station,
                replay.carried_share(trip.picked_up, trip.delivered, *time),
            )
        };
        vehicles[number as usize] = (trip.delivered, journey);
    }
    vehicles.into_iter().map(|(_, journey)| journey).collect()
}

struct Frame<'a> {
    ui: &'a Ui,
    painter: Painter,
    surface: Surface<'a>,
    followed: Option<u64>,
    parts: Vec<(Pos2, u64)>,
}

impl Frame<'_> {
    /// On the path that the flows between the two are drawn on.
    fn point(&self, Journey(from, to, along): Journey) -> Option<Pos2> {
        let path = self
            .surface
            .plan
            .distances
            .path(from.min(to), from.max(to))?;
        Some(self.surface.projection.point(point_on(
            &path,
            if from < to { along } else { 1.0 - along },
        )?))
    }

    fn part(&mut self, point: Pos2, radius: f32, ink: Ink, order: u64) {
        self.parts.push((point, order));
        self.painter
            .circle_filled(point, radius, theme::colour(self.ui, ink));
        if self.followed == Some(order) {
            self.painter.circle_stroke(
                point,
                radius + 3.0,
                Stroke::new(2.0, theme::colour(self.ui, Ink::Text)),
            );
        }
    }

    fn vehicle(&self, journey: Journey, offset: Vec2) {
        let Some(point) = self.point(journey) else {
            return;
        };
        let rect = Rect::from_center_size(point + offset, vec2(VEHICLE, VEHICLE));
        let stroke = Stroke::new(1.5, theme::colour(self.ui, Ink::Text));
        self.painter.rect(
            rect,
            3.0,
            theme::colour(self.ui, Ink::Card),
            stroke,
            StrokeKind::Inside,
        );
    }

    /// Its machines run along its foot, and its waiting parts along its top.
    fn station(
        &mut self,
        rect: Rect,
        playback: &Playback,
        id: StationId,
        visits: &[(&Visit, Ink)],
    ) {
        let foot = rect.with_min_y(rect.bottom() - 5.0);
        let width = foot.width() / playback.replay.shop.stations[id].machines as f32;
        self.painter
            .rect_filled(foot, 0.0, theme::colour(self.ui, Ink::Starved));
        let mut waiting = Vec::new();
        for &(visit, ink) in visits {
            match visit.doing(playback.time).zip(visit.machine) {
                Some((doing, machine)) => {
                    let slot = Rect::from_min_size(
                        foot.min + vec2(machine as f32 * width, 0.0),
                        vec2(width, foot.height()),
                    );
                    self.painter
                        .rect_filled(slot, 0.0, theme::colour(self.ui, ink_of(doing)));
                }
                None => waiting.push((visit.order, ink)),
            }
        }
        let room = ((rect.width() - 4.0) / (2.4 * DOT)) as usize;
        for (place, &(order, ink)) in waiting.iter().take(room).enumerate() {
            self.part(
                pos2(
                    rect.left() + 2.0 + 2.4 * DOT * (place as f32 + 0.5),
                    rect.top() + DOT + 2.0,
                ),
                DOT,
                ink,
                order,
            );
        }
        if waiting.len() > room {
            let more = format!("+{}", waiting.len() - room);
            self.painter.text(
                rect.right_top(),
                Align2::RIGHT_BOTTOM,
                more,
                FontId::proportional(10.5),
                theme::colour(self.ui, Ink::Text),
            );
        }
    }
}

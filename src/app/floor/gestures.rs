//! What the pointer does on the floor.

use eframe::egui::{
    CursorIcon, Key, PointerButton, Pos2, Rect, Response, Stroke, StrokeKind, Ui, vec2,
};

use super::edits::{self, Thing, length_unit};
use crate::app::canvas::Camera;
use crate::app::session::Session;
use crate::app::theme;
use crate::diagram::{FloorPlan, Ink, Projection};
use crate::model::{Footprint, Item, LengthUnit, Network, Obstacle, Point, limits};

const HANDLE: f32 = 8.0;

/// What a press on the floor begins.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tool {
    #[default]
    Select,
    DrawObstacle,
    MovePicture,
    /// With the points that have been clicked.
    ScalePicture([Option<Point>; 2]),
}

enum Drag {
    Pan,
    /// From where the pointer was pressed, with where each thing stood then. The first snaps to the grid.
    Move(Point, Vec<(Thing, Footprint)>),
    /// The corner that stays.
    Resize(Thing, Point),
    Draw(Point),
}

#[derive(Default)]
pub struct Gestures {
    pub tool: Tool,
    drag: Option<Drag>,
}

/// The floor as one frame shows it.
#[derive(Clone, Copy)]
pub struct Surface<'a> {
    pub plan: &'a FloorPlan,
    pub projection: Projection,
}

impl Surface<'_> {
    fn thing_at(self, pointer: Pos2) -> Option<Thing> {
        let station = self
            .plan
            .stations
            .iter()
            .rfind(|it| it.rect(self.projection).contains(pointer));
        let is_hit = |it: &Obstacle| {
            self.projection
                .rect(it.footprint())
                .expand(3.0)
                .contains(pointer)
        };
        let obstacle = || {
            self.plan
                .floor
                .obstacles
                .iter()
                .rposition(is_hit)
                .map(Thing::Obstacle)
        };
        station.map(|it| Thing::Station(it.id)).or_else(obstacle)
    }

    /// Those of the one selected thing, or else the floor's far corner. Each has the corner opposite.
    fn handles(self, session: &Session) -> Vec<(Rect, Thing, Point)> {
        let (thing, corners) = match edits::selected(session)[..] {
            [only] => (only, 0..4),
            _ => (Thing::Floor, 2..3),
        };
        let Some(points) = thing
            .footprint(session.document.network())
            .map(Footprint::corners)
        else {
            return Vec::new();
        };
        let handle = |corner: usize| {
            Rect::from_center_size(self.projection.point(points[corner]), vec2(HANDLE, HANDLE))
        };
        corners
            .map(|corner| (handle(corner), thing, points[(corner + 2) % 4]))
            .collect()
    }
}

/// In metres. With Alt there is next to none.
fn snap_step(ui: &Ui) -> f64 {
    match length_unit(ui.ctx()) {
        _ if ui.input(|input| input.modifiers.alt) => 0.01,
        LengthUnit::Metre => 0.5,
        LengthUnit::Foot => LengthUnit::Foot.metres(),
    }
}

fn snapped(point: Point, step: f64) -> Point {
    let bound = limits::FLOOR / 2.0;
    // The second rounding keeps 0.1 + 0.2 out of the file.
    point.map(|length| {
        ((length / step).round() * step * 1e4)
            .round()
            .clamp(-bound * 1e4, limits::FLOOR * 1e4)
            / 1e4
    })
}

/// Of two corners, and a step wide and deep at least.
fn spanned(corner: Point, other: Point, step: f64) -> Footprint {
    let apart = |axis: usize| {
        if (other[axis] - corner[axis]).abs() < step {
            corner[axis] + step
        } else {
            other[axis]
        }
    };
    Footprint::between(corner, [apart(0), apart(1)])
}

impl Gestures {
    pub fn is_editing(&self) -> bool {
        matches!(self.drag, Some(Drag::Move(..) | Drag::Resize(..)))
    }

    pub fn handle(
        &mut self,
        ui: &Ui,
        response: &Response,
        session: &mut Session,
        camera: &mut Camera,
        surface: Surface<'_>,
    ) {
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            self.tool = Tool::Select;
        }
        if let Some(pointer) = response.hover_pos() {
            camera.follow_wheel(ui, pointer);
            self.hover(ui, response, session, surface, pointer);
        }
        if let Some(pressed) = ui
            .input(|input| input.pointer.press_origin())
            .filter(|_| response.drag_started())
        {
            let is_primary = response.drag_started_by(PointerButton::Primary);
            self.drag = Some(if is_primary {
                self.begin(ui, session, surface, pressed)
            } else {
                Drag::Pan
            });
            camera.hold();
        }
        if let Some(pointer) = response.interact_pointer_pos() {
            if response.clicked() {
                self.click(ui, session, surface, pointer);
            }
            self.go_on(
                ui,
                response,
                session,
                camera,
                surface,
                surface.projection.metres(pointer),
            );
        }
        if !response.dragged() {
            self.drag = None;
        }
        self.paint(ui, response.rect, session, surface);
    }

    fn hover(
        &self,
        ui: &Ui,
        response: &Response,
        session: &Session,
        surface: Surface<'_>,
        pointer: Pos2,
    ) {
        let thing = surface.thing_at(pointer);
        let is_on_handle = surface
            .handles(session)
            .iter()
            .any(|(rect, ..)| rect.contains(pointer));
        ui.set_cursor_icon(match self.tool {
            Tool::DrawObstacle | Tool::ScalePicture(_) => CursorIcon::Crosshair,
            Tool::Select if is_on_handle => CursorIcon::ResizeNwSe,
            Tool::Select if thing.is_none() => CursorIcon::Default,
            Tool::Select | Tool::MovePicture => CursorIcon::Grab,
        });
        let network = session.document.network();
        let name = match thing {
            Some(Thing::Station(id)) => network.stations.get(id).map(|it| &it.name),
            Some(Thing::Obstacle(place)) => Some(&surface.plan.floor.obstacles[place].name),
            _ => None,
        };
        if let Some((name, footprint)) = name
            .zip(thing.and_then(|it| it.footprint(network)))
            .filter(|_| self.drag.is_none())
        {
            let size = footprint
                .size
                .map(|side| length_unit(ui.ctx()).text(side))
                .join(" × ");
            response
                .clone()
                .on_hover_text_at_pointer(format!("{name}\n{size}").trim());
        }
    }

    fn click(&mut self, ui: &Ui, session: &mut Session, surface: Surface<'_>, pointer: Pos2) {
        let adds = ui.input(|input| input.modifiers.shift || input.modifiers.command);
        match (&mut self.tool, surface.thing_at(pointer)) {
            (Tool::ScalePicture(points), _) => {
                let next = usize::from(points[0].is_some());
                points[next] = Some(surface.projection.metres(pointer));
            }
            (_, Some(Thing::Station(id))) if adds => {
                if !session.selection.remove(&Item::Station(id)) {
                    session.selection.insert(Item::Station(id));
                }
            }
            (_, thing) => select(session, thing),
        }
    }

    fn begin(&self, ui: &Ui, session: &mut Session, surface: Surface<'_>, pressed: Pos2) -> Drag {
        let point = surface.projection.metres(pressed);
        let handle = surface
            .handles(session)
            .into_iter()
            .find(|(rect, ..)| rect.contains(pressed));
        let things = match (self.tool, handle, surface.thing_at(pressed)) {
            (Tool::DrawObstacle, ..) => return Drag::Draw(snapped(point, snap_step(ui))),
            (Tool::MovePicture, ..) => vec![Thing::Picture],
            (Tool::Select, Some((_, thing, corner)), _) => return Drag::Resize(thing, corner),
            (Tool::Select, None, Some(thing)) => {
                if !edits::selected(session).contains(&thing) {
                    select(session, Some(thing));
                }
                let mut things = edits::selected(session);
                things.sort_by_key(|&other| other != thing);
                things
            }
            _ => return Drag::Pan,
        };
        let standing = |thing: Thing| Some((thing, thing.footprint(session.document.network())?));
        Drag::Move(point, things.into_iter().filter_map(standing).collect())
    }

    fn go_on(
        &mut self,
        ui: &Ui,
        response: &Response,
        session: &mut Session,
        camera: &mut Camera,
        surface: Surface<'_>,
        pointer: Point,
    ) {
        let step = snap_step(ui);
        match &self.drag {
            None => {}
            Some(Drag::Pan) => camera.pan(response.drag_delta()),
            Some(Drag::Move(pressed, things)) => {
                let Some(corner) = things.first().map(|(_, first)| first.low()) else {
                    return;
                };
                let step = if self.tool == Tool::MovePicture {
                    0.01
                } else {
                    step
                };
                let new = snapped(
                    [0, 1].map(|axis| corner[axis] + pointer[axis] - pressed[axis]),
                    step,
                );
                session.document.amend("move", |network| {
                    for &(thing, old) in things {
                        let at = snapped(
                            [0, 1].map(|axis| old.at[axis] + new[axis] - corner[axis]),
                            1e-4,
                        );
                        thing.set_footprint(network, Footprint { at, ..old });
                    }
                });
            }
            Some(Drag::Resize(thing, corner)) => {
                let new = spanned(*corner, snapped(pointer, step), step);
                session
                    .document
                    .amend("size", |network| thing.set_footprint(network, new));
            }
            Some(Drag::Draw(corner)) => {
                let new = spanned(*corner, snapped(pointer, step), step);
                let colour = theme::colour(ui, Ink::Accent).gamma_multiply(0.4);
                ui.painter_at(response.rect)
                    .rect_filled(surface.projection.rect(new), 0.0, colour);
                if response.drag_stopped() {
                    let added = session
                        .document
                        .edit("new obstacle", |network| add_obstacle(network, new));
                    select(session, added);
                    self.tool = Tool::Select;
                }
            }
        }
    }

    fn paint(&self, ui: &Ui, area: Rect, session: &Session, surface: Surface<'_>) {
        let painter = ui.painter_at(area);
        let stroke = Stroke::new(1.5, theme::colour(ui, Ink::Accent));
        match self.tool {
            Tool::Select => {
                for (rect, ..) in surface.handles(session) {
                    painter.rect(
                        rect,
                        1.0,
                        theme::colour(ui, Ink::Card),
                        stroke,
                        StrokeKind::Inside,
                    );
                }
            }
            Tool::ScalePicture(points) => {
                let points: Vec<Pos2> = points
                    .into_iter()
                    .flatten()
                    .map(|it| surface.projection.point(it))
                    .collect();
                for &point in &points {
                    painter.circle_filled(point, 4.0, stroke.color);
                }
                painter.line(points, stroke);
            }
            Tool::DrawObstacle | Tool::MovePicture => {}
        }
    }
}

fn select(session: &mut Session, thing: Option<Thing>) {
    session.selection.clear();
    session.obstacle = None;
    match thing {
        Some(Thing::Station(id)) => session.select(Item::Station(id)),
        Some(Thing::Obstacle(place)) => session.obstacle = Some(place),
        _ => {}
    }
}

fn add_obstacle(network: &mut Network, Footprint { at, size }: Footprint) -> Option<Thing> {
    let obstacles = &mut network.floor.as_mut()?.obstacles;
    let place = Some(obstacles.len()).filter(|&count| count < limits::OBSTACLES)?;
    obstacles.push(Obstacle {
        name: format!("Obstacle {}", place + 1).into(),
        at,
        size,
    });
    Some(Thing::Obstacle(place))
}

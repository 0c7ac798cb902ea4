//! What the pointer and the arrow keys do on the canvas.

use eframe::egui::{
    CursorIcon, Key, PointerButton, Popup, Pos2, Rect, Response, Stroke, StrokeKind, Ui, Vec2, vec2,
};

use super::camera::Camera;
use super::graph::View;
use crate::app::command::Command;
use crate::app::document::edits;
use crate::app::session::Session;
use crate::app::theme;
use crate::diagram::{Card, Ink};
use crate::model::{Item, Network, ProductId, StationId};

/// Cards come to rest on a grid of this size.
const SNAP: f32 = 10.0;
const PORT_RADIUS: f32 = 6.0;
/// Below this zoom a port would cover its card.
const LEAST_PORT_ZOOM: f32 = 0.3;

#[derive(Default)]
pub struct Gestures {
    drag: Option<Drag>,
    /// Where a double click or the context menu asked for a new card.
    asked_place: Option<Pos2>,
}

/// Its points are in the drawing.
enum Drag {
    Pan,
    /// Each card with its place at the start. One card dropped on another goes back, and makes a route.
    Move {
        grip: Pos2,
        cards: Vec<(Item, Pos2)>,
    },
    Connect {
        from: Item,
        port: Pos2,
    },
    Select {
        corner: Pos2,
    },
}

/// What every gesture needs in one frame.
struct GestureContext<'a> {
    ui: &'a Ui,
    response: &'a Response,
    view: &'a View,
    camera: &'a mut Camera,
}

fn snapped(point: Pos2) -> Pos2 {
    (point / SNAP).round() * SNAP
}

impl Gestures {
    pub fn is_moving_cards(&self) -> bool {
        matches!(self.drag, Some(Drag::Move { .. }))
    }

    pub fn take_asked_place(&mut self) -> Option<Pos2> {
        self.asked_place.take()
    }

    pub fn handle(
        &mut self,
        ui: &Ui,
        response: &Response,
        session: &mut Session,
        camera: &mut Camera,
        view: &View,
    ) {
        let mut stage = GestureContext {
            ui,
            response,
            view,
            camera,
        };
        let (origin, pointer) =
            ui.input(|input| (input.pointer.press_origin(), input.pointer.latest_pos()));
        if !response.context_menu_opened() {
            self.asked_place = None;
        }
        if let Some(origin) = origin
            && response.drag_started()
        {
            self.drag = Some(stage.begin(origin, session));
        }
        match (&self.drag, pointer) {
            (Some(drag), Some(pointer)) => stage.carry_on(drag, pointer, session),
            (None, Some(pointer)) if response.hovered() => stage.hover(pointer),
            _ => {}
        }
        if !response.dragged() && self.drag.take().is_some() {
            ui.ctx().request_repaint();
        }
        if let Some(pointer) = response.interact_pointer_pos() {
            self.click(&mut stage, pointer, session);
        }
        stage.nudge(session);
        response.context_menu(|ui| {
            let commands: &[Command] = if session.selection.is_empty() {
                &[
                    Command::AddStation,
                    Command::AddSource,
                    Command::Tidy,
                    Command::Fit,
                ]
            } else {
                &Command::SELECTION
            };
            for command in commands {
                command.menu_item(ui, session);
            }
        });
    }

    fn click(&mut self, stage: &mut GestureContext<'_>, pointer: Pos2, session: &mut Session) {
        let response = stage.response;
        if !response.clicked() && !response.secondary_clicked() {
            return;
        }
        if let Some(product) = session.routed().filter(|_| response.clicked()) {
            return stage.extend_routing(product, pointer, session);
        }
        let is_adding = stage
            .ui
            .input(|input| input.modifiers.shift || input.modifiers.command);
        match stage.view.item_at(pointer) {
            Some(item) if response.secondary_clicked() && session.selection.contains(&item) => {}
            Some(item) if is_adding => {
                _ = session.selection.insert(item) || session.selection.remove(&item)
            }
            Some(item) => {
                session.select(item);
                session
                    .commands
                    .extend(response.double_clicked().then_some(Command::Rename));
            }
            None if is_adding => {}
            None => {
                session.selection.clear();
                self.asked_place = (response.double_clicked() || response.secondary_clicked())
                    .then(|| snapped(stage.in_drawing(pointer)));
                session
                    .commands
                    .extend(response.double_clicked().then_some(Command::AddStation));
            }
        }
    }
}

impl GestureContext<'_> {
    fn in_drawing(&self, screen: Pos2) -> Pos2 {
        self.camera.transform().inverse() * screen
    }

    /// A click beside the stations does nothing, so that a slip does not end the routing.
    fn extend_routing(&mut self, product: ProductId, pointer: Pos2, session: &mut Session) {
        if let Some(Item::Station(station)) = self.view.item_at(pointer) {
            self.camera.hold();
            session.document.edit("routing", |network| {
                edits::add_operation(network, product, station)
            });
        }
    }

    /// The card whose port is at this point of the screen.
    fn port_at(&self, screen: Pos2) -> Option<&Card> {
        let transform = self.camera.transform();
        let is_there = |card: &&Card| {
            (transform * card.rect().right_center()).distance(screen) <= PORT_RADIUS + 4.0
        };
        if transform.scaling < LEAST_PORT_ZOOM {
            return None;
        }
        self.view.cards().find(is_there)
    }

    fn begin(&mut self, origin: Pos2, session: &mut Session) -> Drag {
        self.camera.hold();
        if !self.response.dragged_by(PointerButton::Primary) {
            return Drag::Pan;
        }
        if let Some(card) = self.port_at(origin) {
            return Drag::Connect {
                from: card.item,
                port: card.rect().right_center(),
            };
        }
        match self.view.card_at(origin) {
            Some(card) => {
                if !session.selection.contains(&card.item) {
                    session.select(card.item);
                }
                let cards = self
                    .view
                    .cards()
                    .filter(|card| session.selection.contains(&card.item));
                Drag::Move {
                    grip: self.in_drawing(origin),
                    cards: cards.map(|card| (card.item, card.centre)).collect(),
                }
            }
            None if self.ui.input(|input| input.modifiers.shift) => Drag::Select {
                corner: self.in_drawing(origin),
            },
            None => Drag::Pan,
        }
    }

    fn carry_on(&mut self, drag: &Drag, pointer: Pos2, session: &mut Session) {
        let point = self.in_drawing(pointer);
        let is_dropped = self.response.drag_stopped();
        let mut link = None;
        match drag {
            Drag::Pan => self.camera.pan(self.response.drag_delta()),
            Drag::Move { grip, cards } => {
                if let [(from, start)] = cards[..] {
                    link = self
                        .station_at(point, from)
                        .map(|to| (from, start, Some(to)));
                }
                let place = |start: Pos2| {
                    if link.is_some() {
                        start
                    } else {
                        snapped(start + (point - *grip))
                    }
                };
                session.document.amend("move", |network| {
                    move_cards(
                        network,
                        cards.iter().map(|&(item, start)| (item, place(start))),
                    )
                });
            }
            &Drag::Connect { from, port } => {
                link = Some((from, port, self.station_at(point, from)))
            }
            &Drag::Select { corner } => {
                let area = Rect::from_two_pos(corner, point);
                let accent = theme::colour(self.ui, Ink::Accent);
                let painter = self.ui.painter_at(self.response.rect);
                painter.rect(
                    self.camera.transform() * area,
                    0.0,
                    accent.gamma_multiply(0.1),
                    Stroke::new(1.0, accent),
                    StrokeKind::Inside,
                );
                session.selection.extend(
                    self.view
                        .cards()
                        .filter(|card| is_dropped && area.intersects(card.rect()))
                        .map(|card| card.item),
                );
            }
        }
        match link {
            Some((from, _, Some((to, _)))) if is_dropped && session.network().has(from) => {
                let item = session
                    .document
                    .edit("new route", |network| edits::connect(network, from, to));
                session.select(item);
            }
            Some((_, start, target)) => {
                self.preview_route(start, pointer, target.map(|(_, rect)| rect))
            }
            None => {}
        }
    }

    fn station_at(&self, point: Pos2, other_than: Item) -> Option<(StationId, Rect)> {
        self.view.cards().find_map(|card| match card.item {
            Item::Station(id) if card.item != other_than && card.rect().contains(point) => {
                Some((id, card.rect()))
            }
            _ => None,
        })
    }

    fn preview_route(&self, start: Pos2, pointer: Pos2, target: Option<Rect>) {
        let painter = self.ui.painter_at(self.response.rect);
        let transform = self.camera.transform();
        let stroke = Stroke::new(2.0, theme::colour(self.ui, Ink::Accent));
        painter.line_segment([transform * start, pointer], stroke);
        painter.circle_filled(pointer, 4.0, stroke.color);
        if let Some(target) = target {
            painter.rect_stroke(transform * target, 7.0, stroke, StrokeKind::Outside);
        }
    }

    fn hover(&mut self, pointer: Pos2) {
        self.camera.follow_wheel(self.ui, pointer);
        let port = self.port_at(pointer);
        let transform = self.camera.transform();
        let Some(card) = port.or_else(|| self.view.card_at(pointer)) else {
            return;
        };
        self.ui.ctx().set_cursor_icon(if port.is_some() {
            CursorIcon::Crosshair
        } else {
            CursorIcon::Grab
        });
        if transform.scaling >= LEAST_PORT_ZOOM {
            let fill = theme::colour(self.ui, Ink::Accent);
            let stroke = Stroke::new(1.5, theme::colour(self.ui, Ink::Card));
            self.ui.painter_at(self.response.rect).circle(
                transform * card.rect().right_center(),
                PORT_RADIUS,
                fill,
                stroke,
            );
        }
        let hint = if port.is_some() {
            "Drag to the next station".into()
        } else {
            card.summary()
        };
        self.response.clone().on_hover_text_at_pointer(hint);
    }

    /// Arrow keys move the selection, or the view, unless a control has the focus.
    fn nudge(&mut self, session: &mut Session) {
        let ctx = self.ui.ctx();
        if ctx.memory(|memory| memory.focused().is_some() || memory.top_modal_layer().is_some())
            || Popup::is_any_open(ctx)
        {
            return;
        }
        let presses = |key: Key| ctx.input(|input| input.num_presses(key)) as f32;
        let step = vec2(
            presses(Key::ArrowRight) - presses(Key::ArrowLeft),
            presses(Key::ArrowDown) - presses(Key::ArrowUp),
        );
        if step != Vec2::ZERO && session.selection.is_empty() {
            self.camera.pan(-60.0 * step);
        } else if step != Vec2::ZERO {
            self.camera.hold();
            let cards = self
                .view
                .cards()
                .filter(|card| session.selection.contains(&card.item));
            session.document.edit("move", |network| {
                move_cards(
                    network,
                    cards.map(|card| (card.item, card.centre + SNAP * step)),
                )
            });
        }
    }
}

fn move_cards(network: &mut Network, places: impl Iterator<Item = (Item, Pos2)>) {
    for (item, place) in places {
        network.set_position(item, place.into());
    }
}

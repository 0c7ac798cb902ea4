//! The drawing of the shop, and the editing that is done on it.

mod camera;
mod gestures;
mod graph;
mod overlay;
mod paint;
mod playback;
mod scene;

use eframe::egui::{Pos2, Sense, Ui, Vec2, WidgetInfo, WidgetType, vec2};

pub use self::camera::Camera;
use self::gestures::Gestures;
use self::graph::View;
pub use self::overlay::problem_banner;
pub use self::paint::Brush;
pub use self::playback::{Playback, clicked_part, ink_of};
pub use self::scene::Emphasis;
use self::scene::Scene;
use super::session::Session;
use super::theme;
use crate::diagram::{Ink, PITCH, drop_to_clear};
use crate::model::Position;

#[derive(Default)]
pub struct Canvas {
    pub camera: Camera,
    scene: Scene,
    view: View,
    gestures: Gestures,
}

impl Canvas {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        emphasis: Emphasis,
        playback: Option<Playback>,
    ) {
        let area = ui.available_rect_before_wrap();
        ui.painter()
            .rect_filled(area, 0.0, theme::colour(ui, Ink::Paper));
        self.scene
            .follow(session, emphasis, self.gestures.is_moving_cards());
        self.camera.frame(area, || self.scene.diagram().bounds());
        if let Some(bounds) = session
            .to_reveal
            .take()
            .and_then(|item| self.scene.bounds_of(item))
        {
            self.camera.reveal(bounds, self.scene.diagram().bounds());
        }
        self.view.show(ui, &self.scene, &self.camera);
        let parts = playback.map(|it| {
            it.show(
                ui,
                area,
                self.camera.transform(),
                self.scene.diagram(),
                session.followed,
            )
        });

        let response = ui.interact(area, ui.id().with("canvas"), Sense::click_and_drag());
        response
            .widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "Drawing of the shop"));
        let before = (
            self.camera.transform(),
            session.document.edition(),
            session.selection.clone(),
        );
        match parts.and_then(|parts| clicked_part(&response, parts)) {
            Some(order) => session.followed = Some(order),
            None => self
                .gestures
                .handle(ui, &response, session, &mut self.camera, &self.view),
        }
        if before
            != (
                self.camera.transform(),
                session.document.edition(),
                session.selection.clone(),
            )
        {
            ui.ctx().request_repaint();
        }
        if let Some(share) = overlay::show(ui, area, session, self.scene.flow_share()) {
            self.scene.choose_flow_share(share);
            ui.ctx().request_repaint();
        }
    }

    /// Where the pointer asked for a card, or else the first free place beside the selection or the last station.
    pub fn place_for_new(&mut self, session: &Session, is_source: bool) -> Position {
        if let Some(asked) = self.gestures.take_asked_place() {
            self.camera.hold();
            return asked.into();
        }
        let network = session.network();
        let usual = if is_source {
            network.stations.first()
        } else {
            network.stations.last()
        };
        let step = vec2(if is_source { -PITCH.x } else { PITCH.x }, 0.0);
        let has_room_beside =
            |card: Position| drop_to_clear(&network, &[Pos2::from(card) + step]) == Vec2::ZERO;
        let beside = session
            .selected()
            .and_then(|item| network.position(item))
            .filter(|&selected| !is_source || has_room_beside(selected))
            .or(usual.and_then(|station| station.position));
        let any = || network.cards().find_map(|item| network.position(item));
        let start = beside
            .or_else(any)
            .map_or(Pos2::ZERO, |beside| Pos2::from(beside) + step);
        (start + drop_to_clear(&network, &[start])).into()
    }

    /// Where a card is on the screen.
    #[cfg(any(test, feature = "internals"))]
    pub fn screen_position(&self, position: Position) -> Pos2 {
        self.camera.transform() * Pos2::from(position)
    }
}

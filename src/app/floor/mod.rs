//! The Floor view: the stations to scale, with the selection, the undo steps and the figures of the flow drawing.

mod controls;
mod edits;
mod gestures;
mod picture;
mod playback;
mod proposal;

use std::path::Path;
use std::sync::Arc;

use eframe::egui::emath::TSTransform;
use eframe::egui::{
    Color32, Context, Id, Panel, Pos2, Rect, Sense, Ui, WidgetInfo, WidgetType, pos2,
};

use self::controls::Controls;
pub use self::edits::{Thing, can_turn, complete, delete_obstacle, length_unit, turn};
use self::gestures::{Gestures, Surface, Tool};
use self::picture::PictureCache;
use self::proposal::Proposal;
use super::canvas::{Brush, Camera, Playback, clicked_part, problem_banner};
use super::session::Session;
use super::task::Edition;
use super::theme;
use super::widgets::{self, Marks, Memo, TableView, notice};
use crate::diagram::{FloorPlan, Ink, PlanStyle, Projection};
use crate::model::{Flow, Name, Network, Shop, StationId, StepId};
use crate::support::table::Cell;

/// The camera's units along the floor's longer side, which leave it room to zoom both ways.
const SPAN: f64 = 2_400.0;
/// A drawing is mostly white, and must not outshine the flows on dark paper.
const PICTURE_OPACITY: f32 = 0.55;
const DARK_PICTURE_OPACITY: f32 = 0.25;

/// An edition, whether the shop before a layout is shown, and the product.
type Shown = (Edition, bool, Option<Name>);

#[derive(Default)]
pub struct FloorView {
    pub camera: Camera,
    controls: Controls,
    gestures: Gestures,
    proposal: Proposal,
    picture: PictureCache,
    table: TableView,
    /// A drag changes no flow, so it keeps these, and the camera's units for each metre.
    flows: Option<(Shown, Vec<Flow>)>,
    scale: f32,
    plan: Memo<Shown, Option<Arc<FloorPlan>>>,
}

/// A shop that is half drawn has none.
fn flows(network: &Network, product: Option<&Name>) -> Vec<Flow> {
    let Ok(shop) = Shop::without_transport(network) else {
        return Vec::new();
    };
    let is_wanted = |step: StepId| {
        product.is_none() || shop.steps[step].product.map(|feed| &shop.feeds[feed].name) == product
    };
    shop.flows(&shop.traffic(|feed| shop.order_rate(feed)), is_wanted)
}

impl FloorView {
    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.proposal.is_searching()
    }

    pub fn choose_picture(&mut self, ctx: &Context, session: &mut Session, path: &Path) {
        match self.picture.choose(ctx, &mut session.document, path) {
            Ok(()) => self.gestures.tool = Tool::ScalePicture([None; 2]),
            Err(error) => notice::warn(ctx, error),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, playback: Option<Playback>) {
        let area = ui.available_rect_before_wrap();
        ui.painter()
            .rect_filled(area, 0.0, theme::colour(ui, Ink::Paper));
        self.proposal.follow(session);
        let before = self.proposal.before();
        let shown = (
            session.document.edition(),
            before.is_some(),
            self.controls.product.clone(),
        );
        let network = before.unwrap_or_else(|| session.network());
        match self.plan_of(&network, &shown) {
            Some(plan) => {
                self.bar(ui, session, &plan);
                self.moves(ui, session, &plan, &network, &shown);
                self.floor(ui, session, &plan, playback.filter(|_| !shown.1));
            }
            None if network.floor.is_none() => controls::invitation(ui, session),
            None => widgets::warning(
                &mut widgets::padded(ui),
                "A length on the floor is out of range. The Problems tab says which.",
            ),
        }
        if shown.0 != session.document.edition() {
            ui.ctx().request_repaint();
        }
    }

    fn plan_of(&mut self, network: &Network, shown: &Shown) -> Option<Arc<FloorPlan>> {
        let floor = network.floor.as_ref()?;
        if !self.gestures.is_editing() {
            self.flows.take_if(|(old, _)| old != shown);
            self.scale = (SPAN / floor.size[0].max(floor.size[1])) as f32;
        }
        let (_, flows) = self
            .flows
            .get_or_insert_with(|| (shown.clone(), flows(network, shown.2.as_ref())));
        // A station may be deleted in the middle of a drag.
        flows.retain(|flow| flow.from.max(flow.to) < network.stations.len());
        self.plan
            .get(shown.clone(), || {
                FloorPlan::new(network, flows).map(Arc::new)
            })
            .clone()
    }

    fn bar(&mut self, ui: &mut Ui, session: &mut Session, plan: &FloorPlan) {
        Panel::top("floor bar")
            .frame(theme::panel(ui, 4))
            .show(ui, |ui| {
                self.controls.show(
                    ui,
                    session,
                    &mut self.gestures.tool,
                    &mut self.proposal,
                    plan.distance(),
                );
                if let Some(picture) = &plan.floor.picture
                    && let Err(error) = self.picture.get(ui.ctx(), &session.document, picture)
                {
                    widgets::warning(ui, error.to_string());
                }
            });
    }

    fn moves(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        plan: &FloorPlan,
        network: &Network,
        shown: &Shown,
    ) {
        if !self.controls.shows_table {
            return;
        }
        let unit = length_unit(ui.ctx());
        let width = (ui.available_width() / 2.0).min(520.0);
        Panel::right("moves")
            .frame(theme::panel(ui, 4))
            .default_size(width)
            .show(ui, |ui| {
                let selected = session.selected_name();
                let marks = Marks {
                    selected: selected.as_deref(),
                    ..Marks::default()
                };
                let key = Id::new((shown, unit.symbol()));
                if let Some(Cell::Text(name)) =
                    self.table
                        .show(ui, key, || plan.table(network, unit), marks)
                {
                    session.go_to_name(&name);
                }
            });
    }

    /// From metres to the screen.
    pub fn projection(&self) -> Projection {
        let transform = self.camera.transform();
        Projection {
            origin: transform * Pos2::ZERO,
            scale: self.scale * transform.scaling,
        }
    }

    fn floor(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        plan: &FloorPlan,
        playback: Option<Playback>,
    ) {
        let area = ui.available_rect_before_wrap();
        let in_camera = Projection {
            origin: Pos2::ZERO,
            scale: self.scale,
        };
        self.camera
            .frame(area, || Some(in_camera.rect(plan.bounds())));
        let projection = self.projection();
        let painter = ui.painter_at(area);
        let texture = plan.floor.picture.as_ref().and_then(|picture| {
            let texture = self
                .picture
                .get(ui.ctx(), &session.document, picture)
                .as_ref()
                .ok()?;
            Some((texture.id(), projection.rect(picture.footprint())))
        });
        if let Some((texture, rect)) = texture {
            let opacity = if ui.visuals().dark_mode {
                DARK_PICTURE_OPACITY
            } else {
                PICTURE_OPACITY
            };
            let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
            painter.image(texture, rect, whole, Color32::WHITE.gamma_multiply(opacity));
        }
        let selected: Vec<StationId> = session.selected_stations().collect();
        let style = PlanStyle {
            projection,
            unit: length_unit(ui.ctx()),
            solution: session.solver.latest().map(Arc::as_ref),
            selected: &selected,
            is_over_picture: texture.is_some(),
        };
        let mut brush = Brush::new(&painter, TSTransform::IDENTITY);
        brush.is_dimmed = session.solver.is_dimmed();
        painter.extend(brush.shapes(plan.marks(style)));
        let surface = Surface { plan, projection };
        let parts = playback.map(|it| playback::show(ui, area, &it, surface, session.followed));
        let response = ui.interact(area, ui.id().with("floor"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "Floor plan"));
        if let Some(order) = parts.and_then(|parts| clicked_part(&response, parts)) {
            session.followed = Some(order);
        } else if self.proposal.before().is_none() {
            self.gestures
                .handle(ui, &response, session, &mut self.camera, surface);
        }
        problem_banner(ui, area, session);
    }
}

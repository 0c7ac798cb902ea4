//! Panes that can be tabbed, split, dragged elsewhere, and made to fill their room.

use std::fmt::Debug;

use eframe::egui::{
    Button, Color32, CursorIcon, Id, Rect, Response, Stroke, Style, Ui, Visuals, WidgetText,
};
use egui_phosphor::regular as icons;
use egui_tiles::{
    Behavior, Container, Linear, LinearDir, ResizeState, SimplificationOptions, TabState, Tabs,
    Tile, TileId, Tiles, Tree, UiResponse,
};
use serde::{Deserialize, Serialize};

use super::named;
use crate::app::theme;
use crate::diagram::Ink;

const TAB_BAR_HEIGHT: f32 = 24.0;
const LEAST_PANE_SIZE: f32 = 90.0;

pub trait Pane: Copy + Debug + PartialEq + 'static {
    /// Each stands in its dock once.
    const ALL: &'static [Self];

    fn title(self) -> &'static str;

    /// How a new dock is arranged.
    fn layout() -> DockLayout<Self>;
}

pub enum DockLayout<P> {
    /// The first is open.
    Tabs(Vec<P>),
    /// Side by side, each with its share of the room.
    Row(Vec<(f32, Self)>),
    Column(Vec<(f32, Self)>),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Dock<P>(Tree<P>);

/// What a dock shows.
pub trait PaneViewer<P: Pane> {
    fn show(&mut self, ui: &mut Ui, pane: P);

    fn heading(&self, pane: P) -> WidgetText {
        pane.title().into()
    }

    /// What the pointer tells on the pane's tab.
    fn hint(&self, _: P) -> Option<String> {
        None
    }
}

impl<P: Pane> DockLayout<P> {
    fn insert_into(self, tiles: &mut Tiles<P>) -> TileId {
        let (direction, parts) = match self {
            Self::Tabs(panes) => {
                let panes = panes
                    .into_iter()
                    .map(|pane| tiles.insert_pane(pane))
                    .collect();
                return tiles.insert_tab_tile(panes);
            }
            Self::Row(parts) => (LinearDir::Horizontal, parts),
            Self::Column(parts) => (LinearDir::Vertical, parts),
        };
        let mut linear = Linear::new(direction, Vec::new());
        for (share, part) in parts {
            let child = part.insert_into(tiles);
            linear.add_child(child);
            linear.shares.set_share(child, share);
        }
        tiles.insert_container(linear)
    }
}

impl<P: Pane> Default for Dock<P> {
    fn default() -> Self {
        let mut tiles = Tiles::default();
        let root = P::layout().insert_into(&mut tiles);
        Self(Tree::new(Id::new(P::ALL[0].title()), root, tiles))
    }
}

impl<P: Pane> Dock<P> {
    /// Whether every pane can be reached. A dock that another release stored may lack some.
    pub fn is_whole(&self) -> bool {
        let panes = self.0.tiles.tiles().filter(|tile| tile.is_pane());
        let is_reached = |&pane: &P| {
            self.0
                .clone()
                .make_active(|_, tile| *tile == Tile::Pane(pane))
        };
        panes.count() == P::ALL.len() && P::ALL.iter().all(is_reached)
    }

    pub fn shown(&self) -> Vec<P> {
        let tiles = self.0.active_tiles();
        tiles
            .iter()
            .filter_map(|tile| self.0.tiles.get_pane(tile).copied())
            .collect()
    }

    /// Opens the pane's tab. Another group of tabs that fills the room gives way.
    pub fn bring_forward(&mut self, pane: P) {
        self.0.make_active(|_, tile| *tile == Tile::Pane(pane));
        if !self.shown().contains(&pane) {
            self.fill_with(None);
        }
    }

    /// Hides all but one group of tabs, or nothing.
    fn fill_with(&mut self, group: Option<TileId>) {
        let tiles = &mut self.0.tiles;
        for tile in tiles.tile_ids().collect::<Vec<_>>() {
            tiles.set_visible(tile, true);
        }
        let path: Vec<TileId> =
            std::iter::successors(group, |&tile| tiles.parent_of(tile)).collect();
        for &[child, parent] in path.array_windows() {
            let siblings = tiles.get_container(parent).map(Container::children_vec);
            for sibling in siblings.unwrap_or_default() {
                tiles.set_visible(sibling, sibling == child);
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, viewer: &mut dyn PaneViewer<P>) {
        let is_filled = self.0.tiles.tile_ids().any(|tile| !self.0.is_visible(tile));
        let mut behaviour = DockBehaviour {
            viewer,
            is_filled,
            toggled: None,
            room: ui.max_rect(),
        };
        self.0.ui(&mut behaviour, ui);
        if let Some(group) = behaviour.toggled {
            self.fill_with((!is_filled).then_some(group));
            ui.ctx().request_repaint();
        }
    }
}

struct DockBehaviour<'a, P> {
    viewer: &'a mut dyn PaneViewer<P>,
    is_filled: bool,
    /// The group of tabs that is to fill the room, or to give it back.
    toggled: Option<TileId>,
    room: Rect,
}

impl<P: Pane> Behavior<P> for DockBehaviour<'_, P> {
    fn pane_ui(&mut self, ui: &mut Ui, _: TileId, pane: &mut P) -> UiResponse {
        ui.shrink_clip_rect(self.room);
        ui.painter()
            .rect_filled(ui.max_rect(), 0.0, theme::colour(ui, Ink::Card));
        self.viewer.show(ui, *pane);
        UiResponse::None
    }

    fn tab_title_for_pane(&mut self, pane: &P) -> WidgetText {
        self.viewer.heading(*pane)
    }

    /// A split that was dropped among tabs is named after its panes.
    fn tab_title_for_tile(&mut self, tiles: &Tiles<P>, tile: TileId) -> WidgetText {
        match tiles.get_pane(&tile) {
            Some(pane) => self.tab_title_for_pane(pane),
            None => titles_in(tiles, tile).join(" + ").into(),
        }
    }

    fn on_tab_button(
        &mut self,
        tiles: &mut Tiles<P>,
        tile: TileId,
        response: Response,
    ) -> Response {
        let Some(&pane) = tiles.get_pane(&tile) else {
            return response;
        };
        let hints = self
            .viewer
            .hint(pane)
            .into_iter()
            .chain(["Drag the tab to dock it elsewhere.".into()]);
        named(response, pane.title()).on_hover_text(hints.collect::<Vec<_>>().join("\n"))
    }

    fn top_bar_right_ui(
        &mut self,
        tiles: &Tiles<P>,
        ui: &mut Ui,
        group: TileId,
        tabs: &Tabs,
        _: &mut f32,
    ) {
        let title = tabs
            .active
            .map(|tile| titles_in(tiles, tile).join(" + "))
            .unwrap_or_default();
        let (sign, name) = match self.is_filled {
            true => (icons::ARROWS_IN_SIMPLE, format!("Restore {title}")),
            false => (icons::ARROWS_OUT_SIMPLE, format!("Maximise {title}")),
        };
        let button = Button::new(theme::inked(ui, sign, Ink::Muted)).frame_when_inactive(false);
        if named(ui.add(button), &name).on_hover_text(&name).clicked() {
            self.toggled = Some(group);
        }
    }

    fn simplification_options(&self) -> SimplificationOptions {
        SimplificationOptions {
            all_panes_must_have_tabs: true,
            ..SimplificationOptions::default()
        }
    }

    fn tab_hover_cursor_icon(&self) -> CursorIcon {
        CursorIcon::PointingHand
    }

    fn tab_bar_height(&self, _: &Style) -> f32 {
        TAB_BAR_HEIGHT
    }

    fn min_size(&self) -> f32 {
        LEAST_PANE_SIZE
    }

    fn resize_stroke(&self, style: &Style, state: ResizeState) -> Stroke {
        let (width, ink) = if state == ResizeState::Idle {
            (1.0, Ink::Rule)
        } else {
            (2.0, Ink::Accent)
        };
        Stroke::new(width, theme::paint(ink, style.visuals.dark_mode))
    }

    fn tab_bar_color(&self, visuals: &Visuals) -> Color32 {
        visuals.faint_bg_color
    }

    fn tab_bg_color(
        &self,
        visuals: &Visuals,
        _: &Tiles<P>,
        _: TileId,
        state: &TabState,
    ) -> Color32 {
        if state.active {
            theme::paint(Ink::Tint, visuals.dark_mode)
        } else {
            Color32::TRANSPARENT
        }
    }

    fn tab_outline_stroke(&self, _: &Visuals, _: &Tiles<P>, _: TileId, _: &TabState) -> Stroke {
        Stroke::NONE
    }

    fn tab_text_color(
        &self,
        visuals: &Visuals,
        _: &Tiles<P>,
        _: TileId,
        state: &TabState,
    ) -> Color32 {
        theme::paint(
            if state.active { Ink::Text } else { Ink::Muted },
            visuals.dark_mode,
        )
    }
}

fn titles_in<P: Pane>(tiles: &Tiles<P>, tile: TileId) -> Vec<&'static str> {
    match tiles.get(tile) {
        Some(Tile::Pane(pane)) => vec![pane.title()],
        Some(Tile::Container(container)) => container
            .children()
            .flat_map(|&child| titles_in(tiles, child))
            .collect(),
        None => Vec::new(),
    }
}

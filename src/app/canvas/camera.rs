//! Which part of the drawing the canvas shows.

use eframe::egui::emath::TSTransform;
use eframe::egui::{Pos2, Rect, Ui, Vec2, vec2};

const LEAST_ZOOM: f32 = 0.01;
const MOST_ZOOM: f32 = 3.0;
/// A small shop is not blown up beyond this to fill the canvas.
const MOST_FITTED: f32 = 1.25;
/// Below this the figures on a card cannot be read.
const READABLE: f32 = 0.6;
/// Kept free at the bottom for the legend and messages.
const FOOT: f32 = 30.0;

pub struct Camera {
    /// The point of the drawing in the middle of the canvas.
    centre: Pos2,
    zoom: f32,
    area: Rect,
    /// Whether it shows the whole shop, whatever the size of the window.
    is_fitted: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            centre: Pos2::ZERO,
            zoom: 1.0,
            area: Rect::ZERO,
            is_fitted: true,
        }
    }
}

impl Camera {
    /// From the drawing to the screen.
    pub fn transform(&self) -> TSTransform {
        TSTransform::new(self.area.center() - self.zoom * self.centre, self.zoom)
    }

    pub fn keep_fitted(&mut self) {
        self.is_fitted = true;
    }

    /// Stops following the shop, which must not slide away under the pointer.
    pub fn hold(&mut self) {
        self.is_fitted = false;
    }

    pub fn frame(&mut self, canvas: Rect, shop: impl FnOnce() -> Option<Rect>) {
        self.area = canvas.with_max_y(canvas.bottom() - FOOT);
        if let Some(shop) = self.is_fitted.then(shop).flatten() {
            self.centre = shop.center();
            self.zoom = self.zoom_for(shop);
        }
    }

    fn zoom_for(&self, shop: Rect) -> f32 {
        ((self.area.size() - vec2(32.0, 12.0)) / shop.size())
            .min_elem()
            .clamp(LEAST_ZOOM, MOST_FITTED)
    }

    /// Shows the whole shop if that leaves it readable, and else goes to `target`.
    pub(super) fn reveal(&mut self, target: Rect, shop: Option<Rect>) {
        if self.zoom >= READABLE && self.area.contains_rect(self.transform() * target) {
            return;
        }
        self.is_fitted = shop.is_some_and(|shop| self.zoom_for(shop) >= 0.5);
        self.centre = target.center();
        self.zoom = self.zoom.max(READABLE);
        self.frame(self.area.with_max_y(self.area.bottom() + FOOT), || shop);
    }

    pub fn pan(&mut self, screen: Vec2) {
        self.hold();
        self.centre -= screen / self.zoom;
    }

    /// By the wheel or a pinch.
    pub fn follow_wheel(&mut self, ui: &Ui, pointer: Pos2) {
        let factor =
            ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp());
        if factor != 1.0 {
            self.zoom_by(factor, Some(pointer));
        }
    }

    /// The point of the screen `around`, or the middle, stays where it is.
    pub fn zoom_by(&mut self, factor: f32, around: Option<Pos2>) {
        let around = around.unwrap_or(self.area.center());
        let fixed = self.transform().inverse() * around;
        self.zoom = (self.zoom * factor).clamp(LEAST_ZOOM, MOST_ZOOM);
        self.pan(around - self.transform() * fixed);
    }
}

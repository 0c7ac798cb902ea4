//! The shortcuts and the terms.

use eframe::egui::{Context, Grid, Label, ScrollArea, Ui};

use super::{buttons, modal};
use crate::app::command::Command;
use crate::app::theme;
use crate::app::view::HelpPage;
use crate::diagram::Ink;

const GESTURES: [(&str, &str); 12] = [
    ("Drag a card onto another", "Draw a route"),
    ("Drag the dot on a card", "Draw a route"),
    ("Drag a card, or arrow keys", "Move the selection"),
    ("Drag the background", "Pan"),
    ("Wheel", "Zoom"),
    ("Shift and drag or click", "Select several"),
    ("Escape", "Select nothing"),
    ("Double-click the background", "Add a station"),
    ("Double-click a card", "Rename"),
    ("Right-click", "Menu"),
    ("Drag a number sideways", "Change it"),
    ("Drop a file, or paste cells", "Open or import"),
];

const TERMS: [(&str, &str); 21] = [
    ("Throughput", "Parts that leave the shop in a unit of time."),
    (
        "WIP",
        "Work in process: the mean number of parts in the stations.",
    ),
    ("Lead time", "The mean time that a part spends in the shop."),
    (
        "Process time, rate",
        "The mean time for one part on one machine, and its inverse, the parts that one machine can make.",
    ),
    (
        "Capacity",
        "All the parts that a station can hold, those on its machines included.",
    ),
    ("Waiting places", "Capacity less the machines: the buffer."),
    (
        "SCV",
        "The variance of a time over its squared mean. 0 is a fixed time, 1 is exponential, and more is erratic.",
    ),
    (
        "MTBF, MTTR",
        "The mean working time between two failures of a machine, and the mean time to repair it.",
    ),
    (
        "Blocked",
        "A machine holds a finished part, because the next station is full.",
    ),
    ("Starved", "A machine has no part."),
    (
        "Swap",
        "Where parts wait for each other in a ring, a deadlock, they all move at once.",
    ),
    (
        "Source",
        "Where parts come from. When its station is full it loses the part, or it waits as a machine does.",
    ),
    (
        "Product",
        "Parts with a demand and a fixed list of operations. They ignore the routes.",
    ),
    (
        "Lot",
        "Pieces that move and queue as one part. Throughput and WIP count lots.",
    ),
    (
        "Delivery time",
        "From order to finish: the lead time, and the wait for components or for room before it.",
    ),
    ("Backlog", "Orders that are placed and not yet let in."),
    (
        "Crew",
        "Operators whom machines share, for set-ups and for the attended part of a run.",
    ),
    (
        "Changeover",
        "A set-up whose time depends on the family before and the family after.",
    ),
    (
        "Bottleneck",
        "The station whose speed does most for the shop. It need not be the busiest.",
    ),
    (
        "Estimate",
        "A decomposition's answer: instant. It warns where it may be far off.",
    ),
    (
        "Exact, simulated",
        "The true answer from a closed form or the full Markov chain, or from a simulation, within the interval shown.",
    ),
];

impl HelpPage {
    /// Returns whether it was closed.
    pub(super) fn show(self, ctx: &Context) -> bool {
        let (pressed, is_dismissed) = modal(ctx, self.title(), 960.0, |ui| {
            ScrollArea::vertical()
                .max_height(ctx.content_rect().height() - 190.0)
                .show(ui, |ui| match self {
                    Self::Terms => list(ui, 0, &TERMS),
                    Self::Shortcuts => {
                        let keys: Vec<_> = Command::all()
                            .map(|it| (it.keys(ctx), it.label()))
                            .filter(|(keys, _)| !keys.is_empty())
                            .collect();
                        ui.horizontal_top(|ui| {
                            ui.spacing_mut().item_spacing.x = 28.0;
                            for (keys, id) in keys.chunks(keys.len().div_ceil(2)).zip(1..) {
                                list(ui, id, keys);
                            }
                            list(ui, 3, &GESTURES);
                        });
                    }
                });
            ui.label(
                theme::inked(
                    ui,
                    concat!("Shopflow ", env!("CARGO_PKG_VERSION")),
                    Ink::Muted,
                )
                .small(),
            );
            buttons(ui, &["Close"], true)
        });
        is_dismissed || pressed.is_some()
    }
}

fn list(ui: &mut Ui, id: u8, rows: &[(impl AsRef<str>, &str)]) {
    Grid::new(id)
        .striped(true)
        .spacing([14.0, 3.0])
        .show(ui, |ui| {
            for (key, meaning) in rows {
                ui.label(theme::inked(ui, key.as_ref(), Ink::Accent));
                ui.add(Label::new(*meaning).extend());
                ui.end_row();
            }
        });
}

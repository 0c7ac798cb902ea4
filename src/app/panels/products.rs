//! The products, and the routing and the components of the selected one.

use eframe::egui::{Align, Button, CollapsingHeader, Label, Layout, ScrollArea, Ui};
use egui_extras::{Column, TableBuilder};
use egui_phosphor::regular as icons;

use crate::app::command::Command;
use crate::app::document::edits;
use crate::app::session::Session;
use crate::app::theme;
use crate::app::widgets::{self, Form, named};
use crate::diagram::Ink;
use crate::exchange::inputs::List;
use crate::model::field::{Fields, Kind, Section, Spec};
use crate::model::{Component, Item, Network, Owner, Product, ProductId, WhenFull};

const ROW_HEIGHT: f32 = 25.0;
const MORE_COLUMNS: [(Section, &str); 3] = [
    (Section::Waiting, "Delay"),
    (Section::Path, "Share and rework"),
    (Section::Loading, "Batch"),
];
/// The tree of components is drawn no deeper, which also ends a circle.
const DEEPEST: usize = 4;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let network = session.network();
    let units = session.document.units().clone();
    let form = Form {
        network: &network,
        units: &units,
    };
    let [mut left, mut right] = widgets::columns(ui, [1.0, 4.4]);
    left.horizontal(|ui| Command::AddProduct.button(ui, session));
    if network.products.is_empty() {
        return widgets::hint(
            &mut right,
            "A product has a demand and a fixed list of operations, each with its own time. Use products where \
             parts follow a routing sheet.",
        );
    }
    let selected = if let Some(Item::Product(id)) = session.selected() {
        Some(id)
    } else {
        None
    };
    list(&mut left, session, form, selected);
    if let Some(product) = selected.or(session.document.network().products.indices().next()) {
        right.push_id(product, |ui| routing(ui, session, form, product));
    }
}

fn list(ui: &mut Ui, session: &mut Session, form: Form<'_>, selected: Option<ProductId>) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        if let Some(product) =
            selected.filter(|&id| !form.network.products[id].components.is_empty())
        {
            CollapsingHeader::new("Made from")
                .default_open(true)
                .show(ui, |ui| components(ui, session, form, product));
            ui.separator();
        }
        let room = ui.available_height().max(120.0);
        ScrollArea::vertical().max_height(room).show_rows(
            ui,
            22.0,
            form.network.products.len(),
            |ui, rows| {
                ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                    for id in rows.map(ProductId::new) {
                        if ui
                            .add(
                                Button::selectable(
                                    selected == Some(id),
                                    &*form.network.products[id].name,
                                )
                                .truncate(),
                            )
                            .clicked()
                        {
                            session.select(Item::Product(id));
                        }
                    }
                });
            },
        );
    });
}

/// The product's own components, to edit, each with the tree below it.
fn components(ui: &mut Ui, session: &mut Session, form: Form<'_>, product: ProductId) {
    for (place, component) in form.network.products[product].components.iter().enumerate() {
        ui.horizontal(|ui| {
            let owner = Owner::Component { product, place };
            for spec in List::Components
                .specs()
                .into_iter()
                .filter(|spec| spec.is_number())
            {
                if let Some(value) = form.edit(
                    ui,
                    &format!("{} of {}", spec.label, component.product),
                    owner,
                    spec,
                ) {
                    session.set(&[owner], spec, value);
                }
            }
            if widgets::icon(
                ui,
                "×",
                &format!("Remove the component {}", component.product),
                true,
            ) {
                session.document.edit("deletion", |network| {
                    network.products[product].components.remove(place)
                });
            }
            ui.add(Label::new(&*component.product).truncate());
        });
        branch(ui, form.network, component, 1);
    }
}

fn branch(ui: &mut Ui, network: &Network, component: &Component, depth: usize) {
    let made = network
        .products
        .iter()
        .find(|product| product.name == component.product);
    if depth < DEEPEST {
        for part in made.into_iter().flat_map(|product| &product.components) {
            ui.indent(&part.product, |ui| {
                widgets::hint(ui, format!("{} × {}", part.quantity, part.product));
                branch(ui, network, part, depth + 1);
            });
        }
    }
}

/// The columns of the first section, and of those that the product uses or the user has opened.
fn columns(ui: &mut Ui, form: Form<'_>, product: ProductId) -> Vec<&'static Spec> {
    let mut specs = List::Operations.specs();
    let ways = || form.network.products[product].ways();
    for (section, title) in MORE_COLUMNS {
        let mut members = specs.iter().filter(|spec| spec.section == section);
        let is_used = members.any(|spec| ways().any(|way| way.is_set(spec.key)));
        let id = ui.id().with(section);
        let mut is_open = ui.data(|data| data.get_temp(id)).unwrap_or(is_used);
        if named(
            ui.toggle_value(&mut is_open, title),
            &format!("Columns for {title}"),
        )
        .changed()
            || is_open
        {
            ui.data_mut(|data| data.insert_temp(id, is_open));
        }
        specs.retain(|spec| is_open || spec.section != section);
    }
    // What was asked for comes before the lesser columns, so that it is in view.
    specs.sort_by_key(|spec| {
        (
            !spec.is_always_written,
            MORE_COLUMNS
                .iter()
                .all(|(section, _)| *section != spec.section),
        )
    });
    specs
}

fn routing(ui: &mut Ui, session: &mut Session, form: Form<'_>, product: ProductId) {
    let network = form.network;
    let bar = ui.horizontal(|ui| {
        if let Some(station) =
            widgets::station_choice(ui, "Add an operation at", "Add an operation", network)
        {
            session.document.edit("routing", |network| {
                edits::add_operation(network, product, station)
            });
        }
        let mut is_drawing = session.routed() == Some(product);
        let toggle = ui.toggle_value(&mut is_drawing, "Click stations");
        match (
            toggle
                .on_hover_text("Add operations by clicking their stations in the drawing")
                .changed(),
            is_drawing,
        ) {
            (true, true) => session.start_routing(product),
            (true, false) => session.stop_routing(),
            (false, _) => {}
        }
        let others = || {
            network
                .products
                .iter()
                .map(|it| &*it.name)
                .filter(|&name| name != &*network.products[product].name)
                .collect()
        };
        if network.products.len() > 1
            && let Some((_, name)) =
                widgets::long_choice(ui, "Add a component", "Add a component", others)
        {
            change(session, product, |it| {
                it.components.push(Component {
                    product: name.into(),
                    quantity: 1,
                });
                it.when_full = WhenFull::Queue;
            });
        }
        ui.label(theme::inked(ui, "More columns:", Ink::Muted));
        columns(ui, form, product)
    });
    let specs = bar.inner;
    let owners = network.operations_of(product).collect::<Vec<_>>();
    let width = |spec: &Spec| match spec.kind {
        Kind::Reference(_) => 140.0,
        _ if spec.absent.is_some() => 104.0,
        Kind::Scv => 68.0,
        Kind::Share => 58.0,
        _ => 80.0,
    };
    ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let builder = TableBuilder::new(ui)
            .auto_shrink(false)
            .min_scrolled_height(0.0)
            .cell_layout(Layout::left_to_right(Align::Center));
        let builder = specs.iter().fold(
            builder
                .column(Column::exact(30.0))
                .column(Column::exact(126.0)),
            |builder, spec| builder.column(Column::exact(width(spec)).clip(true)),
        );
        let table = builder.header(20.0, |mut header| {
            for (title, help) in [("Step", ""), ("", "")]
                .into_iter()
                .chain(specs.iter().map(|spec| (spec.label, spec.help)))
            {
                header.col(|ui| {
                    _ = ui
                        .label(theme::inked(ui, title, Ink::Muted))
                        .on_hover_text(help)
                });
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT, owners.len(), |mut row| {
                let owner = owners[row.index()];
                let Owner::Operation { step, way, .. } = owner else {
                    return;
                };
                let name = if way == 0 {
                    format!("step {}", step + 1)
                } else {
                    format!("alternative {way} of step {}", step + 1)
                };
                row.col(|ui| {
                    _ = ui.label(if way == 0 {
                        format!("{}", step + 1)
                    } else {
                        "or".into()
                    })
                });
                row.col(|ui| step_buttons(ui, session, product, (step, way), &name));
                for &spec in &specs {
                    row.col(|ui| {
                        if form.is_shown(owner, spec)
                            && let Some(value) =
                                form.edit(ui, &format!("{} of {name}", spec.label), owner, spec)
                        {
                            session.set(&[owner], spec, value);
                        }
                    });
                }
            });
        });
    });
}

fn step_buttons(
    ui: &mut Ui,
    session: &mut Session,
    product: ProductId,
    (step, way): (usize, usize),
    name: &str,
) {
    let steps = session.document.network().products[product]
        .operations
        .len();
    if widgets::icon(ui, "×", &format!("Remove {name}"), true) {
        change(session, product, |it| {
            if way == 0 {
                it.retain_operations(|place, _| place != step);
            } else {
                it.operations[step].alternatives.remove(way - 1);
            }
        });
    }
    if way > 0 {
        return;
    }
    if widgets::icon(ui, icons::ARROW_UP, &format!("Move {name} up"), step > 0) {
        change(session, product, |it| it.swap_with_next(step - 1));
    }
    if widgets::icon(
        ui,
        icons::ARROW_DOWN,
        &format!("Move {name} down"),
        step + 1 < steps,
    ) {
        change(session, product, |it| it.swap_with_next(step));
    }
    if widgets::icon(
        ui,
        icons::ARROWS_SPLIT,
        &format!("Add an alternative to {name}"),
        true,
    ) {
        change(session, product, |it| {
            let copy = it.operations[step].as_alternative();
            it.operations[step].alternatives.push(copy);
        });
    }
}

fn change(session: &mut Session, product: ProductId, edit: impl FnOnce(&mut Product)) {
    session
        .document
        .edit("routing", |network| edit(&mut network.products[product]));
}

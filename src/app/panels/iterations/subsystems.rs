//! The values of every subsystem at one step. What that step changed stands out.

use eframe::egui::{Button, Id, Ui};

use super::frame::Frame;
use super::symbols::meaning;
use crate::app::session::Session;
use crate::app::widgets::{Marks, Memo, TableView};
use crate::solve::decomposition::{Server, Subsystem, Variable};
use crate::support::table::{Cell, Table};
use crate::support::words::trimmed;

/// A shop with more upstream servers starts with one row for each subsystem.
const FEW_SERVERS: usize = 24;
const MOST_CHANCES: usize = 12;

#[derive(Default)]
pub struct SubsystemsTable {
    /// Whether each upstream server has its row. `None` leaves it to the size of the shop.
    lists_servers: Option<bool>,
    /// The table one step before, and now.
    tables: Memo<Id, [Table; 2]>,
    view: TableView,
}

impl SubsystemsTable {
    pub fn show(&mut self, ui: &mut Ui, frame: &Frame, session: &mut Session) {
        let lists_servers = self
            .lists_servers
            .unwrap_or(frame.shop().topology.links.len() <= FEW_SERVERS);
        let key = Id::new((frame.edition, frame.step(), lists_servers));
        let [before, now] = self.tables.get(key, || {
            [&frame.before, &frame.subsystems]
                .map(|subsystems| table(subsystems, &frame.changes, lists_servers))
        });
        let has_changed =
            |row: usize, column: usize| before.rows[row][column] != now.rows[row][column];
        let marks = Marks {
            selected: Some(frame.name(frame.in_hand.station)),
            is_lit: Some(&has_changed),
            explain: Some(meaning),
        };
        let mut changed_most = None;
        let controls = |ui: &mut Ui| {
            let most = frame.changed_most();
            let button = ui.add_enabled(most.is_some(), Button::new("Changed most"));
            if button
                .on_hover_text("Go to the subsystem that changed most in the last iteration")
                .on_disabled_hover_text("Nothing has changed in the last iteration")
                .clicked()
            {
                changed_most = most.map(Cell::text);
            }
            let mut is_listed = lists_servers;
            if ui.checkbox(&mut is_listed, "Each upstream").changed() {
                self.lists_servers = Some(is_listed);
            }
        };
        let clicked = self
            .view
            .show_under(ui, controls, key, || now.clone(), marks);
        if let Some(name) = clicked.or(changed_most) {
            session.go_to_name(&name.to_string());
        }
    }
}

fn table(subsystems: &[Subsystem], changes: &[f64], lists_servers: bool) -> Table {
    let upstream: &[&str] = match lists_servers {
        true => &[
            "Upstream",
            Variable::UpstreamRate.symbol(),
            Variable::Blocking.symbol(),
        ],
        false => &[
            Variable::UpstreamRate.summary_symbol(),
            Variable::Blocking.summary_symbol(),
            "Change",
        ],
    };
    let mut table = Table::new(
        "Subsystems",
        &[&["Station", "μ_d", "P_s"], upstream].concat(),
        [],
    );
    for (subsystem, &change) in subsystems.iter().zip(changes) {
        let summary = |variable: Variable| {
            variable
                .summary(subsystem)
                .map_or(Cell::Empty, chance_or_rate)
        };
        let rests = match &subsystem.upstream[..] {
            _ if !lists_servers => vec![[
                summary(Variable::UpstreamRate),
                summary(Variable::Blocking),
                Cell::Figure(change),
            ]],
            [] => vec![[Cell::Empty, Cell::Empty, Cell::Empty]],
            servers => servers.iter().map(server_cells).collect(),
        };
        let own = [
            Cell::text(&subsystem.station),
            Cell::Figure(subsystem.mu_d),
            Cell::Figure(subsystem.p_s),
        ];
        table
            .rows
            .extend(rests.into_iter().map(|rest| [own.clone(), rest].concat()));
    }
    table
}

/// Unlimited room leaves a chance of blocking that is nothing but rounding.
fn chance_or_rate(value: f64) -> Cell {
    Cell::Figure(if value < 1e-30 { 0.0 } else { value })
}

fn server_cells(server: &Server) -> [Cell; 3] {
    let rounded = server
        .p_b
        .iter()
        .take(MOST_CHANCES)
        .map(|chance| (chance * 1e4).round() / 1e4);
    let mut chances: Vec<f64> = rounded.collect();
    // Far into the list the chances round to nothing.
    while chances.len() > 1 && chances.last() == Some(&0.0) {
        chances.pop();
    }
    let texts: Vec<String> = chances
        .into_iter()
        .map(|chance| trimmed(chance, 4))
        .collect();
    [
        Cell::text(&server.name),
        Cell::Figure(server.mu_u),
        Cell::Text(texts.join("; ")),
    ]
}

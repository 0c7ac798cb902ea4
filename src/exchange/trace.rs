//! A decomposition's iterations as a table.

use crate::solve::decomposition::Subsystem;
use crate::support::table::{Cell, Table};
use crate::support::words::trimmed;

/// One row for each upstream server of each subsystem in each of the numbered iterations.
pub fn table<'a>(iterations: impl IntoIterator<Item = (u64, &'a [Subsystem])>) -> Table {
    let columns = ["Iteration", "Station", "mu_d", "P_s", "Upstream", "mu_u", "P_b(0), P_b(1), ..."];
    let mut table = Table::new("Iterations", &columns, []);
    for (number, subsystems) in iterations {
        for subsystem in subsystems {
            let Subsystem { station, mu_d, p_s, upstream, .. } = subsystem;
            let own = [Cell::Given(number as f64), Cell::text(station), Cell::Figure(*mu_d), Cell::Figure(*p_s)];
            let mut add = |server: [Cell; 3]| table.rows.push(own.iter().cloned().chain(server).collect());
            if upstream.is_empty() {
                add([Cell::Empty, Cell::Empty, Cell::Empty]);
            }
            for server in upstream {
                let chances: Vec<String> = server.p_b.iter().map(|&chance| trimmed(chance, 6)).collect();
                add([Cell::text(&server.name), Cell::Figure(server.mu_u), Cell::Text(chances.join(", "))]);
            }
        }
    }
    table
}

//! A decomposition's iterations as a table.

use crate::solve::decomposition::history::History;
use crate::solve::decomposition::{Subsystem, Variable};
use crate::support::table::{Cell, Table};
use crate::support::words::trimmed;

/// A longer trace ends here, as a spreadsheet does.
const MOST_ROWS: usize = 1_000_000;

/// A row for each subsystem, and a column for each of these iterations.
pub fn by_subsystem(
    history: &History,
    variable: Variable,
    iterations: impl IntoIterator<Item = u64>,
) -> Table {
    let shop = history.end().shop();
    let stations = || shop.topology.live.iter().copied();
    let names = stations().map(|station| Cell::text(&shop.stations[station].name));
    let title = format!("{} after each iteration", variable.summary_symbol());
    let mut table = Table::of_column(&title, "Station", names);
    let mut run = history.at(0, None);
    for iteration in iterations {
        run = history.at(iteration * run.steps_per_iteration(), Some(&run));
        let values = stations().map(|station| variable.summary(&run.subsystem(station)));
        let cells = values.map(|value| value.map_or(Cell::Empty, Cell::Figure));
        table.push_column((iteration.to_string(), cells.collect()));
    }
    table
}

/// The iterations from 0 to `last`. Where those are more than `most`, the first half are in a row and the rest evenly
/// spaced up to the last.
pub fn thinned(last: u64, most: u64) -> Vec<u64> {
    if last < most {
        return (0..=last).collect();
    }
    let in_a_row = most / 2;
    let spaced = most - in_a_row;
    let later = (1..=spaced).map(|place| in_a_row - 1 + (last + 1 - in_a_row) * place / spaced);
    (0..in_a_row).chain(later).collect()
}

/// The initial values as iteration 0, and then every iteration, also of a run that has no answer.
pub fn of_history(history: &History) -> Table {
    let mut all = table([]);
    let mut run = history.at(0, None);
    loop {
        all.rows
            .extend(table([(run.iterations(), &*run.subsystems())]).rows);
        if run.steps() == history.end().steps() || all.rows.len() >= MOST_ROWS {
            return all;
        }
        run = history.at(run.steps() + run.steps_per_iteration(), Some(&run));
    }
}

/// One row for each upstream server of each subsystem in each of the numbered iterations.
pub fn table<'a>(iterations: impl IntoIterator<Item = (u64, &'a [Subsystem])>) -> Table {
    let columns = [
        "Iteration",
        "Station",
        "mu_d",
        "P_s",
        "Upstream",
        "mu_u",
        "P_b(0), P_b(1), ...",
    ];
    let mut table = Table::new("Iterations", &columns, []);
    for (number, subsystems) in iterations {
        for subsystem in subsystems {
            let Subsystem {
                station,
                mu_d,
                p_s,
                upstream,
                ..
            } = subsystem;
            let own = [
                Cell::Given(number as f64),
                Cell::text(station),
                Cell::Figure(*mu_d),
                Cell::Figure(*p_s),
            ];
            let mut add =
                |server: [Cell; 3]| table.rows.push(own.iter().cloned().chain(server).collect());
            if upstream.is_empty() {
                add([Cell::Empty, Cell::Empty, Cell::Empty]);
            }
            for server in upstream {
                let chances: Vec<String> = server
                    .p_b
                    .iter()
                    .map(|&chance| trimmed(chance, 6))
                    .collect();
                add([
                    Cell::text(&server.name),
                    Cell::Figure(server.mu_u),
                    Cell::Text(chances.join(", ")),
                ]);
            }
        }
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::examples;
    use crate::solve::tests::shop;
    use crate::solve::{Method, Options};
    use crate::support::control::Control;

    #[test]
    fn a_long_run_keeps_its_first_iterations_and_its_last() {
        assert_eq!(thinned(3, 6), [0, 1, 2, 3]);
        assert_eq!(thinned(6, 6), [0, 1, 2, 3, 4, 6]);
        assert_eq!(thinned(302, 6), [0, 1, 2, 102, 202, 302]);
    }

    #[test]
    fn the_history_has_a_row_for_each_subsystem_and_a_column_for_each_iteration() {
        let shop = shop(&examples::named("Paper, figure 7"));
        let history =
            History::record(&shop, &Options::new(Method::Paper), &Control::default()).unwrap();
        let table = by_subsystem(&history, Variable::Starvation, [0, 1]);
        assert_eq!(table.columns, ["Station", "0", "1"]);
        // With μ* = 1 + 0.1 and nothing blocked yet, P_s = 1.1/(1.1 + 1.1² + 0.1·1.1²).
        assert_eq!(
            Vec::from_iter(table.rows[0].iter().map(Cell::to_string)),
            ["S1", "0", "0.4525"]
        );
        assert_eq!(table.rows.len(), 3);
    }
}

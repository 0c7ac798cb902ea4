//! A station's changeovers, from each family down the side to each along the top.

use eframe::egui::Ui;
use rustc_hash::{FxHashMap, FxHashSet};

use super::sheet::{BEYOND, Sheet, SheetColumn, SheetView, Spot, cells_of};
use crate::app::session::Session;
use crate::app::task::Edition;
use crate::app::widgets::{self, Input, Memo, Quantity};
use crate::diagram::Text;
use crate::model::{Changeover, Item, Name, Network, Product, StationId, TimeUnit, limits};
use crate::support::words::trimmed;

const UNITS: [TimeUnit; 3] = [TimeUnit::Second, TimeUnit::Minute, TimeUnit::Hour];

pub struct ChangeoverGrid {
    station: Option<StationId>,
    /// That of the cells, and of a bare number.
    unit: TimeUnit,
    matrix: Memo<(Edition, StationId), ChangeoverMatrix>,
    view: SheetView,
}

struct ChangeoverMatrix {
    /// Those of the station's operations, then any others that its changeovers name.
    families: Vec<Name>,
    times: FxHashMap<Spot, f64>,
}

struct ChangeoverSheet<'a> {
    network: &'a Network,
    station: StationId,
    unit: TimeUnit,
    matrix: &'a ChangeoverMatrix,
    columns: Vec<SheetColumn<'a>>,
}

/// From, to, and the time or none.
type PairEdit = (Name, Name, Option<f64>);

impl Default for ChangeoverGrid {
    fn default() -> Self {
        Self {
            station: None,
            unit: TimeUnit::Minute,
            matrix: Memo::default(),
            view: SheetView::default(),
        }
    }
}

impl ChangeoverGrid {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, network: &Network) {
        if let Some(Item::Station(id)) = session.selected() {
            self.station = Some(id);
        }
        let with_some = || {
            network
                .stations
                .position(|station| !station.changeovers.is_empty())
        };
        let shown = self
            .station
            .filter(|&id| id < network.stations.len())
            .or_else(with_some);
        let Some(station) = shown.or(network.stations.indices().next()) else {
            return widgets::hint(ui, "There are no stations yet.");
        };
        ui.horizontal(|ui| self.controls(ui, session, network, station));
        let matrix = self.matrix.get((session.document.edition(), station), || {
            ChangeoverMatrix::of(network, station)
        });
        if matrix.families.is_empty() {
            widgets::hint(
                ui,
                "A changeover leads from one family to another, and no operation here has a family yet. Give them \
                 families under Products, or paste a chart with the products' names along its top and its side.",
            );
        }
        let column = |family: &'_ Name| (Text::extent(family, 13.0).x + 12.0).clamp(62.0, 130.0);
        let columns = matrix.families.iter().map(|family| SheetColumn {
            title: family,
            help: "The family of the next part",
            width: column(family),
            is_sorted: false,
        });
        let sheet = ChangeoverSheet {
            network,
            station,
            unit: self.unit,
            matrix,
            columns: columns.collect(),
        };
        self.view.show(ui, session, &sheet);
    }

    pub fn focus(&mut self) {
        self.view.wants_focus = true;
    }

    fn controls(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        network: &Network,
        station: StationId,
    ) {
        ui.label("At");
        let name = &network.stations[station].name;
        let chosen = widgets::station_choice(ui, "Changeovers at", name, network);
        ui.label("in");
        let unit = widgets::choice(ui, "Unit of the changeovers", self.unit, UNITS, |unit| {
            format!("{}s", unit.word())
        });
        self.unit = unit.unwrap_or(self.unit);
        if let Some(id) = chosen {
            session.select(Item::Station(id));
        }
        let is_bare = |product: &Product| {
            product
                .ways()
                .any(|way| way.station == *name && way.family.is_none())
        };
        let lacks_families = network.products.iter().any(is_bare);
        let gives_families = lacks_families
            && ui
                .button("Make each product a family")
                .on_hover_text("For the operations here that have none")
                .clicked();
        if gives_families {
            session.document.edit("families", |network| {
                name_families_after_products(network, station, |_| true)
            });
        }
        if chosen.is_some() || unit.is_some() || gives_families {
            self.focus();
        }
        widgets::hint(
            ui,
            "An empty cell takes the operation's set-up. A pasted chart may bring its names along.",
        );
    }
}

/// Only operations without a family get one.
fn name_families_after_products(
    network: &mut Network,
    station: StationId,
    is_wanted: impl Fn(&Name) -> bool,
) {
    let station = network.stations[station].name.clone();
    for product in network
        .products
        .iter_mut()
        .filter(|product| is_wanted(&product.name))
    {
        let name = product.name.clone();
        product.change_ways(|way| {
            if way.station == station {
                way.family.get_or_insert_with(|| name.clone());
            }
        });
    }
}

impl ChangeoverMatrix {
    fn of(network: &Network, station: StationId) -> Self {
        let changeovers = &network.stations[station].changeovers;
        let present = network
            .ways_at(station)
            .filter_map(|way| way.family.as_ref());
        let mut places: FxHashMap<&Name, usize> = FxHashMap::default();
        let mut families = Vec::new();
        for family in present.chain(changeovers.iter().flat_map(|it| [&it.from, &it.to])) {
            places.entry(family).or_insert_with(|| {
                families.push(family.clone());
                families.len() - 1
            });
        }
        let times = changeovers
            .iter()
            .map(|it| ((places[&it.from], places[&it.to]), it.time));
        Self {
            times: times.collect(),
            families,
        }
    }
}

impl ChangeoverSheet<'_> {
    /// `None` for a cell that is empty, or struck out as charts do on their diagonal.
    fn read(&self, text: &str) -> Result<Option<f64>, Input> {
        let input = Input {
            quantity: Quantity::Time(self.network.time_unit),
            range: 0.0..=*limits::MAGNITUDE.end(),
        };
        if ["", "-", "–", "x"].contains(&&*text.trim().to_lowercase()) {
            return Ok(None);
        }
        let one = self.unit.length_in(self.network.time_unit);
        input.read(text, one).map(Some).ok_or(input)
    }

    fn pair_edit(&self, from: Name, to: Name, text: &str) -> Result<PairEdit, String> {
        match self.read(text) {
            Ok(time) => Ok((from, to, time)),
            Err(input) => Err(format!(
                "The changeover from {from} to {to} cannot be \"{text}\". Type {}.",
                input.wanted()
            )),
        }
    }

    fn ends(&self, (row, column): Spot) -> Option<(Name, Name)> {
        let families = &self.matrix.families;
        Some((families.get(row)?.clone(), families.get(column)?.clone()))
    }

    /// As the shop spells it, if it is one of its families or products.
    fn family_called(&self, text: &str) -> Name {
        let text = text.trim().trim_start_matches('\'');
        let products = self.network.products.iter().map(|product| &product.name);
        let mut known = self.matrix.families.iter().chain(products);
        known
            .find(|name| name.to_lowercase() == text.to_lowercase())
            .cloned()
            .unwrap_or_else(|| text.into())
    }

    /// Whether a block has names along its top and its side. Where those are numbers, its corner gives it away.
    fn has_names(&self, lines: &[Vec<&str>]) -> bool {
        let is_name = |text: &&str| self.read(text).is_err();
        let is_family = |text: &&str| {
            self.matrix
                .families
                .iter()
                .any(|family| **family == *text.trim())
        };
        let [top, below @ ..] = lines else {
            return false;
        };
        let side = || below.iter().map(|line| &line[0]);
        let has_words = top[1..].iter().any(is_name) && side().any(is_name);
        let has_numbers = top[1..].iter().chain(side()).all(is_family)
            && self.read(top[0]).ok().flatten().is_none();
        top.len() > 1 && !below.is_empty() && (has_words || has_numbers)
    }

    fn chart(&self, lines: &[Vec<&str>]) -> Result<Vec<PairEdit>, String> {
        let top: Vec<Name> = lines[0]
            .iter()
            .map(|name| self.family_called(name))
            .collect();
        let mut edits = Vec::new();
        for line in &lines[1..] {
            let from = self.family_called(line[0]);
            for (column, text) in line.iter().enumerate().skip(1) {
                match top
                    .get(column)
                    .filter(|to| !to.is_empty() && !from.is_empty())
                {
                    Some(to) => edits.push(self.pair_edit(from.clone(), to.clone(), text)?),
                    None if text.trim().is_empty() => {}
                    None => {
                        return Err(format!(
                            "The time \"{text}\" has no name above or beside it, so nothing was pasted."
                        ));
                    }
                }
            }
        }
        Ok(edits)
    }

    fn set(&self, session: &mut Session, edits: Vec<PairEdit>) {
        let ends: FxHashSet<Name> = edits
            .iter()
            .flat_map(|(from, to, _)| [from.clone(), to.clone()])
            .collect();
        session.document.edit("changeovers", |network| {
            name_families_after_products(network, self.station, |product| ends.contains(product));
            set_times(&mut network.stations[self.station].changeovers, edits);
        });
    }
}

/// Those that stay keep their order. A family needs no time to follow itself, so a 0 there is not kept.
fn set_times(changeovers: &mut Vec<Changeover>, edits: Vec<PairEdit>) {
    let pairs: Vec<(Name, Name)> = edits
        .iter()
        .map(|(from, to, _)| (from.clone(), to.clone()))
        .collect();
    let mut times: FxHashMap<(Name, Name), Option<f64>> = edits
        .into_iter()
        .map(|(from, to, time)| {
            (
                (from.clone(), to.clone()),
                time.filter(|&time| from != to || time > 0.0),
            )
        })
        .collect();
    changeovers.retain_mut(|it| match times.remove(&(it.from.clone(), it.to.clone())) {
        Some(new) => new.map(|time| it.time = time).is_some(),
        None => true,
    });
    for pair in pairs {
        if let Some(Some(time)) = times.remove(&pair) {
            changeovers.push(Changeover {
                from: pair.0,
                to: pair.1,
                time,
            });
        }
    }
}

impl Sheet for ChangeoverSheet<'_> {
    fn rows(&self) -> usize {
        self.matrix.families.len()
    }

    fn columns(&self) -> &[SheetColumn<'_>] {
        &self.columns
    }

    fn corner(&self) -> &str {
        "From (down) to (across)"
    }

    fn title(&self, row: usize) -> String {
        self.matrix.families[row].to_string()
    }

    fn name(&self, (row, column): Spot) -> String {
        format!("From {} to {}", self.title(row), self.title(column))
    }

    fn text(&self, spot: Spot) -> String {
        let stretch = self.network.time_unit.length_in(self.unit);
        self.matrix
            .times
            .get(&spot)
            .map(|time| trimmed(time * stretch, 6))
            .unwrap_or_default()
    }

    fn placeholder(&self, (row, column): Spot) -> &str {
        if row == column { "0" } else { "set-up" }
    }

    fn type_in(&self, session: &mut Session, texts: &[(Spot, &str)]) -> Result<(), String> {
        let edit = |&(spot, text): &(Spot, &str)| {
            let (from, to) = self.ends(spot).ok_or(BEYOND)?;
            self.pair_edit(from, to, text)
        };
        self.set(session, texts.iter().map(edit).collect::<Result<_, _>>()?);
        Ok(())
    }

    fn clear(&self, session: &mut Session, spots: &[Spot]) {
        let pairs = spots.iter().filter_map(|&spot| self.ends(spot));
        self.set(session, pairs.map(|(from, to)| (from, to, None)).collect());
    }

    fn fill_down(&self, session: &mut Session, top: usize, spots: &[Spot]) {
        let edit = |&spot: &Spot| {
            let (from, to) = self.ends(spot).filter(|(from, to)| from != to)?;
            Some((from, to, self.matrix.times.get(&(top, spot.1)).copied()))
        };
        self.set(session, spots.iter().filter_map(edit).collect());
    }

    fn paste(&self, session: &mut Session, corner: Spot, text: &str) -> Result<(), String> {
        let lines: Vec<Vec<&str>> = text
            .lines()
            .map(|line| line.split('\t').collect())
            .collect();
        if !self.has_names(&lines) {
            return self.type_in(session, &cells_of(text, corner));
        }
        self.set(session, self.chart(&lines)?);
        Ok(())
    }
}

//! Seeded random shops, for tests, benchmarks and the accuracy study.

use std::ops::{Range, RangeInclusive};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use super::{
    Batch, Breakdowns, Calendar, Changeover, Crew, LoadSize, Name, Network, Operation, Product,
    Rework, Route, Rule, Shop, Source, Station, StationId, WhenFull,
};

/// A kind of shop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShopKind {
    /// Stations in a row.
    Line,
    /// Splits and merges, without loops.
    Branching,
    /// Branching, with some parts sent a few stations back.
    Rework,
    /// Any station may send to any other.
    JobShop,
    /// One of the shapes above, with several machines, unequal variability and breakdowns.
    WorkCentres,
    /// Products with routings of their own.
    Products,
    /// A line with fixed cycle times, long repairs, and a first station that is never starved.
    Transfer,
    /// One product that passes every station several times.
    Reentrant,
    /// Dozens of products whose demands and times differ widely, as in the tables of an ERP system.
    Erp,
    /// Products with lots, set-ups, shifts, a crew, an oven, travel, due dates and prices.
    Floor,
    /// A floor with delays, shares, rework, changeovers, tie-breaks, loads by family and a backup crew.
    Rules,
}

impl ShopKind {
    /// The textbook families.
    pub const ALL: [Self; 6] = [
        Self::Line,
        Self::Branching,
        Self::Rework,
        Self::JobShop,
        Self::WorkCentres,
        Self::Products,
    ];
    /// Those that are hard for a decomposition.
    pub const HARD: [Self; 3] = [Self::Transfer, Self::Reentrant, Self::Erp];
}

/// A shop of 3 to 30 stations, loaded to between 40% and 105%, with 0 to 12 waiting places a station.
pub fn shop(family: ShopKind, seed: u64) -> Network {
    let size = RandomChoices::new(!seed).pick(&[3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 22, 30]);
    sized(family, size, seed)
}

/// The same with a given number of stations, two or more.
pub fn sized(family: ShopKind, size: usize, seed: u64) -> Network {
    let mut random = RandomChoices::new(seed);
    let mut network = Network {
        name: format!("{family:?} {seed}"),
        ..Network::default()
    };
    let is_plain = !matches!(
        family,
        ShopKind::WorkCentres | ShopKind::Products | ShopKind::Floor | ShopKind::Rules
    );
    let least_room = random.pick(&[0, 0, 1, 1, 1, 1, 2, 2, 3, 4, 6]);
    let most_room = least_room + random.pick(&[2, 4, 4, 6]);
    for number in 0..size {
        let mut station = Station {
            rate: Some(1.0),
            ..Station::named(name(number))
        };
        let waiting_places = random.count(least_room..=most_room) as u32;
        if !is_plain {
            station.machines = random.pick(&[1, 1, 1, 2, 2, 3, 4, 5]);
            station.scv = random.scv();
        }
        station.capacity = Some(station.machines + waiting_places);
        network.stations.push(station);
    }
    match family {
        ShopKind::Products => add_products(&mut network, &mut random),
        ShopKind::Transfer => return transfer_line(network, &mut random),
        ShopKind::Reentrant => add_laps(&mut network, &mut random),
        ShopKind::Erp => return erp_shop(network, &mut random),
        ShopKind::Floor | ShopKind::Rules => {
            add_products(&mut network, &mut random);
            add_floor(&mut network, &mut random);
            if family == ShopKind::Rules {
                add_rules(&mut network, &mut random);
            }
        }
        ShopKind::WorkCentres => {
            add_routes(&mut network, random.pick(&ShopKind::ALL[..4]), &mut random);
            for station in &mut network.stations {
                let mtbf = random.between(20.0..80.0);
                station.breakdowns = random.chance(0.35).then(|| Breakdowns {
                    mtbf,
                    mttr: mtbf * random.between(0.03..0.2),
                });
            }
        }
        shape => add_routes(&mut network, shape, &mut random),
    }
    let level = random.between(0.52..0.92);
    let spread = random.pick(&[0.13, 0.13, 0.25]);
    set_loads(&mut network, || {
        (level * random.between(1.0 - spread..1.0 + spread)).min(1.05)
    });
    network
}

fn name(number: usize) -> Name {
    format!("S{}", number + 1).into()
}

fn add_routes(network: &mut Network, shape: ShopKind, random: &mut RandomChoices) {
    let size = network.stations.len();
    for from in 0..size {
        let ahead = from + 1..size.min(from + 5);
        let mut targets: Vec<usize> = if shape == ShopKind::JobShop {
            vec![(from + 1) % size]
        } else {
            ahead.clone().take(1).collect()
        };
        let (more, total) = match shape {
            ShopKind::Line => (0, 1.0),
            ShopKind::JobShop => (random.count(1..=3), random.between(0.55..0.88)),
            _ => (
                random.pick(&[0, 0, 1, 1, 2]).min(ahead.len()),
                random.pick(&[1.0, 1.0, 0.9]),
            ),
        };
        let choices = if shape == ShopKind::JobShop {
            0..size
        } else {
            ahead
        };
        targets.extend(
            (0..more)
                .map(|_| random.0.random_range(choices.clone()))
                .filter(|&to| to != from),
        );
        targets.sort_unstable();
        targets.dedup();
        let is_checked =
            shape == ShopKind::Rework && from > 0 && (random.chance(0.4) || from + 1 == size);
        let back = if is_checked {
            random.between(0.05..0.3)
        } else {
            0.0
        };
        let weights: Vec<f64> = targets.iter().map(|_| random.between(0.3..1.0)).collect();
        let scale = total * (1.0 - back) / weights.iter().sum::<f64>();
        let onward = targets
            .into_iter()
            .zip(weights.iter().map(|weight| weight * scale));
        let rework = is_checked.then(|| (from - random.count(1..=from.min(3)), back));
        let routes = onward.chain(rework).map(|(to, probability)| Route {
            from: name(from),
            to: name(to),
            probability,
            ..Route::default()
        });
        network.routes.extend(routes);
    }
    let when_full = random.pick(&[WhenFull::Lose, WhenFull::Wait]);
    let doors = if shape == ShopKind::Line {
        1
    } else {
        random.count(1..=3) + size / 40
    };
    for door in 0..doors {
        let (to, rate) = if door == 0 {
            (0, 1.0)
        } else {
            (random.count(0..=size - 1), random.between(0.2..0.9))
        };
        let to = Some(name(to));
        let name = format!("In{}", door + 1).into();
        network.sources.push(Source {
            name,
            to,
            rate,
            when_full,
            ..Source::default()
        });
    }
}

fn add_products(network: &mut Network, random: &mut RandomChoices) {
    let size = network.stations.len();
    let when_full = random.pick(&[WhenFull::Lose, WhenFull::Lose, WhenFull::Wait]);
    let has_own_scvs = random.chance(0.3);
    for number in 1..=random.count(2..=6) + size / 8 {
        let visits = random.count(2..=9);
        let revisits = random.chance(0.15);
        let mut stations: Vec<usize> = Vec::new();
        for _ in 0..visits {
            let station = random.count(0..=size - 1);
            stations.extend((revisits || !stations.contains(&station)).then_some(station));
        }
        let operation = |station| {
            let scv = has_own_scvs.then(|| random.scv());
            Operation {
                station: name(station),
                time: random.between(0.5..1.5),
                scv,
                ..Operation::default()
            }
        };
        let operations = stations.into_iter().map(operation).collect();
        let demand = random.between(0.3..1.0);
        network.products.push(Product {
            name: format!("P{number}").into(),
            demand,
            when_full,
            operations,
            ..Product::default()
        });
    }
    network
        .stations
        .iter_mut()
        .for_each(|station| station.rate = None);
}

fn transfer_line(mut network: Network, random: &mut RandomChoices) -> Network {
    add_routes(&mut network, ShopKind::Line, random);
    network.sources[0] = Source {
        rate: 5.0,
        when_full: WhenFull::Wait,
        ..network.sources[0].clone()
    };
    for station in &mut network.stations {
        station.rate = Some(random.between(0.9..1.1));
        station.scv = 0.0;
        station.capacity = Some(random.pick(&[2, 6, 10, 20, 50]));
        station.breakdowns = Some(Breakdowns {
            mtbf: random.between(80.0..400.0),
            mttr: random.between(5.0..35.0),
        });
    }
    network
}

fn add_laps(network: &mut Network, random: &mut RandomChoices) {
    let size = network.stations.len();
    let laps = random.count(2..=5);
    let operations = (0..size * laps)
        .map(|step| Operation::at(name(step % size), random.between(0.5..1.5)))
        .collect();
    network.products.push(Product {
        name: "P".into(),
        demand: 1.0,
        operations,
        ..Product::default()
    });
    for station in &mut network.stations {
        *station = Station {
            rate: None,
            scv: 0.25,
            capacity: Some(random.count(5..=12) as u32),
            ..station.clone()
        };
    }
}

fn erp_shop(mut network: Network, random: &mut RandomChoices) -> Network {
    let size = network.stations.len();
    let scv = random.pick(&[0.0, 0.1, 0.25]);
    for station in &mut network.stations {
        *station = Station {
            scv,
            ..Station::named(station.name.clone())
        };
        station.machines = random.pick(&[1, 1, 1, 2, 3]);
        station.capacity = Some(station.machines + random.count(4..=14) as u32);
    }
    for number in 1..=random.pick(&[20, 40, 80]) {
        let visits = 0..random.count(3..=9);
        let operations = visits
            .map(|_| Operation::at(name(random.count(0..=size - 1)), random.skewed()))
            .collect();
        let name = format!("P{number}").into();
        network.products.push(Product {
            name,
            demand: random.skewed(),
            operations,
            ..Product::default()
        });
    }
    set_loads(&mut network, || random.between(0.35..0.88));
    network
}

fn add_floor(network: &mut Network, random: &mut RandomChoices) {
    let hours = vec![
        random
            .pick(&["Mon-Fri 06:00-22:00", "Mon-Sat 06:00-14:00"])
            .into(),
    ];
    network.calendars.push(Calendar {
        name: "Shifts".into(),
        hours,
    });
    network.calendar = Some("Shifts".into());
    network.rule = random.pick(&Rule::ALL);
    let machines: u32 = network
        .stations
        .iter()
        .map(|station| station.machines)
        .sum();
    network.crews.push(Crew {
        name: "Crew".into(),
        size: machines.div_ceil(2),
        cost: 30.0,
        ..Crew::default()
    });
    for station in &mut network.stations {
        station.crew = random.chance(0.6).then(|| "Crew".into());
        station.attended = random.between(0.1..0.4);
        station.machine_cost = random.between(2.0..15.0);
    }
    network.stations[1].batch = Some(Batch {
        max: 3,
        ..Batch::default()
    });
    network.set_waiting_places(StationId::new(1), Some(6));
    for product in &mut network.products {
        product.lot_size = random.pick(&[5, 10, 20]);
        product.demand *= f64::from(product.lot_size);
        product.when_full = WhenFull::Lose;
        product.due = Some(random.between(40.0..120.0));
        for operation in &mut product.operations {
            operation.setup = operation.time * random.between(0.1..0.4);
            operation.time /= f64::from(product.lot_size);
            operation.family = random.chance(0.5).then(|| random.pick(&["A", "B"]).into());
            operation.travel = random.pick(&[0.0, 0.05]);
        }
    }
}

fn add_rules(network: &mut Network, random: &mut RandomChoices) {
    network.tie_breaks = vec![random.pick(&Rule::ALL), random.pick(&Rule::ALL)];
    network.crews.push(Crew {
        name: "Floaters".into(),
        ..Crew::default()
    });
    network.stations[1].batch = Some(Batch {
        min: 2,
        max: 3,
        by_family: true,
    });
    for station in &mut network.stations {
        if station.crew.is_some() && random.chance(0.5) {
            station.backup_crews.push("Floaters".into());
        }
        let time = random.between(0.0..0.5);
        station.changeovers.push(Changeover {
            from: "A".into(),
            to: "B".into(),
            time,
        });
    }
    for product in &mut network.products {
        for (place, operation) in product.operations.iter_mut().enumerate() {
            operation.delay = random.pick(&[0.0, 0.0, 1.0]);
            operation.share = if place > 0 {
                random.pick(&[1.0, 1.0, 0.4])
            } else {
                1.0
            };
            let to = random.count(1..=place + 1) as u32;
            operation.rework = random.chance(0.2).then_some(Rework {
                probability: 0.15,
                to,
            });
            let has_own_batch = operation.station == name(1) && random.chance(0.5);
            operation.batch = has_own_batch.then_some(LoadSize { min: 1, max: 2 });
        }
    }
}

/// Sets each station's speed so that, were no part lost or held back, it would have the next `wanted` load.
fn set_loads(network: &mut Network, mut wanted: impl FnMut() -> f64) {
    let Ok(shop) = Shop::new(network) else { return };
    for (id, &load) in shop.offered_loads().stations.iter_enumerated() {
        if load > 0.0 {
            network.speed_up(id, load / wanted());
        }
    }
}

struct RandomChoices(Xoshiro256PlusPlus);

impl RandomChoices {
    fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.random_range(0..choices.len())]
    }

    fn count(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0.random_range(range)
    }

    fn between(&mut self, range: Range<f64>) -> f64 {
        self.0.random_range(range)
    }

    /// Lognormal, with a median of 1.
    fn skewed(&mut self) -> f64 {
        (0.9 * self.0.sample::<f64, _>(StandardNormal)).exp()
    }

    fn chance(&mut self, chance: f64) -> bool {
        self.0.random_bool(chance)
    }

    fn scv(&mut self) -> f64 {
        self.pick(&[0.0, 0.1, 0.25, 0.25, 0.5, 0.5, 1.0, 1.0, 1.0, 2.0, 2.0, 3.0])
    }
}

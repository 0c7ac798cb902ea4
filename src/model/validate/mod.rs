//! Finds every [`Problem`](super::Problem) of a network, and resolves its names on the way.

mod basics;
mod batches;
mod floor;
mod flows;
mod products;
mod stations;
mod validator;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

pub use self::batches::LoadBounds;
use self::flows::{Onward, reachable};
use self::validator::Validator;
use super::network::{Network, ProductId, StationId};
use super::problem::Problems;

/// A valid network's names and routes, by id.
pub struct Resolved<'a> {
    pub ids: FxHashMap<&'a str, StationId>,
    pub products: FxHashMap<&'a str, ProductId>,
    pub onward: Onward<'a>,
    /// Whether parts from a plain source can get there.
    pub reached: IndexVec<StationId, bool>,
    pub load_bounds: IndexVec<StationId, LoadBounds>,
}

impl Network {
    /// Only the lengths on the floor, which a shop that is half drawn may have right.
    pub(crate) fn check_floor(&self) -> Result<(), Problems> {
        let mut check = Validator {
            network: self,
            ids: FxHashMap::default(),
            products: FxHashMap::default(),
            problems: Vec::new(),
        };
        check.lengths_on_the_floor();
        if check.problems.is_empty() {
            Ok(())
        } else {
            Err(Problems(check.problems))
        }
    }
}

pub fn validate(network: &Network) -> Result<Resolved<'_>, Problems> {
    let products = network
        .products
        .iter_enumerated()
        .map(|(id, product)| (&*product.name, id))
        .collect();
    let mut check = Validator {
        network,
        ids: network.station_ids(),
        products,
        problems: Vec::new(),
    };
    check.sizes();
    check.names();
    check.fields();
    check.calendars();
    check.crews();
    check.changeovers();
    check.floor();
    let entries = check.sources();
    let onward = check.routes();
    check.products();
    check.paths();
    check.components();
    let reached = reachable(entries, network.stations.len(), |station| {
        onward[station].iter().map(|&(to, _)| to)
    });
    check.reached_stations(&reached, &onward);
    let load_bounds = check.batches(&reached);
    if check.problems.is_empty() {
        Ok(Resolved {
            ids: check.ids,
            products: check.products,
            onward,
            reached,
            load_bounds,
        })
    } else {
        Err(Problems(check.problems))
    }
}

//! Facts become a network, or change one, with a word on everything that was assumed.

mod assemble;
mod batches;
mod changeovers;
mod loads;
mod operations;
mod own;
mod own_floor;
mod pools;
mod products;
mod requirements;
mod stations;

pub use self::assemble::{assemble, check};
pub use self::loads::{StationLoad, station_loads, summarise_loads};
pub use self::own::read_own;

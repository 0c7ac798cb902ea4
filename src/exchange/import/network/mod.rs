//! Facts become a network, or change one, with a word on everything that was assumed.

mod assemble;
mod last_look;
mod own;
mod pools;
mod products;
mod stations;

pub use self::assemble::assemble;
pub use self::last_look::{check, last_look};
pub use self::own::{is_own, read_own};

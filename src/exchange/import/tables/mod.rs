//! Headers divide sheets into tables, and each column of a table gets a role.

mod block;
mod divide;
mod field;
mod kind;
mod links;
mod reader;
mod settle;

pub use self::block::Block;
pub use self::divide::{divide, merit};
pub use self::field::{Field, working_hours};
pub use self::kind::Kind;
pub use self::links::linked;
pub use self::reader::{Reader, Record, Skip};
pub use self::settle::step_number;

//! What a header's words say: the column's role, its unit, and what its times are for.

mod column;
mod role;
mod vocabulary;
mod wording;

pub use self::column::{Column, WEAK};
pub use self::role::Role;
pub use self::wording::{Basis, Period, Wording};

use crate::model::{Fault, Name, Network, Problems, Size, limits};
use crate::support::words::trimmed;

/// Why there is no layout.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum LayoutError {
    #[error(transparent)]
    Invalid(#[from] Problems),
    #[error("The shop has no floor. Give it one, with its size, and give the stations theirs.")]
    NoFloor,
    #[error("The shop has {0} stations, and a layout takes {most}. Lay out a part of it, or merge stations.", most = limits::LAID_OUT)]
    TooMany(usize),
    #[error(
        "\"{0}\" has neither a size nor a place on the floor. Give it a size, and the layout places it."
    )]
    Shapeless(Name),
    #[error("\"{0}\" is fixed, but has no place. Give it one, or let the layout move it.")]
    FixedNowhere(Name),
    #[error(
        "\"{name}\" needs {} × {} m, {} m², and does not fit on the floor either way round. Enlarge the floor, or split the station.",
        trimmed(size[0], 6), trimmed(size[1], 6), trimmed(size[0] * size[1], 5)
    )]
    TooLarge { name: Name, size: Size },
    #[error(
        "The stations do not fit{}. With their gaps they need an area of {} m² at least, and {} m² are free. Enlarge the \
         floor, or lower the gap or the sizes.",
        if needed > free { "" } else { " in any way that was tried" }, trimmed(*needed, 5), trimmed(*free, 5)
    )]
    NoRoom { needed: f64, free: f64 },
    #[error("{}", Fault::WalledIn(.0.clone()))]
    WalledIn(Name),
}

impl LayoutError {
    pub(super) fn check_count(network: &Network) -> Result<(), Self> {
        match network.stations.len() {
            count if count > limits::LAID_OUT => Err(Self::TooMany(count)),
            _ => Ok(()),
        }
    }

    /// Whether the question was sound, and only the answer is missing.
    pub fn is_no_answer(&self) -> bool {
        matches!(
            self,
            Self::TooLarge { .. } | Self::NoRoom { .. } | Self::WalledIn(_)
        )
    }
}

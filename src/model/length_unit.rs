//! The units in which lengths are shown and typed. The file has metres.

use serde::{Deserialize, Serialize};

use crate::support::words::trimmed;

const FOOT: f64 = 0.3048;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum LengthUnit {
    #[default]
    Metre,
    Foot,
}

impl LengthUnit {
    pub const ALL: [Self; 2] = [Self::Metre, Self::Foot];

    pub fn metres(self) -> f64 {
        match self {
            Self::Metre => 1.0,
            Self::Foot => FOOT,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Metre => "m",
            Self::Foot => "ft",
        }
    }

    /// Such as "4.5 m".
    pub fn text(self, metres: f64) -> String {
        format!("{} {}", trimmed(metres / self.metres(), 5), self.symbol())
    }

    /// The metres in the length that a word in lower case names.
    pub fn metres_in(word: &str) -> Option<f64> {
        Some(match word.trim() {
            "mm" => 0.001,
            "cm" => 0.01,
            "m" | "metre" | "metres" | "meter" | "meters" => 1.0,
            "km" => 1000.0,
            "in" | "inch" | "inches" | "\"" => FOOT / 12.0,
            "ft" | "foot" | "feet" | "'" => FOOT,
            _ => return None,
        })
    }
}

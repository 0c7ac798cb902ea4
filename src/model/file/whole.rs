//! Counts in a file. `4.0` reads as 4, as `12` reads as 12.0 for a rate.

use serde::de::Error;
use serde::{Deserialize, Deserializer};

fn checked<E: Error>(value: f64) -> Result<u32, E> {
    if value.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&value) {
        Ok(value as u32)
    } else {
        Err(E::custom(format!("{value} is not a possible count. Write a whole number, 1 or more")))
    }
}

pub fn required<'de, D: Deserializer<'de>>(input: D) -> Result<u32, D::Error> {
    checked(f64::deserialize(input)?)
}

pub fn optional<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u32>, D::Error> {
    Option::<f64>::deserialize(input)?.map(checked).transpose()
}

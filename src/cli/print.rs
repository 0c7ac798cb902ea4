//! Writing to the terminal, and opening and saving networks with a word there.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use super::failure::Failure;
use crate::model::Network;
use crate::support::words::counted;

/// Writes to standard error, which may be closed. A name cannot steer the terminal.
pub fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

pub fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', " ")
}

pub fn print_json(value: &impl Serialize, out: &mut dyn Write) -> Result<(), Failure> {
    serde_json::to_writer(&mut *out, value).map_err(io::Error::from)?;
    Ok(writeln!(out)?)
}

/// Opens a network, and says so if its code page had to be guessed.
pub fn open(path: &Path) -> Result<Network, Failure> {
    let (network, guess) = Network::open_with_guess(path)?;
    if let Some(guess) = guess {
        tell(&guess);
    }
    Ok(network)
}

/// Writes a network. The scenarios of one that it replaces stay in the file.
pub fn save(mut network: Network, path: &Path) -> Result<(), Failure> {
    // A pipe or a device holds no scenarios, and reading one may never end.
    let old = path.is_file().then(|| Network::open(path).ok()).flatten();
    let kept = old.map_or(0, |old| network.inherit_scenarios(&old));
    network.save(path)?;
    if kept > 0 {
        tell(&format!(
            "Kept the {} that {} had.",
            counted(kept, "scenario"),
            path.display()
        ));
    }
    Ok(())
}

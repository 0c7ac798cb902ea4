//! What the window remembers. Its size is egui's to keep.

use std::path::{Path, PathBuf};

use eframe::egui::ThemePreference;
use serde::{Deserialize, Serialize};

const MOST_RECENT: usize = 8;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub theme: ThemePreference,
    /// Newest first.
    pub recent: Vec<PathBuf>,
    pub own_file_chooser: bool,
    /// Earlier releases kept them here. The Scenarios panel offers to add them to their shop's file.
    pub scenarios: Vec<StoredScenario>,
}

/// A named variant of a shop.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredScenario {
    /// The name of the shop that it belongs to.
    pub shop: String,
    pub name: String,
    /// The text of its file.
    pub network: String,
}

impl Preferences {
    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        self.recent.retain(|known| *known != path);
        // The preferences are stored as text.
        self.recent.splice(..0, path.to_str().map(PathBuf::from));
        self.recent.truncate(MOST_RECENT);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn those_of_an_earlier_release_are_read() {
        let stored = r#"(theme: Dark, tab: WhatIf, recent: ["a.ron"], own_file_chooser: true, scenarios: [])"#;
        let preferences: Preferences = ron::from_str(stored).unwrap();
        assert_eq!(preferences.recent, [PathBuf::from("a.ron")]);
    }
}

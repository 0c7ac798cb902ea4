//! The network being edited, with its undo steps and its file.

mod change;
pub mod edits;

#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::hash::Hasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::change::UndoStep;
use super::task::Edition;
use crate::diagram::place_missing;
use crate::exchange::import::{Mapping, MappingError};
use crate::model::file::FileError;
use crate::model::{Network, Units, limits};
use crate::support::disk;

/// The oldest undo steps go when all together hold more items than this.
const MOST_UNDO_ITEMS: usize = 2_000_000;

pub struct Document {
    network: Arc<Network>,
    units: Units,
    /// The name of the step under way, and the network before it.
    unsealed: Option<(&'static str, Arc<Network>)>,
    undo: VecDeque<UndoStep>,
    redo: Vec<UndoStep>,
    edition: Edition,
    meaning: Edition,
    /// The state whose loss would lose no work.
    safe: Option<Arc<Network>>,
    is_modified: bool,
    home: Option<Home>,
    /// How it was imported, until that is saved beside its file.
    unsaved_mapping: Option<Mapping>,
    /// Whether an edit of hours keeps the demand for each open hour, and not that for each week.
    pub demand_follows_hours: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error(transparent)]
    Shop(#[from] FileError),
    #[error(transparent)]
    Mapping(#[from] MappingError),
}

impl SaveError {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Shop(_) => "The shop was not saved",
            Self::Mapping(_) => "The shop was saved, but not its mapping",
        }
    }
}

/// A document's file, as it was when last read or written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Home {
    pub path: PathBuf,
    /// A hash of its bytes; `None` if it cannot be read.
    fingerprint: Option<u64>,
}

impl Home {
    fn at(path: &Path) -> Self {
        let fingerprint = disk::read(path, limits::FILE_BYTES).ok().map(|bytes| {
            let mut hasher = rustc_hash::FxHasher::default();
            hasher.write(&bytes);
            hasher.finish()
        });
        Self {
            path: std::path::absolute(path).unwrap_or_else(|_| path.into()),
            fingerprint,
        }
    }

    /// Whether something else has written the file since.
    pub fn has_changed(&self) -> bool {
        Self::at(&self.path)
            .fingerprint
            .is_some_and(|now| Some(now) != self.fingerprint)
    }
}

impl Document {
    /// A document that can be left without a question, such as an example.
    pub fn new(mut network: Network) -> Self {
        place_missing(&mut network);
        let network = Arc::new(network);
        let edition = Edition::next();
        let safe = Some(Arc::clone(&network));
        let undo = VecDeque::new();
        let redo = Vec::new();
        let units = Units::of(&network);
        Self {
            network,
            units,
            unsealed: None,
            undo,
            redo,
            edition,
            meaning: edition,
            safe,
            is_modified: false,
            home: None,
            unsaved_mapping: None,
            demand_follows_hours: false,
        }
    }

    /// Work that is in no file yet.
    pub fn unsaved(network: Network, home: Option<Home>) -> Self {
        Self {
            safe: None,
            is_modified: true,
            home,
            ..Self::new(network)
        }
    }

    /// With a sentence on the file's code page, if that had to be guessed.
    pub fn open(path: &Path) -> Result<(Self, Option<String>), FileError> {
        let home = Some(Home::at(path));
        let (network, guess) = Network::open_with_guess(path)?;
        Ok((
            Self {
                home,
                ..Self::new(network)
            },
            guess,
        ))
    }

    pub fn save(&mut self, path: &Path) -> Result<(), SaveError> {
        self.network.save(path)?;
        let home = Home::at(path);
        // Under a new name the shop takes its mapping along.
        if self.home.as_ref().is_some_and(|old| old.path != home.path) {
            self.unsaved_mapping = self.mapping().ok().flatten();
        }
        self.home = Some(home);
        self.safe = Some(Arc::clone(&self.network));
        self.is_modified = false;
        if let Some(mapping) = &self.unsaved_mapping {
            mapping.save_beside(path)?;
        }
        self.unsaved_mapping = None;
        Ok(())
    }

    /// That of the last import. Once saved it is read from its file each time, since people may edit that.
    pub fn mapping(&self) -> Result<Option<Mapping>, MappingError> {
        if self.unsaved_mapping.is_some() {
            return Ok(self.unsaved_mapping.clone());
        }
        let path = self
            .home
            .as_ref()
            .map(|home| Mapping::path_beside(&home.path));
        path.filter(|path| path.exists())
            .map(|path| Mapping::open(&path))
            .transpose()
    }

    pub fn keep_mapping(&mut self, mapping: Mapping) {
        let is_saved_already = self
            .mapping()
            .is_ok_and(|kept| kept.as_ref() == Some(&mapping));
        if !is_saved_already && !mapping.tables.is_empty() {
            self.unsaved_mapping = Some(mapping);
        }
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.network
    }

    pub fn units(&self) -> &Units {
        &self.units
    }

    pub fn home(&self) -> Option<&Home> {
        self.home.as_ref()
    }

    pub fn is_modified(&self) -> bool {
        self.is_modified
    }

    /// Changes with every edit.
    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// Changes with every edit that could change a figure. Moving a card is none.
    pub fn meaning(&self) -> Edition {
        self.meaning
    }

    pub fn name(&self) -> String {
        let stem = self
            .home
            .as_ref()
            .and_then(|home| home.path.file_stem())
            .map(|stem| stem.to_string_lossy().into());
        Some(self.network.name.replace(char::is_control, " "))
            .filter(|name| !name.is_empty())
            .or(stem)
            .unwrap_or("Untitled".into())
    }

    /// The name, with a dot if there is unsaved work.
    pub fn title(&self) -> String {
        self.name() + if self.is_modified { " •" } else { "" }
    }

    /// Makes one undo step. `name` completes "Undo …".
    pub fn edit<T>(&mut self, name: &'static str, edit: impl FnOnce(&mut Network) -> T) -> T {
        self.seal();
        let result = self.amend(name, edit);
        self.seal();
        result
    }

    /// One undo step, which leaves the network exactly as given.
    pub fn replace(&mut self, name: &'static str, new: Network) {
        self.seal();
        self.unsealed = Some((name, Arc::clone(&self.network)));
        self.change(|network| *network = new);
        self.seal();
    }

    /// Adds to the step of the same name that is under way, or begins it.
    pub fn amend<T>(&mut self, name: &'static str, edit: impl FnOnce(&mut Network) -> T) -> T {
        if self.unsealed.as_ref().is_none_or(|(open, _)| *open != name) {
            self.seal();
            self.unsealed = Some((name, Arc::clone(&self.network)));
        }
        let before = (!self.demand_follows_hours).then(|| Arc::clone(&self.network));
        self.change(|network| {
            let result = edit(network);
            if let Some(before) = before {
                network.keep_weekly_demand(&before);
            }
            result
        })
    }

    /// Ends the step under way.
    pub fn seal(&mut self) {
        let Some(change) = self
            .unsealed
            .take()
            .and_then(|(name, before)| UndoStep::back_to(&before, &self.network, name))
        else {
            return;
        };
        self.redo.clear();
        self.undo.push_back(change);
        let mut items: usize = self.undo.iter().map(UndoStep::items).sum();
        while items > MOST_UNDO_ITEMS && self.undo.len() > 1 {
            items -= self.undo.pop_front().map_or(0, |oldest| oldest.items());
        }
    }

    pub fn undoable(&self) -> Option<&'static str> {
        self.unsealed
            .as_ref()
            .map(|(name, _)| *name)
            .or(self.undo.back().map(|change| change.name))
    }

    pub fn redoable(&self) -> Option<&'static str> {
        self.redo.last().map(|change| change.name)
    }

    pub fn undo(&mut self) {
        self.seal();
        if let Some(change) = self.undo.pop_back() {
            let inverse = self.change(|network| change.apply(network));
            self.redo.push(inverse);
        }
    }

    pub fn redo(&mut self) {
        self.seal();
        if let Some(change) = self.redo.pop() {
            let inverse = self.change(|network| change.apply(network));
            self.undo.push_back(inverse);
        }
    }

    fn change<T>(&mut self, edit: impl FnOnce(&mut Network) -> T) -> T {
        let mut network = Network::clone(&self.network);
        let result = edit(&mut network);
        if network != *self.network {
            self.edition = Edition::next();
            self.meaning = if network.is_same_shop(&self.network) {
                self.meaning
            } else {
                self.edition
            };
            self.is_modified = self.safe.as_deref() != Some(&network);
            self.units = Units::of(&network);
            self.network = Arc::new(network);
        }
        result
    }
}

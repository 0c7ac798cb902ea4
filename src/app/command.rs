//! Everything that a menu, a button or a key can ask for, each with its label and its shortcut.

use eframe::egui::{Context, Key, KeyboardShortcut, Modifiers, ThemePreference};

use super::view::{Export, HelpPage, Tab};
use crate::model::examples::{self, Example};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New,
    Open,
    /// By its place among the recent files.
    OpenRecent(usize),
    OpenExample(Example),
    Save,
    SaveAs,
    Import,
    ImportAgain,
    Export(Export),
    Quit,
    Undo,
    Redo,
    AddStation,
    AddSource,
    AddProduct,
    Rename,
    Duplicate,
    Delete,
    SelectAll,
    Find,
    Tidy,
    Turn,
    ChoosePicture,
    PinBaseline,
    OpenBaseline,
    Fit,
    ZoomIn,
    ZoomOut,
    ResetPanels,
    Show(Tab),
    Theme(ThemePreference),
    Help(HelpPage),
}

impl Command {
    pub const FILE: [Self; 4] = [Self::New, Self::Open, Self::Save, Self::SaveAs];
    pub const IMPORT: [Self; 2] = [Self::Import, Self::ImportAgain];
    pub const HISTORY: [Self; 2] = [Self::Undo, Self::Redo];
    pub const ADD: [Self; 3] = [Self::AddStation, Self::AddSource, Self::AddProduct];
    pub const SELECTION: [Self; 3] = [Self::Rename, Self::Duplicate, Self::Delete];
    pub const ARRANGE: [Self; 3] = [Self::SelectAll, Self::Find, Self::Tidy];
    pub const FLOOR: [Self; 2] = [Self::Turn, Self::ChoosePicture];
    pub const COMPARE: [Self; 2] = [Self::PinBaseline, Self::OpenBaseline];
    pub const VIEW: [Self; 4] = [Self::Fit, Self::ZoomIn, Self::ZoomOut, Self::ResetPanels];
    pub const THEMES: [Self; 3] = [
        Self::Theme(ThemePreference::System),
        Self::Theme(ThemePreference::Light),
        Self::Theme(ThemePreference::Dark),
    ];

    /// All but the recent files.
    pub fn all() -> impl Iterator<Item = Self> {
        let exports = Export::ALL.map(Self::Export);
        let tabs = Tab::ALL.map(Self::Show);
        let help = HelpPage::ALL.map(Self::Help);
        let file = [&Self::FILE[..], &Self::IMPORT, &exports, &[Self::Quit]].concat();
        let rest = [
            &Self::HISTORY[..],
            &Self::ADD,
            &Self::SELECTION,
            &Self::ARRANGE,
            &Self::FLOOR,
            &Self::COMPARE,
            &Self::VIEW,
            &tabs,
            &Self::THEMES,
            &help,
        ]
        .concat();
        file.into_iter()
            .chain(rest)
            .chain(examples::all().map(Self::OpenExample))
    }

    pub fn label(self) -> &'static str {
        self.description().0
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        self.description().1
    }

    fn description(self) -> (&'static str, Option<KeyboardShortcut>) {
        let plain = |key| Some(KeyboardShortcut::new(Modifiers::NONE, key));
        let control = |key| Some(KeyboardShortcut::new(Modifiers::COMMAND, key));
        let shifted = |key| {
            Some(KeyboardShortcut::new(
                Modifiers::COMMAND | Modifiers::SHIFT,
                key,
            ))
        };
        match self {
            Self::New => ("New", control(Key::N)),
            Self::Open => ("Open…", control(Key::O)),
            Self::OpenRecent(_) => ("Open recent", None),
            Self::OpenExample(example) => (example.title, None),
            Self::Save => ("Save", control(Key::S)),
            Self::SaveAs => ("Save as…", shifted(Key::S)),
            Self::Import => ("Import tables…", control(Key::I)),
            Self::ImportAgain => ("Import again", shifted(Key::I)),
            Self::Export(Export::Page) => (Export::Page.label(), control(Key::E)),
            Self::Export(export) => (export.label(), None),
            Self::Quit => ("Quit", control(Key::Q)),
            Self::Undo => ("Undo", control(Key::Z)),
            Self::Redo => ("Redo", shifted(Key::Z)),
            Self::AddStation => ("Add station", plain(Key::S)),
            Self::AddSource => ("Add source", plain(Key::A)),
            Self::AddProduct => ("Add product", plain(Key::P)),
            Self::Rename => ("Rename", plain(Key::F2)),
            Self::Duplicate => ("Duplicate", control(Key::D)),
            Self::Delete => ("Delete", plain(Key::Delete)),
            Self::SelectAll => ("Select all", control(Key::A)),
            Self::Find => ("Find a station or command…", control(Key::F)),
            Self::Tidy => ("Tidy", plain(Key::T)),
            Self::Turn => ("Turn on the floor", plain(Key::R)),
            Self::ChoosePicture => ("Choose a picture of the hall…", None),
            Self::PinBaseline => ("Pin as baseline", control(Key::B)),
            Self::OpenBaseline => ("Compare with a file…", shifted(Key::B)),
            Self::Fit => ("Fit", plain(Key::F)),
            Self::ZoomIn => ("Zoom in", plain(Key::Plus)),
            Self::ZoomOut => ("Zoom out", plain(Key::Minus)),
            Self::ResetPanels => ("Reset the panels", None),
            Self::Show(tab) => {
                let keys = [
                    Key::Num1,
                    Key::Num2,
                    Key::Num3,
                    Key::Num4,
                    Key::Num5,
                    Key::Num6,
                    Key::Num7,
                    Key::Num8,
                    Key::Num9,
                ];
                (
                    tab.title(),
                    Tab::ALL
                        .into_iter()
                        .zip(keys)
                        .find(|(each, _)| *each == tab)
                        .and_then(|(_, key)| control(key)),
                )
            }
            Self::Theme(ThemePreference::System) => ("System theme", None),
            Self::Theme(ThemePreference::Light) => ("Light theme", None),
            Self::Theme(ThemePreference::Dark) => ("Dark theme", None),
            Self::Help(HelpPage::Shortcuts) => (HelpPage::Shortcuts.title(), plain(Key::F1)),
            Self::Help(page) => (page.title(), None),
        }
    }

    /// Every shortcut, with the second keys that habit expects. Those with Shift come first, or the others
    /// would take them.
    pub fn bindings() -> Vec<(KeyboardShortcut, Self)> {
        let habits = [
            (Modifiers::COMMAND, Key::Y, Self::Redo),
            (Modifiers::NONE, Key::Backspace, Self::Delete),
            (Modifiers::NONE, Key::Equals, Self::ZoomIn),
        ];
        let habits = habits
            .map(|(modifiers, key, command)| (KeyboardShortcut::new(modifiers, key), command));
        let mut bindings: Vec<_> = Self::all()
            .filter_map(|command| Some((command.shortcut()?, command)))
            .chain(habits)
            .collect();
        bindings.sort_by_key(|(shortcut, _)| !shortcut.modifiers.shift);
        bindings
    }

    /// The command whose keys were pressed. A text field or a sheet keeps the keys that it has a use for.
    pub fn pressed(ctx: &Context, is_in_sheet: bool) -> Option<Self> {
        let is_typing = ctx.text_edit_focused();
        let is_free = |(shortcut, command): &(KeyboardShortcut, Self)| {
            let kept: &[Self] = if is_typing {
                &[Self::Undo, Self::Redo, Self::SelectAll]
            } else {
                &[Self::Duplicate]
            };
            !(is_typing || is_in_sheet) || (shortcut.modifiers.command && !kept.contains(command))
        };
        let mut bindings = Self::bindings().into_iter().filter(is_free);
        bindings
            .find(|(shortcut, _)| ctx.input_mut(|input| input.consume_shortcut(shortcut)))
            .map(|(_, command)| command)
    }

    pub fn keys(self, ctx: &Context) -> String {
        self.shortcut()
            .map(|shortcut| ctx.format_shortcut(&shortcut))
            .unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_shortcut_or_a_label() {
        let shortcuts: std::collections::HashSet<_> = Command::bindings()
            .into_iter()
            .map(|(shortcut, _)| shortcut)
            .collect();
        assert_eq!(shortcuts.len(), Command::bindings().len());
        assert_eq!(
            Command::all()
                .map(Command::label)
                .collect::<std::collections::HashSet<_>>()
                .len(),
            Command::all().count()
        );
    }
}

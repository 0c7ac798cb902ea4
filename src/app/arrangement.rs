//! Where the panels stand. It is remembered from one start to the next.

use serde::{Deserialize, Serialize};

use super::view::{IterationsTab, Tab};
use super::widgets::{Dock, DockLayout, Pane};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Arrangement {
    pub main: Dock<Tab>,
    /// Within the Iterations panel.
    pub iterations: Dock<IterationsTab>,
}

impl Arrangement {
    pub fn is_whole(&self) -> bool {
        self.main.is_whole() && self.iterations.is_whole()
    }
}

impl Pane for Tab {
    const ALL: &'static [Self] = &Self::ALL;

    fn title(self) -> &'static str {
        self.title()
    }

    fn layout() -> DockLayout<Self> {
        let top = [
            (0.745, vec![Self::Drawing, Self::Floor]),
            (0.255, vec![Self::Properties]),
        ];
        let below = Self::ALL
            .into_iter()
            .filter(|tab| top.iter().all(|(_, tabs)| !tabs.contains(tab)));
        let below = DockLayout::Tabs(below.collect());
        let top = top.map(|(share, tabs)| (share, DockLayout::Tabs(tabs)));
        DockLayout::Column(vec![(0.51, DockLayout::Row(top.into())), (0.49, below)])
    }
}

impl Pane for IterationsTab {
    const ALL: &'static [Self] = &[
        Self::Subsystems,
        Self::History,
        Self::Equations,
        Self::Subsystem,
        Self::Residual,
        Self::Values,
        Self::States,
    ];

    fn title(self) -> &'static str {
        match self {
            Self::Subsystems => "Subsystems",
            Self::History => "History",
            Self::Equations => "Equations",
            Self::Subsystem => "Picture",
            Self::Residual => "Residual",
            Self::Values => "Values",
            Self::States => "States",
        }
    }

    fn layout() -> DockLayout<Self> {
        DockLayout::Row(vec![
            (
                0.42,
                DockLayout::Tabs(vec![Self::Subsystems, Self::History]),
            ),
            (
                0.36,
                DockLayout::Tabs(vec![Self::Equations, Self::Subsystem]),
            ),
            (
                0.22,
                DockLayout::Tabs(vec![Self::Residual, Self::Values, Self::States]),
            ),
        ])
    }
}

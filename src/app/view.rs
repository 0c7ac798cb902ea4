//! The pages and exports that a command can name. What they show and write lies further up.

use serde::{Deserialize, Serialize};

use crate::exchange::floor_plan::PlanFormat;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tab {
    Results,
    Iterations,
    Check,
    Products,
    WhatIf,
    Problems,
    Shifts,
    Tables,
    Replay,
    Drawing,
    Properties,
    Floor,
}

/// The parts of the Iterations panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum IterationsTab {
    Subsystems,
    History,
    Equations,
    Subsystem,
    Residual,
    Values,
    States,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TablePage {
    #[default]
    Stations,
    Products,
    Operations,
    Changeovers,
    Skills,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HelpPage {
    Shortcuts,
    Terms,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Page,
    Workbook,
    Csv,
    Drawing,
    FloorPlan(PlanFormat),
    Trace,
    History,
    Template,
}

impl Tab {
    /// In the order of the tab bar, and of their shortcuts.
    pub const ALL: [Self; 12] = [
        Self::Results,
        Self::Iterations,
        Self::Check,
        Self::Products,
        Self::Shifts,
        Self::Tables,
        Self::WhatIf,
        Self::Replay,
        Self::Problems,
        Self::Drawing,
        Self::Floor,
        Self::Properties,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Results => "Results",
            Self::Iterations => "Iterations",
            Self::Check => "Check",
            Self::Products => "Products",
            Self::WhatIf => "What if",
            Self::Problems => "Problems",
            Self::Shifts => "Shifts and crews",
            Self::Tables => "Tables",
            Self::Replay => "Replay",
            Self::Drawing => "Flow",
            Self::Floor => "Floor",
            Self::Properties => "Properties",
        }
    }
}

impl TablePage {
    pub const ALL: [Self; 5] = [
        Self::Stations,
        Self::Products,
        Self::Operations,
        Self::Changeovers,
        Self::Skills,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Stations => "Stations",
            Self::Products => "Products",
            Self::Operations => "Operations",
            Self::Changeovers => "Changeovers",
            Self::Skills => "Who can run what",
        }
    }
}

impl HelpPage {
    pub const ALL: [Self; 2] = [Self::Shortcuts, Self::Terms];

    pub fn title(self) -> &'static str {
        match self {
            Self::Shortcuts => "Shortcuts",
            Self::Terms => "Terms",
        }
    }
}

impl Export {
    pub const ALL: [Self; 9] = [
        Self::Page,
        Self::Workbook,
        Self::Csv,
        Self::Drawing,
        Self::FloorPlan(PlanFormat::Svg),
        Self::FloorPlan(PlanFormat::Dxf),
        Self::Trace,
        Self::History,
        Self::Template,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Page => "Report as a web page…",
            Self::Workbook => "Results and inputs as a workbook…",
            Self::Csv => "Results as CSV…",
            Self::Drawing => "Drawing as SVG…",
            Self::FloorPlan(PlanFormat::Svg) => "Floor plan as SVG…",
            Self::FloorPlan(PlanFormat::Dxf) => "Floor plan as DXF…",
            Self::Trace => "Iterations as CSV…",
            Self::History => "History table as CSV…",
            Self::Template => "Template for importing…",
        }
    }

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Page => &["html", "htm"],
            Self::Workbook | Self::Template => &["xlsx"],
            Self::Csv | Self::Trace | Self::History => &["csv"],
            Self::Drawing | Self::FloorPlan(PlanFormat::Svg) => &["svg"],
            Self::FloorPlan(PlanFormat::Dxf) => &["dxf"],
        }
    }
}

//! The few shapes and colours that a drawing is made of.

use emath::{Align, Pos2, Rect, Vec2, vec2};
use unicode_width::UnicodeWidthStr;

use crate::solve::Solution;

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Box {
        rect: Rect,
        radius: f32,
        fill: Ink,
    },
    Outline {
        rect: Rect,
        radius: f32,
        width: f32,
        ink: Ink,
    },
    /// A cubic Bézier curve.
    Curve {
        points: [Pos2; 4],
        width: f32,
        ink: Ink,
    },
    Triangle {
        corners: [Pos2; 3],
        fill: Ink,
    },
    /// Straight legs through which what lies beneath shows, by [`Mark::BAND_OPACITY`].
    Band {
        points: Vec<Pos2>,
        width: f32,
        ink: Ink,
    },
    Text(Text),
}

impl Mark {
    pub const BAND_OPACITY: f32 = 0.42;
}

/// One line, centred on `anchor` from top to bottom, and cut short where it is wider than `room`.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub text: String,
    pub anchor: Pos2,
    pub align: Align,
    pub size: f32,
    pub room: f32,
    pub ink: Ink,
}

/// How much is drawn. Far out, detail drops away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    Shapes,
    Names,
    Figures,
}

/// A colour by its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Paper,
    Card,
    Rule,
    Text,
    Muted,
    Arrow,
    Accent,
    /// The accent as a background.
    Tint,
    Problem,
    Good,
    Working,
    SettingUp,
    NoOperator,
    Blocked,
    Starved,
    Down,
}

impl Ink {
    /// What a machine can be doing, in the order of every bar and legend.
    pub const STATES: [(Self, &'static str); 6] = [
        (Self::Working, "Working"),
        (Self::SettingUp, "Set-up"),
        (Self::Blocked, "Blocked"),
        (Self::Down, "Down"),
        (Self::NoOperator, "No operator"),
        (Self::Starved, "Starved"),
    ];

    /// The states for a legend. Set-ups and operators are there only if the shop has them.
    pub fn states_in(solution: &Solution) -> Vec<(Self, &'static str)> {
        let occurs = |place: usize| {
            solution
                .stations
                .iter()
                .any(|station| station.shares()[place] > 0.0)
        };
        let is_told = |(place, (ink, _)): &(usize, (Self, &str))| {
            !matches!(ink, Self::SettingUp | Self::NoOperator) || occurs(*place)
        };
        Self::STATES
            .into_iter()
            .enumerate()
            .filter(is_told)
            .map(|(_, state)| state)
            .collect()
    }

    /// The states take the colour-blind-safe hues of Okabe and Ito.
    pub fn rgb(self, is_dark: bool) -> [u8; 3] {
        let (light, dark): (u32, u32) = match self {
            Self::Paper => (0xf2f5f8, 0x13171d),
            Self::Card => (0xffffff, 0x1f252e),
            Self::Rule => (0xd0d8e2, 0x39434f),
            Self::Text => (0x0d141c, 0xf1f4f8),
            Self::Muted => (0x455263, 0xb0bcca),
            Self::Arrow => (0x8593a5, 0x6f7e91),
            Self::Accent => (0x0a6ab4, 0x5cb3ee),
            Self::Tint => (0xdcecf9, 0x1d3c56),
            Self::Problem => (0xbf3c0c, 0xff8f63),
            Self::Working => (0x009e73, 0x1fb589),
            Self::Good => (0x00714f, 0x4fd6a8),
            Self::SettingUp => (0x8fd6bd, 0xa9e5cf),
            Self::NoOperator => (0xd55e00, 0xe8743b),
            Self::Blocked => (0xe69f00, 0xf0ad1f),
            Self::Starved => (0xc9d3df, 0x4a5666),
            Self::Down => (0xb8558c, 0xcc79a7),
        };
        let [_, red, green, blue] = if is_dark { dark } else { light }.to_be_bytes();
        [red, green, blue]
    }
}

impl Text {
    pub(super) fn new(
        text: impl Into<String>,
        anchor: Pos2,
        align: Align,
        size: f32,
        ink: Ink,
    ) -> Self {
        Self {
            text: text.into().replace(char::is_control, " "),
            anchor,
            align,
            size,
            room: f32::INFINITY,
            ink,
        }
    }

    /// About the room that `text` takes in a proportional font.
    pub fn extent(text: &str, size: f32) -> Vec2 {
        vec2(0.56 * size * text.width() as f32, 1.25 * size)
    }
}

/// A line that ends in an arrowhead whose tip is the curve's last point.
pub(super) fn pointed(mut points: [Pos2; 4], width: f32, ink: Ink) -> [Mark; 2] {
    let tip = points[3];
    let length = 7.0 + 1.1 * width;
    let along = (tip - points[2]).normalized();
    let base = tip - length * along;
    let across = 0.5 * length * along.rot90();
    points[2] -= (0.9 * length).min(0.9 * points[2].distance(points[1])) * along;
    points[3] = tip - 0.9 * length * along;
    [
        Mark::Curve { points, width, ink },
        Mark::Triangle {
            corners: [tip, base - across, base + across],
            fill: ink,
        },
    ]
}

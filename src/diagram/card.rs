//! The cards of stations and sources.

use emath::{Align, Pos2, Rect, Vec2, pos2, vec2};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::geometry::{CardId, STATION_SIZE, centre, rect};
use super::grid::Grid;
use super::mark::{Detail, Ink, Mark, Text};
use super::moves::Moves;
use super::stub::Stub;
use crate::model::{Item, Name, Network, RateUnits, Station, TimeUnit, Units, WhenFull};
use crate::solve::{Solution, StationResult};
use crate::support::words::{figure, percent, shortened, significant, trimmed};

const PADDING: f32 = 8.0;
const NAME_SIZE: f32 = 14.0;
/// A larger capacity is drawn as one bar.
const MOST_PLACES: u32 = 16;

const CORNERS: [Vec2; 4] = [
    vec2(-1.0, -1.0),
    vec2(1.0, -1.0),
    vec2(-1.0, 1.0),
    vec2(1.0, 1.0),
];
/// That of "Bottleneck" from afar.
const USUAL_REMARK: Vec2 = vec2(100.0, 24.0);

#[derive(Clone, Debug)]
pub struct Card {
    pub item: Item,
    pub name: Name,
    pub centre: Pos2,
    pub remark: Option<Remark>,
    /// In place of the usual outline.
    pub ink: Option<Ink>,
    /// Whether it has nothing to do with what is selected.
    pub is_faded: bool,
    caption: String,
    machines: u32,
    capacity: Option<u32>,
    /// WIP, and the shares of [`Ink::STATES`].
    figures: Option<(f64, [f64; 6])>,
    stubs: Vec<Stub>,
    /// The corner that its remark sits on, as -1 or 1 along each axis.
    pub(super) corner: Vec2,
}

/// A few words above a card.
#[derive(Clone, Debug, PartialEq)]
pub struct Remark {
    pub text: String,
    pub ink: Ink,
}

pub fn cards(
    network: &Network,
    solution: Option<&Solution>,
    graph: &Moves,
    taken: &Grid,
) -> Vec<Card> {
    let unit = network.time_unit;
    let width = graph.widths();
    let results: FxHashMap<&Name, &StationResult> = solution
        .iter()
        .flat_map(|it| &it.stations)
        .map(|it| (&it.name, it))
        .collect();
    let blank = |item: Item, name: &Name, caption: String| Card {
        item,
        name: name.clone(),
        centre: centre(network, item),
        remark: None,
        corner: CORNERS[0],
        ink: None,
        is_faded: false,
        caption,
        machines: 1,
        capacity: None,
        figures: None,
        stubs: Vec::new(),
    };
    let centres: IndexVec<CardId, Pos2> =
        network.cards().map(|item| centre(network, item)).collect();
    let mut bearings: IndexVec<CardId, Vec<Vec2>> =
        index_vec![Vec::new(); graph.entries_and_exits.len()];
    for (card, other) in graph
        .moves
        .iter()
        .flat_map(|it| [(it.from, it.to), (it.to, it.from)])
    {
        // A route to the same station loops over its top right corner.
        let offset = if card == other {
            vec2(1.0, -1.0)
        } else {
            (centres[other] - centres[card]) / STATION_SIZE
        };
        bearings[card].push(offset.normalized());
    }

    let stations = network
        .stations
        .iter_enumerated()
        .zip(graph.entries_and_exits.iter().zip(bearings))
        .map(|((id, station), (entries_and_exits, mut bearings))| {
            let Station {
                name,
                machines,
                capacity,
                ..
            } = station;
            let leaving = match entries_and_exits.exit_share {
                Some(share) if share < 1.0 => format!("{}% out", trimmed(100.0 * share, 3)),
                _ => "out".into(),
            };
            let card = blank(Item::Station(id), name, caption(station, unit));
            let is_taken =
                |label: Rect| taken.is_touched_by(label.translate(card.centre.to_vec2()));
            let entry = entries_and_exits
                .entering
                .map(|flow| Stub::new(-1.0, &mut bearings, is_taken, width(flow), "in".into()));
            let exit = entries_and_exits
                .leaving
                .map(|flow| Stub::new(1.0, &mut bearings, is_taken, width(flow), leaving));
            Card {
                machines: *machines,
                capacity: *capacity,
                figures: results
                    .get(name)
                    .map(|result| (result.wip, result.shares())),
                stubs: entry.into_iter().chain(exit).collect(),
                ..card
            }
        });
    let units = Units::of(network);
    let sources = network.sources.iter_enumerated().map(|(id, source)| {
        let waits = match source.when_full {
            WhenFull::Lose => "",
            WhenFull::Wait => ", waits",
            WhenFull::Queue => ", queues",
        };
        blank(
            Item::Source(id),
            &source.name,
            format!(
                "{}{waits}",
                RateUnits::of_orders(network, &units, source.calendar.as_ref()).text(source.rate)
            ),
        )
    });
    stations.chain(sources).collect()
}

/// What sets a station apart: its process time, batch, crew and calendar.
fn caption(station: &Station, unit: TimeUnit) -> String {
    let traits = [
        station.rate.map(|rate| unit.time_text(rate.recip())),
        station.batch.map(|batch| {
            if batch.by_family {
                "batches".into()
            } else {
                format!("batch {}", batch.max)
            }
        }),
        station.crew.as_ref().map(ToString::to_string),
        station.calendar.as_ref().map(ToString::to_string),
    ];
    traits.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

/// The text in one line or two, broken at a space, where the first has so much room.
fn broken(text: &str, size: f32, room: f32) -> Vec<&str> {
    let fits = |text: &str| Text::extent(text, size).x <= room;
    let spaces = || text.match_indices(' ').map(|(at, _)| at);
    match spaces()
        .take_while(|&at| fits(&text[..at]))
        .last()
        .or(spaces().next())
    {
        Some(at) if !fits(text) => vec![
            text[..at].trim_end_matches([' ', '·']),
            text[at..].trim_start_matches([' ', '·']),
        ],
        _ => vec![text],
    }
}

impl Remark {
    /// A crew has no card, so its stations name it.
    pub fn bottleneck(crew: Option<&Name>) -> Self {
        Self {
            text: crew.map_or("Bottleneck".into(), |crew| {
                format!("Bottleneck: {}", shortened(crew, 12))
            }),
            ink: Ink::Accent,
        }
    }
}

impl Card {
    pub fn is_source(&self) -> bool {
        matches!(self.item, Item::Source(_))
    }

    pub fn rect(&self) -> Rect {
        rect(self.item, self.centre)
    }

    /// The name and the figures in words.
    pub fn summary(&self) -> String {
        let Some((wip, shares)) = self.figures else {
            return self.name.to_string();
        };
        let states = Ink::STATES
            .into_iter()
            .zip(shares)
            .filter(|(_, share)| *share > 0.0)
            .map(|((_, state), share)| format!("\n{state} {}", percent(share)));
        format!(
            "{}\nWIP {}{}",
            format!("{}\n{}", self.name, self.caption).trim_end(),
            figure(wip),
            states.collect::<String>()
        )
    }

    /// With the room for its stubs and a remark.
    pub fn bounds(&self) -> Rect {
        self.stub_labels()
            .fold(self.rect().expand2(vec2(4.0, 14.0)), Rect::union)
    }

    pub(super) fn stub_labels(&self) -> impl Iterator<Item = Rect> {
        self.stubs.iter().map(|stub| stub.label_rect(self.centre))
    }

    pub fn marks(&self, detail: Detail, is_selected: bool) -> Vec<Mark> {
        let rect = self.rect();
        let radius = if self.is_source() { 22.0 } else { 7.0 };
        let mut marks: Vec<Mark> = self
            .stubs
            .iter()
            .flat_map(|stub| stub.marks(self.centre, detail))
            .collect();
        let fill = match self.figures {
            _ if self.is_source() || is_selected => Ink::Tint,
            None if detail == Detail::Shapes => Ink::Rule,
            _ if self.is_faded => Ink::Paper,
            _ => Ink::Card,
        };
        marks.push(Mark::Box { rect, radius, fill });
        let inner = rect.shrink(PADDING);
        match detail {
            Detail::Figures if self.is_source() => self.source_face(inner, &mut marks),
            Detail::Figures => self.station_face(inner, &mut marks),
            Detail::Names => {
                let lines = broken(&self.name, 21.0, rect.width() - 8.0);
                let top =
                    if self.is_source() { 0.0 } else { -8.0 } - 11.0 * (lines.len() - 1) as f32;
                for (line, text) in (0u8..).zip(lines) {
                    let anchor = self.centre + vec2(0.0, top + 22.0 * f32::from(line));
                    let text = Text::new(text, anchor, Align::Center, 21.0, self.text_ink());
                    marks.push(Mark::Text(Text {
                        room: rect.width() - 8.0,
                        ..text
                    }));
                }
                self.state_bar(inner.with_min_y(inner.bottom() - 11.0), &mut marks);
            }
            Detail::Shapes => self.state_bar(rect.shrink(3.0), &mut marks),
        }
        let remarked = if detail == Detail::Shapes {
            self.remark.as_ref().map(|remark| remark.ink)
        } else {
            None
        };
        let ink = self.ink.or(is_selected.then_some(Ink::Accent)).or(remarked);
        // Far out a plain outline would not show, and a large shop has thousands.
        if detail == Detail::Shapes && ink.is_none() {
            return marks;
        }
        let emphasis = if detail == Detail::Shapes { 10.0 } else { 2.0 };
        marks.push(Mark::Outline {
            rect,
            radius,
            width: ink.map_or(1.0, |_| emphasis),
            ink: ink.unwrap_or(Ink::Rule),
        });
        if let Some(Remark { text, ink }) = self.remark.as_ref()
            && detail > Detail::Shapes
        {
            let size = if detail == Detail::Figures {
                12.0
            } else {
                18.0
            };
            let extent = Text::extent(text, size) + vec2(10.0, 2.0);
            let pill = self.pill(self.corner, extent);
            marks.push(Mark::Box {
                rect: pill,
                radius: 8.0,
                fill: *ink,
            });
            marks.push(Mark::Text(Text::new(
                text,
                pill.center(),
                Align::Center,
                size,
                Ink::Card,
            )));
        }
        marks
    }

    fn pill(&self, corner: Vec2, extent: Vec2) -> Rect {
        let reach = 0.5 * self.rect().size() + vec2(8.0 - 0.5 * extent.x, 0.5 * extent.y - 5.0);
        Rect::from_center_size(self.centre + corner * reach, extent)
    }

    /// The corner at which a remark hides the fewest of these arrowheads, if that is not where it is.
    pub(super) fn better_corner(&self, heads: &[Rect]) -> Option<Vec2> {
        let hidden = |corner: &Vec2| {
            heads
                .iter()
                .filter(|head| head.intersects(self.pill(*corner, USUAL_REMARK)))
                .count()
        };
        CORNERS
            .into_iter()
            .min_by_key(hidden)
            .filter(|&best| best != self.corner)
    }

    fn source_face(&self, inner: Rect, marks: &mut Vec<Mark>) {
        for (text, drop, size, ink) in [
            (&*self.name, -8.0, 14.0, Ink::Text),
            (&self.caption, 9.0, 12.0, Ink::Muted),
        ] {
            marks.push(Mark::Text(Text {
                room: inner.width(),
                ..Text::new(
                    text,
                    self.centre + vec2(0.0, drop),
                    Align::Center,
                    size,
                    ink,
                )
            }));
        }
    }

    fn station_face(&self, inner: Rect, marks: &mut Vec<Mark>) {
        let machines = if self.machines == 1 {
            String::new()
        } else {
            format!("×{}", self.machines)
        };
        let capacity = self
            .capacity
            .map_or("∞".into(), |capacity| capacity.to_string());
        let fill = match self.figures {
            Some((wip, _)) => {
                format!(
                    "{} / {capacity}",
                    if wip < 0.1 {
                        format!("{wip:.2}")
                    } else {
                        significant(wip, 2)
                    }
                )
            }
            None => format!("– / {capacity}"),
        };
        let beside = |right: &str| inner.width() - Text::extent(right, 12.0).x - 2.0;
        let mut lines: Vec<(&str, f32, Ink)> = broken(&self.name, NAME_SIZE, beside(&machines))
            .into_iter()
            .map(|line| (line, NAME_SIZE, self.text_ink()))
            .collect();
        let captions = if lines.len() == 1 {
            broken(&self.caption, 11.5, beside(&fill))
        } else {
            vec![&*self.caption]
        };
        lines.extend(
            captions
                .into_iter()
                .filter(|line| !line.is_empty())
                .map(|line| (line, 11.5, Ink::Muted)),
        );
        let rows: &[f32] =
            if lines.len() > 2 || lines.iter().filter(|line| line.1 == NAME_SIZE).count() > 1 {
                &[5.0, 21.0, 37.0]
            } else {
                &[9.0, 30.0]
            };
        for (row, drop) in rows.iter().enumerate() {
            let right = if row == 0 {
                &*machines
            } else if row + 1 == rows.len() {
                &*fill
            } else {
                ""
            };
            let y = inner.top() + drop;
            if let Some(&(text, size, ink)) = lines.get(row) {
                let text = Text::new(text, pos2(inner.left(), y), Align::Min, size, ink);
                marks.push(Mark::Text(Text {
                    room: beside(right),
                    ..text
                }));
            }
            marks.push(Mark::Text(Text::new(
                right,
                pos2(inner.right(), y),
                Align::Max,
                12.0,
                Ink::Muted,
            )));
        }
        self.gauge(
            Rect::from_x_y_ranges(inner.x_range(), inner.top() + 47.0..=inner.top() + 51.0),
            marks,
        );
        self.state_bar(inner.with_min_y(inner.bottom() - 8.0), marks);
    }

    fn text_ink(&self) -> Ink {
        if self.is_faded { Ink::Arrow } else { Ink::Text }
    }

    /// Where its gauge and its bar are.
    pub fn foot(&self) -> Rect {
        let inner = self.rect().shrink(PADDING);
        inner.with_min_y(inner.top() + 45.0)
    }

    /// A box for each place, filled as far as the mean WIP.
    fn gauge(&self, area: Rect, marks: &mut Vec<Mark>) {
        let wip = self.figures.map_or(0.0, |(wip, _)| wip as f32);
        let (boxes, filled) = match self.capacity {
            Some(capacity @ 1..=MOST_PLACES) => (capacity, wip),
            Some(capacity) => (1, wip / capacity.max(1) as f32),
            None => (1, wip / (wip + 20.0)),
        };
        let pitch = (area.width() + 2.0) / boxes as f32;
        for place in (0..boxes).map(|place| place as f32) {
            let rect = Rect::from_min_size(
                area.min + vec2(place * pitch, 0.0),
                vec2(pitch - 2.0, area.height()),
            );
            marks.push(Mark::Box {
                rect,
                radius: 1.0,
                fill: Ink::Rule,
            });
            let rect = rect.with_max_x(rect.left() + rect.width() * (filled - place).min(1.0));
            marks.extend((filled > place).then_some(Mark::Box {
                rect,
                radius: 1.0,
                fill: Ink::Accent,
            }));
        }
    }

    fn state_bar(&self, area: Rect, marks: &mut Vec<Mark>) {
        let mut left = area.left();
        for (share, (fill, _)) in self
            .figures
            .iter()
            .flat_map(|(_, shares)| shares)
            .zip(Ink::STATES)
            .filter(|(share, _)| **share > 1e-3)
        {
            let right = left + area.width() * *share as f32;
            marks.push(Mark::Box {
                rect: Rect::from_x_y_ranges(left..=right, area.y_range()),
                radius: 0.0,
                fill,
            });
            left = right;
        }
    }
}

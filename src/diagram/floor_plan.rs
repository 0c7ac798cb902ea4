//! The floor to scale, with the flows on their real paths.

use emath::{Align, Pos2, Rect, pos2, vec2};

use super::mark::{Ink, Mark, Text};
use crate::model::{
    Distances, Floor, Flow, Footprint, LengthUnit, Name, Network, Point, StationId, Units,
};
use crate::solve::Solution;
use crate::support::table::{Cell, Table};

/// Only the heaviest are drawn.
const MOST_BANDS: usize = 400;
const WIDEST_BAND: f32 = 11.0;
/// On the screen or the page.
const LEAST_GRID: f64 = 14.0;
const LABEL_SIZES: std::ops::RangeInclusive<f32> = 8.0..=13.0;
/// As shares of a label's size, and of its usual width.
const LINE: f32 = 1.15;
const WIDE_LETTERS: f32 = 1.12;
const SHORTEST_CUT: &str = "Assem…";

pub struct FloorPlan {
    pub floor: Floor,
    pub stations: Vec<PlannedStation>,
    /// The two directions between stations as one, the heaviest first.
    pub bands: Vec<Band>,
    pub distances: Distances,
    /// Each with its length, which is infinite without a path. The dearest first.
    moves: Vec<(Flow, f64)>,
}

pub struct PlannedStation {
    pub id: StationId,
    pub name: Name,
    pub footprint: Footprint,
    pub is_fixed: bool,
    clashes: bool,
}

pub struct Band {
    pub ends: [StationId; 2],
    pub path: Vec<Point>,
    pub parts: f64,
}

/// From metres to the screen or the page.
#[derive(Clone, Copy)]
pub struct Projection {
    pub origin: Pos2,
    pub scale: f32,
}

#[derive(Clone, Copy)]
pub struct PlanStyle<'a> {
    pub projection: Projection,
    pub unit: LengthUnit,
    pub solution: Option<&'a Solution>,
    pub selected: &'a [StationId],
    /// Whether a picture lies beneath, and must show.
    pub is_over_picture: bool,
}

impl Projection {
    pub fn point(self, [x, y]: Point) -> Pos2 {
        self.origin + self.scale * vec2(x as f32, y as f32)
    }

    pub fn rect(self, footprint: Footprint) -> Rect {
        Rect::from_two_pos(self.point(footprint.low()), self.point(footprint.high()))
    }

    pub fn metres(self, point: Pos2) -> Point {
        let offset = (point - self.origin) / self.scale;
        [offset.x.into(), offset.y.into()]
    }

    /// The metres between two lines of a grid that can be told apart: 1, 2 or 5 times a power of ten, in the unit.
    pub fn grid(self, unit: LengthUnit) -> f64 {
        let least = LEAST_GRID / f64::from(self.scale) / unit.metres();
        let power = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .find(|step| step * power >= least)
            .unwrap_or(10.0);
        (step * power).max(1.0) * unit.metres()
    }
}

impl FloorPlan {
    /// `None` without a floor, and with a length that is no length.
    pub fn new(network: &Network, flows: &[Flow]) -> Option<Self> {
        let floor = network
            .floor
            .clone()
            .filter(|_| network.check_floor().is_ok())?;
        let distances = Distances::of(network);
        let clashes = network.clashes();
        let station = |id: StationId| {
            let station = &network.stations[id];
            Some(PlannedStation {
                id,
                name: station.name.clone(),
                footprint: station.footprint()?,
                is_fixed: station.fixed,
                clashes: clashes.iter().any(|clash| clash.station == id),
            })
        };
        let mut moves: Vec<(Flow, f64)> = flows
            .iter()
            .map(|&flow| (flow, distances.between(flow.from, flow.to)))
            .collect();
        moves.sort_by(|one, other| (other.0.parts * other.1).total_cmp(&(one.0.parts * one.1)));
        Some(Self {
            floor,
            stations: network.stations.indices().filter_map(station).collect(),
            bands: bands(flows, &distances),
            distances,
            moves,
        })
    }

    /// Loaded metres per time unit, unless a move has no path.
    pub fn distance(&self) -> Option<f64> {
        Some(
            self.moves
                .iter()
                .fold(0.0, |sum, (flow, length)| sum + flow.parts * length),
        )
        .filter(|sum| sum.is_finite())
    }

    /// The floor, and whatever stands beside it.
    pub fn bounds(&self) -> Footprint {
        let corners = || {
            self.stations
                .iter()
                .flat_map(|it| it.footprint.corners())
                .chain(self.floor.footprint().corners())
        };
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| corners().map(|it| it[axis]).fold(0.0, pick))
        };
        Footprint::between(extreme(f64::min), extreme(f64::max))
    }

    /// The dearest moves first.
    pub fn table(&self, network: &Network, unit: LengthUnit) -> Table {
        let units = Units::of(network);
        let all = self.distance();
        let row = |&(flow, length): &(Flow, f64)| {
            let name = |id: StationId| Cell::text(&network.stations[id].name);
            let known = |value: f64| {
                if value.is_finite() {
                    Cell::Figure(value / unit.metres())
                } else {
                    Cell::Empty
                }
            };
            let moves = units.shown_rate(flow.parts);
            let share = all
                .filter(|&all| all > 0.0)
                .map_or(Cell::Empty, |all| Cell::Percent(flow.parts * length / all));
            vec![
                name(flow.from),
                name(flow.to),
                Cell::Figure(moves),
                known(length),
                known(moves * length),
                share,
            ]
        };
        let path = format!("Path ({})", unit.symbol());
        let distance = format!("Distance ({}/{})", unit.symbol(), units.period());
        let headers = [
            "From",
            "To",
            &units.rate_heading("Moves"),
            &path,
            &distance,
            "Share",
        ];
        Table::new("The dearest moves", &headers, self.moves.iter().map(row))
    }

    /// From back to front.
    pub fn marks(&self, style: PlanStyle<'_>) -> Vec<Mark> {
        let projection = style.projection;
        let mut marks = self.ground(style);
        for obstacle in &self.floor.obstacles {
            let rect = projection.rect(obstacle.footprint());
            marks.push(Mark::Box {
                rect,
                radius: 0.0,
                fill: Ink::Starved,
            });
            marks.push(Mark::Outline {
                rect,
                radius: 0.0,
                width: 1.0,
                ink: Ink::Arrow,
            });
            marks.extend(
                label(&obstacle.name, rect, Ink::Muted)
                    .into_iter()
                    .map(Mark::Text),
            );
        }
        marks.extend(self.stations.iter().flat_map(|station| station.body(style)));
        let heaviest = self.bands.first().map_or(1.0, |band| band.parts);
        let widest = (1.2 * projection.scale).clamp(5.0, WIDEST_BAND);
        for band in self.bands.iter().rev() {
            let is_lit = style.selected.is_empty()
                || band.ends.iter().any(|end| style.selected.contains(end));
            marks.push(Mark::Band {
                points: band
                    .path
                    .iter()
                    .map(|&point| projection.point(point))
                    .collect(),
                width: (widest * (band.parts / heaviest) as f32).max(0.8),
                ink: if is_lit { Ink::Accent } else { Ink::Starved },
            });
        }
        marks.extend(
            self.stations
                .iter()
                .flat_map(|station| station.name_plate(style)),
        );
        marks
    }

    fn ground(&self, style: PlanStyle<'_>) -> Vec<Mark> {
        let rect = style.projection.rect(self.floor.footprint());
        let step = style.projection.grid(style.unit);
        let lines = |length: f64| {
            (1..(length / step).ceil() as u32).map(move |line| f64::from(line) * step)
        };
        let [width, depth] = self.floor.size;
        let ends = lines(width)
            .map(|x| [[x, 0.0], [x, depth]])
            .chain(lines(depth).map(|y| [[0.0, y], [width, y]]));
        let line = |ends: [Point; 2]| Mark::Band {
            points: ends.map(|it| style.projection.point(it)).into(),
            width: 1.0,
            ink: Ink::Rule,
        };
        let size = [width, depth].map(|side| style.unit.text(side)).join(" × ");
        let caption = format!("{size}, grid {}", style.unit.text(step));
        let caption = Text::new(
            caption,
            rect.left_bottom() + vec2(0.0, 11.0),
            Align::Min,
            11.0,
            Ink::Muted,
        );
        let mut marks: Vec<Mark> = ends.filter(|_| !style.is_over_picture).map(line).collect();
        marks.extend([
            Mark::Outline {
                rect,
                radius: 0.0,
                width: 1.5,
                ink: Ink::Arrow,
            },
            Mark::Text(caption),
        ]);
        marks
    }
}

impl PlannedStation {
    /// One without a size shows as a small square.
    pub fn rect(&self, projection: Projection) -> Rect {
        let rect = projection.rect(self.footprint);
        Rect::from_center_size(rect.center(), rect.size().max(vec2(6.0, 6.0)))
    }

    fn fill(&self) -> Ink {
        if self.is_fixed { Ink::Tint } else { Ink::Card }
    }

    /// Along its foot runs the time of its machines, as on its card.
    fn body(&self, style: PlanStyle<'_>) -> Vec<Mark> {
        let rect = self.rect(style.projection);
        let mut marks = vec![Mark::Box {
            rect,
            radius: 2.0,
            fill: self.fill(),
        }];
        let result = style
            .solution
            .and_then(|it| it.stations.iter().find(|it| it.name == self.name));
        let mut left = rect.left();
        for (share, (fill, _)) in result
            .filter(|_| rect.height() > 18.0)
            .into_iter()
            .flat_map(|it| it.shares())
            .zip(Ink::STATES)
        {
            let right = left + share as f32 * rect.width();
            let rect =
                Rect::from_min_max(pos2(left, rect.bottom() - 4.0), pos2(right, rect.bottom()));
            marks.extend((right > left).then_some(Mark::Box {
                rect,
                radius: 0.0,
                fill,
            }));
            left = right;
        }
        let (width, ink) = match () {
            () if style.selected.contains(&self.id) => (2.0, Ink::Accent),
            () if self.clashes => (2.0, Ink::Problem),
            () => (1.0, Ink::Arrow),
        };
        marks.push(Mark::Outline {
            rect,
            radius: 2.0,
            width,
            ink,
        });
        marks
    }

    /// The flows end at its centre, under the name.
    fn name_plate(&self, style: PlanStyle<'_>) -> Vec<Mark> {
        let lines = label(&self.name, self.rect(style.projection), Ink::Text);
        let plate = |text: &Text| {
            let size = Text::extent(&text.text, text.size).min(vec2(text.room, LINE * text.size));
            Mark::Box {
                rect: Rect::from_center_size(text.anchor, size),
                radius: 2.0,
                fill: self.fill(),
            }
        };
        let plates: Vec<Mark> = lines.iter().map(plate).collect();
        plates
            .into_iter()
            .chain(lines.into_iter().map(Mark::Text))
            .collect()
    }
}

/// On one line or two, as large as fits. A name is cut short only where enough of it stays to know it by.
fn label(name: &str, rect: Rect, ink: Ink) -> Vec<Text> {
    let room = rect.width() - 2.0;
    let fitting = |lines: &[&str]| {
        let widest = lines
            .iter()
            .map(|line| WIDE_LETTERS * Text::extent(line, 1.0).x)
            .fold(1.0, f32::max);
        (room / widest)
            .min((rect.height() - 2.0) / (LINE * lines.len() as f32))
            .floor()
            .min(*LABEL_SIZES.end())
    };
    let halves = name
        .match_indices(' ')
        .map(|(space, _)| vec![&name[..space], &name[space + 1..]]);
    let best = halves
        .chain([vec![name]])
        .max_by(|one, other| fitting(one).total_cmp(&fitting(other)));
    let lines = best.filter(|lines| fitting(lines) >= *LABEL_SIZES.start());
    let lines = lines
        .or_else(|| (fitting(&[SHORTEST_CUT]) >= *LABEL_SIZES.start()).then(|| vec![name]))
        .unwrap_or_default();
    let size = fitting(&lines).max(*LABEL_SIZES.start());
    let line = |(place, line): (usize, &&str)| {
        let down = (place as f32 + 0.5 - lines.len() as f32 / 2.0) * LINE * size;
        Text {
            room,
            ..Text::new(
                *line,
                rect.center() + vec2(0.0, down),
                Align::Center,
                size,
                ink,
            )
        }
    };
    lines.iter().enumerate().map(line).collect()
}

fn bands(flows: &[Flow], distances: &Distances) -> Vec<Band> {
    let mut pairs = std::collections::BTreeMap::<[StationId; 2], f64>::new();
    for flow in flows {
        *pairs
            .entry([flow.from.min(flow.to), flow.from.max(flow.to)])
            .or_default() += flow.parts;
    }
    let mut pairs = Vec::from_iter(pairs);
    pairs.sort_by(|one, other| other.1.total_cmp(&one.1));
    let band = |(ends, parts): ([StationId; 2], f64)| {
        Some(Band {
            ends,
            parts,
            path: distances.path(ends[0], ends[1])?,
        })
    };
    pairs
        .into_iter()
        .take(MOST_BANDS)
        .filter_map(band)
        .collect()
}

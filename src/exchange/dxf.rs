//! The floor plan for a CAD drawing: DXF of release 12, which every CAD program reads, in metres, with y upwards.

use std::fmt::Display;

use super::svg::FLOOR_PLAN;
use crate::diagram::FloorPlan;
use crate::model::{Footprint, Point};

/// The band of the heaviest flow, and the tallest letters, in metres.
const WIDEST_FLOW: f64 = 0.6;
const TALLEST_TEXT: f64 = 0.8;
/// The format's code for metres.
const METRES: u8 = 6;

#[derive(Clone, Copy)]
enum Layer {
    Floor,
    Obstacles,
    Stations,
    Names,
    Flows,
}

impl Layer {
    const ALL: [Self; 5] = [
        Self::Floor,
        Self::Obstacles,
        Self::Stations,
        Self::Names,
        Self::Flows,
    ];

    fn name(self) -> &'static str {
        ["FLOOR", "OBSTACLES", "STATIONS", "NAMES", "FLOWS"][self as usize]
    }

    /// By the AutoCAD colour index.
    fn colour(self) -> u8 {
        [7, 8, 3, 7, 5][self as usize]
    }
}

struct Writer {
    text: String,
    depth: f64,
}

pub fn floor_plan(plan: &FloorPlan) -> String {
    let mut out = Writer {
        text: String::new(),
        depth: plan.floor.size[1],
    };
    out.put(999, FLOOR_PLAN);
    out.section("HEADER", |out| {
        out.put(9, "$ACADVER").put(1, "AC1009");
        out.put(9, "$INSUNITS").put(70, METRES);
    });
    out.section("TABLES", |out| {
        out.put(0, "TABLE")
            .put(2, "LAYER")
            .put(70, Layer::ALL.len());
        for layer in Layer::ALL {
            out.put(0, "LAYER")
                .put(2, layer.name())
                .put(70, 0)
                .put(62, layer.colour())
                .put(6, "CONTINUOUS");
        }
        out.put(0, "ENDTAB");
    });
    out.section("ENTITIES", |out| {
        out.outline(Layer::Floor, plan.floor.footprint(), "");
        for obstacle in &plan.floor.obstacles {
            out.outline(Layer::Obstacles, obstacle.footprint(), &obstacle.name);
        }
        for station in &plan.stations {
            out.outline(Layer::Stations, station.footprint, &station.name);
        }
        for band in &plan.bands {
            out.polyline(
                Layer::Flows,
                &band.path,
                false,
                WIDEST_FLOW * band.parts / plan.bands[0].parts,
            );
        }
    });
    out.put(0, "EOF");
    out.text
}

impl Writer {
    fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        self.text += &format!("{code:>3}\r\n{value}\r\n");
        self
    }

    fn section(&mut self, name: &str, contents: impl FnOnce(&mut Self)) {
        contents(self.put(0, "SECTION").put(2, name));
        self.put(0, "ENDSEC");
    }

    fn entity(&mut self, kind: &str, layer: Layer) -> &mut Self {
        self.put(0, kind).put(8, layer.name())
    }

    /// `code` is that of its x.
    fn point(&mut self, code: u16, [x, y]: Point) -> &mut Self {
        let up = self.depth - y;
        self.put(code, format!("{x:.4}"))
            .put(code + 10, format!("{up:.4}"))
            .put(code + 20, "0.0")
    }

    fn polyline(&mut self, layer: Layer, points: &[Point], is_closed: bool, width: f64) {
        let (origin, width) = ([0.0, self.depth], format!("{width:.4}"));
        self.entity("POLYLINE", layer)
            .put(66, 1)
            .point(10, origin)
            .put(70, u8::from(is_closed))
            .put(40, &width)
            .put(41, &width);
        for &point in points {
            self.entity("VERTEX", layer).point(10, point);
        }
        self.entity("SEQEND", layer);
    }

    fn outline(&mut self, layer: Layer, footprint: Footprint, name: &str) {
        self.polyline(layer, &footprint.corners(), true, 0.0);
        if name.is_empty() {
            return;
        }
        let height = (footprint.size[0] / name.chars().count() as f64)
            .clamp(TALLEST_TEXT / 4.0, TALLEST_TEXT);
        self.entity("TEXT", Layer::Names)
            .point(10, footprint.at)
            .put(40, format!("{height:.3}"))
            .put(1, escaped(name));
        // Centred both ways, on the second point.
        self.put(72, 1).point(11, footprint.at).put(73, 2);
    }
}

/// The file is ASCII, and a backslash, a caret and a percent sign begin codes.
fn escaped(name: &str) -> String {
    let unit = |unit: u16| match u8::try_from(unit) {
        Ok(letter @ b' '..=b'~') if !b"\\^%".contains(&letter) => char::from(letter).to_string(),
        Ok(..b' ') => " ".into(),
        _ => format!("\\U+{unit:04X}"),
    };
    name.encode_utf16().map(unit).collect()
}

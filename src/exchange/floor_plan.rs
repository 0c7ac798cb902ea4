//! The floor plan as a file of its own.

use std::path::Path;

use super::{dxf, svg};
use crate::diagram::FloorPlan;
use crate::model::{Network, Problems, Shop};
use crate::support::disk::{self, DiskError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlanFormat {
    Svg,
    Dxf,
}

#[derive(Debug, thiserror::Error)]
pub enum PlanError {
    #[error("The shop has no floor to draw. Give it one first.")]
    NoFloor,
    #[error(transparent)]
    Invalid(#[from] Problems),
    #[error(transparent)]
    Disk(#[from] DiskError),
}

/// With the flows of all orders.
pub fn plan_of(network: &Network) -> Result<FloorPlan, PlanError> {
    let flows = Shop::without_transport(network)?.offered_flows();
    FloorPlan::new(network, &flows).ok_or(PlanError::NoFloor)
}

impl PlanFormat {
    pub fn of(path: &Path) -> Option<Self> {
        match &*disk::extension(path) {
            "svg" => Some(Self::Svg),
            "dxf" => Some(Self::Dxf),
            _ => None,
        }
    }

    pub fn write(self, network: &Network, path: &Path) -> Result<(), PlanError> {
        let plan = plan_of(network)?;
        let text = match self {
            Self::Svg => svg::floor_plan(&plan, None),
            Self::Dxf => dxf::floor_plan(&plan),
        };
        Ok(disk::write(path, text.as_bytes())?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exchange::overwrite::Output;
    use crate::model::LengthUnit;
    use crate::solve::tests::network;

    fn hall() -> Network {
        network(
            r#"floor: (size: (40.0, 30.0), obstacles: [(name: "Wall", at: (20.0, 10.0), size: (2.0, 20.0))]),
            stations: [(name: "Säge <1> 5%", at: (5.0, 5.0), size: (8.0, 2.0)), (name: "B", at: (35.0, 10.0)), (name: "C", at: (35.0, 15.0))],
            products: [(name: "P", demand: 2.0, operations: [(station: "C", time: 0.1), (station: "B", time: 0.1), (station: "Säge <1> 5%", time: 0.1)])]"#,
        )
    }

    fn written(format: PlanFormat) -> String {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan");
        format.write(&hall(), &path).unwrap();
        assert!(
            Output::FloorPlan.may_replace(&path).is_ok()
                && Output::Network.may_replace(&path).is_err()
        );
        std::fs::read_to_string(path).unwrap()
    }

    #[test]
    fn the_dearest_move_comes_first_with_its_path_round_the_wall() {
        let table = plan_of(&hall()).unwrap().table(&hall(), LengthUnit::Metre);
        let figures =
            |row: usize| [2, 3, 4].map(|column| table.rows[row][column].number().unwrap());
        assert_eq!(
            [figures(0), figures(1)],
            [[2.0, 55.0, 110.0], [2.0, 5.0, 10.0]]
        );
    }

    #[test]
    fn the_dxf_has_y_upwards_and_names_stay_text_in_both_formats() {
        let dxf = written(PlanFormat::Dxf).replace("\r\n", "|");
        assert!(
            dxf.contains("VERTEX|  8|STATIONS| 10|1.0000| 20|26.0000|"),
            "{dxf}"
        );
        assert!(dxf.contains(r"  1|S\U+00E4ge <1> 5\U+0025|") && dxf.ends_with("EOF|"));
        assert!(written(PlanFormat::Svg).contains("Säge &lt;1&gt; 5%"));
    }
}

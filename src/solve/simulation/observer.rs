//! What can be observed of a run. Without an observer that costs nothing.

use index_vec::define_index_type;

use super::event_queue::MachineId;
use crate::model::{FeedId, StationId, StepId};

define_index_type! {
    /// A part's place in the engine's memory, which a later part takes over.
    pub struct PartId = u32;
    DISABLE_MAX_INDEX_CHECK = true;
}

/// A part's move across the floor.
#[derive(Clone, Copy, Debug)]
pub struct Carriage {
    /// Its number from 0, and where it set out.
    pub vehicle: Option<(u32, StationId)>,
    pub from: StationId,
    pub sent: f64,
    pub picked_up: f64,
    pub delivered: f64,
}

#[derive(Clone, Copy, Debug)]
pub enum Observation {
    /// A machine is used for the first time.
    Installed {
        station: StationId,
    },
    Ordered {
        part: PartId,
        feed: FeedId,
    },
    /// The part takes its place at the step's station.
    Placed {
        part: PartId,
        step: StepId,
        pieces: u32,
    },
    Carried {
        part: PartId,
        carriage: Carriage,
    },
    /// Its travel will be over, and its delay will begin, at the time `from`.
    Delayed {
        part: PartId,
        from: f64,
    },
    /// Its travel and its delay are over.
    Queued {
        part: PartId,
    },
    Taken {
        part: PartId,
        machine: MachineId,
    },
    /// So much of the job that the machine has just taken is set-up.
    SetUp {
        machine: MachineId,
        time: f64,
    },
    /// The machine will be down this long, once its job has run for `after`.
    Failure {
        machine: MachineId,
        after: f64,
        repair: f64,
    },
    /// Its job runs from now on, while the station is open.
    Running {
        machine: MachineId,
    },
    AwaitingOperator {
        machine: MachineId,
    },
    Finished {
        part: PartId,
    },
    /// The part has left the shop, finished or scrapped.
    Gone {
        part: PartId,
    },
    /// The part is one of a ring that moves at once.
    Swapped {
        part: PartId,
    },
}

pub trait Observer {
    fn observe(&mut self, now: f64, observation: Observation);
}

impl Observer for () {
    #[inline(always)]
    fn observe(&mut self, _: f64, _: Observation) {}
}

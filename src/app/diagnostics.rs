//! What stands between the shop and a sound answer, each with what it is about and what would mend it.

use super::document::edits;
use super::solver::Solver;
use super::task::Refusal;
use crate::model::field::Value;
use crate::model::{Fault, IdleInput, Item, Name, Network, Owner, Problem, idle_inputs};
use crate::solve::overload::{Hindrance, Overload, Resource};
use crate::solve::{Method, NoAnswer, Warning};

/// Mending these brings up the rest.
const MOST: usize = 100;
/// A remedy for an overload brings the load down to this.
const COMFORTABLE: f64 = 0.9;

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub text: String,
    pub subject: Option<Item>,
    pub remedies: Vec<Remedy>,
    /// A shop that is only unfinished is no cause for alarm.
    pub is_alarm: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Remedy {
    AddStation,
    AddSource,
    UseMethod(Method),
    RunLonger,
    /// Gives a field of an item a value. The words are the button's.
    Set {
        words: String,
        owner: Owner,
        key: &'static str,
        value: Value,
    },
    ScaleDemand(f64),
    /// Makes the shares of the routes from a station add up to 1.
    FitRoutes(Name),
    Remove(Item),
    /// Gives the shop a floor, and every station a place on it.
    CompleteFloor,
}

impl Remedy {
    pub fn label(&self) -> String {
        match self {
            Self::AddStation => "Add a station".into(),
            Self::AddSource => "Add a source".into(),
            Self::UseMethod(method) => format!("Use {}", method.title()),
            Self::RunLonger => "Simulate longer".into(),
            Self::Set { words, .. } => words.clone(),
            Self::ScaleDemand(factor) => {
                format!("Lower demand to {:.0}%, with some margin", 100.0 * factor)
            }
            Self::CompleteFloor => "Place the stations".into(),
            Self::FitRoutes(_) => "Scale them to 100%".into(),
            Self::Remove(item) => format!("Remove the {}", item.noun()),
        }
    }
}

pub fn all(network: &Network, solver: &Solver) -> Vec<Diagnostic> {
    let mut diagnostics: Vec<Diagnostic> = solver
        .problems()
        .iter()
        .take(MOST)
        .map(|it| of_problem(network, it))
        .collect();
    diagnostics.extend(
        solver
            .inquiry
            .refusal()
            .map(|refusal| of_refusal(network, refusal)),
    );
    let warnings = solver
        .current()
        .filter(|solution| !solution.is_interim)
        .into_iter()
        .flat_map(|it| &it.warnings);
    diagnostics.extend(
        warnings
            .filter(|warning| warning.is_alarm())
            .map(|warning| of_warning(network, warning)),
    );
    if let Some((shop, _)) = solver.shop() {
        diagnostics.extend(idle_inputs(network, &shop).take(MOST).map(of_idle_input));
    }
    diagnostics
}

fn of_problem(network: &Network, Problem { culprit, fault }: &Problem) -> Diagnostic {
    let set = |words: String, key, value| {
        Some(Remedy::Set {
            words,
            owner: culprit.map_or(Some(Owner::Shop), Owner::of)?,
            key,
            value,
        })
    };
    let remedy = match fault {
        Fault::NoStations => Some(Remedy::AddStation),
        Fault::NoDemand => Some(Remedy::AddSource),
        Fault::MissingRate(_) => set(
            "Give it a rate".into(),
            "rate",
            edits::usual_rate(network.time_unit).into(),
        ),
        Fault::Unconnected(_) => network.stations.first().and_then(|it| {
            set(
                format!("Connect it to {}", it.name),
                "to",
                it.name.clone().into(),
            )
        }),
        Fault::OverRouted { station, .. } => Some(Remedy::FitRoutes(station.clone())),
        Fault::DuplicateRoute { .. } | Fault::NoOperations(_) => culprit.map(Remedy::Remove),
        Fault::Unplaced(_) | Fault::TransportWithoutFloor => Some(Remedy::CompleteFloor),
        Fault::MustQueue(_) => set("Let its orders queue".into(), "when_full", "Queue".into()),
        Fault::WipLimitTooLow { waiting, .. } => set(
            format!("Raise it to {}", waiting + 1),
            "wip_limit",
            ((waiting + 1) as f64).into(),
        ),
        _ => None,
    };
    let is_alarm = !matches!(fault, Fault::NoStations | Fault::NoDemand);
    Diagnostic {
        text: fault.to_string(),
        subject: *culprit,
        remedies: Vec::from_iter(remedy),
        is_alarm,
    }
}

pub fn of_refusal(network: &Network, refusal: &Refusal) -> Diagnostic {
    let Refusal::NoAnswer(reason) = refusal else {
        return Diagnostic {
            text: refusal.to_string(),
            subject: None,
            remedies: Vec::new(),
            is_alarm: true,
        };
    };
    let remedies = match reason {
        NoAnswer::Overloaded(overload) => for_overload(network, overload),
        _ => reason
            .better_method()
            .map(Remedy::UseMethod)
            .into_iter()
            .collect(),
    };
    Diagnostic {
        text: reason.cause(),
        subject: reason.subject().and_then(|name| network.find(name)),
        remedies,
        is_alarm: true,
    }
}

fn for_overload(network: &Network, overload: &Overload) -> Vec<Remedy> {
    let enlarge = |(resource, load): &(Resource, Option<f64>)| {
        let (owner, key, noun) = match resource {
            Resource::Station(name) => (
                Owner::Station(network.stations.position(|it| it.name == *name)?),
                "machines",
                "machines at",
            ),
            Resource::Crew(name) => (
                Owner::Crew(network.crews.position(|it| it.name == *name)?),
                "size",
                "operators in",
            ),
            Resource::Vehicles(_) => (Owner::Transport, "vehicles", "vehicles"),
        };
        let now = network.value_of(owner, key).number()?;
        let needed = (now * load.unwrap_or(1.0) / COMFORTABLE)
            .ceil()
            .max(now + 1.0);
        Some(Remedy::Set {
            words: match resource {
                Resource::Vehicles(_) => format!("{needed} {noun}"),
                _ => format!("{needed} {noun} {}", resource.name()),
            },
            owner,
            key,
            value: needed.into(),
        })
    };
    let lower = overload
        .bearable_share()
        .map(|share| Remedy::ScaleDemand(COMFORTABLE * share));
    let raise_limit = network
        .wip_limit
        .map(|limit| limit.saturating_mul(2))
        .map(|limit| Remedy::Set {
            words: format!("Raise the WIP limit to {limit}"),
            owner: Owner::Shop,
            key: "wip_limit",
            value: f64::from(limit).into(),
        });
    let relief = match overload.hindrance {
        Hindrance::WipLimit => raise_limit,
        _ => overload.resources.first().and_then(enlarge),
    };
    relief.into_iter().chain(lower).collect()
}

fn of_warning(network: &Network, warning: &Warning) -> Diagnostic {
    let remedies = match warning {
        Warning::Clashes(..) => Vec::new(),
        _ if warning.wants_longer_run() => vec![Remedy::RunLonger],
        _ => vec![Remedy::UseMethod(Method::Auto)],
    };
    let subject = warning.subject().and_then(|name| network.find(name));
    Diagnostic {
        text: warning.to_string(),
        subject,
        remedies,
        is_alarm: true,
    }
}

fn of_idle_input(IdleInput { item, text }: IdleInput) -> Diagnostic {
    let removal = item
        .filter(|item| matches!(item, Item::Route(_)))
        .map(Remedy::Remove);
    Diagnostic {
        text,
        subject: item,
        remedies: removal.into_iter().collect(),
        is_alarm: false,
    }
}

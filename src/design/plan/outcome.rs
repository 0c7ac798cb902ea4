//! A plan as a list to take to a meeting.

use std::sync::Arc;

use super::evaluator::{Evaluator, Trial};
use super::headroom::Headroom;
use super::request::PlanRequest;
use super::targets::{self, Constraints, TargetKind, Targets};
use super::variables::{Change, OptionalVariable};
use crate::design::compare::Difference;
use crate::design::evaluation::MOST_LOAD;
use crate::design::solved::SolvedShops;
use crate::model::Network;
use crate::solve::Solution;
use crate::solve::capacity::ShopCapacity;
use crate::solve::figure::{self, Figure};
use crate::support::control::Control;
use crate::support::table::Table;
use crate::support::words::{capitalised, listed, percent};

/// A plan says so if it turns away more than this share of the orders.
const NOTABLY_LOST: f64 = 0.005;

#[derive(Clone)]
pub struct Plan {
    pub chosen: PlanOption,
    /// The shop as it is, unless it is overloaded.
    pub today: Option<Arc<Solution>>,
    /// The shops that no cheaper one serves as well as, the cheapest first.
    pub frontier: Vec<PlanOption>,
    /// What the frontier measures service by.
    pub service: &'static Figure<Solution>,
    /// Whether nothing has a price, so that machines and operators were counted.
    pub counts_machines: bool,
    /// Whether shifts were asked for, though there was none to choose.
    pub lacks_shifts: bool,
    pub headroom: Option<Headroom>,
    targets: Targets,
}

/// A shop that was tried.
#[derive(Clone)]
pub struct PlanOption {
    pub changes: Vec<Change>,
    pub solution: Arc<Solution>,
    /// Its cost, or its count of machines and operators.
    pub price: f64,
    /// What its machines, places, operators and hours cost beyond today's.
    pub extra_outlay: f64,
    pub meets_targets: bool,
}

impl PlanOption {
    fn new(evaluator: &Evaluator<'_>, trial: &Trial) -> Option<Self> {
        let solution = trial.outcome.clone().ok()?;
        let price = if evaluator.space.counts_machines {
            evaluator.space.outlay(&trial.configuration)
        } else {
            solution.cost
        };
        Some(Self {
            changes: evaluator.space.changes(&trial.configuration),
            solution,
            price,
            extra_outlay: evaluator.space.outlay(&trial.configuration)
                - evaluator.space.outlay(&evaluator.space.present()),
            meets_targets: trial.meets_targets(),
        })
    }

    pub fn apply(&self, network: &mut Network) {
        for change in &self.changes {
            change.apply(network);
        }
    }

    pub fn take_back(&self, network: &mut Network) {
        for change in &self.changes {
            Change {
                to: change.from,
                ..change.clone()
            }
            .apply(network);
        }
    }

    /// Such as "Add one machine at Mill and remove one at Saw".
    pub fn actions(&self) -> String {
        let mut changes: Vec<&Change> = self.changes.iter().collect();
        changes.sort_by_key(|change| change.to < change.from);
        if changes.is_empty() {
            "Change nothing".into()
        } else {
            capitalised(&listed(changes.into_iter().map(Change::text), 8))
        }
    }
}

impl Plan {
    pub const OVERLOADED_TODAY: &str = "The shop as it is cannot carry its demand.";

    pub(super) fn new(
        evaluator: &Evaluator<'_>,
        request: &PlanRequest,
        today: Option<Arc<Solution>>,
        best: &Trial,
    ) -> Option<Self> {
        let service = request.targets.service();
        let merit = |offer: &PlanOption| {
            service
                .value(&offer.solution)
                .map_or(f64::MIN, |it| if service.is_more_better { it } else { -it })
        };
        // A shop that is quick only because it turns orders away is no offer.
        let serves_all = |trial: &Trial| {
            trial.violations.iter().all(|violation| {
                violation.target.figure().key == service.key || violation.amount <= violation.noise
            })
        };
        let measured = evaluator.measured();
        let mut offers: Vec<PlanOption> = measured
            .iter()
            .filter(|it| serves_all(it))
            .filter_map(|it| PlanOption::new(evaluator, it))
            .collect();
        offers.retain(|offer| offer.solution.is_settled());
        offers.sort_by(|left, right| {
            left.price
                .total_cmp(&right.price)
                .then(merit(right).total_cmp(&merit(left)))
        });
        let chosen = PlanOption::new(evaluator, best)?;
        let mut frontier: Vec<PlanOption> = Vec::new();
        for offer in offers
            .into_iter()
            .filter(|offer| offer.price <= 1.5 * chosen.price)
        {
            if frontier
                .last()
                .is_none_or(|last| merit(&offer) > merit(last))
            {
                frontier.push(offer);
            }
        }
        Some(Self {
            chosen,
            today,
            frontier,
            service,
            counts_machines: evaluator.space.counts_machines,
            lacks_shifts: request.optional.contains(&OptionalVariable::Shifts)
                && !evaluator.space.has_shifts_to_choose(),
            headroom: None,
            targets: request.targets,
        })
    }

    /// With the figures that the shop has everywhere else, today and with the plan. `network` is today's.
    pub fn restated(mut self, network: &Network, solved: &SolvedShops, control: &Control) -> Self {
        let mut planned = network.clone();
        self.chosen.apply(&mut planned);
        self.today = self
            .today
            .map(|own| solved.in_place_of(own, network, control));
        self.chosen.solution = solved.in_place_of(self.chosen.solution, &planned, control);
        self
    }

    /// With another of its options as the chosen one.
    pub fn choosing(self, chosen: PlanOption) -> Self {
        Self {
            chosen,
            headroom: None,
            ..self
        }
    }

    /// What changes, what it costs and what it brings.
    pub fn sentence(&self) -> String {
        let after = &*self.chosen.solution;
        let mut effects = Vec::new();
        let before = if self.chosen.changes.is_empty() {
            None
        } else {
            self.today.as_deref()
        };
        if !self.counts_machines {
            effects.push(self.cost_text());
        }
        effects.extend(profit_text(before, after));
        let text = |solution: &Solution| self.service.text(solution).unwrap_or_default();
        let label = self.service.label.to_lowercase();
        if self.service.key != figure::PROFIT.key {
            effects.push(match before {
                Some(today) => format!("{label} from {} to {}", text(today), text(after)),
                None => format!("{label} {}", text(after)),
            });
        }
        format!("{}: {}.", self.chosen.actions(), effects.join(", "))
    }

    /// What holding fewer parts saves shows in the profit.
    fn cost_text(&self) -> String {
        let after = &self.chosen.solution;
        if self.chosen.changes.is_empty() {
            return format!("cost {} in all", after.units.cost_text(after.cost));
        }
        let more = self.chosen.extra_outlay;
        let sign = if more >= 0.0 { "+" } else { "" };
        format!("cost {sign}{}", after.units.cost_text(more))
    }

    /// How sure it is, what it rests on, and how long it lasts.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = vec![self.chosen.solution.confidence()];
        if self.today.is_none() {
            remarks.push(Self::OVERLOADED_TODAY.into());
        }
        if self.counts_machines {
            remarks.push(
                "Nothing has a price yet, so this plan has the fewest machines and operators. For the cheapest, give \
                 the stations a machine cost and the crews a cost."
                    .into(),
            );
        }
        remarks.extend(self.warnings());
        remarks.extend(self.headroom.as_ref().map(Headroom::sentence));
        remarks
    }

    /// What whoever follows the plan must know.
    pub fn warnings(&self) -> Vec<String> {
        let after = &self.chosen.solution;
        let mut warnings = Vec::new();
        if self.lacks_shifts {
            warnings.push(
                "No shift was weighed. That takes a second calendar in the file, and a station with a running cost or a \
                 crew with a cost that is not locked."
                    .into(),
            );
        }
        // A throughput counts in other lots where lot sizes change.
        let missed = targets::worst(&Constraints::of(self.targets).violations(after));
        if let Some(target) = missed.filter(|&target| target != TargetKind::Throughput) {
            let wanted = self.targets.text(target, &after.units);
            warnings.push(match self.chosen.meets_targets {
                true => format!("It has no margin on {wanted}: one simulation met that, and another just missed it."),
                false => format!("It misses the target of {wanted}."),
            });
        }
        if after.lost_share() > NOTABLY_LOST {
            let today = self
                .today
                .as_ref()
                .map(|today| format!(", against {} today", percent(today.lost_share())));
            warnings.push(format!(
                "The shop then turns away {} of its orders{}.",
                percent(after.lost_share()),
                today.unwrap_or_default()
            ));
        }
        let is_tight = |it: &&ShopCapacity| {
            it.load > MOST_LOAD
                && after.lost_share() == 0.0
                && after.throughput > MOST_LOAD * it.demand
        };
        if let Some(capacity) = after.capacity.as_ref().filter(is_tight) {
            warnings.push(format!(
                "The demand is then {} of the capacity, limited by {}. Give that a price or unlock it, for some margin.",
                percent(capacity.load),
                capacity.bottleneck
            ));
        }
        warnings.extend(
            after
                .warnings
                .iter()
                .filter(|it| it.is_alarm())
                .map(ToString::to_string),
        );
        warnings
    }

    /// The figures today and with the plan.
    pub fn table(&self) -> Table {
        let solutions = [self.today.as_deref(), Some(&*self.chosen.solution)];
        Table::new(
            "Plan",
            &["Figure", "Today", "With the plan"],
            figure::OF_SHOP
                .into_iter()
                .filter_map(|figure| figure.row(solutions.into_iter())),
        )
        .without_empty_columns()
    }
}

/// `None` where nothing is known of it.
pub fn profit_text(before: Option<&Solution>, after: &Solution) -> Option<String> {
    let level = figure::PROFIT.text(after)?;
    let has_margins = figure::PROFIT.shown(after).is_some();
    let Some(profit) =
        before.and_then(|before| Difference::of_figure(&figure::PROFIT, before, after))
    else {
        return has_margins.then(|| format!("profit {level}"));
    };
    let change = profit.after - profit.before;
    if change == 0.0 || profit.is_noise() {
        return has_margins.then(|| format!("profit stays at about {level}"));
    }
    let verb = if change > 0.0 { "rises" } else { "falls" };
    let size = profit.size_text(figure::PROFIT.measure, &after.units);
    let reached = if has_margins {
        format!(" to {level}")
    } else {
        String::new()
    };
    Some(format!("profit {verb} by {size}{reached}"))
}

//! What a column can mean, and the header words that say so.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Product,
    Step,
    Station,
    Time,
    Rate,
    Setup,
    LotSize,
    /// The number of pieces that the time is given for.
    BaseQuantity,
    /// The unit of the time to its left, row by row.
    Unit,
    Scv,
    Demand,
    WhenFull,
    Machines,
    Capacity,
    WaitingPlaces,
    Mtbf,
    Mttr,
    Source,
    From,
    To,
    Share,
    Flow,
    X,
    Y,
}

/// Each role, its name, and its phrases without spaces or units. Where two columns fit a role, the earlier phrase wins.
const ROLES: [(Role, &str, &str); 24] = [
    (
        Role::Product,
        "product",
        "product part material item article sku jobtype parttype producttype productfamily partfamily family job \
         assembly model matnr pn artikel produkt teil sachnummer produit producto",
    ),
    (
        Role::Step,
        "step",
        "step seq sequence opseq operationseq operationsequence oprseq operseq op opr oper opn operation \
         operationactivity routingstep processstep activity order position pos line vornr vorgang arbeitsgang avo \
         schritt étape",
    ),
    (
        Role::Station,
        "work centre",
        "workcentre workcenter workctr wrkctr workcntr wkctr wc station workstation machinegroup resourcegroup \
         resourcegrp machinecenter machinecentre machine resource equipment workplace centre center cell \
         department dept arbpl arbeitsplatz maschine poste postedecharge",
    ),
    (
        Role::Time,
        "time",
        "time runtime run processtime processingtime cycletime operationtime optime machinetime machiningtime \
         machineruntime unittime unitruntime piecetime standardtime stdtime standardruntime stdruntime stdrun \
         servicetime duration cycle ct processing prodstandard te zeit stückzeit bearbeitungszeit taktzeit \
         maschinenzeit temps",
    ),
    (Role::Rate, "rate", "rate runrate processrate processingrate servicerate productionrate speed"),
    (
        Role::Setup,
        "set-up",
        "setup setuptime changeover changeovertime stdsetup standardsetuptime machinesetup rüstzeit rüsten tr",
    ),
    (
        Role::LotSize,
        "lot size",
        "lotsize batchsize lot batch lotqty batchqty lotquantity batchquantity standardlotsize stdlotsize \
         losgröße losgrösse losgroesse",
    ),
    (Role::BaseQuantity, "base quantity", "basequantity baseqty basismenge"),
    (
        Role::Unit,
        "unit",
        "timeunit unit uom timeuom unitmeasure runtimeunit rununit setupunit setuptimeunit einheit zeiteinheit",
    ),
    (Role::Scv, "scv", "scv cv2 cv² c2 c² squaredcv squaredcoefficientvariation"),
    (
        Role::Demand,
        "demand",
        "demand demandrate demandqty demandquantity forecast forecastqty demandforecast arrivals arrivalrate \
         externalarrivals volume orders sales bedarf nachfrage demande quantity qty menge",
    ),
    (Role::WhenFull, "when full", "whenfull iffull"),
    (
        Role::Machines,
        "machines",
        "machines machinecount machineqty machinequantity parallelmachines servers maschinen anzahlmaschinen",
    ),
    (Role::Capacity, "capacity", "capacity totalcapacity stationcapacity totalplaces maxwip wiplimit kapazität"),
    (
        Role::WaitingPlaces,
        "waiting places",
        "waitingplaces waitingspaces waitingroom buffer buffers buffersize bufferplaces bufferspaces bufferslots \
         buffercapacity inputbuffer queuesize queueplaces queuecapacity queuelimit maxqueue puffer pufferplätze",
    ),
    (Role::Mtbf, "MTBF", "mtbf mttf timebetweenfailures timetofailure"),
    (Role::Mttr, "MTTR", "mttr timetorepair repairtime"),
    (Role::Source, "source", "source"),
    (Role::From, "from", "from fromstation fromworkcentre fromworkcenter origin von"),
    (Role::To, "to", "to tostation toworkcentre toworkcenter destination nach"),
    (Role::Share, "share", "share shares probability fraction percent percentage anteil"),
    (Role::Flow, "flow", "flow flows trips moves"),
    (Role::X, "x", "positionx"),
    (Role::Y, "y", "positiony"),
];

/// "Part number" and "Work centre name" are the part and the work centre.
const IDENTIFIERS: [&str; 9] = ["", "number", "no", "nr", "num", "id", "code", "nummer", "name"];

impl Role {
    pub fn all() -> impl Iterator<Item = Self> {
        ROLES.into_iter().map(|(role, ..)| role)
    }

    pub fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    /// The role that a header's phrase names, and its rank among that role's phrases.
    pub(super) fn of_phrase(phrase: &str) -> Option<(Self, usize)> {
        let rank = |phrases: &str, phrase: &str| phrases.split_whitespace().position(|known| known == phrase);
        IDENTIFIERS.into_iter().enumerate().find_map(|(suffix_rank, suffix)| {
            let stem = phrase.strip_suffix(suffix)?;
            let mut fitting = ROLES.into_iter().filter(|(role, ..)| suffix.is_empty() || role.is_label());
            fitting.find_map(|(role, _, phrases)| Some((role, IDENTIFIERS.len() * rank(phrases, stem)? + suffix_rank)))
        })
    }

    /// Whether its cells name something.
    pub(super) fn is_label(self) -> bool {
        matches!(self, Self::Product | Self::Step | Self::Station | Self::Source | Self::From | Self::To)
    }

    pub fn is_duration(self) -> bool {
        matches!(self, Self::Time | Self::Setup | Self::Mtbf | Self::Mttr)
    }

    pub fn is_per_period(self) -> bool {
        matches!(self, Self::Rate | Self::Demand | Self::Flow)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_phrase_names_its_own_role_and_no_other() {
        for (place, (role, _, phrases)) in ROLES.into_iter().enumerate() {
            assert_eq!(role as usize, place);
            for phrase in phrases.split_whitespace() {
                assert_eq!(Role::of_phrase(phrase).map(|found| found.0), Some(role), "{phrase}");
            }
        }
    }
}

//! A subsystem's values, as the trace and the Iterations panel show them.

use serde::Serialize;
use serde::ser::SerializeMap;

use crate::model::Name;

/// A smaller change is none.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Debug, PartialEq)]
pub struct Subsystem {
    pub station: Name,
    pub mu_d: f64,
    pub p_s: f64,
    pub upstream: Vec<Server>,
    /// A method's own quantities, each with its symbol.
    pub extras: Vec<(&'static str, f64)>,
}

/// An upstream server that can be blocked.
#[derive(Clone, Debug, PartialEq)]
pub struct Server {
    pub name: Name,
    pub mu_u: f64,
    /// The chance of finding the station full with 0, 1, … others blocked, on finishing a part.
    pub p_b: Vec<f64>,
}

/// The four values of a subsystem that a decomposition iterates on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variable {
    #[default]
    DownstreamRate,
    Starvation,
    UpstreamRate,
    Blocking,
}

impl Variable {
    pub const ALL: [Self; 4] = [
        Self::DownstreamRate,
        Self::Starvation,
        Self::UpstreamRate,
        Self::Blocking,
    ];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::DownstreamRate => "μ_d",
            Self::Starvation => "P_s",
            Self::UpstreamRate => "μ_u",
            Self::Blocking => "P_b(n)",
        }
    }

    /// The symbol of [`Self::summary`].
    pub fn summary_symbol(self) -> &'static str {
        match self {
            Self::UpstreamRate => "Σ μ_u",
            Self::Blocking => "Σ P_b",
            _ => self.symbol(),
        }
    }

    /// One number for all upstream servers: the sum of their rates, and the largest chance that one is blocked.
    pub fn summary(self, subsystem: &Subsystem) -> Option<f64> {
        let servers = subsystem.upstream.iter();
        match self {
            Self::DownstreamRate => Some(subsystem.mu_d),
            Self::Starvation => Some(subsystem.p_s),
            Self::UpstreamRate => servers
                .map(|server| server.mu_u)
                .reduce(|sum, rate| sum + rate),
            Self::Blocking => servers.map(Server::blocking).reduce(f64::max),
        }
    }
}

impl Server {
    /// The chance of finding the station full, however many others are blocked.
    fn blocking(&self) -> f64 {
        self.p_b.iter().sum()
    }
}

impl Subsystem {
    /// The largest change since it was `earlier`: relative for μ_d and μ_u, and absolute for P_s and Σ P_b.
    pub fn change_since(&self, earlier: &Self) -> f64 {
        let of_server = |(now, before): (&Server, &Server)| {
            [
                now.mu_u / before.mu_u - 1.0,
                now.blocking() - before.blocking(),
            ]
        };
        let servers = self
            .upstream
            .iter()
            .zip(&earlier.upstream)
            .flat_map(of_server);
        let changes = servers.chain([self.mu_d / earlier.mu_d - 1.0, self.p_s - earlier.p_s]);
        changes
            .map(f64::abs)
            .filter(|&change| change > ROUNDING)
            .fold(0.0, f64::max)
    }

    pub(super) fn idle(station: Name) -> Self {
        Self {
            station,
            mu_d: 0.0,
            p_s: 0.0,
            upstream: Vec::new(),
            extras: Vec::new(),
        }
    }
}

impl Serialize for Subsystem {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let by_name = |value: fn(&Server) -> serde_json::Value| -> serde_json::Map<_, _> {
            self.upstream
                .iter()
                .map(|server| (server.name.to_string(), value(server)))
                .collect()
        };
        let mut map = out.serialize_map(None)?;
        map.serialize_entry("station", &self.station)?;
        map.serialize_entry("mu_d", &self.mu_d)?;
        map.serialize_entry("p_s", &self.p_s)?;
        map.serialize_entry("mu_u", &by_name(|server| server.mu_u.into()))?;
        map.serialize_entry("p_b", &by_name(|server| server.p_b.clone().into()))?;
        for (symbol, value) in &self.extras {
            map.serialize_entry(symbol, value)?;
        }
        map.end()
    }
}

//! What the symbols of a decomposition stand for.

pub fn meaning(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "μ_d" => "The rate at which a machine passes parts on, its time blocked included",
        "P_s" => "The chance that a part which leaves the station leaves its machine starved",
        "μ_u" => {
            "The rate at which an upstream server sends parts while this station does not block it"
        }
        "P_b(n)" => {
            "The chance that a part finished upstream finds this station full, with 0, 1, … others blocked"
        }
        "c_d" => "The SCV of the time for which a part holds its machine",
        "c_a" => "The SCV of the time between arrivals",
        "h" => "The chance that a part which finds this station full closes a ring, and swaps",
        "R_u" => "The mean stop in the supply: a repair upstream, or a wait for one further up",
        "R_d" => "The mean stop of this station: its own repair, or a wait for one downstream",
        "Σ μ_u" => "The rates of all upstream servers together",
        "Σ P_b" => {
            "The chance that a finished part finds this station full: P_b(n) summed over n, for the server with the most"
        }
        "Change" => {
            "The largest change against one iteration before: relative for a rate, and absolute for a chance"
        }
        "μ" => "The rate of a machine while it works",
        "μ*" => "The rate of all arrivals while none is blocked",
        "λ" => "The rate of the sources whose parts are lost when the station is full",
        "ρ" => "The arrivals against what the station can pass on",
        "r" => "The share of the parts that take this route",
        "W" => "The mean time for which the next station blocks a part",
        "t" => "The mean process time",
        "m" => "The number of machines",
        "I" => "The mean time for which a machine starves between two parts",
        "n+1" => "The departures that a part waits for, when it finds n others blocked",
        "P(0)" => "The chance that the station is empty",
        "P(1)" => "The chance that the station holds one part",
        "P(n)/P(0)" => "How much likelier this state is than the empty one",
        "Σ P(n)/P(0)" => "The same for all later states together",
        "Σ n·P(n)" => {
            "The mean of the machines that hold a part, counted only while nothing queues"
        }
        "Σ min(n, m)·P(n)" => "The mean number of machines that hold a part",
        "P(C+n)" => "The chance that the station is full and blocks n servers",
        "b(n)" => "The chance that it blocks n servers, and this is one of them",
        "b" => "The chance that this server is blocked",
        "X" => "The flow through the buffer",
        "d" => "The repair time for each part",
        "R" => "The mean repair of this machine",
        "paced" => "The parts a time unit that move at the pace of the machine across the buffer",
        "slowed" => "The share of time that is lost to that pace",
        "stopped" => "The share of time that is lost to the stops of the machine across the buffer",
        "stopped/X" => "The time lost to those stops, for each part",
        _ => return None,
    })
}

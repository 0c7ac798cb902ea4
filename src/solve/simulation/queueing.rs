//! Two-moment approximations of one queue. They give a simulation its start, and are never shown as figures.

/// The mean number waiting in an M/M/c queue at this load, by Sakasegawa (1977): ρ^√(2(c + 1)) / (1 − ρ).
/// With other times it is this times the mean of the scvs of arrivals and service.
pub fn queue_length(servers: f64, load: f64) -> f64 {
    load.powf((2.0 * (servers + 1.0)).sqrt()) / (1.0 - load)
}

/// The scv of the times between departures, by equation 39 of Whitt (1983).
pub fn departure_scv(servers: f64, load: f64, arrival_scv: f64, service_scv: f64) -> f64 {
    let busy = load.min(1.0).powi(2);
    1.0 + (1.0 - busy) * (arrival_scv - 1.0) + busy * (service_scv - 1.0) / servers.sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::tests::assert_near;

    #[test]
    fn the_queue_is_exact_for_one_server_and_near_erlangs_for_more() {
        assert_near(queue_length(1.0, 0.8), 3.2, 1e-9);
        assert_near(queue_length(2.0, 0.8), 2.844, 0.02);
        assert_near(queue_length(5.0, 0.9), 6.862, 0.02);
    }

    #[test]
    fn departures_are_like_the_arrivals_at_an_idle_station_and_like_the_service_at_a_full_one() {
        assert_near(departure_scv(1.0, 0.0, 3.0, 0.25), 3.0, 1e-9);
        assert_near(departure_scv(1.0, 1.0, 3.0, 0.25), 0.25, 1e-9);
        assert_near(departure_scv(4.0, 0.5, 3.0, 0.0), 2.375, 1e-9);
    }
}

//! The rules of inference. Each has a test of its name in `tests/rules/`.

mod across;
mod ambiguous_headers;
mod bills;
mod changeovers;
mod columns;
mod demand;
mod demand_periods;
mod filters;
mod floor_plan;
mod flows;
mod labels;
mod logs;
mod numbered_periods;
mod open_hours;
mod order_dates;
mod periods;
mod routing;
mod routing_keys;
mod routing_products;
mod routing_stations;
mod routing_times;
mod shared_steps;
mod sites;
mod stations;
mod step_paths;
mod time_basis;
mod twin_matrices;
mod unread;

use super::draft::Draft;

/// In the order in which they run. The routing comes early, since the other tables are known by what they share with it.
pub const RULES: &[fn(&mut Draft<'_>)] = &[
    labels::labelled_cells,
    labels::first_release_workbook,
    ambiguous_headers::hourly_rate_is_money,
    ambiguous_headers::duration_beside_unit_time_is_for_the_lot,
    ambiguous_headers::machine_beside_a_unit_is_a_time,
    ambiguous_headers::operation_time_beside_hour_rate_is_for_the_batch,
    ambiguous_headers::cells_that_say_per_are_a_basis,
    ambiguous_headers::size_beside_a_crew_counts_operators,
    ambiguous_headers::family_beside_a_product_is_for_setups,
    ambiguous_headers::order_is_a_step_only_where_it_counts_from_one,
    logs::log_of_bookings,
    flows::flow_tables,
    flows::charts_of_changeovers,
    twin_matrices::twin_matrices,
    across::steps_across_the_top,
    across::routing_in_one_cell,
    routing::routing_tables,
    routing_stations::work_centres_of_steps,
    routing_products::products_of_steps,
    routing_times::times_of_steps,
    routing_times::setups_from_another_table,
    changeovers::changeover_tables,
    flows::flows_beside_a_routing,
    bills::bills_of_materials,
    bills::bill_within_the_routing,
    floor_plan::lengths_of_work_centres,
    stations::station_tables,
    stations::crew_tables,
    demand::demand_tables,
    numbered_periods::numbered_periods,
    demand::product_tables,
    sites::several_sites,
    filters::cancelled_rows,
    filters::finished_rows,
    filters::machines_that_are_down,
    filters::one_variant,
    stations::operators_may_work_side_by_side,
    open_hours::capacity,
    step_paths::share_of_the_parts,
    step_paths::recipes_beside_loads,
    columns::remaining_columns,
    floor_plan::units_of_lengths,
    columns::lone_breakdown_figure,
    open_hours::open_hours,
    shared_steps::rows_that_share_a_step,
    shared_steps::machines_of_one_stage,
    time_basis::time_for_a_piece_or_a_lot,
    bills::components_with_orders_of_their_own,
    bills::components_to_order_or_stock,
    order_dates::period_of_dated_orders,
    open_hours::working_days,
    routing::whole_routing_or_correction,
    unread::what_was_not_read,
];

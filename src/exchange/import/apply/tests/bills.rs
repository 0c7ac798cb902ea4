//! Demand passes down the bills.

use super::mapped::{Mapped, assert_close, steps};

/// Two carts an hour, in lots of five.
fn carts(bill: &str) -> Mapped {
    steps(
        "Product,WorkCentre,Time Hour,Demand /hour,LotSize\n\
         Cart,Bench,0.01,2,5\nAxle,Lathe,0.01,,\nWheel,Press,0.01,,",
    )
    .and(
        "BillLine",
        &format!("Parent,Component,Quantity,Scrap\n{bill}"),
    )
}

fn components(mapped: &Mapped, product: &str) -> Vec<String> {
    let components = mapped.product(product).components;
    let text = |part: &crate::model::Component| format!("{} {}", part.quantity, part.product);
    components.iter().map(text).collect()
}

#[test]
fn orders_wait_for_whole_components_and_lines_of_one_component_add_up() {
    let mapped = carts("Cart,Axle,1,\n,Axle,2,\nCart,Cart,1,\nAxle,Wheel,2,");
    assert_eq!(components(&mapped, "Cart"), ["3 Axle"]);
    assert_eq!(components(&mapped, "Axle"), ["2 Wheel"]);
    assert_close(mapped.applied().loads[2].load, 0.12);
    for note in ["Made to stock", "Left out", "on top of"] {
        mapped.assert_silent_on(note);
    }
}

#[test]
fn a_part_of_a_piece_is_made_to_stock_in_the_lots_that_its_parent_needs() {
    let mapped = carts("Cart,Axle,3,\nAxle,Wheel,2,20%");
    let wheel = mapped.product("Wheel");
    assert_close(wheel.demand, 15.0);
    assert_eq!(wheel.lot_size, 38);
    mapped.assert_tells("no order waits for them: \"Wheel\".");
}

#[test]
fn components_to_stock_get_the_demand_of_all_levels() {
    let to_stock = || carts("Cart,Axle,3,\nAxle,Wheel,4,").given("components: ToStock");
    let lots = ["Axle", "Wheel"].map(|name| to_stock().product(name).lot_size);
    assert_eq!(lots, [15, 60]);
    assert_close(to_stock().product("Wheel").demand, 24.0);
    let by_period = to_stock().given("lots_every: \"3 hours\"");
    assert_eq!(by_period.product("Wheel").lot_size, 72);
}

#[test]
fn a_components_own_lot_size_passes_down_only_if_it_is_made_in_its_own_lots() {
    let with = |components: &str| {
        carts("Cart,Axle,3,\nAxle,Wheel,0.5,")
            .and("Product", "Product,LotSize\nAxle,100")
            .given(&format!("components: {components}"))
    };
    assert_eq!(with("ToStock").product("Wheel").lot_size, 50);
    assert_eq!(with("ToOrder").product("Wheel").lot_size, 8);
}

#[test]
fn a_component_with_orders_of_its_own_gets_the_bills_on_top_unless_the_mapping_says() {
    let with = |components: &str| {
        carts("Cart,Axle,3,\nCart,Wheel,4,")
            .and("Product", "Product,Demand /hour\nAxle,1")
            .given(&format!("components: {components}"))
    };
    let loads = |mapped: Mapped| mapped.applied().loads;
    for components in ["ToOrder", "ToStock"] {
        assert_close(loads(with(components))[1].load, 0.07);
        with(components).assert_tells("on top of their own orders: \"Axle\".");
    }
    assert_close(loads(with("AsOrdered"))[1].load, 0.01);
    assert_close(loads(with("AsOrdered"))[2].load, 0.08);
}

#[test]
fn what_has_no_routing_is_bought_or_passes_its_demand_on() {
    let mapped = carts("Cart,Kit,2,\nKit,Wheel,3,\nCart,Paint,1,\nCart,Axle,0,");
    assert_close(mapped.product("Wheel").demand, 12.0);
    assert!(components(&mapped, "Cart").is_empty());
    mapped.assert_tells("as bought, since they have no routing: \"Paint\".");
    mapped.assert_tells("nobody ordered them: \"Axle\".");
    mapped.assert_tells("No ordered work reaches \"Lathe\"");
}

#[test]
fn a_usual_demand_goes_to_end_products_alone_and_lots_count_their_pieces() {
    let routing = |demand: &str| {
        steps(&format!("Product,WorkCentre,Time Hour,Demand /hour basis=Lot\nCart,Bench,0.01,{demand}\nWheel,Press,0.01,"))
            .given("components: ToStock, lot_size: 5")
    };
    let in_lots = routing("2").and("BillLine", "Parent,Component,Quantity\nCart,Wheel,3");
    assert_close(in_lots.product("Wheel").demand, 30.0);
    let usual = routing("")
        .and(
            "BillLine",
            "Parent,Component,Quantity\nCart,Wheel,3\nKit,Wheel,1",
        )
        .given("demand: \"2\"");
    assert_close(usual.product("Wheel").demand, 8.0);
}

#[test]
fn a_step_may_name_what_goes_into_its_product_or_what_that_goes_into() {
    let headers = "Product,WorkCentre,Time Hour,Demand /hour,Parent,Component,Usage";
    let rows = "Cart,Bench,0.1,2,,Axle,2\nCart,Booth,0.1,2,,Axle,2\nAxle,Lathe,0.1,,,Axle,1\nWheel,Press,0.1,,Cart,,4";
    let mapped = steps(&format!("{headers}\n{rows}"));
    assert_eq!(components(&mapped, "Cart"), ["2 Axle", "4 Wheel"]);
}

#[test]
fn a_faulty_bill_is_refused() {
    carts("Cart,Axle,1,\nAxle,Cart,1,").assert_refused("is a component of itself");
    carts("Cart,Axle,many,").assert_refused("\"many\"");
    for (header, missing) in [("Parent", "component"), ("Component", "parent")] {
        carts("Cart,Axle,1,")
            .and("BillLine", &format!("{header},Quantity\nCart,1"))
            .assert_refused(&format!("no column for the {missing}"));
    }
}

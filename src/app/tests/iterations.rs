use super::*;

#[test]
fn the_papers_algorithm_can_be_stepped_forward_and_back() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    window.click("Iterations");
    window.settle();
    assert!(window.shows("Algorithm 1: initial values"));
    window.click("Next subsystem");
    assert!(
        window.shows("iteration 1 of")
            && window.shows("(5) Holding time")
            && window.shows("(7) Supply to S2")
    );
    // With μ* = 1 + 0.1 and nothing blocked yet, P_s = 1.1/(1.1 + 1.1² + 0.1·1.1²).
    assert!(window.shows("0.4525"));
    window.click("Next iteration");
    window.click("Next iteration");
    assert!(window.shows("iteration 2 of") && !window.shows("0.4525"));
    (0..5).for_each(|_| window.click("Previous subsystem"));
    assert!(window.shows("0.4525"));
}

#[test]
fn a_term_leads_to_the_subsystem_that_it_came_from_and_the_drawing_marks_what_is_read() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    window.click("Iterations");
    window.settle();
    window.click("Next iteration");
    let remarks = |window: &TestWindow| -> Vec<String> {
        let remarks = window.app().tabs.iterations.emphasis().remarks;
        remarks
            .iter()
            .map(|(name, remark)| format!("{name}: {}", remark.text))
            .collect()
    };
    assert_eq!(
        remarks(&window),
        ["S1: Blocks it", "S2: Supplies it", "S3: This step"]
    );
    window
        .0
        .query_all_by_label("W from S1")
        .next()
        .unwrap()
        .click();
    window.frames();
    assert!(
        window.shows("worked out at S1")
            && window.shows("Wait of S3")
            && window.shows("iteration 1 of 12, just visited S1")
    );
    assert_eq!(
        remarks(&window),
        ["S2: Blocks it", "S3: Supplies it", "S1: This step"]
    );
    window.click("Next subsystem");
    assert!(window.shows("worked out at S2"));
}

#[test]
fn a_shop_beyond_the_paper_opens_on_the_nearest_decomposition() {
    let mut window = TestWindow::on_example("Machine shop");
    window.click("Iterations");
    window.settle();
    let texts = [
        "So this is Refined",
        "no crews",
        "another method: Simulation",
        "(3) Starvation",
    ];
    assert_eq!(texts.iter().find(|text| !window.shows(text)), None);
    window.click("Next iteration");
    window.click("Changed most");
    assert!(window.app().session.selected_name().is_some());
    window.click("History");
    window.click("History of P_s");
    assert!(window.shows("Copy P_s after each iteration"));
}

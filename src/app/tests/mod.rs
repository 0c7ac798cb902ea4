//! The window, driven as a person would: by the names of its controls, the pointer and the keys.

mod editing;
mod files;
mod floor;
mod iterations;
mod panels;
mod snapshots;
mod studies;
mod tables;

use std::path::Path;
use std::time::{Duration, Instant};

use eframe::egui::accesskit::Role;
use eframe::egui::{Context, Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::view::Tab;
use super::*;
use crate::model::Network;

struct TestWindow(Harness<'static, Option<App>>);

impl TestWindow {
    fn open(recovery: Option<&Path>) -> Self {
        let recovery = recovery.map(Path::to_path_buf);
        let preferences = Preferences {
            own_file_chooser: true,
            ..Preferences::default()
        };
        let frame = move |ui: &mut Ui, app: &mut Option<App>| {
            app.get_or_insert_with(|| App::new(ui.ctx(), preferences.clone(), recovery.as_deref()))
                .show(ui);
        };
        let mut window = Self(
            Harness::builder()
                .with_size([1280.0, 720.0])
                .with_step_dt(0.1)
                .build_ui_state(frame, None),
        );
        window.frames();
        window
    }

    fn on_example(title: &str) -> Self {
        let mut window = Self::open(None);
        window.find(title);
        window.settle();
        window
    }

    fn app(&self) -> &App {
        self.0.state().as_ref().unwrap()
    }

    fn network(&self) -> Network {
        Network::clone(self.app().session.document.network())
    }

    fn frames(&mut self) {
        self.0.run_steps(5);
    }

    /// The limit only keeps a broken test from hanging.
    #[track_caller]
    fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        while !is_done(self) {
            assert!(start.elapsed() < Duration::from_secs(60), "still waiting");
            std::thread::sleep(Duration::from_millis(10));
            self.0.step();
        }
        self.frames();
    }

    /// Until no thread is at work.
    fn settle(&mut self) {
        self.frames();
        self.wait_until(|window| {
            !window.app().session.solver.inquiry.task.is_running() && !window.app().tabs.is_busy()
        });
    }

    fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.0
            .query_all_by_label(label)
            .rfind(|node| node.accesskit_node().role() != Role::Label)
            .expect(label)
            .click();
        self.frames();
    }

    #[track_caller]
    fn fill(&mut self, label: &str, text: &str) {
        self.click(label);
        self.press(Modifiers::COMMAND, Key::A);
        self.enter(text);
    }

    fn enter(&mut self, text: &str) {
        self.0.event(Event::Text(text.into()));
        self.frames();
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.frames();
    }

    fn find(&mut self, name: &str) {
        self.press(Modifiers::COMMAND, Key::F);
        self.enter(name);
    }

    fn card(&self, name: &str) -> Pos2 {
        let network = self.network();
        self.app()
            .canvas
            .screen_position(network.position(network.find(name).unwrap()).unwrap())
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let moves = [0.3, 0.7, 1.0].map(|share| Event::PointerMoved(from.lerp(to, share)));
        for event in [
            [Event::PointerMoved(from), button(from, true)].as_slice(),
            &moves,
            &[button(to, false)],
        ]
        .concat()
        {
            self.0.event(event);
            self.0.step();
        }
        self.frames();
    }

    fn ctx(&self) -> &Context {
        &self.0.ctx
    }
}

#[test]
fn every_tab_names_its_controls_has_its_glyphs_and_comes_to_rest() {
    let mut window = TestWindow::on_example("Sheet metal shop");
    let pages = Tab::ALL
        .map(|tab| [tab.title(); 2])
        .into_iter()
        .chain(["Sweep", "Buffers", "Compare", "Scenarios"].map(|tool| ["What if", tool]))
        .chain(["Table of Changeovers", "Table of Who can run what"].map(|page| ["Tables", page]));
    for (page, selection) in pages.zip(["Laser", "Cabinet", "Weld"].into_iter().cycle()) {
        window.find(selection);
        for label in page {
            window.click(label);
        }
        window.0.remove_cursor();
        window.settle();
        let controls = [
            Role::Button,
            Role::SpinButton,
            Role::TextInput,
            Role::ComboBox,
            Role::Slider,
            Role::CheckBox,
            Role::RadioButton,
        ];
        for node in controls
            .into_iter()
            .flat_map(|role| window.0.query_all_by_role(role))
        {
            assert!(
                node.accesskit_node()
                    .label()
                    .is_some_and(|label| label.chars().any(char::is_alphabetic)),
                "{page:?}: {node:?}"
            );
        }
        assert_eq!(String::from_iter(window.app().fonts.borrowed()), "");
        window.0.run_steps(20);
        assert!(
            !window.ctx().has_requested_repaint(),
            "{page:?}: {:?}",
            window.ctx().repaint_causes()
        );
    }
}

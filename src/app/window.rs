//! The native window around the [`App`].

use std::path::Path;

use eframe::egui::{Ui, ViewportBuilder};

use super::App;
use super::arrangement::Arrangement;
use super::files::Next;

const APP_ID: &str = "shopflow";
/// It is stored apart from the preferences, so that one which cannot be read costs nothing else.
const ARRANGEMENT_KEY: &str = "arrangement";

#[derive(Debug, thiserror::Error)]
pub enum WindowError {
    #[error("There is no display, so the window cannot open.")]
    NoDisplay,
    #[error(
        "The window cannot open ({}).\nIt needs a display with OpenGL 2. Update the graphics driver; on Debian \
         or Ubuntu install libgl1, libegl1, libgl1-mesa-dri, libxkbcommon-x11-0, libxcursor1, libxi6 and \
         libxrandr2.",
 // Before the cause itself come pages of the libraries' settings.
 .0.rsplit(": ").next().unwrap_or_default()
    )]
    NoGraphics(String),
}

pub fn open(file: Option<&Path>) -> Result<(), WindowError> {
    let is_set = |variable: &str| std::env::var_os(variable).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .into_iter()
            .any(is_set)
    {
        return Err(WindowError::NoDisplay);
    }
    #[cfg(windows)]
    if start_without_console() {
        return Ok(());
    }
    // The window library panics where a system library is missing. That needs advice, not a backtrace.
    std::panic::set_hook(Box::new(|_| {}));
    let mut has_opened = false;
    let outcome = super::task::caught(|| run(file, &mut has_opened));
    let error = WindowError::NoGraphics(match outcome {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => error.to_string(),
        Err(crash) if has_opened => std::panic::resume_unwind(Box::new(crash)),
        Err(crash) => crash.cause,
    });
    if cfg!(windows) {
        rfd::MessageDialog::new()
            .set_title("Shopflow")
            .set_description(error.to_string())
            .show();
    }
    Err(error)
}

/// The command line needs a console program, and Windows puts a console behind every one. So the program starts
/// again without a console, and this copy ends. Returns whether it should.
#[cfg(windows)]
fn start_without_console() -> bool {
    use std::os::windows::process::CommandExt;
    const MARK: &str = "SHOPFLOW_DETACHED";
    const DETACHED_PROCESS: u32 = 0x8;
    let start = |program: std::path::PathBuf| {
        std::process::Command::new(program)
            .args(std::env::args_os().skip(1))
            .env(MARK, "1")
            .creation_flags(DETACHED_PROCESS)
            .spawn()
    };
    std::env::var_os(MARK).is_none() && std::env::current_exe().and_then(start).is_ok()
}

fn run(file: Option<&Path>, has_opened: &mut bool) -> eframe::Result {
    let viewport = ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_inner_size([1280.0, 800.0])
        .with_min_inner_size([1000.0, 600.0])
        .with_icon(
            eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png"))
                .unwrap_or_default(),
        );
    let create = |creation: &eframe::CreationContext<'_>| -> Result<Box<dyn eframe::App>, _> {
        *has_opened = true;
        drop(std::panic::take_hook());
        let preferences = creation
            .storage
            .and_then(|storage| eframe::get_value(storage, eframe::APP_KEY))
            .unwrap_or_default();
        let recovery = eframe::storage_dir(APP_ID).map(|folder| folder.join("recovery"));
        let mut app = App::new(&creation.egui_ctx, preferences, recovery.as_deref());
        app.arrangement = creation
            .storage
            .and_then(|storage| eframe::get_value(storage, ARRANGEMENT_KEY))
            .filter(Arrangement::is_whole)
            .unwrap_or_default();
        if let Some(file) = file {
            app.files.request(Next::Open(file.into()));
        }
        Ok(Box::new(app))
    };
    eframe::run_native(
        "Shopflow",
        eframe::NativeOptions {
            viewport,
            ..Default::default()
        },
        Box::new(create),
    )
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    /// Runs while the window is minimised too, when it can still be closed.
    fn logic(&mut self, ctx: &eframe::egui::Context, _: &mut eframe::Frame) {
        self.files.guard_closing(ctx, &self.session.document);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.preferences
            .scenarios
            .clone_from(&self.session.stored_scenarios);
        eframe::set_value(storage, eframe::APP_KEY, &self.preferences);
        eframe::set_value(storage, ARRANGEMENT_KEY, &self.arrangement);
    }
}

//! The shop as tables that edit like a spreadsheet.

mod changeovers;
mod fields;
mod sheet;
mod skills;

use eframe::egui::{Id, Ui};

use self::changeovers::ChangeoverGrid;
use self::fields::FieldTable;
use self::sheet::SheetView;
use crate::app::session::Session;
use crate::app::theme;
use crate::app::view::TablePage;
use crate::app::widgets::{Form, named};
use crate::diagram::Ink;
use crate::exchange::inputs::List;

#[derive(Default)]
pub struct TablesPanel {
    page: TablePage,
    fields: FieldTable,
    changeovers: ChangeoverGrid,
}

impl TablesPanel {
    pub fn id() -> Id {
        SheetView::id()
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.horizontal(|ui| self.pages(ui, session));
        let network = session.network();
        let units = session.document.units().clone();
        let form = Form {
            network: &network,
            units: &units,
        };
        ui.push_id(self.page as usize, |ui| match self.page {
            TablePage::Stations => self.fields.show(ui, session, form, List::Stations),
            TablePage::Products => self.fields.show(ui, session, form, List::Products),
            TablePage::Operations => self.fields.show(ui, session, form, List::Operations),
            TablePage::Changeovers => self.changeovers.show(ui, session, &network),
            TablePage::Skills => skills::show(ui, session, &network),
        });
    }

    fn pages(&mut self, ui: &mut Ui, session: &mut Session) {
        let mut wanted = session.table_to_show.take();
        for page in TablePage::ALL {
            let label = ui.selectable_label(self.page == page, page.title());
            if named(label, &format!("Table of {}", page.title())).clicked() {
                wanted = Some(page);
            }
        }
        if let Some(page) = wanted {
            self.page = page;
            self.fields = FieldTable::default();
            self.changeovers.focus();
        }
        let keys = match self.page {
            TablePage::Skills => {
                "Click a cell. A station's first crew is its own, and the next help out in their order."
            }
            _ => {
                "Type to edit. Shift and arrows select, Ctrl+C and Ctrl+V copy and paste, Ctrl+D fills down."
            }
        };
        ui.label(theme::inked(ui, keys, Ink::Muted).small());
    }
}

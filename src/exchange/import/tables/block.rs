//! A header and the rows under it.

use std::ops::Range;
use std::sync::Arc;

use super::kind::Kind;
use super::settle::settle;
use crate::exchange::import::cells::{Place, Row, Sheet};
use crate::exchange::import::columns::{Column, Role};

#[derive(Clone, Debug)]
pub struct Block {
    pub sheet: Arc<Sheet>,
    pub kind: Kind,
    pub columns: Vec<Column>,
    /// Indices into the sheet's rows.
    pub(super) header: usize,
    pub(super) body: Range<usize>,
}

impl Block {
    /// A sheet whose first row is its header, with no column read yet.
    pub fn whole(sheet: &Arc<Sheet>) -> Option<Self> {
        let columns =
            sheet.rows.first()?.cells.iter().map(|value| Column { role: None, ..Column::new(&value.text()) }).collect();
        Some(Self { sheet: Arc::clone(sheet), kind: Kind::Notes, columns, header: 0, body: 1..sheet.rows.len() })
    }

    pub fn rows(&self) -> &[Row] {
        &self.sheet.rows[self.body.clone()]
    }

    pub fn header_row(&self) -> &Row {
        &self.sheet.rows[self.header]
    }

    pub fn place(&self, row: &Row, column: usize) -> Place<'_> {
        Place { sheet: &self.sheet, row: row.number, column }
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(move |&column| self.columns[column].role == Some(role))
    }

    pub fn has(&self, role: Role) -> bool {
        self.with_role(role).next().is_some()
    }

    pub fn find_column(&self, header: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.header.to_lowercase() == header.trim().to_lowercase())
    }

    /// The user's word on a column. It takes the role from any other column that had it.
    pub fn assign(&mut self, column: usize, role: Option<Role>) {
        for other in
            self.columns.iter_mut().filter(|other| other.claim == role && role.is_some_and(|role| !role.may_repeat()))
        {
            other.is_assigned = false;
        }
        let column = &mut self.columns[column];
        column.claim = role;
        column.role = role;
        column.is_assigned = true;
        self.settle();
    }

    pub(super) fn settle(&mut self) {
        if self.kind != Kind::Chart {
            self.kind = settle(&mut self.columns, &self.sheet.rows[self.body.clone()]);
        }
    }
}

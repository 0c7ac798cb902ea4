//! One table, while the rules settle what its rows and columns are.

use rustc_hash::FxHashMap;

use super::profile::Profile;
use super::survey::{Survey, entries};
use crate::exchange::import::cells::{Row, loose_key};
use crate::exchange::import::headers::{Claim, Concept, Header, Rank};
use crate::exchange::import::mapping::{ColumnMapping, Constant, Of, Role, RowKind, TableMapping};
use crate::exchange::import::units::Span;
use crate::exchange::import::wording::Wording;

#[derive(Clone)]
pub struct TableDraft<'s> {
    pub survey: &'s Survey,
    pub columns: Vec<ColumnDraft<'s>>,
    /// Without its columns.
    pub mapping: TableMapping,
    /// What the user says that a row is, or `Unused` where a rule has ruled the table out.
    pub given_kind: Option<RowKind>,
    /// Whether a note says already why it is not read.
    pub is_explained: bool,
    /// Whether it was ruled out as a from-to chart alone, so that it may still hold changeovers.
    pub is_chart_of_no_flows: bool,
    /// Whether it is a routing that leaves its times to the work centres.
    pub takes_station_times: bool,
}

#[derive(Clone)]
pub struct ColumnDraft<'s> {
    pub header: &'s Header,
    pub cells: &'s Profile,
    pub claims: Vec<Claim>,
    pub state: ColumnState,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ColumnState {
    Free,
    Read(ColumnMapping),
    /// A rule has left it out, and the summary asks whether it matters.
    SetAside,
    /// It has served as a key, or an answer has left it out.
    Done,
    /// The user has left it out.
    Refused,
}

impl ColumnDraft<'_> {
    pub fn rank(&self, role: Role) -> Option<Rank> {
        self.claims
            .iter()
            .find(|claim| claim.role == role)
            .map(|claim| claim.rank)
    }

    pub fn is_free(&self) -> bool {
        self.state == ColumnState::Free
    }

    /// Whether it holds numbers that are no keys, waits or costs, and that nothing has claimed.
    pub fn is_unexplained_figure(&self) -> bool {
        self.is_free()
            && self.cells.is_numeric()
            && self.claims.is_empty()
            && !self
                .header
                .concepts
                .has_any(&[Concept::Id, Concept::Wait, Concept::Cost])
    }

    pub fn is_given(&self) -> bool {
        self.claims
            .first()
            .is_some_and(|claim| claim.rank == Rank::Given)
    }

    pub fn meaning(&self) -> Option<&ColumnMapping> {
        if let ColumnState::Read(meaning) = &self.state {
            Some(meaning)
        } else {
            None
        }
    }

    pub fn role(&self) -> Option<Role> {
        self.meaning().map(|meaning| meaning.role)
    }

    pub fn speaks_of(&self, concept: Concept) -> bool {
        self.header.concepts.has(concept)
    }

    /// Whether its cells could be names that another table refers to.
    pub fn may_be_key(&self) -> bool {
        let is_figure = self.cells.is_numeric()
            && self
                .claims
                .first()
                .is_some_and(|claim| !claim.role.is_label());
        let names_things = self.cells.is_label() && !self.cells.is_of_units();
        names_things
            && (!is_figure || self.header.is_bare_key())
            && self.state != ColumnState::Refused
    }

    /// Puts this claim before all others but the user's.
    pub fn claim(&mut self, role: Role, rank: Rank) {
        if !self.is_given() {
            self.claims.insert(0, Claim { role, rank });
        }
    }

    pub fn withdraw(&mut self, role: Role) {
        self.claims
            .retain(|claim| claim.role != role || claim.rank == Rank::Given);
    }
}

impl<'s> TableDraft<'s> {
    pub fn new(survey: &'s Survey) -> Self {
        let columns = survey.columns.iter().map(|column| ColumnDraft {
            header: &column.header,
            cells: &column.cells,
            claims: column.claims.clone(),
            state: ColumnState::Free,
        });
        Self {
            survey,
            columns: columns.collect(),
            mapping: survey.mapping.clone(),
            given_kind: None,
            is_explained: false,
            is_chart_of_no_flows: false,
            takes_station_times: false,
        }
    }

    pub fn label(&self) -> String {
        self.survey.region.sheet.label()
    }

    pub fn kind(&self) -> RowKind {
        self.mapping.row
    }

    /// Whether no rule has taken it yet, and it may be of one of these kinds.
    pub fn may_be(&self, kinds: &[RowKind]) -> bool {
        let is_allowed = match self.given_kind {
            Some(given) => kinds.contains(&given),
            None => !self.survey.region.sheet.is_hidden,
        };
        self.kind() == RowKind::Unused && is_allowed && self.rows().next().is_some()
    }

    /// Whether other tables may take columns from it.
    pub fn may_lend(&self) -> bool {
        self.given_kind.is_some_and(|kind| kind != RowKind::Unused)
            || self.given_kind.is_none()
                && !self.survey.region.sheet.is_hidden
                && self.survey.chart_side.is_none()
                && !self.is_aside()
    }

    pub fn take_as(&mut self, kind: RowKind) {
        self.mapping.row = self.given_kind.unwrap_or(kind);
    }

    pub fn is_titled(&self, concepts: &[Concept]) -> bool {
        self.survey.title.has_any(concepts)
    }

    /// Whether its name says that it records something beside the work.
    pub fn is_aside(&self) -> bool {
        self.given_kind.is_none() && self.is_titled(&[Concept::Aside, Concept::Stock])
    }

    pub fn rows(&self) -> impl Iterator<Item = &'s Row> + use<'s> {
        entries(&self.survey.region)
    }

    pub fn header(&self, column: usize) -> &'s str {
        &self.columns[column].header.text
    }

    pub fn indices(&self) -> std::ops::Range<usize> {
        0..self.columns.len()
    }

    pub fn find(&self, fits: impl Fn(&ColumnDraft<'s>) -> bool) -> Option<usize> {
        self.columns.iter().position(fits)
    }

    pub fn select(&self, fits: impl Fn(&ColumnDraft<'s>) -> bool) -> Vec<usize> {
        self.indices()
            .filter(|&column| fits(&self.columns[column]))
            .collect()
    }

    /// The free columns that claim a role, the surest first.
    pub fn claimants(&self, role: Role) -> Vec<usize> {
        let mut claimants = self.select(|column| column.is_free() && column.rank(role).is_some());
        claimants.sort_by_key(|&column| self.columns[column].rank(role));
        claimants
    }

    pub fn best(&self, role: Role) -> Option<usize> {
        self.claimants(role).first().copied()
    }

    /// The column that is read in this role.
    pub fn column(&self, role: Role) -> Option<usize> {
        self.find(|column| column.role() == Some(role))
    }

    pub fn column_or_best(&self, role: Role) -> Option<usize> {
        self.column(role).or_else(|| self.best(role))
    }

    pub fn offers(&self, role: Role) -> bool {
        self.column_or_best(role).is_some()
    }

    /// Whether a column, a join, a constant or the headers across the top give it this role.
    pub fn has(&self, role: Role) -> bool {
        let is_across = |column: &ColumnDraft<'_>| {
            column
                .meaning()
                .and_then(|it| it.of.as_ref())
                .is_some_and(|of| of.cell().0 == role)
        };
        self.column(role).is_some()
            || self.mapping.has(role)
            || self
                .mapping
                .constants
                .iter()
                .any(|constant| constant.role == role)
            || self
                .mapping
                .across
                .as_ref()
                .is_some_and(|across| across.role == role)
            || self.columns.iter().any(is_across)
    }

    pub fn assign(&mut self, column: usize, role: Role) {
        self.read_as(column, self.meaning_of(column, role));
    }

    /// The column in this role, with the units that its header, its cells and its neighbours give.
    pub fn meaning_of(&self, column: usize, role: Role) -> ColumnMapping {
        let own = &self.columns[column];
        let mut meaning = own.header.as_column(role);
        if role.is_duration() {
            meaning.unit_in = self
                .unit_column(column)
                .map(|unit| self.header(unit).into());
        }
        let is_in_percent = own.header.is_in_percent()
            || matches!(role, Role::Scrap | Role::Rework) && own.cells.most() >= 1.0;
        if matches!(
            role,
            Role::Scrap | Role::Share | Role::StepShare | Role::Rework
        ) && is_in_percent
        {
            meaning.factor = Some(0.01);
        }
        meaning.list = matches!(role, Role::Alternative | Role::BackupCrew);
        meaning
    }

    /// The column with a time's unit: the one that is named after it, next to it, or for all.
    fn unit_column(&self, column: usize) -> Option<usize> {
        let header = self.columns[column].header;
        let is_unit = |other: &ColumnDraft<'_>| {
            let is_said = other.rank(Role::Unit).is_some()
                || other
                    .header
                    .words
                    .last()
                    .is_some_and(|word| word == "unit" || word == "uom");
            other.state != ColumnState::Refused && is_said && other.cells.has_unit_words()
        };
        let units = self.select(is_unit);
        let is_named_after = |&unit: &usize| {
            !header.words.is_empty()
                && self.columns[unit]
                    .header
                    .phrase()
                    .starts_with(&header.phrase())
        };
        let for_all = if let [only] = units[..] {
            header.unit.is_none().then_some(only)
        } else {
            None
        };
        units
            .iter()
            .copied()
            .find(is_named_after)
            .or(units.iter().copied().find(|&unit| unit == column + 1))
            .or(for_all)
    }

    pub fn read_as(&mut self, column: usize, meaning: ColumnMapping) {
        self.columns[column].state = ColumnState::Read(meaning);
    }

    pub fn assign_best(&mut self, role: Role) -> Option<usize> {
        let column = self.best(role)?;
        self.assign(column, role);
        Some(column)
    }

    pub fn amend(&mut self, column: usize, change: impl FnOnce(&mut ColumnMapping)) {
        if let ColumnState::Read(meaning) = &mut self.columns[column].state {
            change(meaning);
        }
    }

    pub fn set_aside(&mut self, column: usize) {
        if !self.columns[column].is_given() {
            self.columns[column].state = ColumnState::SetAside;
        }
    }

    pub fn withdraw(&mut self, role: Role) {
        for column in &mut self.columns {
            column.withdraw(role);
        }
    }

    /// The column that the user has given one of these roles, with that role.
    pub fn given(&self, roles: &[Role]) -> Option<(usize, Role)> {
        let given = |&role: &Role| {
            Some((
                self.find(|column| column.rank(role) == Some(Rank::Given))?,
                role,
            ))
        };
        roles.iter().find_map(given)
    }

    /// A column of a matrix, whose unit may stand in the table's name or its corner.
    pub fn read_as_time_of(&mut self, column: usize, role: Role, of: Of) {
        let mut meaning = self.columns[column].header.as_column(role);
        if role == Role::Time {
            let of_corner = self
                .columns
                .iter()
                .find(|column| column.cells.filled > 0)
                .and_then(|it| it.header.unit);
            meaning.unit = meaning
                .unit
                .or(Wording::of(&self.survey.name).unit)
                .or(of_corner);
        }
        self.read_as(
            column,
            ColumnMapping {
                of: Some(of),
                ..meaning
            },
        );
    }

    /// The period over which its demand or its quantities are counted. `None` if it has neither.
    pub fn period_of_amount(&mut self) -> Option<&mut Option<Span>> {
        let Some(column) = self.column(Role::Demand).or(self.column(Role::Quantity)) else {
            let constant = self
                .mapping
                .constants
                .iter_mut()
                .find(|constant| constant.role == Role::Quantity)?;
            return Some(&mut constant.per);
        };
        if let ColumnState::Read(meaning) = &mut self.columns[column].state {
            Some(&mut meaning.per)
        } else {
            None
        }
    }

    pub fn add_constant(&mut self, role: Role, value: &str) {
        self.mapping.constants.push(Constant::new(role, value));
    }

    /// The rows with each combination of keys in these columns, in the order met. An empty first key is the one above.
    pub fn groups(&self, by: &[usize]) -> Vec<Vec<&'s Row>> {
        let mut groups: Vec<Vec<&'s Row>> = Vec::new();
        let mut places = FxHashMap::default();
        let mut above = String::new();
        for row in self.rows() {
            let mut keys: Vec<String> = by.iter().map(|&column| key_in(row, column)).collect();
            match keys.first_mut() {
                Some(first) if first.is_empty() => first.clone_from(&above),
                Some(first) => above.clone_from(first),
                None => {}
            }
            let place = *places.entry(keys).or_insert(groups.len());
            groups.resize_with(groups.len().max(place + 1), Vec::new);
            groups[place].push(row);
        }
        groups
    }

    /// Whether a column has one value for each combination of keys, leaving empty cells aside.
    pub fn depends_on(&self, column: usize, by: &[usize]) -> bool {
        self.groups(by).iter().all(|rows| !varies(rows, column))
    }

    pub fn into_mapping(self) -> TableMapping {
        let is_read = self.kind() != RowKind::Unused;
        let meanings = self.columns.iter().filter_map(ColumnDraft::meaning);
        let columns = if is_read {
            meanings.cloned().collect()
        } else {
            Vec::new()
        };
        TableMapping {
            columns,
            ..self.mapping
        }
    }
}

pub fn key_in(row: &Row, column: usize) -> String {
    loose_key(&row.cell(column).text())
}

/// Whether these rows have different things in a column, leaving empty cells aside.
pub fn varies(rows: &[&Row], column: usize) -> bool {
    let mut keys = rows
        .iter()
        .filter(|row| !row.cell(column).is_blank())
        .map(|row| key_in(row, column));
    keys.next()
        .is_some_and(|first| keys.any(|key| key != first))
}

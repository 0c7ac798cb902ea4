//! The table that says where work is done, and how long it takes.

use super::interview::{ColumnPoint, Interview, ReviewPoint, Settled, column_text};
use crate::exchange::import::column_ref::{ColumnRef, TableId};
use crate::exchange::import::error::Read;
use crate::exchange::import::infer::{ColumnSurvey, Reading};
use crate::exchange::import::mapping::{Constant, Edit, Of, Role, RowKind, TableMapping};

const TIMES: &[Role] = &[Role::Time, Role::Rate, Role::FixedTime];

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Steps,
    OrderSteps,
    Bookings,
    ProductsByWorkCentres,
    OrdersByWorkCentres,
    WorkCentresByProducts,
}

impl Shape {
    const ALL: [(Self, &str, &str); 6] = [
        (
            Self::Steps,
            "step",
            "a step of a product, or a product on one machine",
        ),
        (
            Self::OrderSteps,
            "order-step",
            "a step of one order, with that order's quantity",
        ),
        (
            Self::Bookings,
            "booking",
            "a record of work done, with its start or its end",
        ),
        (
            Self::ProductsByWorkCentres,
            "product",
            "a product, with a column of times for each work centre",
        ),
        (
            Self::OrdersByWorkCentres,
            "order",
            "an order, with a column of times for each work centre",
        ),
        (
            Self::WorkCentresByProducts,
            "work-centre",
            "a work centre, with a column of times for each product",
        ),
    ];

    fn of(table: &TableMapping) -> Option<Self> {
        match (
            table.row,
            table.columns.iter().find_map(|column| column.of.as_ref()),
        ) {
            (RowKind::Step, Some(Of::WorkCentre(_))) => Some(Self::ProductsByWorkCentres),
            (RowKind::Step, Some(Of::Product(_))) => Some(Self::WorkCentresByProducts),
            (RowKind::Step, _) => Some(Self::Steps),
            (RowKind::OrderStep, Some(Of::WorkCentre(_))) => Some(Self::OrdersByWorkCentres),
            (RowKind::OrderStep, _) => Some(Self::OrderSteps),
            (RowKind::Booking, _) => Some(Self::Bookings),
            _ => None,
        }
    }

    fn row(self) -> RowKind {
        match self {
            Self::Steps | Self::ProductsByWorkCentres | Self::WorkCentresByProducts => {
                RowKind::Step
            }
            Self::OrderSteps | Self::OrdersByWorkCentres => RowKind::OrderStep,
            Self::Bookings => RowKind::Booking,
        }
    }
}

/// Returns that table, once it is settled.
pub fn review(interview: &mut Interview<'_>) -> Read<Option<TableId>> {
    let Some((table, shape)) = table_and_shape(interview)? else {
        return Ok(None);
    };
    match shape {
        Shape::Bookings => bookings(interview, table)?,
        Shape::Steps | Shape::OrderSteps => {
            owners(interview, table)?;
            work_centres(interview, table)?;
            interview.which_column_if_any(table, "step", "numbers the steps", &[Role::Step])?;
            times(interview, table)?;
            interview.which_column_if_any(
                table,
                "set-up",
                "gives the set-up time",
                &[Role::Setup],
            )?;
        }
        Shape::ProductsByWorkCentres | Shape::OrdersByWorkCentres => {
            matrix(interview, table, Of::WorkCentre)?;
            owners(interview, table)?;
        }
        Shape::WorkCentresByProducts => {
            matrix(interview, table, Of::Product)?;
            work_centres(interview, table)?;
        }
    }
    if shape.row() == RowKind::Step {
        interview.which_column_if_any(
            table,
            "lot-size",
            "gives the pieces in a lot",
            &[Role::LotSize],
        )?;
    }
    Ok(Some(table))
}

fn table_and_shape(interview: &mut Interview<'_>) -> Read<Option<(TableId, Shape)>> {
    let present = interview
        .tables_where(|table| Shape::of(table).is_some())
        .first()
        .copied();
    let text = "Which table says where each product or order is worked on?";
    let Some(table) = interview
        .which_table("steps", text, present, None)?
        .value()
        .flatten()
    else {
        return Ok(None);
    };
    let shape = Shape::of(interview.table(table));
    let point = ReviewPoint {
        topic: "row",
        text: format!("What is one row of {}?", interview.label(table)),
        readings: Shape::ALL
            .map(|(shape, id, text)| Reading::new(id, text, shape))
            .into(),
        present: Shape::ALL
            .iter()
            .position(|(other, ..)| *other == shape.unwrap_or(Shape::Steps)),
    };
    let Some(chosen) = interview.settle(point)?.value() else {
        return Ok(None);
    };
    if Some(table) != present || Some(chosen) != shape {
        interview.edit([Edit::RowKind(table, chosen.row())])?;
    } else if interview.has_answer(&["steps", "order", "product", "work-centre", "times", "time"]) {
        // An answer about its columns must not make the rules prefer another table.
        let alike = interview.tables_where(|other| other.row == chosen.row());
        interview.edit(
            alike
                .into_iter()
                .map(|table| Edit::RowKind(table, chosen.row())),
        )?;
    }
    Ok(Some((table, chosen)))
}

fn bookings(interview: &mut Interview<'_>, table: TableId) -> Read<()> {
    interview.which_column_if_any(table, "order", "names the order or the lot", &[Role::Order])?;
    work_centres(interview, table)?;
    interview.which_column_if_any(table, "product", "names the product", &[Role::Product])?;
    interview.which_column_if_any(table, "start", "says when the work started", &[Role::Start])?;
    interview.which_column_if_any(
        table,
        "end",
        "says when it ended, or dates the event",
        &[Role::End, Role::Date],
    )?;
    interview.which_column_if_any(
        table,
        "event",
        "says whether a row is a start or an end",
        &[Role::Event],
    )?;
    interview.which_column_if_any(table, "time", "says how long it took", &[Role::Time])
}

fn owners(interview: &mut Interview<'_>, table: TableId) -> Read<()> {
    if interview.table(table).row == RowKind::OrderStep {
        interview.which_column_if_any(table, "order", "names the order", &[Role::Order])?;
        let one = Edit::Constant(table, Constant::new(Role::Quantity, "1"));
        let otherwise = vec![Reading::new(
            "none",
            "none, each order counts once",
            vec![one],
        )];
        let point = interview.column_point(
            table,
            "quantity",
            "gives the pieces of the order",
            &[Role::Quantity],
        );
        interview.which_column(ColumnPoint { otherwise, ..point })?;
        return interview.which_column_if_any(
            table,
            "product",
            "names the product",
            &[Role::Product],
        );
    }
    let only = Edit::Constant(
        table,
        Constant::new(Role::Product, &interview.surveys()[table].name),
    );
    let otherwise = vec![Reading::new(
        "none",
        "none, one product passes all the rows",
        vec![only],
    )];
    let point = interview.column_point(table, "product", "says what is made", &[Role::Product]);
    interview.which_column(ColumnPoint { otherwise, ..point })
}

fn work_centres(interview: &mut Interview<'_>, table: TableId) -> Read<()> {
    let only = Edit::Constant(table, Constant::new(Role::WorkCentre, "Line"));
    let otherwise = vec![Reading::new(
        "none",
        "none, all is done at one work centre",
        vec![only],
    )];
    let point = interview.column_point(
        table,
        "work-centre",
        "says where the work is done",
        &[Role::WorkCentre],
    );
    interview.which_column(ColumnPoint { otherwise, ..point })
}

/// They may stand in another table, by product, operation or work centre.
fn times(interview: &mut Interview<'_>, routing: TableId) -> Read<()> {
    let has_times = |table: &TableMapping| {
        table
            .columns
            .iter()
            .any(|column| TIMES.contains(&column.role))
    };
    let mut joins = interview.table(routing).joins.iter();
    let join = joins.find(|join| join.take.iter().any(|column| TIMES.contains(&column.role)));
    let joined =
        interview.tables_where(|table| join.is_some_and(|join| join.table == table.title()));
    let of_stations =
        interview.tables_where(|table| table.row.lists_stations() && has_times(table));
    let elsewhere = joined
        .into_iter()
        .chain(of_stations)
        .find(|_| !has_times(interview.table(routing)));
    let present = elsewhere.unwrap_or(routing);
    let table =
        interview.which_table("times", "Which table gives the times?", Some(present), None)?;
    let table = table.value().flatten().unwrap_or(present);
    interview.which_needed_column(table, "time", "gives the time or the rate", TIMES)?;
    time_or_rate(interview, table)
}

fn time_or_rate(interview: &mut Interview<'_>, table: TableId) -> Read<()> {
    const ROLES: [Role; 2] = [Role::Time, Role::Rate];
    let Some(column) = interview.column_in(table, &ROLES) else {
        return Ok(());
    };
    let point = ReviewPoint {
        topic: "time-is",
        text: format!("What is \"{}\"?", column.header),
        readings: vec![
            Reading::new("time", "a time", Role::Time),
            Reading::new(
                "rate",
                "a rate: pieces in an hour or another period",
                Role::Rate,
            ),
        ],
        present: ROLES.iter().position(|role| *role == column.role),
    };
    match interview.settle(point)? {
        Settled::Answered(role) => interview.edit([Edit::Role(
            ColumnRef {
                table,
                header: column.header,
            },
            Some(role),
        )]),
        Settled::Inferred(_) | Settled::Open => Ok(()),
    }
}

/// Its times stand side by side, from one column to another.
fn matrix(interview: &mut Interview<'_>, table: TableId, of: fn(String) -> Of) -> Read<()> {
    let columns: Vec<&ColumnSurvey> = interview.surveys()[table]
        .columns
        .iter()
        .filter(|it| it.suits(Role::Time))
        .collect();
    let is_read = |column: &&ColumnSurvey| {
        interview
            .table(table)
            .meaning_of(&column.header.text)
            .is_some_and(|meaning| meaning.of.is_some())
    };
    let ends = [
        ("first", columns.iter().position(is_read)),
        ("last", columns.iter().rposition(is_read)),
    ];
    let mut places = Vec::new();
    let mut is_answered = false;
    for (topic, present) in ends {
        let reading = |(place, column): (usize, &&ColumnSurvey)| {
            Reading::new(&column.header.text, column_text(column), place)
        };
        let readings = columns.iter().enumerate().map(reading).collect();
        let text = format!(
            "Which is the {topic} column of times in {}?",
            interview.label(table)
        );
        let settled = interview.settle(ReviewPoint {
            topic,
            text,
            readings,
            present,
        })?;
        is_answered |= matches!(settled, Settled::Answered(_));
        places.extend(settled.value());
    }
    if !is_answered {
        return Ok(());
    }
    let [first, last] = places[..] else {
        return Ok(());
    };
    let edit = |column: &&ColumnSurvey| {
        let header = column.header.text.clone();
        Edit::TimeOf(
            ColumnRef {
                table,
                header: header.clone(),
            },
            of(header),
        )
    };
    interview.edit(columns[first.min(last)..=first.max(last)].iter().map(edit))
}

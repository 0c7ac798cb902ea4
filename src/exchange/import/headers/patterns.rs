//! What the concepts of a header mean together.

use super::claim::{Claim, Rank};
use super::concept::Concept::{self, *};
use super::concept::Concepts;
use crate::exchange::import::mapping::Role;

struct Pattern {
    role: Role,
    all_of: &'static [Concept],
    none_of: &'static [&'static [Concept]],
    is_hint: bool,
}

const fn means(
    role: Role,
    all_of: &'static [Concept],
    none_of: &'static [&'static [Concept]],
) -> Pattern {
    Pattern {
        role,
        all_of,
        none_of,
        is_hint: false,
    }
}

const fn hints(
    role: Role,
    all_of: &'static [Concept],
    none_of: &'static [&'static [Concept]],
) -> Pattern {
    Pattern {
        is_hint: true,
        ..means(role, all_of, none_of)
    }
}

/// With one of these a header is about a figure, and names nothing.
const FIGURE: &[Concept] = &[
    Time, Quantity, Cost, Capacity, Rate, Date, Status, Efficiency, Setup, Scrap, Yield, Load,
    Available, Priority, Per, Due, Physical, Stock, Total, Mtbf, Mttr, Days, Buffer, Takt,
];
/// With one of these a figure is not the one that its other words suggest.
const OTHER_FIGURE: &[Concept] = &[Cost, Spread, Physical, Stock, Id, Name, Status, Date];
const BOUND: &[Concept] = &[Least, Most];
const NEIGHBOUR: &[Concept] = &[Previous, Next, Alternative, From, To];
/// Times that are not those of the work.
const OTHER_TIME: &[Concept] = &[
    Setup, Move, Wait, Takt, Available, Capacity, Shift, Due, Release, Start, End, Mtbf, Mttr,
    Aside, Buffer, Per, Yield,
];
const OTHER_AMOUNT: &[Concept] = &[
    Time, Scrap, Actual, Capacity, Machine, Centre, Labour, Buffer, Setup, Wait, Type,
];

/// Where several fit, the earlier is the surer.
const PATTERNS: &[Pattern] = &[
    means(
        Role::Parent,
        &[Parent],
        &[FIGURE, &[Operation, Centre, Component]],
    ),
    means(Role::Component, &[Component], &[FIGURE]),
    means(Role::Step, &[Sequence], &[FIGURE, NEIGHBOUR]),
    means(Role::Step, &[Operation, Order], &[FIGURE, NEIGHBOUR]),
    means(
        Role::Step,
        &[Operation],
        &[FIGURE, NEIGHBOUR, &[Name, Type, Machine, Centre]],
    ),
    means(Role::Alternative, &[Alternative, Centre], &[FIGURE]),
    means(Role::Alternative, &[Alternative, Machine], &[FIGURE]),
    means(
        Role::WorkCentre,
        &[Centre, Id],
        &[FIGURE, &[Previous, Next, From, To, Order, Cost]],
    ),
    means(
        Role::WorkCentre,
        &[Centre],
        &[
            FIGURE,
            &[Previous, Next, From, To, Order, Count, Product, Sequence],
        ],
    ),
    means(
        Role::WorkCentre,
        &[Machine],
        &[FIGURE, &[Previous, Next, From, To, Parallel]],
    ),
    means(Role::Activity, &[Operation], &[FIGURE, NEIGHBOUR]),
    means(
        Role::Order,
        &[Order],
        &[FIGURE, &[Type, Operation, Sequence, Centre]],
    ),
    means(
        Role::Routing,
        &[Routing],
        &[FIGURE, &[Operation, Sequence, Type]],
    ),
    means(
        Role::Product,
        &[Product, Id],
        &[FIGURE, NEIGHBOUR, &[Component, Parent, Operation]],
    ),
    means(
        Role::Product,
        &[Product],
        &[
            FIGURE,
            NEIGHBOUR,
            &[Component, Parent, Operation, Type, Count],
        ],
    ),
    hints(Role::Product, &[Product], &[FIGURE, NEIGHBOUR]),
    means(Role::From, &[From], &[FIGURE]),
    means(Role::To, &[To], &[FIGURE]),
    means(Role::Family, &[Setup, Type], &[&[Time, Cost, From, To]]),
    means(Role::Mtbf, &[Mtbf], &[OTHER_FIGURE]),
    means(Role::Mttr, &[Mttr], &[OTHER_FIGURE]),
    means(Role::Takt, &[Takt], &[OTHER_FIGURE]),
    means(
        Role::Setup,
        &[Setup],
        &[
            OTHER_FIGURE,
            BOUND,
            &[Type, Quantity, Count, Scrap, Labour, Total, Rate, Per],
        ],
    ),
    hints(Role::Setup, &[Setup, Time], &[OTHER_FIGURE, &[Per]]),
    means(Role::MoveTime, &[Move, Time], &[OTHER_FIGURE, BOUND]),
    means(
        Role::Hours,
        &[Time, Available],
        &[OTHER_FIGURE, &[Start, End, From, To, Wait, Labour, Piece]],
    ),
    means(
        Role::Hours,
        &[Time, Capacity],
        &[OTHER_FIGURE, &[Wait, Labour, Piece, Required, Load]],
    ),
    means(
        Role::Hours,
        &[Time, Shift],
        &[OTHER_FIGURE, &[Start, End, Wait, Piece, Setup, Aside]],
    ),
    means(
        Role::Hours,
        &[Time, Per],
        &[
            OTHER_FIGURE,
            &[
                Wait, Piece, Setup, Aside, Required, Load, Demand, Labour, Rate, Start, End,
            ],
        ],
    ),
    means(
        Role::Shifts,
        &[Shift],
        &[
            OTHER_FIGURE,
            &[
                Time, Capacity, Start, End, Labour, Piece, Rate, Demand, Quantity,
            ],
        ],
    ),
    means(
        Role::Days,
        &[Days, Available],
        &[OTHER_FIGURE, &[Time, Capacity]],
    ),
    means(
        Role::Days,
        &[Days, Per],
        &[OTHER_FIGURE, &[Time, Capacity, Wait]],
    ),
    means(
        Role::StatedWork,
        &[Time, Total],
        &[OTHER_FIGURE, OTHER_TIME, &[Piece]],
    ),
    means(
        Role::Time,
        &[Time, Machine],
        &[OTHER_FIGURE, OTHER_TIME, BOUND, &[Total, Actual]],
    ),
    means(
        Role::Time,
        &[Time, Run],
        &[OTHER_FIGURE, OTHER_TIME, BOUND, &[Total, Actual, Labour]],
    ),
    means(
        Role::Time,
        &[Time, Piece],
        &[
            OTHER_FIGURE,
            OTHER_TIME,
            BOUND,
            &[Total, Actual, Labour, Rate],
        ],
    ),
    means(
        Role::Time,
        &[Time],
        &[
            OTHER_FIGURE,
            OTHER_TIME,
            BOUND,
            &[Total, Actual, Labour, Rate, Efficiency],
        ],
    ),
    hints(
        Role::Time,
        &[Time],
        &[OTHER_FIGURE, OTHER_TIME, &[Rate, Efficiency]],
    ),
    hints(
        Role::Time,
        &[Run],
        &[
            OTHER_FIGURE,
            OTHER_TIME,
            &[Rate, Quantity, Count, Efficiency, Lot, Order, Yield],
        ],
    ),
    means(Role::StatedWork, &[Capacity, Required], &[OTHER_FIGURE]),
    means(
        Role::Efficiency,
        &[Efficiency],
        &[OTHER_FIGURE, BOUND, &[Labour, Wait, Scrap]],
    ),
    means(
        Role::Scrap,
        &[Scrap],
        &[OTHER_FIGURE, BOUND, &[Quantity, Count, Piece, Time, Setup]],
    ),
    means(
        Role::Yield,
        &[Yield],
        &[OTHER_FIGURE, BOUND, &[Quantity, Count, Piece, Wait]],
    ),
    means(
        Role::Rate,
        &[Rate],
        &[
            OTHER_FIGURE,
            &[
                Scrap, Yield, Efficiency, Aside, Load, Available, Demand, Release, Labour,
            ],
        ],
    ),
    means(
        Role::StatedLoad,
        &[Load],
        &[
            OTHER_FIGURE,
            BOUND,
            &[Time, Demand, Quantity, Capacity, Per],
        ],
    ),
    means(Role::Machines, &[Machine, Count], &[&[Time, Cost, Per]]),
    means(Role::Machines, &[Machine, Quantity], &[&[Time, Cost, Per]]),
    means(
        Role::Machines,
        &[Centre, Count],
        &[&[Time, Cost, Per, Labour]],
    ),
    means(
        Role::Machines,
        &[Machine, Available],
        &[OTHER_FIGURE, &[Time, Per]],
    ),
    means(
        Role::Machines,
        &[Parallel],
        &[&[Time, Cost, Per, Operation]],
    ),
    means(
        Role::Availability,
        &[Available],
        &[
            OTHER_FIGURE,
            &[Time, Per, Days, Capacity, Quantity, Piece, Labour, From, To],
        ],
    ),
    means(
        Role::WaitingPlaces,
        &[Buffer],
        &[OTHER_FIGURE, &[Time, Days, Least]],
    ),
    means(
        Role::Capacity,
        &[Capacity],
        &[OTHER_FIGURE, &[Required, Load, Lot, Buffer, Labour]],
    ),
    means(
        Role::BaseQuantity,
        &[Cavity],
        &[&[Time, Cost, Physical, Status, Actual]],
    ),
    means(Role::LoadSize, &[Lot, Capacity], &[OTHER_FIGURE]),
    means(
        Role::LotSize,
        &[Lot],
        &[
            OTHER_FIGURE,
            BOUND,
            &[Time, Count, Per, Type, Move, Demand, Days],
        ],
    ),
    means(
        Role::Demand,
        &[Demand],
        &[
            OTHER_FIGURE,
            OTHER_AMOUNT,
            BOUND,
            &[Efficiency, Load, Due, Start, End, Priority],
        ],
    ),
    means(
        Role::Demand,
        &[Quantity, Per],
        &[OTHER_FIGURE, OTHER_AMOUNT, BOUND],
    ),
    means(
        Role::Quantity,
        &[Quantity, Order],
        &[OTHER_FIGURE, OTHER_AMOUNT, BOUND],
    ),
    means(
        Role::Quantity,
        &[Quantity],
        &[OTHER_FIGURE, OTHER_AMOUNT, BOUND],
    ),
    hints(
        Role::Quantity,
        &[Piece],
        &[OTHER_FIGURE, OTHER_AMOUNT, BOUND, &[Per, Rate]],
    ),
    hints(
        Role::Quantity,
        &[Count],
        &[&[Cost, Id, Operation], OTHER_AMOUNT],
    ),
    hints(Role::Quantity, &[Required], &[OTHER_FIGURE, OTHER_AMOUNT]),
    hints(Role::Rate, &[Piece, Per], &[OTHER_FIGURE, &[Demand, Scrap]]),
    hints(Role::Rate, &[Capacity, Per], &[OTHER_FIGURE, &[Time]]),
    means(Role::Priority, &[Priority], &[]),
    means(Role::Due, &[Due], &[&[Actual, Wait, Cost, Quantity]]),
    means(Role::Due, &[Required, Date], &[]),
    means(Role::Release, &[Release], &[&[Quantity, Rate, Per, Wait]]),
    means(Role::Release, &[Order, Date], &[&[Start, End]]),
    means(Role::Start, &[Start], &[&[Stock, Quantity]]),
    means(Role::End, &[End], &[&[Stock, Quantity, Product]]),
    means(Role::Date, &[Date], &[]),
    means(
        Role::Period,
        &[Period, Id],
        &[&[Time, Cost, Demand, Quantity, Due, Capacity]],
    ),
    means(
        Role::Period,
        &[Period],
        &[&[Time, Cost, Demand, Quantity, Due, Capacity, Count]],
    ),
];

pub fn claims(concepts: Concepts) -> impl Iterator<Item = Claim> {
    let fits = move |pattern: &Pattern| {
        pattern.all_of.iter().all(|&concept| concepts.has(concept))
            && !pattern.none_of.iter().any(|group| concepts.has_any(group))
    };
    PATTERNS
        .iter()
        .enumerate()
        .filter(move |(_, pattern)| fits(pattern))
        .map(|(place, pattern)| Claim {
            role: pattern.role,
            rank: if pattern.is_hint {
                Rank::Hinted
            } else {
                Rank::Described(place)
            },
        })
}

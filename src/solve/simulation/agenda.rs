//! Which clock rings next: a tournament tree, which takes no unpredictable branches.

/// The bits of a time above a clock's number. Times are never negative, so their bits sort as they do, and
/// of two clocks that ring at once the lower number goes first.
type Entry = u128;

#[derive(Clone)]
pub struct Agenda {
    /// Node 1 is the root, and node n has the children 2n and 2n + 1.
    nodes: Vec<Entry>,
}

impl Agenda {
    pub fn new(clocks: usize) -> Self {
        Self { nodes: vec![Entry::MAX; 2 * clocks.max(1)] }
    }

    #[inline]
    pub fn set(&mut self, clock: usize, time: f64) {
        let mut node = self.nodes.len() / 2 + clock;
        let mut winner = Entry::from(time.to_bits()) << 64 | clock as Entry;
        self.nodes[node] = winner;
        while node > 1 {
            let rival = self.nodes[node ^ 1];
            winner = std::hint::select_unpredictable(rival < winner, rival, winner);
            node /= 2;
            self.nodes[node] = winner;
        }
    }

    #[inline]
    pub fn next(&self) -> (usize, f64) {
        let first = self.nodes[1];
        (first as u32 as usize, f64::from_bits((first >> 64) as u64))
    }
}

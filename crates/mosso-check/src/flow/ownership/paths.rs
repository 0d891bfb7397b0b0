//! What holds on the path being followed, and how paths fork and join.
//!
//! There is one table of states. A branch writes its changes to a journal and undoes them when it
//! ends, so following it costs what it changes, however many slots the function has.

use mosso_syntax::Span;
use rustc_hash::FxHashMap;

/// A variable or field that is either full or empty at run time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot(u32);

impl Slot {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a slot may be, over all the ways to reach a point.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) may_be_full: bool,
    pub(super) may_be_empty: bool,
    /// A place where the slot left its first state.
    pub(super) change: Option<Change>,
}

#[derive(Clone, Copy)]
pub(super) struct Change {
    pub(super) kind: ChangeKind,
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ChangeKind {
    Initialized,
    Moved,
    Destroyed,
}

impl State {
    pub(super) const FULL: State = State {
        may_be_full: true,
        may_be_empty: false,
        change: None,
    };
    pub(super) const EMPTY: State = State {
        may_be_full: false,
        may_be_empty: true,
        change: None,
    };

    pub(super) fn after(kind: ChangeKind, span: Span) -> State {
        State {
            may_be_full: kind == ChangeKind::Initialized,
            may_be_empty: kind != ChangeKind::Initialized,
            change: Some(Change { kind, span }),
        }
    }

    pub(super) fn is_uncertain(self) -> bool {
        self.may_be_full && self.may_be_empty
    }

    fn join(self, other: State) -> State {
        State {
            may_be_full: self.may_be_full || other.may_be_full,
            may_be_empty: self.may_be_empty || other.may_be_empty,
            change: self.change.or(other.change),
        }
    }
}

/// What must become of a slot before its scope or its function ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Duty {
    Empty,
    Fill,
    None,
}

impl Duty {
    fn is_open(self, state: State) -> bool {
        match self {
            Duty::Empty => state.may_be_full,
            Duty::Fill => state.may_be_empty,
            Duty::None => false,
        }
    }
}

/// Why a point cannot be reached.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub(super) kind: ExitKind,
    /// The path ended in the branches of a statement, rather than in a statement of its own.
    pub(super) is_in_branches: bool,
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ExitKind {
    Return,
    Halt,
    Jump,
    /// The branches before the point end in different ways.
    Mixed,
}

#[derive(Default)]
pub(super) struct Paths {
    states: Vec<State>,
    /// The depth at which each slot was declared. Undoing a branch skips its own slots.
    depths: Vec<u32>,
    duties: Vec<Duty>,
    /// How many slots have an open duty of each kind, so that most checks need look at none.
    open_duties: [usize; 3],
    journal: Vec<(Slot, State)>,
    depth: u32,
    exit: Option<Exit>,
    /// A `return` in a branch that the current point comes after.
    earlier_return: Option<Span>,
}

/// A point to come back to.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    journal_length: usize,
    depth: u32,
    exit: Option<Exit>,
    earlier_return: Option<Span>,
}

/// Gathers the paths that lead from one fork to one later point.
pub(super) struct Junction {
    fork: Fork,
    arrivals: u32,
    changes: FxHashMap<Slot, Joined>,
    /// How the paths ended that did not arrive.
    exit: Option<Exit>,
    earlier_return: Option<Span>,
}

struct Joined {
    state: State,
    /// How many of the arrivals changed the slot, and which one did last.
    count: u32,
    latest: u32,
}

impl Paths {
    pub(super) fn declare(&mut self, state: State, duty: Duty) -> Slot {
        self.duties.push(duty);
        self.open_duties[duty as usize] += usize::from(duty.is_open(state));
        self.states.push(state);
        self.depths.push(self.depth);
        Slot(self.states.len() as u32 - 1)
    }

    pub(super) fn state(&self, slot: Slot) -> State {
        self.states[slot.index()]
    }

    pub(super) fn set(&mut self, slot: Slot, state: State) {
        let old = self.replace(slot, state);
        if self.depths[slot.index()] < self.depth {
            self.journal.push((slot, old));
        }
    }

    fn replace(&mut self, slot: Slot, state: State) -> State {
        let old = std::mem::replace(&mut self.states[slot.index()], state);
        let duty = self.duties[slot.index()];
        self.open_duties[duty as usize] += usize::from(duty.is_open(state));
        self.open_duties[duty as usize] -= usize::from(duty.is_open(old));
        old
    }

    pub(super) fn is_open(&self, slot: Slot) -> bool {
        self.duties[slot.index()].is_open(self.state(slot))
    }

    pub(super) fn has_open(&self, duty: Duty) -> bool {
        self.open_duties[duty as usize] > 0
    }

    /// Frees a slot of its duty, once it is out of scope or has been reported.
    pub(super) fn discharge(&mut self, slot: Slot) {
        self.open_duties[self.duties[slot.index()] as usize] -= usize::from(self.is_open(slot));
        self.duties[slot.index()] = Duty::None;
    }

    /// Why the current point cannot be reached, if it cannot.
    pub(super) fn exit(&self) -> Option<Exit> {
        self.exit
    }

    pub(super) fn is_reachable(&self) -> bool {
        self.exit.is_none()
    }

    pub(super) fn earlier_return(&self) -> Option<Span> {
        self.earlier_return
    }

    /// Goes on as if the current path had not ended.
    pub(super) fn resume(&mut self) {
        self.exit = None;
    }

    /// Ends the current path.
    pub(super) fn stop(&mut self, kind: ExitKind, span: Span) {
        if kind == ExitKind::Return {
            self.earlier_return = Some(span);
        }
        if self.exit.is_none_or(|exit| exit.kind == ExitKind::Mixed) {
            self.exit = Some(Exit {
                kind,
                is_in_branches: false,
                span,
            });
        }
    }

    pub(super) fn fork(&mut self) -> Fork {
        let fork = Fork {
            journal_length: self.journal.len(),
            depth: self.depth,
            exit: self.exit,
            earlier_return: self.earlier_return,
        };
        self.depth += 1;
        fork
    }

    pub(super) fn back_to(&mut self, fork: Fork) {
        while self.journal.len() > fork.journal_length
            && let Some((slot, state)) = self.journal.pop()
        {
            self.replace(slot, state);
        }
        self.depth = fork.depth;
        self.exit = fork.exit;
        self.earlier_return = fork.earlier_return;
    }

    pub(super) fn open(&mut self) -> Junction {
        Junction {
            fork: self.fork(),
            arrivals: 0,
            changes: FxHashMap::default(),
            exit: None,
            earlier_return: None,
        }
    }

    /// The slots from before the junction was opened that the current path has changed since,
    /// each with the state that a change replaced.
    pub(super) fn changes_since(&self, junction: &Junction) -> impl Iterator<Item = (Slot, State)> {
        let Fork {
            journal_length,
            depth,
            ..
        } = junction.fork;
        let changes = self.journal[journal_length..].iter().copied();
        changes.filter(move |(slot, _)| self.depths[slot.index()] <= depth)
    }

    /// Leads the current path to the junction, unless it has ended.
    pub(super) fn arrive(&self, junction: &mut Junction) {
        junction.earlier_return = junction.earlier_return.or(self.earlier_return);
        if let Some(mut exit) = self.exit {
            exit.is_in_branches = true;
            if junction.exit.is_some_and(|other| other.kind != exit.kind) {
                exit.kind = ExitKind::Mixed;
            }
            junction.exit = Some(exit);
            return;
        }
        junction.arrivals += 1;
        let changed: Vec<Slot> = self.changes_since(junction).map(|(slot, _)| slot).collect();
        for slot in changed {
            let state = self.state(slot);
            let joined = junction.changes.entry(slot).or_insert(Joined {
                state,
                count: 0,
                latest: 0,
            });
            if joined.latest != junction.arrivals {
                joined.state = joined.state.join(state);
                joined.count += 1;
                joined.latest = junction.arrivals;
            }
        }
    }

    /// Goes on from the junction, with what holds on all the paths that arrived.
    pub(super) fn close(&mut self, junction: Junction) {
        self.back_to(junction.fork);
        self.earlier_return = junction.earlier_return;
        if junction.arrivals == 0 {
            self.exit = self.exit.or(junction.exit);
        }
        for (slot, Joined { state, count, .. }) in junction.changes {
            if count == junction.arrivals {
                self.set(slot, state);
            } else {
                self.set(slot, state.join(self.state(slot)));
            }
        }
    }
}

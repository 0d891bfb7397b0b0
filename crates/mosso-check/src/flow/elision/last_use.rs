//! Finds, in one forward pass, the copies after which a local is not used again.
//!
//! A copy from a local starts out as *open*. A later use of the local on the same path refutes
//! it. It is closed for good once the function returns or the local is assigned anew, provided
//! that no path from the copy can get around that point.

use rustc_hash::FxHashMap;

use crate::tree::LocalId;

#[derive(Default)]
pub(super) struct LastUses {
    claims: Vec<Claim>,
    /// The claims on the current path, oldest first. Some may no longer be open.
    on_path: Vec<ClaimId>,
    by_local: FxHashMap<LocalId, Vec<ClaimId>>,
    /// The first claim of the current branch, or after the latest jump if that is later. Every
    /// path from a claim since then leads to the current point or has ended.
    first_certain: ClaimId,
    /// The first claim after the latest jump.
    first_after_jump: ClaimId,
}

pub(super) type ClaimId = usize;

/// That a copy is the last use of a local.
struct Claim {
    local: LocalId,
    status: Status,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Open,
    Closed,
    Refuted,
}

/// What to restore at the end of a branch.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    first: ClaimId,
    outer_first_certain: ClaimId,
}

impl LastUses {
    pub(super) fn claim(&mut self, local: LocalId) -> ClaimId {
        let status = Status::Open;
        self.claims.push(Claim { local, status });
        self.resume([self.claims.len() - 1]);
        self.claims.len() - 1
    }

    pub(super) fn holds(&self, claim: ClaimId) -> bool {
        self.claims[claim].status != Status::Refuted
    }

    pub(super) fn record_use(&mut self, local: LocalId) {
        for claim in self.by_local.remove(&local).into_iter().flatten() {
            self.settle(claim, Status::Refuted);
        }
    }

    pub(super) fn record_assignment(&mut self, local: LocalId) {
        let first = self.first_certain;
        while let Some(claims) = self.by_local.get_mut(&local)
            && let Some(claim) = claims.pop_if(|claim| *claim >= first)
        {
            self.settle(claim, Status::Closed);
        }
    }

    pub(super) fn record_return(&mut self) {
        let first = self.first_certain;
        while let Some(claim) = self.on_path.pop_if(|claim| *claim >= first) {
            self.settle(claim, Status::Closed);
        }
    }

    /// A `break` or `continue` is taken to fall through, which can only refute more.
    pub(super) fn record_jump(&mut self) {
        self.first_after_jump = self.claims.len();
        self.first_certain = self.claims.len();
    }

    pub(super) fn enter_branch(&mut self) -> Branch {
        let first = self.claims.len();
        Branch {
            first,
            outer_first_certain: std::mem::replace(&mut self.first_certain, first),
        }
    }

    /// Sets the branch's open claims aside, since uses in its alternatives do not follow them.
    pub(super) fn leave_branch(&mut self, branch: Branch, set_aside: &mut Vec<ClaimId>) {
        self.first_certain = branch.outer_first_certain.max(self.first_after_jump);
        let start = self.on_path.partition_point(|&claim| claim < branch.first);
        for claim in self.on_path.drain(start..) {
            let Claim { local, status } = self.claims[claim];
            if status == Status::Open {
                set_aside.push(claim);
            }
            if let Some(claims) = self.by_local.get_mut(&local) {
                claims.truncate(claims.partition_point(|&claim| claim < branch.first));
            }
        }
    }

    /// Ends a loop. Its next iteration may use any local that outlives the iteration.
    pub(super) fn leave_loop(&mut self, branch: Branch, outlives: impl Fn(LocalId) -> bool) {
        let mut open = Vec::new();
        self.leave_branch(branch, &mut open);
        for claim in open {
            if outlives(self.claims[claim].local) {
                self.settle(claim, Status::Refuted);
            }
        }
    }

    /// Puts claims back on the path, in the order in which they were made.
    pub(super) fn resume(&mut self, claims: impl IntoIterator<Item = ClaimId>) {
        for claim in claims {
            self.on_path.push(claim);
            let local = self.claims[claim].local;
            self.by_local.entry(local).or_default().push(claim);
        }
    }

    fn settle(&mut self, claim: ClaimId, status: Status) {
        if self.claims[claim].status == Status::Open {
            self.claims[claim].status = status;
        }
    }
}

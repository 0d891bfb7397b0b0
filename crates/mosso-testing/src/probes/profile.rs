//! Computation by function and by call stack.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::fmt;

use mosso_syntax::{Source, Span};

use super::flame::{self, Stack};

/// Calls below this depth, or past this many distinct stacks, count for their caller in the flame
/// graph. The table is exact either way.
const MAX_STACK_DEPTH: usize = 128;
const MAX_STACKS: usize = 200_000;

/// How many functions the table shows.
const MAX_ROWS: usize = 30;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct FunctionName {
    name: String,
    place: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Cost {
    calls: u64,
    /// Spent in the function itself, built-ins included.
    own: u64,
    /// Spent in it and in all that it called.
    total: u64,
}

struct Tally {
    name: FunctionName,
    cost: Cost,
    /// Only the outermost of recursive activations adds to the total.
    activations: u32,
}

/// A distinct call stack. Direct recursion stays in one node.
#[derive(Default)]
struct Node {
    function: Option<u32>,
    depth: usize,
    own: u64,
    callees: HashMap<u32, usize>,
}

struct Activation {
    function: u32,
    node: usize,
    /// The recorder's `clock` when it began.
    began: u64,
}

/// A transaction, script or call of a test function. Each counts computation from zero.
struct Execution {
    /// How many activations belong to the executions around it.
    base: usize,
    recorded: u64,
}

/// Follows the calls of one engine.
pub(super) struct Recorder {
    functions: Vec<Tally>,
    /// The first is the root, which gets what is spent outside any function.
    nodes: Vec<Node>,
    activations: Vec<Activation>,
    executions: Vec<Execution>,
    /// All computation so far.
    clock: u64,
}

impl Default for Recorder {
    fn default() -> Self {
        Recorder {
            functions: Vec::new(),
            nodes: vec![Node::default()],
            activations: Vec::new(),
            executions: Vec::new(),
            clock: 0,
        }
    }
}

impl Recorder {
    pub(super) fn declare(&mut self, name: &str, source: &Source, span: Span) -> u32 {
        let place = format!("{}:{}", source.name(), source.line(span.start));
        let name = FunctionName {
            name: name.to_owned(),
            place,
        };
        self.functions.push(Tally {
            name,
            cost: Cost::default(),
            activations: 0,
        });
        self.functions.len() as u32 - 1
    }

    pub(super) fn begin(&mut self) {
        self.executions.push(Execution {
            base: self.activations.len(),
            recorded: 0,
        });
    }

    /// After an abort, this also ends the calls that were under way.
    pub(super) fn end(&mut self, computation: u64) {
        self.advance(computation);
        let base = self.executions.pop().map_or(0, |execution| execution.base);
        while self.activations.len() > base {
            self.pop();
        }
    }

    pub(super) fn call(&mut self, function: u32, weight: u32, computation: u64) {
        // The weight was charged before the probe, and so went to the caller.
        let weight = u64::from(weight);
        self.advance(computation);
        self.adjust_own(|own| own.saturating_sub(weight));
        self.push(function, self.clock.saturating_sub(weight));
        self.adjust_own(|own| own + weight);
        self.functions[function as usize].cost.calls += 1;
    }

    pub(super) fn resume(&mut self, function: u32, computation: u64) {
        self.advance(computation);
        self.push(function, self.clock);
    }

    pub(super) fn leave(&mut self, computation: u64) {
        self.advance(computation);
        self.pop();
    }

    fn advance(&mut self, computation: u64) {
        let Some(execution) = self.executions.last_mut() else {
            return;
        };
        let spent = computation.saturating_sub(execution.recorded);
        execution.recorded += spent;
        self.clock += spent;
        self.adjust_own(|own| own + spent);
    }

    fn adjust_own(&mut self, adjust: impl Fn(u64) -> u64) {
        let top = self.activations.last();
        let node = &mut self.nodes[top.map_or(0, |top| top.node)];
        node.own = adjust(node.own);
        if let Some(top) = top {
            let cost = &mut self.functions[top.function as usize].cost;
            cost.own = adjust(cost.own);
        }
    }

    fn push(&mut self, function: u32, began: u64) {
        let caller = self.activations.last().map_or(0, |top| top.node);
        let Node {
            function: calling,
            depth,
            ref callees,
            ..
        } = self.nodes[caller];
        let is_full = depth == MAX_STACK_DEPTH || self.nodes.len() == MAX_STACKS;
        let node = match callees.get(&function) {
            Some(&node) => node,
            None if is_full || calling == Some(function) => caller,
            None => {
                let node = self.nodes.len();
                self.nodes[caller].callees.insert(function, node);
                self.nodes.push(Node {
                    function: Some(function),
                    depth: depth + 1,
                    ..Node::default()
                });
                node
            }
        };
        self.functions[function as usize].activations += 1;
        self.activations.push(Activation {
            function,
            node,
            began,
        });
    }

    fn pop(&mut self) {
        if let Some(activation) = self.activations.pop() {
            let tally = &mut self.functions[activation.function as usize];
            tally.activations -= 1;
            if tally.activations == 0 {
                tally.cost.total += self.clock - activation.began;
            }
        }
    }

    pub(super) fn profile(&self) -> Profile {
        let mut profile = Profile {
            functions: BTreeMap::new(),
            stacks: self.stack(0),
        };
        for tally in self.functions.iter().filter(|tally| tally.cost.calls > 0) {
            profile.add(tally.name.clone(), tally.cost);
        }
        profile
    }

    fn stack(&self, node: usize) -> Stack {
        let Node {
            own, ref callees, ..
        } = self.nodes[node];
        let mut stack = Stack {
            total: own,
            callees: BTreeMap::new(),
        };
        for (&function, &callee) in callees {
            let callee = self.stack(callee);
            stack.total += callee.total;
            let name = self.functions[function as usize].name.name.clone();
            stack.callees.entry(name).or_default().merge(callee);
        }
        stack
    }
}

/// Where computation went. It displays as a table of the costliest functions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile {
    functions: BTreeMap<FunctionName, Cost>,
    stacks: Stack,
}

impl Profile {
    /// Adds the computation of another run.
    pub fn merge(&mut self, other: Profile) {
        for (name, cost) in other.functions {
            self.add(name, cost);
        }
        self.stacks.merge(other.stacks);
    }

    fn add(&mut self, name: FunctionName, cost: Cost) {
        let sum = self.functions.entry(name).or_default();
        sum.calls += cost.calls;
        sum.own += cost.own;
        sum.total += cost.total;
    }

    /// A flame graph, as an SVG document.
    pub fn to_flame_graph(&self) -> String {
        flame::draw(&self.stacks)
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows: Vec<(&FunctionName, &Cost)> = self.functions.iter().collect();
        rows.sort_by_key(|(_, cost)| Reverse(cost.own));
        writeln!(
            f,
            "{:>14} {:>6} {:>14} {:>11}  Function",
            "Own", "Share", "Total", "Calls"
        )?;
        for (FunctionName { name, place }, Cost { calls, own, total }) in rows.iter().take(MAX_ROWS)
        {
            let share = 100.0 * *own as f64 / self.stacks.total.max(1) as f64;
            writeln!(
                f,
                "{own:>14} {share:>5.1}% {total:>14} {calls:>11}  {name} ({place})"
            )?;
        }
        if rows.len() > MAX_ROWS {
            let rest: u64 = rows[MAX_ROWS..].iter().map(|(_, cost)| cost.own).sum();
            writeln!(f, "{rest:>14} in {} more functions", rows.len() - MAX_ROWS)?;
        }
        write!(f, "{:>14} units of computation in all", self.stacks.total)
    }
}

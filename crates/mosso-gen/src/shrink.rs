//! Shrinks a case while it keeps failing in the same way.
//!
//! The edits are textual, and most yield a program that the checker refuses. That is cheap to find
//! out, and it lets any file be shrunk, whatever made it.

use std::ops::Range;

use crate::case::{Case, indent};

/// The most candidates that are tried for one case.
const MAX_ATTEMPTS: usize = 6_000;

/// What an edit must leave alone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    Nothing,
    /// The last of several steps, which empties the ledger.
    LastStep,
}

struct Shrinker<'a> {
    best: Case,
    keep: Keep,
    still_fails: &'a mut dyn FnMut(&Case) -> bool,
    attempts: usize,
}

pub(crate) fn shrink(case: &Case, keep: Keep, still_fails: &mut dyn FnMut(&Case) -> bool) -> Case {
    let mut shrinker = Shrinker {
        best: case.clone(),
        keep,
        still_fails,
        attempts: 0,
    };
    loop {
        let before = shrinker.best.clone();
        shrinker.drop_steps_and_runs();
        for edits in [line_edits, expression_edits] {
            for step in (0..shrinker.editable_steps()).rev() {
                shrinker.edit_source(step, edits);
            }
        }
        if shrinker.best == before {
            return before;
        }
    }
}

/// A range of the source and the shorter text that replaces it.
type Edit = (Range<usize>, String);

impl Shrinker<'_> {
    fn editable_steps(&self) -> usize {
        let count = self.best.steps.len();
        count - usize::from(self.keep == Keep::LastStep && count > 1)
    }

    fn attempt(&mut self, change: impl FnOnce(&mut Case)) -> bool {
        self.attempts += 1;
        if self.attempts > MAX_ATTEMPTS {
            return false;
        }
        let mut candidate = self.best.clone();
        change(&mut candidate);
        let fails = (self.still_fails)(&candidate);
        if fails {
            self.best = candidate;
        }
        fails
    }

    fn drop_steps_and_runs(&mut self) {
        for step in (0..self.editable_steps()).rev() {
            if self.best.steps.len() > 1 && self.attempt(|case| drop(case.steps.remove(step))) {
                continue;
            }
            for run in (0..self.best.steps[step].runs.len()).rev() {
                if self.best.steps[step].runs.len() > 1 {
                    self.attempt(|case| drop(case.steps[step].runs.remove(run)));
                }
            }
        }
    }

    /// Works from the end, so that uses go before their declarations.
    fn edit_source(&mut self, step: usize, edits: fn(&str) -> Vec<Edit>) {
        let mut limit = usize::MAX;
        'restart: loop {
            let source = self.best.steps[step].source.clone();
            let mut edits = edits(&source);
            edits.retain(|(range, _)| range.start <= limit);
            edits.sort_by_key(|(range, text)| (std::cmp::Reverse(range.start), text.len()));
            for (range, replacement) in edits {
                let edited = [&source[..range.start], &replacement, &source[range.end..]].concat();
                if self.attempt(|case| case.steps[step].source = indent(&edited)) {
                    limit = range.start;
                    continue 'restart;
                }
            }
            return;
        }
    }
}

/// Removes a line or a block, or replaces a block by the statements of one of its arms.
fn line_edits(source: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    // For each open block: where its statement starts, where its arm does, and its earlier arms.
    let mut open: Vec<(usize, usize, Vec<Range<usize>>)> = Vec::new();
    let mut start = 0;
    for line in source.split_inclusive('\n') {
        let (end, text) = (start + line.len(), line.trim());
        let closed = text.starts_with('}').then(|| open.pop()).flatten();
        let (first, arms) = match closed {
            Some((first, arm, mut arms)) => {
                arms.push(arm..start);
                (first, arms)
            }
            None => (start, Vec::new()),
        };
        if text.ends_with('{') {
            open.push((first, end, arms));
        } else {
            edits.push((first..end, String::new()));
            edits.extend(
                arms.into_iter()
                    .map(|arm| (first..end, source[arm].to_owned())),
            );
        }
        start = end;
    }
    edits
}

/// Replaces a bracketed expression, with the call that it belongs to, by one of its parts or by a
/// small literal, and drops items from lists.
fn expression_edits(source: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    for group in groups(source) {
        let parts = parts(source, group.start + 1..group.end - 1);
        let is_name = |character: char| character.is_ascii_alphanumeric() || character == '.';
        let whole = source[..group.start].trim_end_matches(is_name).len()..group.end;
        for part in &parts {
            edits.push((whole.clone(), source[part.clone()].to_owned()));
            if source[..part.start].ends_with(", ") {
                edits.push((part.start - 2..part.end, String::new()));
            }
        }
        let literals = ["1", "true", "nil", "[]"].into_iter();
        let shorter = literals.filter(|literal| literal.len() < whole.len());
        edits.extend(shorter.map(|literal| (whole.clone(), literal.to_owned())));
    }
    edits
}

/// Every pair of brackets, with what is between them.
fn groups(source: &str) -> Vec<Range<usize>> {
    let (mut open, mut groups) = (Vec::new(), Vec::new());
    for (position, character) in source.char_indices() {
        match character {
            '(' | '[' => open.push(position),
            ')' | ']' => groups.extend(open.pop().map(|start| start..position + 1)),
            _ => {}
        }
    }
    groups
}

/// The stretches of `range` between spaces and commas that no brackets enclose.
fn parts(source: &str, range: Range<usize>) -> Vec<Range<usize>> {
    let (mut parts, mut start, mut depth) = (Vec::new(), range.start, 0usize);
    for (offset, character) in source[range.clone()].char_indices() {
        let position = range.start + offset;
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ' ' | ',' if depth == 0 => {
                parts.push(start..position);
                start = position + 1;
            }
            _ => {}
        }
    }
    parts.push(start..range.end);
    let is_operand = |part: &Range<usize>| source[part.clone()].contains(char::is_alphanumeric);
    parts.retain(is_operand);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_only_what_the_failure_needs() {
        let text = "//# script\n//# run 1\n//# run 2\nfun main(n: Int) {\nlog(0)\n\
                    if n > 0 {\nlog(1)\n} else {\nlog((n + (f(n) * 3)))\n}\n}\n";
        let case: Case = text.parse().unwrap();
        let shrunk = shrink(&case, Keep::Nothing, &mut |case| {
            let step = &case.steps[0];
            step.source.starts_with("fun main(n: Int) {")
                && step.source.contains("log(")
                && step.source.contains("f(n)")
                && step.runs.iter().any(|run| run.arguments == ["2"])
        });
        let expected = "//# edition classic\n//# tiers 0\n//# script\n//# run 2\n\
                        fun main(n: Int) {\n    log(f(n))\n}\n";
        assert_eq!(shrunk.to_string(), expected);
    }
}

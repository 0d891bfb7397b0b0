//! Which lines, branches and functions ran, as a table and as LCOV.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use mosso_syntax::{Source, Span};

/// What a counter counts.
pub(super) enum Site {
    Function(String),
    Statement,
    /// A pre- or postcondition is reached.
    Condition,
    /// The condition of the counter before this one held.
    ConditionHeld,
    /// This arm of an `if`, a `switch` or a `? :` is taken.
    Branch(u32),
}

struct Counter {
    site: Site,
    span: Span,
    hits: u64,
}

/// The counters of one engine.
#[derive(Default)]
pub(super) struct Counters {
    counters: Vec<Counter>,
    /// Each function's source and its first counter.
    functions: Vec<(Source, usize)>,
}

impl Counters {
    pub(super) fn start_function(&mut self, source: &Source) {
        self.functions.push((source.clone(), self.counters.len()));
    }

    pub(super) fn has_sites_in_function(&self) -> bool {
        self.functions
            .last()
            .is_some_and(|&(_, first)| first < self.counters.len())
    }

    pub(super) fn add(&mut self, site: Site, span: Span) -> u32 {
        self.counters.push(Counter {
            site,
            span,
            hits: 0,
        });
        self.counters.len() as u32 - 1
    }

    pub(super) fn count(&mut self, counter: u32) {
        self.counters[counter as usize].hits += 1;
    }

    pub(super) fn coverage(&self, is_wanted: impl Fn(&str) -> bool) -> Coverage {
        let mut coverage = Coverage::default();
        let mut end = self.counters.len();
        for (source, first) in self.functions.iter().rev() {
            if is_wanted(source.name()) && *first < end {
                let file = coverage.files.entry(source.name().to_owned()).or_default();
                file.merge(FileCoverage::of_function(
                    source,
                    &self.counters[*first..end],
                ));
            }
            end = *first;
        }
        coverage
    }
}

/// Hits by line, so that every copy and deployment of a file adds to the same entries.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct FileCoverage {
    lines: BTreeMap<u32, u64>,
    /// By line, column and arm.
    branches: BTreeMap<(u32, u32, u32), u64>,
    /// By line and name.
    functions: BTreeMap<(u32, String), u64>,
}

impl FileCoverage {
    fn of_function(source: &Source, counters: &[Counter]) -> FileCoverage {
        let mut file = FileCoverage::default();
        for (
            index,
            &Counter {
                ref site,
                span,
                hits,
            },
        ) in counters.iter().enumerate()
        {
            let line = source.line(span.start);
            let branch = |arm| (line, source.position(span.start).column, arm);
            match site {
                Site::Function(name) => drop(file.functions.insert((line, name.clone()), hits)),
                // One statement may have become several, so their hits do not add up.
                Site::Statement | Site::Condition => {
                    let most = file.lines.entry(line).or_default();
                    *most = hits.max(*most);
                }
                Site::ConditionHeld => {
                    let failed = counters[index - 1].hits.saturating_sub(hits);
                    file.branches
                        .extend([(branch(0), hits), (branch(1), failed)]);
                }
                Site::Branch(arm) => drop(file.branches.insert(branch(*arm), hits)),
            }
        }
        file
    }

    fn merge(&mut self, other: FileCoverage) {
        add_hits(&mut self.lines, other.lines);
        add_hits(&mut self.branches, other.branches);
        add_hits(&mut self.functions, other.functions);
    }

    fn shares(&self) -> [Share; 3] {
        [
            Share::of(&self.lines),
            Share::of(&self.branches),
            Share::of(&self.functions),
        ]
    }

    /// The first few runs of lines that never ran, as in `3, 7-9`.
    fn missed_lines(&self) -> String {
        const SHOWN: usize = 6;
        let lines: Vec<(&u32, &u64)> = self.lines.iter().collect();
        let runs = lines.chunk_by(|a, b| (*a.1 == 0) == (*b.1 == 0));
        let mut runs: Vec<String> = runs
            .filter_map(|run| match run {
                [(line, 0)] => Some(line.to_string()),
                [(first, 0), .., (last, _)] => Some(format!("{first}-{last}")),
                _ => None,
            })
            .collect();
        if runs.len() > SHOWN {
            runs.splice(SHOWN.., ["...".to_owned()]);
        }
        runs.join(", ")
    }

    fn write_lcov(&self, out: &mut impl Write, path: &str) -> fmt::Result {
        let [lines, branches, functions] = self.shares();
        writeln!(out, "TN:\nSF:{path}")?;
        // LCOV tells functions apart by name alone, and closures share theirs.
        for (line, name) in self.functions.keys() {
            writeln!(out, "FN:{line},{name}:{line}")?;
        }
        for ((line, name), hits) in &self.functions {
            writeln!(out, "FNDA:{hits},{name}:{line}")?;
        }
        writeln!(out, "FNF:{}\nFNH:{}", functions.found, functions.hit)?;
        for ((line, column, arm), hits) in &self.branches {
            writeln!(out, "BRDA:{line},{column},{arm},{hits}")?;
        }
        writeln!(out, "BRF:{}\nBRH:{}", branches.found, branches.hit)?;
        for (line, hits) in &self.lines {
            writeln!(out, "DA:{line},{hits}")?;
        }
        writeln!(out, "LF:{}\nLH:{}\nend_of_record", lines.found, lines.hit)
    }
}

fn add_hits<K: Ord>(sum: &mut BTreeMap<K, u64>, more: BTreeMap<K, u64>) {
    for (key, hits) in more {
        *sum.entry(key).or_default() += hits;
    }
}

#[derive(Clone, Copy, Default)]
struct Share {
    hit: usize,
    found: usize,
}

impl Share {
    fn of<K>(hits: &BTreeMap<K, u64>) -> Share {
        Share {
            hit: hits.values().filter(|&&hits| hits > 0).count(),
            found: hits.len(),
        }
    }

    fn cell(self) -> String {
        // Rounded down, so that 100% means all.
        let Some(permille) = (self.hit * 1000).checked_div(self.found) else {
            return "-".to_owned();
        };
        format!(
            "{}/{} {:>3}.{}%",
            self.hit,
            self.found,
            permille / 10,
            permille % 10
        )
    }
}

/// How often each line, branch and function of some files ran. It displays as a table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    files: BTreeMap<String, FileCoverage>,
}

impl Coverage {
    /// Adds the hits of another run.
    pub fn merge(&mut self, other: Coverage) {
        for (path, file) in other.files {
            self.files.entry(path).or_default().merge(file);
        }
    }

    /// The hits in the LCOV format. A condition is a line with two branches: held, and failed.
    pub fn to_lcov(&self) -> String {
        let mut lcov = String::new();
        for (path, file) in &self.files {
            file.write_lcov(&mut lcov, path)
                .expect("a string takes any text");
        }
        lcov
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self
            .files
            .keys()
            .map(|path| path.chars().count())
            .fold(5, usize::max);
        let row = |name: &str, [lines, branches, functions]: [String; 3], missed: &str| {
            let row =
                format!("{name:width$}  {lines:>17}  {branches:>17}  {functions:>15}  {missed}");
            row.trim_end().to_owned()
        };
        let headings = ["Lines", "Branches", "Functions"].map(String::from);
        writeln!(f, "{}", row("File", headings, "Lines missed"))?;
        let mut totals = [Share::default(); 3];
        for (path, file) in &self.files {
            let shares = file.shares();
            writeln!(
                f,
                "{}",
                row(path, shares.map(Share::cell), &file.missed_lines())
            )?;
            for (total, share) in totals.iter_mut().zip(shares) {
                total.hit += share.hit;
                total.found += share.found;
            }
        }
        f.write_str(&row("Total", totals.map(Share::cell), ""))
    }
}

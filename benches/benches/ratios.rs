//! The table and the chart of `docs/performance.md`: the time of each kernel under the `mosso`
//! command over that of its twin. Both run as whole processes, and the best of three counts.
//!
//! `cargo bench --bench ratios -- WORD` measures the kernels whose name has the word.

use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use mosso_benches::{KERNELS, Kernel, build_command};

const ROUNDS: usize = 3;
/// With this flag, a kernel's name and a size, this program is that kernel's twin.
const AS_TWIN: &str = "--twin";

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let [flag, name, size] = &arguments[..]
        && flag == AS_TWIN
    {
        let kernel = KERNELS.iter().find(|kernel| kernel.name == name);
        let size = size.parse().expect("the size is a number");
        return println!("{}", kernel.expect("there is such a kernel").run_twin(size));
    }

    let filter = arguments.iter().find(|word| !word.starts_with('-'));
    let is_chosen = |kernel: &&Kernel| filter.is_none_or(|word| kernel.name.contains(word));
    let mosso = build_command();
    println!("| kernel | Mosso | Rust | ratio | interpreter |\n|---|--:|--:|--:|--:|");
    let mut ratios = Vec::new();
    for kernel in KERNELS.iter().filter(is_chosen) {
        let [ours, theirs] = compare(&mosso, kernel, "auto", kernel.large);
        let [interpreted, small] = compare(&mosso, kernel, "interp", kernel.small);
        let (name, ratio, slowdown) = (kernel.name, ours / theirs, interpreted / small);
        println!("| `{name}` | {ours:.3} s | {theirs:.3} s | {ratio:.2} | {slowdown:.0} |");
        ratios.push((name, ratio));
    }
    let logarithms: f64 = ratios.iter().map(|(_, ratio)| ratio.ln()).sum();
    println!(
        "geometric mean {:.2}",
        (logarithms / ratios.len() as f64).exp()
    );

    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ratios.svg");
    fs::write(&path, chart(&ratios)).expect("the chart can be written");
    println!("the chart is in {}", path.display());
}

/// The seconds that Mosso and the twin take.
fn compare(mosso: &Path, kernel: &Kernel, engine: &str, size: u32) -> [f64; 2] {
    let mut ours = Command::new(mosso);
    ours.arg("run").arg(kernel.path()).arg(size.to_string());
    ours.args(["--engine", engine]);
    let mut theirs = Command::new(env::current_exe().expect("the benchmark has a path"));
    theirs.args([AS_TWIN, kernel.name]).arg(size.to_string());

    let mut best = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        let [(result, seconds), (expected, twin_seconds)] = [&mut ours, &mut theirs].map(timed);
        assert_eq!(result, expected, "{}", kernel.name);
        best = [best[0].min(seconds), best[1].min(twin_seconds)];
    }
    best
}

fn timed(command: &mut Command) -> (Vec<u8>, f64) {
    let start = Instant::now();
    let output = command.output().expect("the process starts");
    (output.stdout, start.elapsed().as_secs_f64())
}

/// A bar for each ratio, and a line where it is one.
fn chart(ratios: &[(&str, f64)]) -> String {
    const LEFT: f64 = 90.0;
    const UNIT: f64 = 150.0;
    const ROW: usize = 22;
    let (height, one) = (ROW * (ratios.len() + 1) + 8, LEFT + UNIT);
    let mut parts = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="600" height="{height}""#),
        r#"  font-family="sans-serif" font-size="13">"#.to_owned(),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        format!(r#"<text x="{one}" y="15" text-anchor="middle">as long as Rust</text>"#),
        format!(r#"<path d="M{one} {ROW} V{height}" stroke="gray" stroke-dasharray="3"/>"#),
    ];
    for (row, (name, ratio)) in (1..).zip(ratios) {
        let (top, width) = (ROW * row + 4, ratio * UNIT);
        let (baseline, end) = (top + 12, LEFT + width + 6.0);
        parts.extend([
            format!(r#"<text x="10" y="{baseline}">{name}</text>"#),
            format!(r#"<rect x="{LEFT}" y="{top}" width="{width:.0}" height="15" fill="teal"/>"#),
            format!(r#"<text x="{end:.0}" y="{baseline}">{ratio:.2}</text>"#),
        ]);
    }
    parts.join("\n") + "\n</svg>\n"
}

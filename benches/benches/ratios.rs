//! The table of `docs/performance.md`: each kernel's time over that of its twin, best of three.
//!
//! `cargo bench --bench ratios -- WORD` measures the kernels whose name has the word.

use std::time::Instant;

use mosso::Mode;
use mosso_benches::{KERNELS, Kernel};

const ROUNDS: usize = 3;

fn main() {
    let filter = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let is_chosen = |kernel: &&Kernel| filter.as_ref().is_none_or(|it| kernel.name.contains(it));
    println!("{:10}{:>9}{:>9}{:>8}", "kernel", "Mosso", "Rust", "ratio");
    let ratios: Vec<f64> = KERNELS.iter().filter(is_chosen).map(compare).collect();
    let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
    println!("geometric mean {:.2}", mean.exp());
}

fn compare(kernel: &Kernel) -> f64 {
    let (mut ours, mut theirs) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..ROUNDS {
        let (result, seconds) = timed(|| kernel.run(Mode::Auto, kernel.large));
        let (expected, twin_seconds) = timed(|| kernel.run_twin(kernel.large));
        assert_eq!(result, expected, "{}", kernel.name);
        (ours, theirs) = (ours.min(seconds), theirs.min(twin_seconds));
    }
    let ratio = ours / theirs;
    println!("{:10}{ours:7.3} s{theirs:7.3} s{ratio:8.2}", kernel.name);
    ratio
}

fn timed(run: impl FnOnce() -> String) -> (String, f64) {
    let start = Instant::now();
    (run(), start.elapsed().as_secs_f64())
}

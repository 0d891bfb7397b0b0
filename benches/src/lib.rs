//! The kernels that Mosso is timed on, each with its twin in Rust.

mod native;

use std::path::{Path, PathBuf};
use std::process::Command;

use mosso::{Config, Engine, Mode, Request, Source};

pub struct Kernel {
    pub name: &'static str,
    /// A size at which the interpreter takes a fraction of a second.
    pub small: u32,
    /// A size at which the twin does.
    pub large: u32,
    twin: fn(u32) -> String,
}

macro_rules! kernels {
    ($($name:ident $small:literal $large:literal;)*) => {
        pub const KERNELS: &[Kernel] = &[$(Kernel {
            name: stringify!($name),
            small: $small,
            large: $large,
            twin: |n| native::$name(n as _).to_string(),
        }),*];
    };
}

kernels! {
    fib 27 38;
    collatz 5_000 1_000_000;
    sieve 300_000 30_000_000;
    heapsort 10_000 1_000_000;
    trees 50 20_000;
    tally 200_000 40_000_000;
    labels 100_000 4_000_000;
    modpow 300 2_000;
    swap 100_000 10_000_000;
    vaults 50_000 30_000_000;
    matrix 60 500;
    closures 30_000 10_000_000;
    orders 20_000 5_000_000;
    minting 50_000 4_000_000;
    shapes 100 80_000;
    hashing 50 50_000;
}

/// Builds the `mosso` command as it is released, and returns its path.
///
/// # Panics
///
/// If the build fails.
pub fn build_command() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release", "--bin", "mosso"]);
    let status = cargo.current_dir(folder().join("..")).status();
    assert!(status.is_ok_and(|status| status.success()), "{cargo:?}");
    let benchmark = std::env::current_exe().expect("the benchmark has a path");
    benchmark.with_file_name("../mosso")
}

fn folder() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

impl Kernel {
    pub fn path(&self) -> PathBuf {
        folder().join(format!("programs/kernels/{}.cdc", self.name))
    }

    /// Parses, checks, compiles and runs the kernel on a new engine, and returns its result.
    ///
    /// # Panics
    ///
    /// If it does not run to its end.
    pub fn run(&self, mode: Mode, n: u32) -> String {
        let engine = Engine::new(Config::new().mode(mode));
        let request = Request::new().literal(n.to_string());
        let source = Source::read(self.path()).expect("the kernel can be read");
        let outcome = engine.run(&source, &request);
        let outcome = outcome.into_result().expect("the kernel runs");
        outcome.value().expect("it has a result").to_string()
    }

    pub fn run_twin(&self, n: u32) -> String {
        (self.twin)(std::hint::black_box(n))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kernel_agrees_with_its_twin() {
        for kernel in KERNELS {
            let n = (kernel.small / 40).max(12);
            assert_eq!(
                kernel.run(Mode::Diff, n),
                kernel.run_twin(n),
                "{}",
                kernel.name
            );
        }
    }
}

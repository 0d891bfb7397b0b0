//! The options that several commands share.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use mosso::{
    Config, Diagnostic, Edition, IncludeFolder, Mode, RelativeFiles, Request, Source, Value,
};
use mosso_testing::ProjectResolver;

use crate::read_once::ReadOnce;

/// How programs are checked, and which engine runs them.
#[derive(Args)]
#[command(next_help_heading = "Engine options")]
pub struct EngineOptions {
    /// The language edition; detected if left out
    #[arg(long, value_name = "classic|1")]
    pub edition: Option<Edition>,

    /// Which engine runs the code
    #[arg(long, value_enum, default_value_t = EngineName::Auto)]
    pub engine: EngineName,

    /// Allow declarations without an access modifier, and statements at the top level
    #[arg(long)]
    pub lenient: bool,

    /// In the classic edition, only warn of the rules that Flow never enforced
    #[arg(long)]
    pub flow_compat: bool,

    /// Look for an import that nothing else resolves as DIR/Name.cdc; repeatable
    #[arg(short = 'I', value_name = "DIR")]
    pub include: Vec<PathBuf>,

    /// Name compiled functions for profilers, in /tmp/perf-PID.map
    #[arg(long)]
    pub perf_map: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum EngineName {
    /// Interpret cold code and compile hot code
    Auto,
    /// Compile all code
    Jit,
    /// Compile nothing
    Interp,
    /// Run interpreted and compiled, and compare
    Diff,
}

impl EngineOptions {
    /// For a command that finds its imports in files.
    pub fn config_for_files(&self) -> Config {
        let config = self.config().resolver(RelativeFiles::new());
        self.with_includes(config.resolver(ProjectResolver::new()))
    }

    /// The same, for a command that need not notice if a file changes while it runs.
    pub fn config_for_fixed_files(&self) -> Config {
        let config = self
            .config()
            .resolver(ReadOnce::by_path(RelativeFiles::new()));
        let config = config.resolver(ReadOnce::by_name(ProjectResolver::new()));
        let folders = self.include.iter().map(IncludeFolder::new);
        folders
            .map(ReadOnce::by_name)
            .fold(config, Config::resolver)
    }

    /// For a command to which a path means the deployed contract of that name.
    pub fn config_for_ledger(&self) -> Config {
        self.with_includes(self.config())
    }

    /// The settings, without any way to find imports.
    pub fn config(&self) -> Config {
        let config = Config::new()
            .mode(self.mode())
            .lenient(self.lenient)
            .flow_compat(self.flow_compat)
            .perf_map(self.perf_map);
        match self.edition {
            Some(edition) => config.edition(edition),
            None => config,
        }
    }

    pub fn mode(&self) -> Mode {
        match self.engine {
            EngineName::Auto => Mode::Auto,
            EngineName::Jit => Mode::Jit,
            EngineName::Interp => Mode::Interpreter,
            EngineName::Diff => Mode::Diff,
        }
    }

    pub fn with_includes(&self, config: Config) -> Config {
        let folders = self.include.iter().map(IncludeFolder::new);
        folders.fold(config, Config::resolver)
    }
}

/// A program with its arguments and limits.
#[derive(Args)]
pub struct Invocation {
    /// The Cadence source
    pub file: PathBuf,

    /// Cadence literals, such as 42, 1.5, 0x01, "[1, 2]" or /storage/a; a String needs no quotes
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    arguments: Vec<String>,

    /// The arguments as one JSON-Cadence array, or @FILE to read that from a file
    #[arg(long, value_name = "TEXT", conflicts_with = "arguments")]
    args_json: Option<String>,

    /// Abort after N units of computation
    #[arg(long, value_name = "N")]
    compute_limit: Option<u64>,

    /// Abort when the program's values take more than this many MiB [default: 1024]
    #[arg(long, value_name = "MIB")]
    memory_limit: Option<usize>,

    /// Seed the program's random numbers [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Invocation {
    pub fn load(&self) -> Result<(Source, Request), Diagnostic> {
        let source = Source::read(&self.file)?;
        let mut request = self.arguments.iter().fold(Request::new(), Request::literal);
        if let Some(json) = &self.args_json {
            request = request.arguments(read_json_arguments(json)?);
        }
        if let Some(units) = self.compute_limit {
            request = request.compute_limit(units);
        }
        if let Some(mebibytes) = self.memory_limit {
            request = request.memory_limit(mebibytes.saturating_mul(1 << 20));
        }
        if let Some(number) = self.seed {
            let mut seed = [0; 32];
            seed[24..].copy_from_slice(&number.to_be_bytes());
            request = request.random_seed(seed);
        }
        Ok((source, request))
    }
}

fn read_json_arguments(option: &str) -> Result<Vec<Value>, Diagnostic> {
    let file = option.strip_prefix('@').map(Source::read).transpose()?;
    Value::from_json_array(file.as_ref().map_or(option, Source::text))
        .map_err(|error| Diagnostic::error("invalid-argument", format!("--args-json: {error}")))
}

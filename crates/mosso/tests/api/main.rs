//! Tests of the embedding API: what no Cadence file can show.

mod caches;
mod json;
mod results;

use mosso::{Config, Edition, Engine, Mode, Outcome, Request, Source};

fn config() -> Config {
    Config::new().mode(Mode::Diff).lenient(true)
}

fn run(edition: Edition, program: &str) -> Outcome {
    let engine = Engine::new(config().edition(edition));
    engine.run(&Source::new("test", program), &Request::new())
}

#[track_caller]
fn shown(outcome: Outcome) -> String {
    let outcome = outcome
        .into_result()
        .unwrap_or_else(|error| panic!("{error}"));
    outcome.value().map(ToString::to_string).unwrap_or_default()
}

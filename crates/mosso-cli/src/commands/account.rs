//! `mosso account`.

use std::process::ExitCode;

use clap::Args;
use mosso::{Address, Diagnostic, Value};
use serde_json::{Value as Json, json};

use super::ledger::State;
use crate::output::{self, Format};

/// Shows the contracts and stored values of an account
#[derive(Args)]
#[command(after_help = "Example:\n  mosso account 0x01 --state ledger")]
pub struct Account {
    /// The account
    address: Address,

    #[command(flatten)]
    state: State,

    #[command(flatten)]
    format: Format,
}

impl Account {
    pub fn execute(self) -> ExitCode {
        let account = match self.read() {
            Ok(account) => account,
            Err(error) => return self.format.report(Err(error)),
        };
        if self.format.json {
            output::print_line(to_json(&account));
        } else {
            print(&account);
        }
        output::finish(ExitCode::SUCCESS)
    }

    fn read(&self) -> Result<mosso::Account, Diagnostic> {
        let ledger = self.state.open_for_reading()?;
        super::lasting_engine(mosso::Config::new()).account(&ledger, self.address)
    }
}

fn print(account: &mosso::Account) {
    let line = |text: String| output::print_line(mosso::printable(&text));
    let (address, bytes) = (account.address(), account.storage_used());
    line(format!("account {address}, {bytes} bytes stored"));
    for contract in account.contracts() {
        line(format!("contract {}", contract.name()));
        for (name, value) in contract
            .state()
            .into_iter()
            .flat_map(|state| state.fields())
        {
            line(format!("    {name}: {value}"));
        }
    }
    for (path, value) in account.values() {
        match value {
            Ok(value) => line(format!("{path}: {value}")),
            Err(error) => line(format!("{path}: cannot be shown: {}", error.message())),
        }
    }
}

fn to_json(account: &mosso::Account) -> String {
    let quoted = |text: &str| Json::from(text).to_string();
    let contracts = account.contracts().iter().map(|contract| {
        let state = contract.state().map(mosso::Composite::to_json);
        format!(
            r#"{{"name":{},"code":{},"state":{}}}"#,
            quoted(contract.name()),
            quoted(contract.code()),
            state.as_deref().unwrap_or("null")
        )
    });
    let values = account.values().map(|(path, value)| {
        let path = quoted(&path.to_string());
        match value.map(Value::to_json) {
            Ok(value) => format!(r#"{{"path":{path},"value":{value}}}"#),
            Err(error) => format!(r#"{{"path":{path},"error":{}}}"#, error.to_json()),
        }
    });
    format!(
        r#"{{"status":"ok","address":{},"storageUsed":{},"contracts":[{}],"values":[{}]}}"#,
        json!(account.address().to_string()),
        account.storage_used(),
        contracts.collect::<Vec<_>>().join(","),
        values.collect::<Vec<_>>().join(",")
    )
}

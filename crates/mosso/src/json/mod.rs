//! JSON-Cadence, the interchange format for values, in both directions.
//!
//! The editions differ only in how they describe capabilities and some types, and a value holds
//! that description, so one reader and one writer serve both.

mod read;
mod types;
mod write;

pub(crate) use write::write_string;

use crate::value::{Composite, Value, ValueError};

impl Value {
    /// The value in JSON-Cadence.
    ///
    /// ```
    /// let json = mosso::Value::from(7_u8).to_json();
    /// assert_eq!(json, r#"{"type":"UInt8","value":"7"}"#);
    /// ```
    pub fn to_json(&self) -> String {
        let mut json = String::new();
        write::value(&mut json, self);
        json
    }

    /// Reads a value from JSON-Cadence that nests at most 128 objects and arrays.
    pub fn from_json(json: &str) -> Result<Self, ValueError> {
        read::value(&read::parse(json)?)
    }

    /// Reads a JSON array of values, which is how the arguments of a program travel.
    pub fn from_json_array(json: &str) -> Result<Vec<Self>, ValueError> {
        read::list(&read::parse(json)?, read::value)
    }
}

impl Composite {
    /// The value in JSON-Cadence.
    pub fn to_json(&self) -> String {
        let mut json = String::new();
        write::composite(&mut json, self);
        json
    }
}

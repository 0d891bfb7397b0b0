//! The `mosso` command.

fn main() {}

//! What reaches the terminal, and what happens when nothing listens.

use std::process::Stdio;

use crate::folder::Folder;

#[test]
fn control_characters_are_escaped_wherever_they_come_from() {
    let program =
        "log(\"\\u{1b}[2J\")\npanic(\"\\u{1b}]0;\\u{7}\\u{9b}\\r\") // \u{1b}[31m \u{9b} \u{202e}";
    let folder = Folder::with(&[("a.cdc", program)]);
    for line in ["run a.cdc", "run a.cdc --json", "emit a.cdc --stage ast"] {
        let finished = folder.run(line);
        let shown = finished.stdout + &finished.stderr;
        let is_raw = |c: char| c != '\n' && (c.is_control() || c == '\u{202e}');
        assert!(
            shown.contains("[2J") && !shown.contains(is_raw),
            "{shown:?}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let program = "var i = 0\nwhile i < 50000 { log(i); i = i + 1 }";
    let folder = Folder::with(&[("a.cdc", program)]);
    for arguments in [
        &["run", "a.cdc"][..],
        &["run", "a.cdc", "--json"],
        &["completions", "bash"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(arguments);
        let output = command
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_an_error() {
    let folder = Folder::with(&[("a.cdc", "log(1)")]);
    let full = std::fs::File::options()
        .write(true)
        .open("/dev/full")
        .unwrap();
    let output = folder
        .command(&["run", "a.cdc"])
        .stdout(full)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn every_command_has_help_with_an_example() {
    let folder = Folder::new();
    for command in [
        "", "run", "check", "emit", "deploy", "tx", "script", "account",
    ] {
        let help = folder.run(&format!("{command} --help")).ok();
        assert!(help.contains("Example") && help.contains(&format!("  mosso {command}")));
    }
}

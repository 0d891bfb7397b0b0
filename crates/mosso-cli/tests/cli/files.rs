//! Files as people save them.

use crate::folder::Folder;

const PROGRAM: &str = "fun main(): Int {\n    // caf\u{e9}\n    return \"caf\u{e9}\".length\n}\n";

fn utf16(to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    let marked = format!("\u{feff}{PROGRAM}");
    marked.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let folder = Folder::with(&[("a.cdc", PROGRAM)]);
    let clean = folder.run("run a.cdc --json --engine diff").ok();
    for bytes in [
        format!("\u{feff}{PROGRAM}").into_bytes(),
        PROGRAM.replace('\n', "\r\n").into_bytes(),
        PROGRAM.replace('\n', "\r").into_bytes(),
        PROGRAM.replace("    ", "\t").into_bytes(),
        PROGRAM.trim_end().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        folder.write("a.cdc", bytes);
        assert_eq!(folder.run("run a.cdc --json --engine diff").ok(), clean);
    }
}

#[test]
fn another_encoding_is_named() {
    let folder = Folder::new();
    folder.write("a.cdc", b"// caf\xe9\n");
    folder.run("run a.cdc").fails(2, "not UTF-8: line 1");
}

#[test]
fn curly_quotes_are_named() {
    let folder = Folder::with(&[("a.cdc", "log(\u{201c}a\u{201d})"), ("b.cdc", PROGRAM)]);
    folder.run("run a.cdc").fails(3, "curly");
    let pasted = "run b.cdc --args-json [{\u{201c}type\u{201d}:1}]";
    folder.run(pasted).fails(2, "curly");
}

#[test]
fn a_folder_is_no_source() {
    Folder::new().run("check .").fails(2, "cannot read .");
}

#[cfg(unix)]
#[test]
fn an_endless_file_is_refused() {
    Folder::new().run("check /dev/zero").fails(2, "16 MiB");
}

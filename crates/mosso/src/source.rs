//! The text of a program.

use std::hash::{BuildHasher, Hash, Hasher};
use std::io::Read;
use std::sync::LazyLock;
use std::{fs, io, path};

use mosso_syntax::MAX_SOURCE_BYTES;

use crate::Diagnostic;

static HASHER: LazyLock<foldhash::quality::RandomState> = LazyLock::new(Default::default);

/// A program's text, and the name under which diagnostics show it. Cheap to clone.
///
/// An engine knows a program by its name and text, so an equal `Source` finds the same checked and
/// compiled code. Using one `Source` again also saves reading through its text.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) contents: mosso_syntax::Source,
    hash: u64,
}

impl Source {
    /// A source with this name and text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        Self::from_contents(mosso_syntax::Source::new(name, text))
    }

    /// Reads a file in UTF-8, or in UTF-16 with a byte-order mark. Its path becomes its name.
    pub fn read(path: impl AsRef<path::Path>) -> Result<Self, Diagnostic> {
        let name = path.as_ref().to_string_lossy();
        let bytes = read_bounded(path.as_ref()).map_err(|error| {
            Diagnostic::error("unreadable-file", format!("cannot read {name}: {error}"))
        })?;
        let text = mosso_syntax::decode(bytes).map_err(|error| {
            Diagnostic::error("unreadable-file", format!("cannot read {name}: {error}"))
        })?;
        Ok(Self::new(name, text))
    }

    pub(crate) fn from_contents(contents: mosso_syntax::Source) -> Self {
        let hash = HASHER.hash_one((contents.name(), contents.text()));
        Self { contents, hash }
    }

    /// The name that it was given.
    pub fn name(&self) -> &str {
        self.contents.name()
    }

    /// The program.
    pub fn text(&self) -> &str {
        self.contents.text()
    }
}

/// Reads no more than it takes to tell that a file is too large, since some never end.
fn read_bounded(path: &path::Path) -> io::Result<Vec<u8>> {
    // UTF-16 takes two bytes for what the limit counts as one.
    let limit = 2 * MAX_SOURCE_BYTES as u64 + 2;
    let file = fs::File::open(path)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    let mut bytes = Vec::with_capacity(size.min(limit) as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        let reason = format!("a source may have at most {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, reason));
    }
    Ok(bytes)
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |a: &str, b: &str| std::ptr::eq(a, b) || a == b;
        self.hash == other.hash
            && is_same(self.name(), other.name())
            && is_same(self.text(), other.text())
    }
}

impl Eq for Source {}

impl Hash for Source {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

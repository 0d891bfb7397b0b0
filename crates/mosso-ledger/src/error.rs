//! Why a ledger could not be opened, read or written.

use std::error::Error;
use std::io;

use crate::FORMAT_VERSION;

/// A failure of the ledger itself, as opposed to one of the program that runs against it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LedgerError {
    /// Another process, or another handle in this one, has the ledger open.
    #[error("the ledger is in use by another process")]
    InUse,
    /// The file holds something else.
    #[error("the file is not a Mosso ledger")]
    NotALedger,
    /// A later release wrote the ledger, in the format with this number.
    #[error(
        "the ledger has format {0}, and this release reads formats up to {FORMAT_VERSION}: use a newer Mosso"
    )]
    NewerFormat(u32),
    /// The stored bytes are not the ones that were written.
    #[error("the ledger is damaged: {0}")]
    Damaged(String),
    /// The ledger was opened only for reading.
    #[error("the ledger is open only for reading")]
    ReadOnly,
    /// The operating system refused, as it does when the disk is full.
    #[error("the ledger cannot be read or written: {0}")]
    Io(#[from] io::Error),
    /// An error from a ledger of the embedder's own.
    #[error("the ledger failed: {0}")]
    Other(Box<dyn Error + Send + Sync>),
}

impl LedgerError {
    /// Wraps the error of your own [`Ledger`](crate::Ledger).
    pub fn other(error: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self::Other(error.into())
    }
}

//! A ledger in one file: a `redb` table on top of checksummed pages.
//!
//! `redb` trusts the pages that it reads, and writes to its file on opening and on closing. So it
//! gets a [`PageFile`] instead, which verifies each page and writes only when a commit is complete.

mod page_file;
mod superblock;

use std::borrow::Cow;
use std::fmt;
use std::fs::{File, TryLockError};
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::Arc;

use redb::{Database, ReadOnlyTable, ReadableDatabase, TableDefinition, TableError};

use self::page_file::PageFile;
use crate::{Change, Ledger, LedgerError, header};

const RECORDS: TableDefinition<&[u8], &[u8]> = TableDefinition::new("records");
const CACHE_BYTES: usize = 64 << 20;

/// A ledger in a file, which survives a crash, a kill or a full disk with every commit whole.
///
/// The file is locked while the value lives, and is written by [`Ledger::commit`] alone.
pub struct DurableLedger {
    /// `None` once the file could not be read again after a failed commit.
    session: Option<Session>,
    file: Arc<File>,
    access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Access {
    Read,
    Write,
}

impl DurableLedger {
    /// Opens the ledger at `path`. A missing or empty file becomes an empty ledger.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, LedgerError> {
        let path = path.as_ref();
        refuse_special_file(path)?;
        let mut options = File::options();
        let file = options.read(true).write(true).create(true).open(path)?;
        if file.metadata()?.len() == 0 {
            sync_directory_of(path)?;
        }
        Self::from_file(file, Access::Write)
    }

    /// Opens an existing ledger for scripts. Other readers may have it open too, but no writer.
    pub fn open_read_only(path: impl AsRef<Path>) -> Result<Self, LedgerError> {
        refuse_special_file(path.as_ref())?;
        Self::from_file(File::open(path)?, Access::Read)
    }

    fn from_file(file: File, access: Access) -> Result<Self, LedgerError> {
        let locked = match access {
            Access::Read => file.try_lock_shared(),
            Access::Write => file.try_lock(),
        };
        locked.map_err(|error| match error {
            TryLockError::WouldBlock => LedgerError::InUse,
            TryLockError::Error(error) => LedgerError::Io(error),
        })?;
        let file = Arc::new(file);
        let session = Some(Session::start(&file)?);
        let ledger = Self {
            session,
            file,
            access,
        };
        header::edition(&ledger)?;
        Ok(ledger)
    }
}

impl Ledger for DurableLedger {
    fn read(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, LedgerError> {
        let session = self.session.as_ref().ok_or_else(unusable)?;
        let Some(table) = &session.table else {
            return Ok(None);
        };
        let value = guard(&session.pages, || {
            Ok(table.get(key)?.map(|value| value.value().to_vec()))
        })?;
        Ok(value.map(Cow::Owned))
    }

    fn commit(&mut self, changes: &[Change<'_>]) -> Result<(), LedgerError> {
        if self.access == Access::Read {
            return Err(LedgerError::ReadOnly);
        }
        if changes.is_empty() {
            return Ok(());
        }
        let outcome = self.session.as_mut().ok_or_else(unusable)?.commit(changes);
        if outcome.is_err() {
            // `redb` may believe in a commit that the file lacks, so start again from the file.
            self.session = Session::start(&self.file).ok();
        }
        outcome
    }
}

impl Drop for DurableLedger {
    fn drop(&mut self) {
        // A child process may still share the descriptor, and closing alone would leave it the lock.
        let _ = self.file.unlock();
    }
}

impl fmt::Debug for DurableLedger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DurableLedger")
            .field("file", &self.file)
            .finish()
    }
}

type Table = ReadOnlyTable<&'static [u8], &'static [u8]>;

/// An open database, and a view of its latest commit.
struct Session {
    /// `None` before the first commit.
    table: Option<Table>,
    database: Database,
    pages: PageFile,
}

impl Session {
    fn start(file: &Arc<File>) -> Result<Self, LedgerError> {
        let pages = PageFile::open(Arc::clone(file))?;
        let (table, database) = guard(&pages, || {
            let mut builder = Database::builder();
            let mut database = builder
                .set_cache_size(CACHE_BYTES)
                .create_with_backend(pages.clone())?;
            if pages.is_new() {
                // `redb` starts with a megabyte, and takes its first pages from the far end.
                database.compact()?;
            }
            Ok((latest_table(&database)?, database))
        })?;
        Ok(Self {
            table,
            database,
            pages,
        })
    }

    fn commit(&mut self, changes: &[Change<'_>]) -> Result<(), LedgerError> {
        // An open view would keep the pages of the last commit from being reused.
        self.table = None;
        self.table = guard(&self.pages, || {
            let mut transaction = self.database.begin_write()?;
            // Saves the allocator's state, without which opening would walk the whole file.
            transaction.set_quick_repair(true);
            let mut table = transaction.open_table(RECORDS)?;
            for &(key, value) in changes {
                match value {
                    Some(value) => table.insert(key, value)?,
                    None => table.remove(key)?,
                };
            }
            drop(table);
            transaction.commit()?;
            latest_table(&self.database)
        })?;
        Ok(self.pages.persist()?)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // `redb` starts one more commit on closing, which would never reach the file.
        self.pages.close();
    }
}

fn latest_table(database: &Database) -> Result<Option<Table>, redb::Error> {
    match database.begin_read()?.open_table(RECORDS) {
        Ok(table) => Ok(Some(table)),
        Err(TableError::TableDoesNotExist(_)) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

/// Runs `redb`, and reports its failure in our terms. It can still panic on pages that each pass
/// their checksum but do not belong together, as when two copies of a ledger were spliced.
fn guard<T>(
    pages: &PageFile,
    work: impl FnOnce() -> Result<T, redb::Error>,
) -> Result<T, LedgerError> {
    let error = match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(error)) => error,
        Err(_) => return Err(LedgerError::Damaged("its pages do not fit together".into())),
    };
    Err(match (pages.damage(), error) {
        (Some(damage), _) => LedgerError::Damaged(damage),
        (None, redb::Error::Io(error)) => LedgerError::Io(error),
        (None, redb::Error::Corrupted(detail)) => LedgerError::Damaged(detail),
        (None, error) => LedgerError::other(error.to_string()),
    })
}

fn unusable() -> LedgerError {
    io::Error::other("it could not be opened again after a failed commit").into()
}

/// A directory is no ledger, and opening a pipe or a device could block or swallow commits.
fn refuse_special_file(path: &Path) -> Result<(), LedgerError> {
    match path.metadata() {
        Ok(metadata) if !metadata.is_file() => Err(LedgerError::NotALedger),
        _ => Ok(()),
    }
}

/// Makes the name of a new file durable, which syncing the file itself does not.
fn sync_directory_of(path: &Path) -> io::Result<()> {
    match path.canonicalize()?.parent() {
        Some(directory) if cfg!(unix) => File::open(directory)?.sync_all(),
        _ => Ok(()),
    }
}

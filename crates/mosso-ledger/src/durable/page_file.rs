//! The file as `redb` sees it: pages that are verified when read, and held back when written.
//!
//! `redb` never overwrites a page that its last commit can reach. So [`PageFile::persist`] may
//! write the new pages in any order, sync, and then switch to them by replacing the superblock.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::superblock::{self, ROOT_SIZE, Superblock};
use crate::LedgerError;

/// Fixed by `redb`'s format. Its page 0 holds only its header, which lives in our superblock.
const PAGE_SIZE: usize = 4096;
/// A page and its checksum.
const FRAME_SIZE: usize = PAGE_SIZE + 4;
const WRITE_BUFFER_SIZE: usize = 64 * FRAME_SIZE;

#[derive(Clone, Debug)]
pub(super) struct PageFile(Arc<Mutex<State>>);

#[derive(Debug)]
struct State {
    file: Arc<File>,
    /// What the next `persist` writes.
    superblock: Superblock,
    pending: BTreeMap<u64, Box<[u8]>>,
    has_superblock: bool,
    is_closed: bool,
    damage: Option<String>,
}

impl PageFile {
    pub(super) fn open(file: Arc<File>) -> Result<Self, LedgerError> {
        let mut start = Vec::with_capacity(superblock::SIZE);
        (&*file).rewind()?;
        (&*file)
            .take(superblock::SIZE as u64)
            .read_to_end(&mut start)?;
        let has_superblock = !start.is_empty();
        let superblock = if has_superblock {
            Superblock::parse(&start, file.metadata()?.len())?
        } else {
            Superblock::EMPTY
        };
        Ok(Self(Arc::new(Mutex::new(State {
            file,
            superblock,
            pending: BTreeMap::new(),
            has_superblock,
            is_closed: false,
            damage: None,
        }))))
    }

    /// Makes all that was written durable, as one step.
    pub(super) fn persist(&self) -> io::Result<()> {
        let mut state = self.state();
        if !state.has_superblock {
            state.claim_empty_file()?;
        }
        state.write_pending_pages()?;
        write_superblock(&state.file, &state.superblock)?;
        // The commit stands even if the pages that it gave up cannot be cut off.
        let _ = state.file.set_len(state.superblock.file_length);
        Ok(())
    }

    /// Whether no commit has reached the file.
    pub(super) fn is_new(&self) -> bool {
        self.state().superblock.file_length == Superblock::EMPTY.file_length
    }

    /// Refuses every further read and write.
    pub(super) fn close(&self) {
        self.state().is_closed = true;
    }

    /// What was wrong with the page that last failed verification.
    pub(super) fn damage(&self) -> Option<String> {
        self.state().damage.clone()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn open_state(&self) -> io::Result<MutexGuard<'_, State>> {
        let state = self.state();
        if state.is_closed {
            return Err(io::Error::other("the ledger is closed"));
        }
        Ok(state)
    }
}

impl State {
    /// Marks the file as ours first, so that a first commit that is cut short leaves an empty ledger.
    fn claim_empty_file(&mut self) -> io::Result<()> {
        if let Err(error) = write_superblock(&self.file, &Superblock::EMPTY) {
            // Part of a superblock would read as damage.
            self.file.set_len(0)?;
            return Err(error);
        }
        self.has_superblock = true;
        Ok(())
    }

    fn write_pending_pages(&mut self) -> io::Result<()> {
        let mut writer = BufWriter::with_capacity(WRITE_BUFFER_SIZE, &*self.file);
        let mut position = 0;
        for (number, page) in std::mem::take(&mut self.pending) {
            if position != frame_offset(number) {
                position = writer.seek(SeekFrom::Start(frame_offset(number)))?;
            }
            writer.write_all(&page)?;
            writer.write_all(&checksum(number, &page))?;
            position += FRAME_SIZE as u64;
        }
        writer.flush()?;
        let end = frame_offset((self.superblock.database_length / PAGE_SIZE as u64).max(1));
        self.superblock.file_length = self.superblock.file_length.max(position).min(end);
        self.file.sync_data()
    }

    fn read_page(&mut self, number: u64, page: &mut [u8]) -> io::Result<()> {
        if let Some(pending) = self.pending.get(&number) {
            page.copy_from_slice(pending);
            return Ok(());
        }
        let mut frame = [0; FRAME_SIZE];
        (&*self.file).seek(SeekFrom::Start(frame_offset(number)))?;
        let problem = match (&*self.file).read_exact(&mut frame) {
            Ok(()) if frame[PAGE_SIZE..] == checksum(number, &frame[..PAGE_SIZE]) => {
                page.copy_from_slice(&frame[..PAGE_SIZE]);
                return Ok(());
            }
            Ok(()) => "fails its checksum",
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => "is missing",
            Err(error) => return Err(error),
        };
        self.damage = Some(format!("page {number} {problem}"));
        Err(io::ErrorKind::InvalidData.into())
    }
}

impl redb::StorageBackend for PageFile {
    fn len(&self) -> io::Result<u64> {
        Ok(self.state().superblock.database_length)
    }

    fn set_len(&self, length: u64) -> io::Result<()> {
        self.open_state()?.superblock.database_length = length;
        Ok(())
    }

    fn read(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        let mut state = self.open_state()?;
        if offset == 0 && out.len() <= ROOT_SIZE {
            out.copy_from_slice(&state.superblock.root[..out.len()]);
            return Ok(());
        }
        let first = first_page(offset, out.len())?;
        for (number, page) in (first..).zip(out.chunks_mut(PAGE_SIZE)) {
            state.read_page(number, page)?;
        }
        Ok(())
    }

    fn write(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        let mut state = self.open_state()?;
        if offset == 0 && data.len() <= ROOT_SIZE {
            state.superblock.root[..data.len()].copy_from_slice(data);
            return Ok(());
        }
        let first = first_page(offset, data.len())?;
        state
            .pending
            .extend((first..).zip(data.chunks(PAGE_SIZE).map(Box::from)));
        Ok(())
    }

    /// Durability comes from `persist`.
    fn sync_data(&self) -> io::Result<()> {
        Ok(())
    }
}

fn write_superblock(mut file: &File, superblock: &Superblock) -> io::Result<()> {
    file.rewind()?;
    file.write_all(&superblock.to_bytes())?;
    file.sync_data()
}

fn first_page(offset: u64, length: usize) -> io::Result<u64> {
    if offset == 0 || !offset.is_multiple_of(PAGE_SIZE as u64) || !length.is_multiple_of(PAGE_SIZE)
    {
        return Err(io::Error::other("the database addressed part of a page"));
    }
    Ok(offset / PAGE_SIZE as u64)
}

fn frame_offset(number: u64) -> u64 {
    superblock::SIZE as u64 + (number - 1) * FRAME_SIZE as u64
}

/// Covers the page's number too, so that a page in the wrong place is noticed.
fn checksum(number: u64, page: &[u8]) -> [u8; 4] {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&number.to_le_bytes());
    hasher.update(page);
    hasher.finalize().to_le_bytes()
}

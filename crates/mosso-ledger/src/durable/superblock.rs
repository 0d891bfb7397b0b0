//! The first sector of a ledger file. Replacing it is what commits.

use crate::{FORMAT_VERSION, LedgerError};

/// One disk sector, which a device writes whole or not at all.
pub(super) const SIZE: usize = 512;
/// The room for `redb`'s own header, which names the roots of its trees.
pub(super) const ROOT_SIZE: usize = 476;

const MAGIC: &[u8; 12] = b"MossoLedger\n";
const VERSION_AT: usize = 12;
const DATABASE_LENGTH_AT: usize = 16;
const FILE_LENGTH_AT: usize = 24;
const ROOT_AT: usize = 32;
const CHECKSUM_AT: usize = ROOT_AT + ROOT_SIZE;

#[derive(Clone, Debug)]
pub(super) struct Superblock {
    /// The length that `redb` believes its file to have; zero if nothing was committed.
    pub(super) database_length: u64,
    /// No page in use lies beyond this. A shorter file has been cut.
    pub(super) file_length: u64,
    pub(super) root: [u8; ROOT_SIZE],
}

impl Superblock {
    pub(super) const EMPTY: Self = Self {
        database_length: 0,
        file_length: SIZE as u64,
        root: [0; ROOT_SIZE],
    };

    /// Reads the start of a file that is `file_length` bytes long, and not empty.
    pub(super) fn parse(bytes: &[u8], file_length: u64) -> Result<Self, LedgerError> {
        if !bytes.starts_with(MAGIC) {
            return Err(LedgerError::NotALedger);
        }
        let cut_short = || LedgerError::Damaged("the file has been cut short".into());
        let bytes: &[u8; SIZE] = bytes.first_chunk().ok_or_else(cut_short)?;
        let version = u32::from_le_bytes(field(bytes, VERSION_AT));
        if version > FORMAT_VERSION {
            return Err(LedgerError::NewerFormat(version));
        }
        if field(bytes, CHECKSUM_AT) != checksum(bytes) {
            return Err(LedgerError::Damaged(
                "its first sector fails its checksum".into(),
            ));
        }
        let superblock = Self {
            database_length: u64::from_le_bytes(field(bytes, DATABASE_LENGTH_AT)),
            file_length: u64::from_le_bytes(field(bytes, FILE_LENGTH_AT)),
            root: field(bytes, ROOT_AT),
        };
        if file_length < superblock.file_length {
            return Err(cut_short());
        }
        Ok(superblock)
    }

    pub(super) fn to_bytes(&self) -> [u8; SIZE] {
        let mut bytes = [0; SIZE];
        bytes[..VERSION_AT].copy_from_slice(MAGIC);
        bytes[VERSION_AT..DATABASE_LENGTH_AT].copy_from_slice(&FORMAT_VERSION.to_le_bytes());
        bytes[DATABASE_LENGTH_AT..FILE_LENGTH_AT]
            .copy_from_slice(&self.database_length.to_le_bytes());
        bytes[FILE_LENGTH_AT..ROOT_AT].copy_from_slice(&self.file_length.to_le_bytes());
        bytes[ROOT_AT..CHECKSUM_AT].copy_from_slice(&self.root);
        let checksum = checksum(&bytes);
        bytes[CHECKSUM_AT..].copy_from_slice(&checksum);
        bytes
    }
}

fn field<const N: usize>(bytes: &[u8; SIZE], at: usize) -> [u8; N] {
    std::array::from_fn(|index| bytes[at + index])
}

fn checksum(bytes: &[u8; SIZE]) -> [u8; 4] {
    crc32fast::hash(&bytes[..CHECKSUM_AT]).to_le_bytes()
}

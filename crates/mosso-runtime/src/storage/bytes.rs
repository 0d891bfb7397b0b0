//! The primitives of the encoding: a reader that never runs past its input, and their writers.

use std::fmt::Display;

use smallvec::SmallVec;

use crate::Abort;

/// A copy of a record, which for most values needs no allocation.
pub(super) type RecordBytes = SmallVec<[u8; 512]>;

#[cold]
pub(crate) fn malformed(detail: impl Display) -> Abort {
    Abort::new(
        "invalid-stored-value",
        format!("cannot read stored data: {detail}"),
    )
}

pub(super) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        self.0
    }

    pub(super) fn finish(&self) -> Result<(), Abort> {
        if self.0.is_empty() {
            Ok(())
        } else {
            Err(malformed("a record has bytes left over"))
        }
    }

    #[inline]
    pub(super) fn take(&mut self, length: usize) -> Result<&'a [u8], Abort> {
        self.0.split_off(..length).ok_or_else(ends_early)
    }

    #[inline]
    pub(super) fn byte(&mut self) -> Result<u8, Abort> {
        self.0.split_off_first().copied().ok_or_else(ends_early)
    }

    #[inline]
    pub(super) fn array<const N: usize>(&mut self) -> Result<[u8; N], Abort> {
        let (array, rest) = self.0.split_first_chunk().ok_or_else(ends_early)?;
        self.0 = rest;
        Ok(*array)
    }

    /// An unsigned LEB128 number of up to 63 bits, so that the sum of two never overflows.
    #[inline]
    pub(super) fn varint(&mut self) -> Result<u64, Abort> {
        match self.byte()? {
            byte @ ..0x80 => Ok(byte.into()),
            byte => self.rest_of_varint(u64::from(byte & 0x7f)),
        }
    }

    fn rest_of_varint(&mut self, mut number: u64) -> Result<u64, Abort> {
        for shift in (7..63).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(malformed("a number is too long"))
    }

    /// The number of things that follow. Each takes a byte at least, which bounds it.
    #[inline]
    pub(super) fn count(&mut self) -> Result<usize, Abort> {
        let count = usize::try_from(self.varint()?).ok();
        count
            .filter(|&count| count <= self.0.len())
            .ok_or_else(ends_early)
    }

    #[inline]
    pub(super) fn blob(&mut self) -> Result<&'a [u8], Abort> {
        let length = self.count()?;
        self.take(length)
    }

    pub(super) fn text(&mut self) -> Result<&'a str, Abort> {
        str::from_utf8(self.blob()?).map_err(|_| not_utf8())
    }
}

#[cold]
pub(super) fn not_utf8() -> Abort {
    malformed("a string is not UTF-8")
}

#[cold]
fn ends_early() -> Abort {
    malformed("a record ends early")
}

pub(super) trait WriteBytes {
    fn put(&mut self, bytes: &[u8]);

    fn put_byte(&mut self, byte: u8);

    #[inline]
    fn put_varint(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.put_byte(number as u8 | 0x80);
            number >>= 7;
        }
        self.put_byte(number as u8);
    }

    #[inline]
    fn put_blob(&mut self, bytes: &[u8]) {
        self.put_varint(bytes.len() as u64);
        self.put(bytes);
    }
}

impl WriteBytes for Vec<u8> {
    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }

    #[inline]
    fn put_byte(&mut self, byte: u8) {
        self.push(byte);
    }
}

impl<const N: usize> WriteBytes for SmallVec<[u8; N]> {
    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }

    #[inline]
    fn put_byte(&mut self, byte: u8) {
        self.push(byte);
    }
}

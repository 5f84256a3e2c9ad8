//! SEEK, and GET and PUT of a variable.

use basicc_abi::{Error, FileMode, Omissible, Text};
use basicc_core::{Result, Runtime};

use crate::file::File;
use crate::table::with_file;

const COUNT_SIZE: usize = size_of::<u16>();

impl File {
    fn seek(&mut self, position: Omissible) -> Result<()> {
        let Some(position) = position.get() else { return Ok(()) };
        let before = u64::try_from(position - 1).map_err(|_| Error::BadRecordNumber)?;
        *if self.mode == FileMode::Random { &mut self.record.number } else { &mut self.position } = before;
        self.record.is_past_end = false;
        Ok(())
    }

    /// As many bytes of a binary file as there are.
    pub(crate) fn read_binary(&mut self, count: usize) -> Result<Vec<u8>> {
        let bytes = (0..count).map_while(|_| self.next().transpose()).collect::<Result<Vec<_>>>()?;
        self.record.is_past_end = bytes.len() < count;
        Ok(bytes)
    }

    fn check_fits(&self, length: usize) -> Result<()> {
        if length > self.record.buffer.bytes().len() { Err(Error::BadRecordLength.into()) } else { Ok(()) }
    }

    fn get_bytes(&mut self, position: Omissible, length: usize, is_counted: bool) -> Result<Vec<u8>> {
        let mut bytes = match self.mode {
            FileMode::Binary => self.seek(position).and_then(|()| self.read_binary(length))?,
            FileMode::Random => {
                self.check_fits(if is_counted { COUNT_SIZE } else { length })?;
                let offset = self.seek_record(position)?;
                let record = self.store.read(offset, self.record.buffer.bytes().len())?;
                self.record.is_past_end = record.is_empty();
                if is_counted {
                    let (count, text) = record.split_first_chunk().unwrap_or((&[0; COUNT_SIZE], &[]));
                    return Ok(text.get(..u16::from_le_bytes(*count).into()).ok_or(Error::BadRecordLength)?.to_vec());
                }
                record
            }
            _ => return Err(Error::BadFileMode.into()),
        };
        bytes.resize(length, 0);
        Ok(bytes)
    }

    fn put_bytes(&mut self, position: Omissible, bytes: &[u8], is_counted: bool) -> Result<()> {
        self.record.refusal.map_or(Ok(()), Err)?;
        match self.mode {
            FileMode::Binary => self.seek(position).and_then(|()| self.write(bytes))?,
            FileMode::Random => {
                let count = (bytes.len() as u16).to_le_bytes();
                let record = [if is_counted { &count[..] } else { &[] }, bytes].concat();
                self.check_fits(record.len())?;
                let offset = self.seek_record(position)?;
                self.store.write(offset, &record)?;
            }
            _ => return Err(Error::BadFileMode.into()),
        }
        self.store.flush()
    }
}

pub(crate) fn file_seek(rt: &mut Runtime, number: i64, position: Omissible) -> Result<()> {
    with_file(rt, number, |file| file.seek(position))
}

pub(crate) fn file_position(rt: &mut Runtime, number: i64) -> Result<i64> {
    let before = with_file(rt, number, |file| {
        Ok(if file.mode == FileMode::Random { file.record.number } else { file.position })
    })?;
    Ok((before + 1).min(i32::MAX as u64) as i64)
}

pub(crate) fn record_get_bytes(
    rt: &mut Runtime,
    number: i64,
    position: Omissible,
    length: i64,
    is_counted: bool,
) -> Result<Text> {
    let bytes = with_file(rt, number, |file| file.get_bytes(position, length as usize, is_counted))?;
    rt.temporaries.copy(&bytes)
}

pub(crate) fn record_put_bytes(
    rt: &mut Runtime,
    number: i64,
    position: Omissible,
    bytes: Text,
    is_counted: bool,
) -> Result<()> {
    with_file(rt, number, |file| file.put_bytes(position, &bytes, is_counted))
}

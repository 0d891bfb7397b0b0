//! What each ledger promises, at the level of bytes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use mosso_ledger::{Change, DurableLedger, Ledger, LedgerError, MemoryLedger, Overlay, header};
use mosso_syntax::Edition;
use tempfile::TempDir;

type Model = BTreeMap<Vec<u8>, Vec<u8>>;

const KEYS: u64 = 300;

fn key(number: u64) -> Vec<u8> {
    format!("key {number}").into_bytes()
}

fn read(ledger: &dyn Ledger, key: &[u8]) -> Option<Vec<u8>> {
    ledger.read(key).unwrap().map(|value| value.into_owned())
}

/// Commits a batch of writes and removals, some larger than a page, that `round` determines.
fn commit_round(ledger: &mut dyn Ledger, model: &mut Model, round: u64) {
    let mut batch = BTreeMap::new();
    for step in 0..40 {
        let noise = (round * 40 + step + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20;
        let length = if step == 7 {
            noise % 20_000
        } else {
            noise % 90
        };
        let value = (step % 5 != 0).then(|| vec![noise as u8; length as usize]);
        batch.insert(key((noise >> 16) % KEYS), value);
    }
    let changes: Vec<Change> = batch
        .iter()
        .map(|(key, value)| (&**key, value.as_deref()))
        .collect();
    ledger.commit(&changes).unwrap();
    for (key, value) in batch {
        match value {
            Some(value) => model.insert(key, value),
            None => model.remove(&key),
        };
    }
}

fn assert_matches(ledger: &dyn Ledger, model: &Model) {
    for key in (0..KEYS).map(key) {
        assert_eq!(read(ledger, &key).as_ref(), model.get(&key));
    }
}

fn filled_file() -> (TempDir, PathBuf, Model) {
    let directory = TempDir::new().unwrap();
    let path = directory.path().join("ledger");
    let mut ledger = DurableLedger::open(&path).unwrap();
    let mut model = Model::new();
    for round in 0..4 {
        commit_round(&mut ledger, &mut model, round);
    }
    (directory, path, model)
}

/// Writes `bytes` as the file, and expects opening to fail without changing it.
fn refusal(path: &Path, bytes: &[u8]) -> LedgerError {
    fs::write(path, bytes).unwrap();
    let error = DurableLedger::open(path).unwrap_err();
    assert_eq!(fs::read(path).unwrap(), bytes);
    error
}

#[test]
fn a_snapshot_keeps_its_state() {
    let (mut ledger, mut model) = (MemoryLedger::new(), Model::new());
    let mut snapshots = Vec::new();
    for round in 0..20 {
        commit_round(&mut ledger, &mut model, round);
        snapshots.push((ledger.clone(), model.clone()));
    }
    for (ledger, model) in &snapshots {
        assert_matches(ledger, model);
        assert_eq!(ledger.records().len(), model.len());
    }
}

#[test]
fn an_overlay_holds_commits_back() {
    let (_directory, path, mut model) = filled_file();
    let mut base = DurableLedger::open(path).unwrap();
    let before = model.clone();
    let mut overlay = Overlay::new(&base);
    for round in 10..15 {
        commit_round(&mut overlay, &mut model, round);
        assert_matches(&overlay, &model);
    }
    assert_matches(&base, &before);
    overlay.into_changes().commit_to(&mut base).unwrap();
    assert_matches(&base, &model);
}

#[test]
fn a_file_keeps_every_commit_and_reuses_its_pages() {
    let (_directory, path, mut model) = filled_file();
    for session in 0..30 {
        let mut ledger = DurableLedger::open(&path).unwrap();
        assert_matches(&ledger, &model);
        for round in 0..3 {
            commit_round(&mut ledger, &mut model, session * 3 + round);
        }
        assert_matches(&ledger, &model);
    }
    assert!(fs::metadata(&path).unwrap().len() < 3 << 20);
}

#[test]
fn a_file_grows_and_is_emptied_again() {
    let (_directory, path, model) = filled_file();
    let big = vec![7; 9 << 20];
    for value in [Some(&*big), None, None, None, Some(&*big)] {
        DurableLedger::open(&path)
            .unwrap()
            .commit(&[(b"big", value)])
            .unwrap();
        let ledger = DurableLedger::open(&path).unwrap();
        assert_eq!(read(&ledger, b"big").as_deref(), value);
        assert_matches(&ledger, &model);
    }
}

#[test]
fn a_commit_without_its_superblock_never_happened() {
    let (_directory, path, mut model) = filled_file();
    for round in 4..24 {
        let (old_bytes, old_model) = (fs::read(&path).unwrap(), model.clone());
        commit_round(&mut DurableLedger::open(&path).unwrap(), &mut model, round);
        let mut bytes = fs::read(&path).unwrap();
        bytes[..512].copy_from_slice(&old_bytes[..512]);
        bytes.extend(old_bytes.iter().skip(bytes.len()));
        let interrupted = path.with_extension("interrupted");
        fs::write(&interrupted, bytes).unwrap();
        let mut ledger = DurableLedger::open(&interrupted).unwrap();
        assert_matches(&ledger, &old_model);
        commit_round(&mut ledger, &mut old_model.clone(), round);
        assert_matches(&ledger, &model);
    }
}

#[test]
fn reading_leaves_the_file_as_it_was() {
    let (_directory, path, model) = filled_file();
    let bytes = fs::read(&path).unwrap();
    assert_matches(&DurableLedger::open(&path).unwrap(), &model);
    assert_eq!(fs::read(&path).unwrap(), bytes);
}

#[test]
fn a_flipped_bit_is_reported_or_harmless() {
    let (_directory, path, model) = filled_file();
    let original = fs::read(&path).unwrap();
    let mut reported = 0;
    for at in (0..512)
        .step_by(13)
        .chain((512..original.len()).step_by(2039))
    {
        let mut bytes = original.clone();
        bytes[at] ^= 1 << (at % 8);
        fs::write(&path, &bytes).unwrap();
        let outcome = DurableLedger::open(&path).and_then(|ledger| {
            (0..KEYS).map(key).try_for_each(|key| {
                assert_eq!(
                    ledger.read(&key)?.as_deref(),
                    model.get(&key).map(|value| &**value)
                );
                Ok(())
            })
        });
        if let Err(error) = outcome {
            assert!(
                at < 16 || matches!(error, LedgerError::Damaged(_)),
                "{error}"
            );
            reported += 1;
        }
        assert_eq!(fs::read(&path).unwrap(), bytes);
    }
    assert!(reported > 50, "{reported}");
}

#[test]
fn a_commit_that_meets_damage_writes_nothing() {
    let (_directory, path, _) = filled_file();
    let original = fs::read(&path).unwrap();
    let keys: Vec<_> = (0..KEYS).map(key).collect();
    let changes: Vec<Change> = keys.iter().map(|key| (&**key, Some(&b"new"[..]))).collect();
    let mut refused = 0;
    for at in (600..original.len()).step_by(4100) {
        let mut bytes = original.clone();
        bytes[at] ^= 0xff;
        fs::write(&path, &bytes).unwrap();
        if let Err(error) =
            DurableLedger::open(&path).and_then(|mut ledger| ledger.commit(&changes))
        {
            assert!(matches!(error, LedgerError::Damaged(_)), "{error}");
            assert_eq!(fs::read(&path).unwrap(), bytes);
            refused += 1;
        }
    }
    assert!(refused > 3, "{refused}");
}

#[test]
fn cut_newer_and_foreign_files_are_refused() {
    let (directory, path, _) = filled_file();
    let mut bytes = fs::read(&path).unwrap();
    for length in [100, 512, bytes.len() / 2, bytes.len() - 1] {
        assert!(matches!(
            refusal(&path, &bytes[..length]),
            LedgerError::Damaged(_)
        ));
    }
    bytes[12] = 9;
    assert!(matches!(
        refusal(&path, &bytes),
        LedgerError::NewerFormat(9)
    ));
    assert!(matches!(
        refusal(&path, b"shopping list\n"),
        LedgerError::NotALedger
    ));
    assert!(matches!(
        refusal(&path, &[0; 8192]),
        LedgerError::NotALedger
    ));
    assert!(matches!(
        DurableLedger::open(directory.path()),
        Err(LedgerError::NotALedger)
    ));
}

#[test]
fn a_writer_excludes_everyone_and_readers_share() {
    let (_directory, path, model) = filled_file();
    let writer = DurableLedger::open(&path).unwrap();
    assert!(matches!(
        DurableLedger::open(&path),
        Err(LedgerError::InUse)
    ));
    assert!(matches!(
        DurableLedger::open_read_only(&path),
        Err(LedgerError::InUse)
    ));
    drop(writer);
    let mut reader = DurableLedger::open_read_only(&path).unwrap();
    assert_matches(&DurableLedger::open_read_only(&path).unwrap(), &model);
    assert!(matches!(
        DurableLedger::open(&path),
        Err(LedgerError::InUse)
    ));
    assert!(matches!(
        reader.commit(&[(b"a", None)]),
        Err(LedgerError::ReadOnly)
    ));
}

#[test]
fn the_header_names_the_edition_and_the_format() {
    let mut ledger = MemoryLedger::new();
    assert_eq!(header::edition(&ledger).unwrap(), None);
    for edition in Edition::ALL {
        ledger.commit(&[header::change(edition)]).unwrap();
        assert_eq!(header::edition(&ledger).unwrap(), Some(edition));
    }
    let (key, _) = header::change(Edition::V1);
    ledger.commit(&[(key, Some(&[2, 0, 0, 0, 1]))]).unwrap();
    assert!(matches!(
        header::edition(&ledger),
        Err(LedgerError::NewerFormat(2))
    ));
}

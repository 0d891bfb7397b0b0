//! The bytes steer the program generator, and every oracle judges what it writes.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mosso::Edition;
use mosso_gen::Case;

fuzz_target!(|bytes: &[u8]| {
    let Some((first, choices)) = bytes.split_first() else {
        return;
    };
    let case = Case::from_bytes(Edition::ALL[usize::from(first % 2)], choices);
    if let Some(finding) = case.examine().finding {
        panic!("{finding}\n{}", case.shrink(finding.kind));
    }
});

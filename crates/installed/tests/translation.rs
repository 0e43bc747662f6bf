//! The interfaces of the modules in `modules/`, which GHC wrote, say what their sources do.

use std::sync::Arc;

use expect_test::{Expect, expect, expect_file};
use tyfam_interface::{Interface, Names, Namespace};
use tyfam_release::Release;

fn open(names: &Arc<Names>, module: &str, path: &str) -> Interface {
    tyfam_installed::open(names, names.module("sample", module), path)
}

/// Each release, and the folder under `tests` of the files that it wrote.
const FOLDERS: [(Release, &str); 2] =
    [(Release::GHC_9_6, "modules"), (Release::GHC_9_10, "modules/9.10")];

#[test]
fn interfaces_match_their_snapshots() {
    for (release, folder) in FOLDERS {
        for module in ["Classes", "Labels", "Records"] {
            let names = Arc::new(Names::new(release));
            let interface = open(&names, module, &format!("tests/{folder}/{module}.hi"));
            expect_file![format!("{folder}/{module}.txt")].assert_eq(&interface.outline(&names));
            assert_eq!(interface.damage(), None);
        }
    }
}

#[test]
fn a_file_of_another_release_is_refused_with_both_versions() {
    let cases = [
        (Release::GHC_9_6, "tests/modules/9.10/Labels.hi", "9.10.3"),
        (Release::GHC_9_10, "tests/modules/Labels.hi", "9.6.6"),
    ];
    for (release, path, found) in cases {
        let interface = open(&Arc::new(Names::new(release)), "Labels", path);
        assert!(interface.exports().all().is_empty());
        let other = interface.other_release().unwrap();
        assert_eq!((other.found.as_str(), other.expected), (found, release));
        let both = format!("written by GHC {found}, and GHC {release} is in use");
        assert!(interface.damage().unwrap().0.contains(&both));
    }
}

#[test]
fn primitives_need_no_file() {
    let names = Arc::<Names>::default();
    let module = names.module("ghc-prim", "GHC.Prim");
    let interface = tyfam_installed::open(&names, module, "");
    let plus = interface.declaration(names.name(module, Namespace::Value, "+#")).unwrap();
    assert_eq!(plus.entity.fixity, Some(tyfam_interface::Fixity::Left(6)));
    // It is wired in too, but belongs to another module.
    assert!(interface.declaration(names.name(module, Namespace::Type, "Bool")).is_none());
}

#[test]
fn a_bad_file_gives_one_message_with_a_remedy() {
    let folder = tempfile::tempdir().unwrap();
    let whole = include_bytes!("modules/Labels.hi");
    let check = |module, bytes: &[u8], expected: Expect| {
        let path = folder.path().join("M.hi");
        std::fs::write(&path, bytes).unwrap();
        let interface = open(&Arc::default(), module, path.to_str().unwrap());
        assert!(interface.exports().all().is_empty());
        expected.assert_eq(&interface.damage().unwrap().0.replace(path.to_str().unwrap(), "M.hi"));
    };
    check(
        "Labels",
        &whole[..100],
        expect![
            "cannot read the interface file M.hi: it is cut short; build or install sample again"
        ],
    );
    check(
        "Other",
        whole,
        expect![
            "cannot read the interface file M.hi: it is that of Labels in sample; build or install sample again"
        ],
    );
    let mut newer = whole.to_vec();
    newer[7] = b'8';
    check(
        "Labels",
        &newer,
        expect![
            "cannot read the interface file M.hi: it was written by GHC 9.8.6, and GHC 9.6 is in use; build sample with GHC 9.6"
        ],
    );
    assert!(open(&Arc::default(), "Labels", "absent.hi").exports().all().is_empty());
}

#[test]
fn no_changed_byte_causes_a_panic() {
    let folder = tempfile::tempdir().unwrap();
    let mut noticed = 0;
    let path = folder.path().join("M.hi");
    let files = FOLDERS.iter().flat_map(|&place| [(place, "Classes"), (place, "Records")]);
    for ((release, folder), module) in files {
        let whole = std::fs::read(format!("tests/{folder}/{module}.hi")).unwrap();
        for at in (0..whole.len()).step_by(3) {
            let mut bytes = whole.clone();
            bytes[at] ^= 1 << (at % 3 + at % 2);
            std::fs::write(&path, bytes).unwrap();
            let interface = open(&Arc::new(Names::new(release)), module, path.to_str().unwrap());
            interface.fingerprint();
            noticed += usize::from(interface.damage().is_some());
        }
    }
    assert!(noticed > 1000, "{noticed}");
}

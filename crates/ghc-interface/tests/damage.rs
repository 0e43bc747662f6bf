//! Files that no GHC wrote, or that one wrote whose tables this crate lacks.

use tyfam_ghc_interface::{Error, Interface, MAX_DEPTH, Namespace, VERSION, Version};

const FILES: [&[u8]; 7] = [
    include_bytes!("modules/Shapes.hi"),
    include_bytes!("modules/Kinds.hi"),
    include_bytes!("modules/Loop.hi-boot"),
    include_bytes!("modules/9.10/Shapes.hi"),
    include_bytes!("modules/9.10/Kinds.hi"),
    include_bytes!("modules/9.10/Loop.hi-boot"),
    include_bytes!("modules/9.10/Newer.hi"),
];

fn read(bytes: Vec<u8>) -> Result<(), Error> {
    let interface = Interface::open(bytes)?;
    for (name, _) in interface.binders()? {
        let name = interface.name(name);
        interface.find(name.namespace, &name.spelling)?;
    }
    interface.verify()
}

#[test]
fn every_prefix_is_cut_short() {
    for file in FILES {
        for length in 0..file.len() {
            assert_eq!(Interface::open(&file[..length]).err(), Some(Error::Truncated), "{length}");
        }
    }
}

#[test]
fn a_changed_byte_never_panics() {
    for file in FILES {
        let refused = (0..file.len()).filter(|&position| {
            let mut bytes = file.to_vec();
            bytes[position] ^= [0x01, 0x80, 0x3f, 0xff][position % 4];
            read(bytes).is_err()
        });
        // Nothing shows a change to a hash, or to most letters of a name.
        assert!(refused.count() > file.len() / 4);
    }
}

/// Overwrites, or copies over, a few runs of bytes. The length stays, so that the pointers still hold
/// and the damage reaches the declarations.
fn scramble(bytes: &mut [u8], random: &mut fastrand::Rng) {
    for _ in 0..random.usize(1..4) {
        let length = random.usize(1..9);
        let target = random.usize(..bytes.len() - length);
        let source = random.usize(..bytes.len() - length);
        match random.u8(..3) {
            0 => bytes.copy_within(source..source + length, target),
            1 => random.fill(&mut bytes[target..target + length]),
            // A small number is the tag of some other variant.
            _ => bytes[target] = random.u8(..16),
        }
    }
}

#[test]
fn scrambled_files_never_panic() {
    const ROUNDS: usize = 300;
    let mut random = fastrand::Rng::with_seed(0);
    for file in FILES {
        let refused = (0..ROUNDS).filter(|_| {
            let mut bytes = file.to_vec();
            scramble(&mut bytes, &mut random);
            read(bytes).is_err()
        });
        assert!((ROUNDS / 2..ROUNDS).contains(&refused.count()));
    }
}

/// The file as if the GHC that writes its version with these digits had written it.
fn written_by(file: &[u8], digits: &[u8; 4]) -> Vec<u8> {
    [&file[..5], digits, &file[9..]].concat()
}

#[test]
fn another_series_is_named() {
    assert_eq!(
        read(written_by(FILES[0], b"9084")).unwrap_err().to_string(),
        "it was written by GHC 9.8.4, and only those of GHC 9.6 and 9.10 can be read"
    );
    for digits in [b"9122", b"9048", b"9100"] {
        let error = read(written_by(FILES[3], digits));
        assert!(matches!(error, Err(Error::Version { found: Some(_), .. })), "{error:?}");
    }
    let nameless = written_by(FILES[0], b"\0abc");
    assert_eq!(read(nameless), Err(Error::Version { found: None, expected: VERSION }));
    assert_eq!(read(b"module M where".to_vec()), Err(Error::NotAnInterface));
}

#[test]
fn every_patch_release_is_read() {
    for (file, digits, expected) in [
        (0, b"9061", "9.6.1"),
        (1, b"9067", "9.6.7"),
        (3, b"9101", "9.10.1"),
        (6, b"9104", "9.10.4"),
    ] {
        let interface = Interface::open(written_by(FILES[file], digits)).unwrap();
        assert_eq!(interface.verify(), Ok(()));
        assert_eq!(interface.header().version.to_string(), expected);
    }
}

#[test]
fn a_header_of_the_other_series_does_not_pass() {
    assert!(read(written_by(FILES[0], b"9103")).is_err());
    assert!(read(written_by(FILES[3], b"9066")).is_err());
}

/// A known key as a file has it: a letter and a number, in LEB128.
fn key(letter: u8, number: u32) -> [u8; 5] {
    let key = 1 << 31 | u32::from(letter) << 22 | number;
    std::array::from_fn(|index| (key >> (7 * index)) as u8 & 0x7f | u8::from(index < 4) << 7)
}

#[test]
fn keys_that_another_patch_release_may_have_moved_are_refused() {
    let expected =
        Err(Error::OtherKeys { found: Version { patch: 7, ..VERSION }, expected: VERSION });
    let synonym = |name: &[u8]| [&[3], name, &[0, 0, 1, 0, 1, 0]].concat();
    let of_9_6_7 = |file: Vec<u8>| read(written_by(&file, b"9067"));
    assert_eq!(of_9_6_7(file_declaring(&synonym(&[0]))), Ok(()));
    // No name has the first key. The second is that of a type of another module.
    assert_eq!(of_9_6_7(file_declaring(&synonym(&key(b'3', 0x3f_0000)))), expected);
    assert_eq!(of_9_6_7(file_declaring(&synonym(&key(b'3', 8)))), expected);

    // GHC sorts exports by their spellings. These keys are of `gtChar#` and `geChar#`.
    let exports =
        |first, second| [&[2, 0, 0][..], &key(b'9', first), &[0, 0], &key(b'9', second)].concat();
    assert_eq!(of_9_6_7(file_with(&exports(2, 0), &synonym(&[0]))), Ok(()));
    assert_eq!(of_9_6_7(file_with(&exports(0, 2), &synonym(&[0]))), expected);
}

/// A file with one string, which spells its module and its one name, and this declaration.
fn file_declaring(declaration: &[u8]) -> Vec<u8> {
    file_with(&[0], declaration)
}

/// Likewise, with this list of exports.
fn file_with(exports: &[u8], declaration: &[u8]) -> Vec<u8> {
    let mut bytes = b"\x01\xfa\xce\x64\x049066\0\0\0".to_vec();
    let pointers = bytes.len();
    let zeros = |bytes: &mut Vec<u8>, count| bytes.resize(bytes.len() + count, 0);
    let lazy = |bytes: &mut Vec<u8>| {
        bytes.extend((bytes.len() as u32 + 12).to_be_bytes());
        zeros(bytes, 8);
    };
    // The three pointers, the module, the hashes and the flags.
    zeros(&mut bytes, 12 + 5 + 12 + 2);
    (0..2).for_each(|_| lazy(&mut bytes));
    bytes.extend(exports);
    // Their hash, no splices and no fixities.
    zeros(&mut bytes, 4);
    (0..2).for_each(|_| lazy(&mut bytes));
    bytes.extend([1, 0, 0]);
    bytes.extend(declaration);
    // No code, instances, rules or documentation.
    zeros(&mut bytes, 3);
    lazy(&mut bytes);
    zeros(&mut bytes, 7);
    let tables: [&[u8]; 3] = [&[1, 0, 0, 0, 3, 0], &[1, 1, b'T'], &[0]];
    for (index, table) in tables.into_iter().enumerate() {
        let offset = bytes.len() as u32;
        bytes[pointers + 8 - 4 * index..][..4].copy_from_slice(&offset.to_be_bytes());
        bytes.extend(table);
    }
    bytes
}

/// A synonym for a variable that is applied to nothing, `depth` times.
fn nested(depth: usize) -> Vec<u8> {
    file_declaring(&[vec![3, 0, 0, 0, 1, 0], vec![2; depth], vec![1, 0], vec![1; depth]].concat())
}

#[test]
fn depth_is_bounded_and_overflows_no_stack() {
    assert_eq!(read(nested(MAX_DEPTH as usize - 2)), Ok(()));
    let interface = Interface::open(nested(MAX_DEPTH as usize)).unwrap();
    let entry = interface.find(Namespace::Type, "T").unwrap().unwrap();
    assert_eq!(interface.declaration(entry), Err(Error::TooDeep));
    assert_eq!(read(nested(1_000_000)), Err(Error::TooDeep));
}

#[test]
fn a_huge_count_allocates_nothing() {
    let roles = [[3, 0].as_slice(), &[0xff; 8], &[0x3f]].concat();
    assert!(matches!(read(file_declaring(&roles)), Err(Error::Damaged { .. })));
}

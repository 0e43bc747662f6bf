//! Files that GHC 9.6.6 did not write.

use tyfam_ghc_interface::{Error, Interface, MAX_DEPTH, Namespace, VERSION};

const FILES: [&[u8]; 3] = [
    include_bytes!("modules/Shapes.hi"),
    include_bytes!("modules/Kinds.hi"),
    include_bytes!("modules/Loop.hi-boot"),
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

#[test]
fn another_version_is_named() {
    let mut bytes = FILES[0].to_vec();
    bytes[5..9].copy_from_slice(b"9101");
    assert_eq!(
        read(bytes.clone()).unwrap_err().to_string(),
        "it was written by GHC 9.10.1, and only GHC 9.6.6's can be read"
    );
    bytes[5] = 0;
    assert_eq!(read(bytes), Err(Error::Version { found: None, expected: VERSION }));
    assert_eq!(read(b"module M where".to_vec()), Err(Error::NotAnInterface));
}

/// A file with one string, which spells its module and its one name, and this declaration.
fn file_declaring(declaration: &[u8]) -> Vec<u8> {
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
    // No exports or fixities.
    zeros(&mut bytes, 5);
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

//! The hash function of the table of names, which the build script shares.

/// How many slots the table has.
pub(crate) const SLOTS: usize = 1 << 14;

/// The slots to try for a name, in order.
pub(crate) fn slots(is_value: bool, name: &str) -> impl Iterator<Item = usize> + use<> {
    let seed = 0x811c_9dc5 ^ u32::from(is_value) << 8;
    let fnv =
        name.bytes().fold(seed, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    ((fnv ^ fnv >> 15) as usize..).map(|slot| slot % SLOTS)
}

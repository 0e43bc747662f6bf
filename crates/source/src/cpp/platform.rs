//! The macros of GHC on a 64-bit machine, each as what follows `#define`.

/// Those that every file has. Only the type of a date or a time matters.
pub(super) const PREDEFINED: [&str; 7] = [
    "__GLASGOW_HASKELL_TH__ 1",
    "__IO_MANAGER_MIO__ 1",
    "__SSE__ 1",
    "__SSE2__ 1",
    "__DATE__ \"Jan  1 1970\"",
    "__TIME__ \"00:00:00\"",
    "__GLASGOW_HASKELL_PATCHLEVEL2__ 0",
];

/// The headers that come with GHC, and the one that Cabal writes.
pub(super) const HEADERS: [&str; 5] =
    ["cabal_macros.h", "MachDeps.h", "ghcconfig.h", "ghcplatform.h", "ghcversion.h"];

/// The types of each size in bytes, which is their alignment too.
const SIZES: [(u8, &str); 4] = [
    (1, "INT8 WORD8 CHAR"),
    (2, "INT16 WORD16 SHORT"),
    (4, "INT32 WORD32 HSCHAR HSFLOAT INT UNSIGNED_INT FLOAT"),
    (
        8,
        "INT64 WORD64 HSINT HSWORD HSDOUBLE HSPTR HSFUNPTR HSSTABLEPTR VOID_P LONG LONG_LONG DOUBLE",
    ),
];

/// What those headers say of the machine, as far as Haskell code looks.
pub(super) fn machine() -> impl Iterator<Item = String> {
    let types = SIZES.iter().flat_map(|(size, names)| names.split(' ').map(move |it| (it, size)));
    let sizes = types.flat_map(|(name, size)| {
        ["SIZEOF", "ALIGNMENT"].map(|measure| format!("{measure}_{name} {size}"))
    });
    let words = ["WORD_SIZE_IN_BITS 64", "WORD_SIZE_IN_BITS_FLOAT 64.0", "TAG_BITS 3"];
    sizes.chain(words.map(str::to_owned))
}

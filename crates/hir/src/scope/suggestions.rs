//! What a name that is not in scope may have been meant as.

use tyfam_interface::Namespace;

/// Haskell's word for a name that other languages have.
pub(crate) fn foreign(namespace: Namespace, name: &str) -> Option<&'static str> {
    Some(match (namespace, name) {
        (Namespace::Value, "!=" | "!==" | "=/=" | "~=") => "/=",
        (Namespace::Value, "===") => "==",
        (Namespace::Value, "%") => "`mod`",
        (Namespace::Value, "=<") => "<=",
        (Namespace::Value, "true") => "True",
        (Namespace::Value, "false") => "False",
        (Namespace::Value, "None" | "nil" | "Null") => "Nothing",
        (Namespace::Value, "Some") => "Just",
        (Namespace::Value, "Ok") => "Right",
        (Namespace::Value, "Err") => "Left",
        (Namespace::Value, "len") => "length",
        (Namespace::Value, "println") => "putStrLn",
        (Namespace::Value, "toString" | "str") => "show",
        (Namespace::Value, "reduce") => "foldl",
        (Namespace::Value, "flatMap") => "concatMap",
        (Namespace::Type, "Boolean") => "Bool",
        (Namespace::Type, "Option" | "Optional") => "Maybe",
        (Namespace::Type, "Str") => "String",
        (Namespace::Type, "Unit") => "()",
        _ => return None,
    })
}

/// The most alike of `names`, if it is within a slip of the fingers.
pub(crate) fn nearest<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (wanted.chars().count() / 3).min(3);
    let alike =
        names.filter(|&name| name != wanted && name.len().abs_diff(wanted.len()) <= allowed);
    // Comparing costs the product of the lengths.
    let distances = alike.filter(|name| name.len() <= 100).map(|name| {
        (
            if name.eq_ignore_ascii_case(wanted) { 0 } else { strsim::osa_distance(wanted, name) },
            name,
        )
    });
    distances.filter(|&(distance, _)| distance <= allowed).min().map(|(_, name)| name)
}

//! What a name that is not in scope may have been meant as.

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

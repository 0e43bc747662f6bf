//! Pieces of generated programs.

pub(crate) fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|i| line(i) + "\n").collect()
}

pub(crate) fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("'[{}]", items.join(", "))
}

/// Asks the checker to show that two types are equal.
pub(crate) fn proof(lhs: &str, rhs: &str) -> String {
    format!("proof :: {lhs} :~: {rhs}\nproof = Refl\n")
}

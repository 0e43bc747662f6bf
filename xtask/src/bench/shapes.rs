//! Programs in the shapes that users of type families report as slow.

use std::collections::BTreeSet;

use crate::bench::text::{lines, list, proof};

/// The numbers below `count`, in a fixed disorder.
fn shuffled(count: usize) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..count).collect();
    numbers.sort_by_key(|&n| (n as u32 + 1).wrapping_mul(0x9e37_79b9));
    numbers
}

/// The length at which `n log n` steps are `scale` times those at the length `base`.
fn length(base: usize, scale: usize) -> usize {
    let steps = |n: usize| n as f64 * (n as f64).log2();
    (base..).find(|&n| steps(n) >= steps(base) * scale as f64).unwrap_or(base)
}

pub(crate) fn merge_sort(scale: usize) -> String {
    let n = length(200, scale);
    let claim = proof(&format!("Sort {}", list(shuffled(n))), &list(0..n));
    include_str!("programs/merge.hs").to_owned() + &claim
}

/// Unions of eight overlapping sets, one after another.
pub(crate) fn union(scale: usize) -> String {
    let set = |step: usize| (0..100 * scale).map(move |i| i * step);
    let all: BTreeSet<usize> = (2..10).flat_map(set).collect();
    let unions =
        (2..10).fold(list([0]), |rest, step| format!("(Merge {} {rest})", list(set(step))));
    include_str!("programs/merge.hs").to_owned() + &proof(&unions, &list(all))
}

/// An AVL tree: keys go in, and then the odd ones come out.
pub(crate) fn balanced_map(scale: usize) -> String {
    let keys = shuffled(length(40, scale));
    let odd = list(keys.iter().filter(|&key| key % 2 == 1));
    let even = (0..keys.len()).step_by(2);
    let left = format!("Keys (DeleteAll {odd} (InsertAll {} 'Tip)) '[]", list(&keys));
    include_str!("programs/map.hs").to_owned() + &proof(&left, &list(even))
}

/// A filter whose test recurs under an `If`, where a strict checker follows both branches.
pub(crate) fn strict_if(scale: usize) -> String {
    let n = 200 * scale;
    let bad = Vec::from_iter((0..60).step_by(3));
    let kept = list((0..n).filter(|i| !bad.contains(i)));
    let claim = proof(&format!("Without {} {}", list(&bad), list(0..n)), &kept);
    include_str!("programs/filter.hs").to_owned() + &claim
}

/// Counts the 40 ways to place seven queens.
/// Each board has rows of its own, so none repeats another.
pub(crate) fn queens(scale: usize) -> String {
    let board = |i: usize| format!("Count 7 {} '[]", list(100 * i..100 * i + 7));
    let claim = |i| format!("proof{i} :: {} :~: 40\nproof{i} = Refl", board(i));
    include_str!("programs/queens.hs").to_owned() + &lines(scale, claim)
}

/// Each step's type is known only through a functional dependency on the one before.
pub(crate) fn fundeps(scale: usize) -> String {
    let n = 500 * scale;
    let class = "class Next a b | a -> b where\n  next :: a -> b\ndata T0 = T0\n";
    let link = |i| format!("data T{0} = T{0}\ninstance Next T{i} T{0} where next _ = T{0}", i + 1);
    let chain = lines(n, |_| "  next $".to_owned());
    format!("{class}{}end :: T{n}\nend =\n{chain}  T0\n", lines(n, link))
}

/// An associated type, projected out of itself again and again.
pub(crate) fn projections(scale: usize) -> String {
    let n = 300 * scale;
    let class = "\
class Layer a where
  type Inner a
  peel :: a -> Inner a
newtype Box a = Box a
instance Layer (Box a) where
  type Inner (Box a) = a
  peel (Box a) = a
";
    let nest =
        |head: &str, core| format!("{}{core}{}", format!("{head} (").repeat(n), ")".repeat(n));
    let boxes = nest("Box", "a");
    let inner = nest("Inner", "Boxes a");
    format!(
        "{class}type Boxes a = {boxes}\ncore :: Boxes a -> {inner}\ncore x = {}\n",
        nest("peel", "x")
    )
}

/// A project whose modules form a tree, each with a family instance that its importers use.
pub(crate) fn modules(scale: usize) -> Vec<String> {
    let base = "class Entity a where\n  type Key a\n  key :: a -> Key a\n".to_owned();
    let count = 500 * scale;
    let module = |i: usize| {
        // The last module is the root, and imports those before it three at a time.
        let rank = count - i;
        let parts = (3 * rank - 1..3 * rank + 2).filter(|&it| it < count).map(|it| count - it);
        let imports: String = parts.clone().map(|j| format!("import M{j}\n")).collect();
        let fields: String = parts.clone().map(|j| format!(", part{j} :: R{j}")).collect();
        let totals: String = parts.map(|j| format!(" + total{j} (part{j} r)")).collect();
        format!(
            "import M0\n{imports}\
             data R{i} = R{i} {{ own{i} :: Int{fields} }} deriving (Eq, Show)\n\
             instance Entity R{i} where\n  type Key R{i} = Int\n  key = own{i}\n\
             total{i} :: R{i} -> Key R{i}\ntotal{i} r = key r{totals}\n"
        )
    };
    [base].into_iter().chain((1..count).map(module)).collect()
}

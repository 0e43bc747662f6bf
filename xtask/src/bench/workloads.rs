//! Well-typed programs that each stress one part of a checker. The work grows with the scale.

use crate::bench::text::{lines, list, proof};
use crate::bench::{shapes, wide};

/// Makes a program at any scale.
pub(crate) struct Workload {
    pub(crate) name: &'static str,
    /// Whether it is one of the shapes that users report, as against the ten basic ones.
    pub(crate) is_shape: bool,
    bodies: fn(usize) -> Vec<String>,
}

const PRAGMAS: &str = "\
{-# LANGUAGE GHC2021, GADTs, TypeFamilies, DataKinds, UndecidableInstances, AllowAmbiguousTypes #-}
{-# LANGUAGE RecordWildCards, UndecidableSuperClasses #-}
{-# OPTIONS_GHC -freduction-depth=0 #-}
";

impl Workload {
    /// The name and the text of each module.
    /// The last is `Workload`, and those before it `M0`, `M1`…
    pub(crate) fn modules(&self, scale: usize) -> Vec<(String, String)> {
        let bodies = (self.bodies)(scale);
        let module = |(i, body): (usize, &String)| {
            let name = if i + 1 == bodies.len() { "Workload".to_owned() } else { format!("M{i}") };
            let imports = "import Data.Kind\nimport Data.Type.Equality";
            let text = format!("{PRAGMAS}module {name} where\n{imports}\n{body}");
            (name, text)
        };
        bodies.iter().enumerate().map(module).collect()
    }
}

pub(crate) fn all() -> Vec<Workload> {
    let basic = |name, bodies| Workload { name, is_shape: false, bodies };
    let shape = |name, bodies| Workload { name, is_shape: true, bodies };
    vec![
        basic("startup", |scale| vec![startup(scale)]),
        basic("ordinary", |scale| vec![ordinary(scale)]),
        basic("peano", |scale| vec![peano(scale)]),
        basic("reverse", |scale| vec![reverse(scale)]),
        basic("sort", |scale| vec![sort(scale)]),
        basic("hlist", |scale| vec![hlist(scale)]),
        basic("givens", |scale| vec![givens(scale)]),
        basic("instances", |scale| vec![instances(scale)]),
        basic("matches", |scale| vec![matches(scale)]),
        basic("sharing", |scale| vec![sharing(scale)]),
        shape("merge-sort", |scale| vec![shapes::merge_sort(scale)]),
        shape("union", |scale| vec![shapes::union(scale)]),
        shape("balanced-map", |scale| vec![shapes::balanced_map(scale)]),
        shape("strict-if", |scale| vec![shapes::strict_if(scale)]),
        shape("queens", |scale| vec![shapes::queens(scale)]),
        shape("fundeps", |scale| vec![shapes::fundeps(scale)]),
        shape("projections", |scale| vec![shapes::projections(scale)]),
        shape("modules", shapes::modules),
        shape("table", |scale| vec![wide::table(scale)]),
        shape("columns", |scale| vec![wide::columns(scale)]),
        shape("zipped", |scale| vec![wide::zipped(scale)]),
        shape("wildcards", |scale| vec![wide::wildcards(scale)]),
        shape("statements", |scale| vec![wide::statements(scale)]),
    ]
}

const PEANO: &str = "\
data Z
data S n
type family Add n m
type instance Add Z m = m
type instance Add (S n) m = S (Add n m)
";

fn numerals(top: usize) -> String {
    "type N0 = Z\n".to_owned() + &lines(top, |i| format!("type N{} = S N{i}", i + 1))
}

/// The fixed cost of one run.
fn startup(scale: usize) -> String {
    lines(scale, |i| format!("f{i} :: Int -> Int\nf{i} x = x + 1"))
}

/// Everyday code: GADTs, classes, associated types, records and `do` blocks.
fn ordinary(scale: usize) -> String {
    let block = include_str!("programs/ordinary.hs").trim_end();
    PEANO.to_owned() + &lines(300 * scale, |i| format!("\n{}", block.replace('#', &i.to_string())))
}

/// One long reduction by open families.
fn peano(scale: usize) -> String {
    let n = 500 * scale;
    let mul = "\
type family Mul n m
type instance Mul Z m = Z
type instance Mul (S n) m = Add m (Mul n m)
";
    [PEANO, &numerals(n), mul, &proof(&format!("Mul N{n} N20"), &format!("Mul N20 N{n}"))].concat()
}

/// A closed family over a long list, whose evidence is quadratic as a tree.
fn reverse(scale: usize) -> String {
    let n = 1000 * scale;
    let onto = "\
type family Onto (xs :: [k]) (acc :: [k]) :: [k] where
  Onto '[] acc = acc
  Onto (x ': xs) acc = Onto xs (x ': acc)
";
    onto.to_owned() + &proof(&format!("Onto {} '[]", list(0..n)), &list((0..n).rev()))
}

/// Insertion sort of literals. The steps grow as the square of the length.
fn sort(scale: usize) -> String {
    let n = (120 * 120 * scale).isqrt();
    let claim = proof(&format!("Sort {}", list((0..n).rev())), &list(0..n));
    include_str!("programs/sort.hs").to_owned() + &claim
}

/// A heterogeneous list under a constraint family.
fn hlist(scale: usize) -> String {
    let items = lines(300 * scale, |i| format!("  {} :&", ["True", "'c'", "()"][i % 3]));
    format!("{}{items}  HNil\n", include_str!("programs/hlist.hs"))
}

/// Completion: a chain of assumptions, each of which unblocks the next.
fn givens(scale: usize) -> String {
    let n = 400 * scale;
    let link = |i| format!("F a{i} ~ [a{0}] => F b{i} ~ [b{0}] =>\n  ", i + 1);
    let chain: String = (0..n).map(link).collect();
    format!(
        "type family F a\ndata P (a :: Type) = P\n\
         last' :: {chain}a0 ~ b0 => P a{n} -> P b{n}\nlast' p = p\n"
    )
}

/// Many instances of one family: the overlap check, and look-up.
fn instances(scale: usize) -> String {
    let each =
        |i| format!("data T{i}\ntype instance F [T{i}] = Int\nf{i} :: F [T{i}] -> Int\nf{i} x = x");
    "type family F a\n".to_owned() + &lines(1500 * scale, each)
}

/// Nested GADT matches, each of which adds an assumption to all that came before.
fn matches(scale: usize) -> String {
    let n = 200 * scale;
    let start = "\
data Path a b where
  Here :: Path a a
  Step :: a :~: c -> Path c b -> Path a b
walk :: Path a b -> a -> b
walk p0 x =
";
    let cases = lines(n, |i| format!("  case p{i} of {{ Here -> x; Step Refl p{} ->", i + 1));
    format!("{start}{cases}  walk p{n} x{}\n", " }".repeat(n))
}

/// A normal form that is exponential as a tree and linear as a graph.
fn sharing(scale: usize) -> String {
    let n = 20 * scale;
    let grow = "\
type family Grow n a
type instance Grow Z a = a
type instance Grow (S n) a = Grow n (a, a)
";
    let claim = proof(&format!("Grow N{n} Int"), &format!("Grow N{} (Int, Int)", n - 1));
    [PEANO, &numerals(n), grow, &claim].concat()
}

//! Programs that grow in width: many equations, fields or statements in one declaration.

use crate::bench::text::{lines, list};

/// A closed family with an equation for each pair of constructors, and a use of every fourth.
pub(crate) fn table(scale: usize) -> String {
    let n = (1600 * scale).isqrt();
    let suits: Vec<String> = (0..n).map(|i| format!("Suit{i}")).collect();
    let call = |i: usize| format!("Beats {} {}", suits[i / n], suits[i % n]);
    let result = |i: usize| if i / n > i % n { "True" } else { "False" };
    let equations = lines(n * n, |i| format!("  {} = {}", call(i), result(i)));
    let claim = |i| format!("proof{i} :: {} :~: {}\nproof{i} = Refl", call(4 * i), result(4 * i));
    let family = "type family Beats (a :: Suit) (b :: Suit) :: Bool where";
    format!("data Suit = {}\n{family}\n{equations}{}", suits.join(" | "), lines(n * n / 4, claim))
}

/// The braces of a record with `count` fields of one type.
fn fields(count: usize, ty: &str) -> String {
    let fields: Vec<String> = (0..count).map(|i| format!("field{i} :: {ty}")).collect();
    format!("{{ {} }}", fields.join(", "))
}

/// A record whose every field is a family call, with a use of each selector.
pub(crate) fn columns(scale: usize) -> String {
    let n = 150 * scale;
    let family = "\
import GHC.Generics (Generic)
data Plain a
type family Cell (f :: Type -> Type) a where
  Cell Plain a = a
  Cell f a = f a
";
    let read = |i| format!("read{i} :: Entry Plain -> Bool\nread{i} = not . field{i}");
    let record = fields(n, "Cell f Bool");
    format!("{family}data Entry f = Entry {record} deriving Generic\n{}", lines(n, read))
}

/// A class that relates two lists item by item, and asks for the shape of each at every step.
pub(crate) fn zipped(scale: usize) -> String {
    let items = list(["Double", "()", "Word"].into_iter().cycle().take(50 * scale));
    let claim = format!("related :: ()\nrelated = relate @{items} @{items}\n");
    include_str!("programs/zipped.hs").to_owned() + &claim
}

/// A record that a wildcard binds whole, with an update of each field.
pub(crate) fn wildcards(scale: usize) -> String {
    let n = 190 * scale;
    let copy = "copy :: Flags -> Flags\ncopy Flags {..} = Flags {..}";
    let raise = |i| format!("raise{i} :: Flags -> Flags\nraise{i} r = r {{ field{i} = True }}");
    format!("data Flags = Flags {}\n{copy}\n{}", fields(n, "Bool"), lines(n, raise))
}

/// A `do` block with no signature, whose constraints all stay open until it is generalised.
pub(crate) fn statements(scale: usize) -> String {
    let step = |i| format!("  seen{i} <- get\n  put ({i} * seen{i})");
    format!("import Control.Monad.State\nrun () = do\n{}", lines(2000 * scale, step))
}

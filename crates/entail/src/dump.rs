//! A problem as a `.ent` file.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_types::{Ty, deep};

use crate::Options;
use crate::signature::{Signature, Sort};

/// A part whose text is longer than this becomes a synonym, so that sharing is kept.
const LONGEST_PART: usize = 200;

const RESERVED: &str = "case class data default deriving do else family forall foreign given if \
    import in infix infixl infixr instance let module newtype of role then type wanted where";

/// The axioms, the givens and the wanteds, with everything declared.
pub(crate) fn dump(signature: &Signature, options: &Options, all: [&[(Ty, Ty)]; 3]) -> String {
    let taken = RESERVED.split_whitespace().map(str::to_owned).collect();
    let mut dump = Dump {
        signature,
        taken,
        heads: Default::default(),
        texts: Default::default(),
        out: Default::default(),
    };
    let flags = format!(
        "--conditions {:?} --strategy {:?} --skolem-depth {} --fuel {}",
        options.conditions, options.strategy, options.skolem_depth, options.fuel
    );
    let _ = writeln!(dump.out, "-- flags: {}", flags.to_lowercase());
    dump.out.push_str("{-# LANGUAGE NoImplicitPrelude, NoPolyKinds #-}\n");
    for head in &signature.heads {
        let name = dump.spell(signature.name(head.sort), 'T');
        let keyword = if matches!(head.sort, Sort::Family(_)) { "type family" } else { "data" };
        let parameters: String = (1..=head.arity).map(|number| format!(" x{number}")).collect();
        let _ = writeln!(dump.out, "{keyword} {name}{parameters}");
        dump.heads.insert(head.sort, name);
    }
    let forms = [("type instance", '='), ("given", '~'), ("wanted", '~')];
    for ((keyword, sign), equations) in forms.into_iter().zip(all) {
        for &(lhs, rhs) in equations {
            let lhs = dump.root(lhs);
            let rhs = dump.root(rhs);
            let _ = writeln!(dump.out, "{keyword} {lhs} {sign} {rhs}");
        }
    }
    dump.out
}

struct Dump<'a> {
    signature: &'a Signature,
    taken: FxHashSet<String>,
    heads: FxHashMap<Sort, String>,
    /// Each type so far, as an argument.
    texts: FxHashMap<Ty, String>,
    out: String,
}

impl Dump<'_> {
    /// A new Haskell name that is like `name`, and starts in the case of `initial`.
    fn spell(&mut self, name: &str, initial: char) -> String {
        let mut stem: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
        let fits = |c: char| c.is_alphabetic() && c.is_uppercase() == initial.is_uppercase();
        if !stem.starts_with(fits) {
            stem.insert(0, initial);
        }
        if self.taken.contains(&stem) {
            stem = format!("{stem}_{}", self.taken.len());
        }
        self.taken.insert(stem.clone());
        stem
    }

    fn root(&mut self, ty: Ty) -> String {
        let Some((head, args)) = self.signature.parts(ty) else { return self.argument(ty) };
        let args: String = args.into_iter().map(|arg| format!(" {}", self.argument(arg))).collect();
        format!("{}{args}", self.heads[&head])
    }

    fn argument(&mut self, ty: Ty) -> String {
        if let Some(text) = self.texts.get(&ty) {
            return text.clone();
        }
        let store = &self.signature.store;
        let text = match self.signature.as_var(ty) {
            Some(var) => {
                let mark = if self.signature.unknowns.contains(&ty) { "?" } else { "" };
                format!("{mark}{}", self.spell(&store[store[var].name], 'v'))
            }
            None => match deep(|| self.root(ty)) {
                text if text.len() > LONGEST_PART => self.synonym(ty, &text),
                text if text.contains(' ') => format!("({text})"),
                text => text,
            },
        };
        self.texts.insert(ty, text.clone());
        text
    }

    fn synonym(&mut self, ty: Ty, definition: &str) -> String {
        let mut call = self.spell("Part", 'T');
        for var in self.signature.store.free_variables(&[ty]) {
            call = format!("{call} {}", self.texts[&var]);
        }
        let _ = writeln!(self.out, "{}", format!("type {call} = {definition}").replace('?', ""));
        format!("({call})")
    }
}

//! From Template Haskell's syntax trees to tyfam's.
//!
//! Each form becomes the nodes that the parser would make of it. What GHC's parser would ask an extension
//! for needs none here, and what its later stages would ask one for does.

mod declarations;
mod expressions;
mod literals;
mod patterns;
mod spellings;
mod type_declarations;
mod types;

use rustc_hash::FxHashMap;
use tyfam_hir::SpliceSort;
use tyfam_interface::Names;
use tyfam_syntax::{Extensions, Grafter, Kind};

use self::declarations::Place;
use crate::names::ProjectModules;
use crate::value::Value;

/// Why a tree stands for no Haskell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed(pub String);

type Built = Result<(), Malformed>;

fn malformed<T>(why: impl Into<String>) -> Result<T, Malformed> {
    Err(Malformed(why.into()))
}

fn unknown<T>(value: &Value, what: &str) -> Result<T, Malformed> {
    malformed(format!("`{}` cannot be {what} here", value.tag()))
}

/// Small numbers for the fresh names of one module, in place of the runner's long ones.
#[derive(Debug, Default)]
pub struct Numbering(FxHashMap<String, usize>);

/// How tightly a form binds. One that binds less tightly than its place needs goes in parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Loose,
    /// It can be the operand of an operator.
    Operand,
    /// It can be an argument.
    Atom,
}

struct Builder<'a, 'p> {
    out: &'a mut Grafter<'p>,
    names: &'a Names,
    project: &'a ProjectModules,
    numbering: &'a mut Numbering,
    extensions: Extensions,
}

/// Builds the nodes of `tree`, which is of this sort. They are then the next that `out` has to give.
///
/// # Errors
///
/// If it stands for no Haskell, as a function without clauses does.
pub fn graft(
    out: &mut Grafter<'_>,
    tree: &Value,
    sort: SpliceSort,
    names: &Names,
    project: &ProjectModules,
    numbering: &mut Numbering,
) -> Result<(), Malformed> {
    let extensions = out.extensions();
    let mut builder = Builder { out, names, project, numbering, extensions };
    match sort {
        SpliceSort::Expression | SpliceSort::TypedExpression => builder.expr(tree, Level::Loose),
        SpliceSort::Pattern => builder.pattern(tree, Level::Loose),
        SpliceSort::Type => builder.ty(tree, Level::Loose),
        SpliceSort::Declarations => tree.items().iter().try_for_each(|declaration| {
            builder.declaration(declaration, Place::Top)?;
            builder.out.break_line();
            Ok(())
        }),
    }
}

/// How a keyword or a piece of punctuation is spelt.
fn spelling(kind: Kind) -> &'static str {
    match kind {
        Kind::Backtick => "`",
        Kind::Dot | Kind::InfixDot | Kind::PrefixDot => ".",
        Kind::PrefixAt | Kind::InfixAt => "@",
        Kind::Percent => "%",
        Kind::Star => "*",
        Kind::PrefixMinus => "-",
        _ => kind.describe().trim_matches('`'),
    }
}

impl Builder<'_, '_> {
    /// Adds a keyword or a piece of punctuation.
    fn put(&mut self, kind: Kind) {
        use Kind::*;
        if matches!(kind, RParen | RBracket | Comma | Semicolon | InfixDot | InfixAt | Dot) {
            self.out.glue();
        }
        self.out.token(kind, spelling(kind));
        if matches!(kind, LParen | LBracket | InfixDot | InfixAt | PrefixDot | PrefixAt | Percent)
            || matches!(kind, PrefixBang | PrefixTilde | Tick)
        {
            self.out.glue();
        }
    }

    fn node(&mut self, kind: Kind, children: impl FnOnce(&mut Self) -> Built) -> Built {
        let start = self.out.start();
        crate::deep(|| children(self))?;
        self.out.finish(start, kind);
        Ok(())
    }

    /// A node whose first child is `opener`.
    fn prefixed(
        &mut self,
        kind: Kind,
        opener: Kind,
        rest: impl FnOnce(&mut Self) -> Built,
    ) -> Built {
        self.node(kind, |this| {
            this.put(opener);
            rest(this)
        })
    }

    fn enclosed(
        &mut self,
        kind: Kind,
        [opener, closer]: [Kind; 2],
        inside: impl FnOnce(&mut Self) -> Built,
    ) -> Built {
        self.prefixed(kind, opener, |this| {
            inside(this)?;
            this.put(closer);
            Ok(())
        })
    }

    fn parenthesised(&mut self, inside: impl FnOnce(&mut Self) -> Built) -> Built {
        self.enclosed(Kind::Paren, PARENTHESES, inside)
    }

    /// A node of level `own`, in a place that needs `needed`.
    fn at(
        &mut self,
        needed: Level,
        own: Level,
        kind: Kind,
        children: impl FnOnce(&mut Self) -> Built,
    ) -> Built {
        if own < needed {
            self.parenthesised(|this| this.node(kind, children))
        } else {
            self.node(kind, children)
        }
    }

    fn separated(
        &mut self,
        separator: Kind,
        items: &[Value],
        mut each: impl FnMut(&mut Self, &Value) -> Built,
    ) -> Built {
        for (position, item) in items.iter().enumerate() {
            if position > 0 {
                self.put(separator);
            }
            each(self, item)?;
        }
        Ok(())
    }

    /// `{ a; b }`
    fn block(&mut self, items: &[Value], each: impl FnMut(&mut Self, &Value) -> Built) -> Built {
        self.put(Kind::LBrace);
        self.separated(Kind::Semicolon, items, each)?;
        self.put(Kind::RBrace);
        Ok(())
    }

    /// `(# | x | #)`
    fn sum(
        &mut self,
        alternative: &Value,
        arity: &Value,
        inside: impl FnOnce(&mut Self) -> Built,
    ) -> Built {
        let (Some(alternative @ 1..), Some(arity @ 2..)) = (alternative.count(), arity.count())
        else {
            return malformed("a sum has at least two alternatives, which count from 1");
        };
        if alternative > arity {
            return malformed(format!(
                "a sum of {arity} alternatives has no alternative {alternative}"
            ));
        }
        self.enclosed(Kind::UnboxedSum, UNBOXED, |this| {
            (1..alternative).for_each(|_| this.put(Kind::Bar));
            inside(this)?;
            (alternative..arity).for_each(|_| this.put(Kind::Bar));
            Ok(())
        })
    }
}

const PARENTHESES: [Kind; 2] = [Kind::LParen, Kind::RParen];
const BRACKETS: [Kind; 2] = [Kind::LBracket, Kind::RBracket];
const UNBOXED: [Kind; 2] = [Kind::LUnboxed, Kind::RUnboxed];
const BRACES: [Kind; 2] = [Kind::LBrace, Kind::RBrace];

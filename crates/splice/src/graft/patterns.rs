//! Patterns.

use tyfam_release::Known;
use tyfam_syntax::Extension;
use tyfam_syntax::Kind::*;

use super::Level::{self, Atom, Loose, Operand};
use super::spellings::Role;
use super::{BRACKETS, Builder, Built, PARENTHESES, UNBOXED, unknown};
use crate::value::Value;

impl Builder<'_, '_> {
    fn patterns(&mut self, items: &Value) -> Built {
        self.separated(Comma, items.items(), |this, item| this.pattern(item, Loose))
    }

    pub(super) fn pattern(&mut self, pattern: &Value, level: Level) -> Built {
        match pattern.view() {
            ("VarP", [name]) if self.read(name)?.base != "_" => self.name(name, Role::Variable),
            ("WildP" | "VarP", _) => {
                self.put(Underscore);
                Ok(())
            }
            ("LitP", [literal]) => self.literal(literal, level),
            ("TupP", [parts]) if parts.items().len() == 1 => {
                self.at(level, Operand, Apply, |this| {
                    this.entity(this.names.known(Known::MkSolo))?;
                    this.parameters(parts)
                })
            }
            ("TupP", [parts]) => self.enclosed(Tuple, PARENTHESES, |this| this.patterns(parts)),
            ("UnboxedTupP", [parts]) => {
                self.enclosed(UnboxedTuple, UNBOXED, |this| this.patterns(parts))
            }
            ("UnboxedSumP", [inner, alternative, arity]) => {
                self.sum(alternative, arity, |this| this.pattern(inner, Loose))
            }
            ("ListP", [items]) => self.enclosed(List, BRACKETS, |this| this.patterns(items)),
            ("ConP", [name, types, fields])
                if types.items().is_empty() && fields.items().is_empty() =>
            {
                self.name(name, Role::Constructor)
            }
            ("ConP", [name, types, fields]) => self.at(level, Operand, Apply, |this| {
                this.name(name, Role::Constructor)?;
                types.items().iter().try_for_each(|ty| this.type_argument(ty))?;
                this.parameters(fields)
            }),
            ("InfixP", [left, name, right]) => self.at(level, Operand, Apply, |this| {
                this.name(name, Role::Constructor)?;
                this.pattern(left, Atom)?;
                this.pattern(right, Atom)
            }),
            ("UInfixP", _) => self.at(level, Loose, Chain, |this| this.pattern_chain(pattern)),
            ("ParensP", [inner]) => self.parenthesised(|this| this.pattern(inner, Loose)),
            (tag @ ("TildeP" | "BangP"), [inner]) => {
                let (kind, mark) =
                    if tag == "BangP" { (Bang, PrefixBang) } else { (Lazy, PrefixTilde) };
                self.at(level, Operand, kind, |this| {
                    this.put(mark);
                    this.pattern(inner, Atom)
                })
            }
            ("AsP", [name, inner]) => self.node(As, |this| {
                this.name(name, Role::Variable)?;
                this.put(InfixAt);
                this.pattern(inner, Atom)
            }),
            ("RecP", [name, fields]) => self.node(Record, |this| {
                this.name(name, Role::Constructor)?;
                this.fields(fields, Self::pattern)
            }),
            ("SigP", [inner, ty]) => self.at(Atom, Loose, Annotated, |this| {
                this.pattern(inner, Operand)?;
                this.put(DoubleColon);
                this.ty(ty, Loose)
            }),
            ("ViewP", [function, inner]) => {
                self.at(Atom, Loose, View, |this| {
                    this.expr(function, Operand)?;
                    this.put(Arrow);
                    this.pattern(inner, Loose)
                })?;
                self.out.require(Extension::ViewPatterns, "a view pattern");
                Ok(())
            }
            ("TypeP", [ty]) => self.embedded_type(ty),
            ("InvisP", [ty]) => self.type_argument(ty),
            _ => unknown(pattern, "a pattern"),
        }
    }

    fn pattern_chain(&mut self, pattern: &Value) -> Built {
        let ("UInfixP", [left, name, right]) = pattern.view() else {
            return self.pattern(pattern, Operand);
        };
        crate::deep(|| self.pattern_chain(left))?;
        self.operator(name, Role::Constructor)?;
        crate::deep(|| self.pattern_chain(right))
    }
}

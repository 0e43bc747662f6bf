//! Names as tokens.

use tyfam_interface::Name;
use tyfam_syntax::hygiene::{self, Origin};
use tyfam_syntax::{Kind, is_name};

use super::{BRACKETS, Builder, Built, Malformed, PARENTHESES, UNBOXED, malformed};
use crate::names::{BuiltIn, Flavour, ThName, is_constructor, is_symbol};
use crate::value::Value;

/// What a name must look like where it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Variable,
    Constructor,
    /// A type constructor or a class, which may be any operator.
    Type,
    TypeVariable,
    Any,
}

impl Role {
    fn admits(self, base: &str) -> bool {
        is_name(base)
            && match self {
                Role::Variable => !is_constructor(base),
                Role::Constructor => is_constructor(base),
                Role::Type => is_constructor(base) || is_symbol(base),
                Role::TypeVariable => !is_constructor(base) && !is_symbol(base),
                Role::Any => true,
            }
    }

    fn describe(self) -> &'static str {
        match self {
            Role::Variable => "the name of a variable",
            Role::Constructor => "the name of a constructor",
            Role::Type => "the name of a type or a class",
            Role::TypeVariable => "the name of a type variable",
            Role::Any => "a name",
        }
    }
}

impl<'a> Builder<'a, '_> {
    pub(super) fn read<'v>(&self, name: &'v Value) -> Result<ThName<'v>, Malformed>
    where
        'a: 'v,
    {
        self.project.read(self.names, name).map_or_else(|| malformed("a name is malformed"), Ok)
    }

    fn name_token(&mut self, ThName { base, flavour }: ThName<'_>, role: Role) -> Built {
        if !matches!(flavour, Flavour::Global(..)) && !role.admits(base) && base != ":" {
            return malformed(format!("`{base}` cannot be {}", role.describe()));
        }
        let (plain, qualified) = match (is_constructor(base), is_symbol(base)) {
            (false, false) => (Kind::VarId, Kind::QVarId),
            (true, false) => (Kind::ConId, Kind::QConId),
            (false, true) => (Kind::VarSym, Kind::QVarSym),
            (true, true) => (Kind::ConSym, Kind::QConSym),
        };
        match flavour {
            _ if base == ":" => self.out.token(plain, base),
            Flavour::Dynamic("") => self.out.token(plain, base),
            Flavour::Dynamic(qualifier)
                if !qualifier
                    .split('.')
                    .all(|step| Role::Constructor.admits(step) && !is_symbol(step)) =>
            {
                return malformed(format!("`{qualifier}` cannot be the name of a module"));
            }
            Flavour::Dynamic(qualifier) => self.out.qualified(qualified, qualifier, base),
            Flavour::Global(_, origin) => self.out.qualified(qualified, &origin.qualifier(), base),
            Flavour::Outer => self.out.token(plain, &hygiene::outer(base)),
            Flavour::Fresh(number) => {
                let next = self.numbering.0.len() + 1;
                let number = *self.numbering.0.entry(number.to_owned()).or_insert(next);
                self.out.token(plain, &hygiene::fresh(base, number));
            }
        }
        Ok(())
    }

    pub(super) fn built_in(&mut self, built_in: BuiltIn) -> Built {
        let commas = |arity: usize| {
            move |this: &mut Self| {
                (1..arity).for_each(|_| this.put(Kind::Comma));
                Ok(())
            }
        };
        match built_in {
            BuiltIn::Nil => self.enclosed(Kind::List, BRACKETS, |_| Ok(())),
            BuiltIn::Tuple(arity) => self.enclosed(Kind::Tuple, PARENTHESES, commas(arity)),
            BuiltIn::UnboxedTuple(arity) => {
                self.enclosed(Kind::UnboxedTuple, UNBOXED, commas(arity))
            }
            BuiltIn::Arrow => self.enclosed(Kind::FunctionCon, PARENTHESES, |this| {
                this.put(Kind::Arrow);
                Ok(())
            }),
            BuiltIn::Cons => self.enclosed(Kind::ParenName, PARENTHESES, |this| {
                this.out.token(Kind::ConSym, ":");
                Ok(())
            }),
        }
    }

    fn prefix_form(&mut self, name: ThName<'_>, role: Role) -> Built {
        match name.built_in() {
            Some(built_in) if matches!(role, Role::Constructor | Role::Type) => {
                self.built_in(built_in)
            }
            _ if is_symbol(name.base) => {
                self.enclosed(Kind::ParenName, PARENTHESES, |this| this.name_token(name, role))
            }
            _ => self.name_token(name, role),
        }
    }

    /// `?x`
    pub(super) fn implicit_parameter(&mut self, name: &Value) -> Built {
        let base = name.text();
        if !Role::TypeVariable.admits(base) {
            return malformed(format!("`{base}` cannot be the name of an implicit parameter"));
        }
        self.out.token(Kind::ImplicitVar, &format!("?{base}"));
        Ok(())
    }

    /// A name that is not used as an operator.
    pub(super) fn name(&mut self, name: &Value, role: Role) -> Built {
        self.prefix_form(self.read(name)?, role)
    }

    /// A name between two operands.
    pub(super) fn operator(&mut self, name: &Value, role: Role) -> Built {
        let name = self.read(name)?;
        if is_symbol(name.base) {
            return self.name_token(name, role);
        }
        self.prefixed(Kind::Backticked, Kind::Backtick, |this| {
            this.out.glue();
            this.name_token(name, role)?;
            this.out.glue();
            this.put(Kind::Backtick);
            Ok(())
        })
    }

    /// Whether a name can stand between two operands, which `(,)` cannot.
    pub(super) fn can_be_operator(&self, name: &Value) -> bool {
        self.read(name).is_ok_and(|name| matches!(name.built_in(), None | Some(BuiltIn::Cons)))
    }

    /// An entity that a form stands for, such as `Constraint`.
    pub(super) fn entity(&mut self, entity: Name) -> Built {
        let names = self.names;
        let module = names.module_of(entity);
        let origin = Origin {
            unit: names.unit(module),
            module: names.module_spelling(module),
            constructor: None,
        };
        let flavour = Flavour::Global(crate::names::Space::Type, origin);
        self.prefix_form(ThName { base: names.spelling(entity), flavour }, Role::Any)
    }
}

//! Declarations of values, and pragmas.

use tyfam_syntax::Extension;
use tyfam_syntax::Kind::{self, *};

use super::Level::{Atom, Loose, Operand};
use super::spellings::Role;
use super::{Builder, Built, PARENTHESES, malformed, unknown};
use crate::names::Flavour;
use crate::value::Value;

/// Where a declaration stands, which decides what it may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Top,
    Class,
    Instance,
    Local,
}

impl Place {
    fn admits(self, declaration: &Value) -> bool {
        match declaration.tag() {
            "FunD" | "ValD" | "SigD" | "InfixD" | "PragmaD" => true,
            "ImplicitParamBindD" => self == Place::Local,
            "DefaultSigD" => self == Place::Class,
            "TySynInstD" => self != Place::Local,
            "OpenTypeFamilyD" | "DataFamilyD" => matches!(self, Place::Top | Place::Class),
            "DataInstD" | "NewtypeInstD" => matches!(self, Place::Top | Place::Instance),
            _ => self == Place::Top,
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Place::Top => "at the top level",
            Place::Class => "in a class",
            Place::Instance => "in an instance",
            Place::Local => "in a `let` or a `where`",
        }
    }
}

impl Builder<'_, '_> {
    /// `let { … }` or `where { … }`
    pub(super) fn declarations(
        &mut self,
        keyword: Kind,
        declarations: &Value,
        place: Place,
    ) -> Built {
        self.prefixed(Decls, keyword, |this| {
            this.block(declarations.items(), |this, declaration| {
                this.declaration(declaration, place)
            })
        })
    }

    /// `name :: ty`
    pub(super) fn typed(&mut self, name: &Value, role: Role, ty: &Value) -> Built {
        self.name(name, role)?;
        self.put(DoubleColon);
        self.ty(ty, Loose)
    }

    pub(super) fn declaration(&mut self, declaration: &Value, place: Place) -> Built {
        if !place.admits(declaration) {
            return malformed(format!("`{}` cannot stand {}", declaration.tag(), place.describe()));
        }
        match declaration.view() {
            ("FunD", [name, clauses]) => self.clauses(name, Role::Variable, clauses),
            ("ValD", [pattern, body, local]) => self.node(Binding, |this| {
                this.pattern(pattern, Operand)?;
                this.right_hand_side(body, local, Equals)
            }),
            ("SigD", [name, ty]) => {
                self.node(Signature, |this| this.typed(name, Role::Variable, ty))?;
                if place == Place::Instance {
                    self.out.require(Extension::InstanceSigs, "a signature in an instance");
                }
                Ok(())
            }
            ("DefaultSigD", [name, ty]) => {
                self.prefixed(DefaultSignature, DefaultKw, |this| {
                    this.typed(name, Role::Variable, ty)
                })?;
                self.out.require(Extension::DefaultSignatures, "a default signature");
                Ok(())
            }
            ("ImplicitParamBindD", [name, value]) => self.node(ImplicitBinding, |this| {
                this.implicit_parameter(name)?;
                this.put(Equals);
                this.expr(value, Loose)
            }),
            ("InfixD", [fixity, namespace @ .., name]) => {
                self.fixity(fixity, namespace.first(), name)
            }
            ("DefaultD", [types]) => self.prefixed(Defaults, DefaultKw, |this| {
                let [opener, closer] = PARENTHESES;
                this.put(opener);
                this.separated(Comma, types.items(), |this, ty| this.ty(ty, Loose))?;
                this.put(closer);
                Ok(())
            }),
            ("ForeignD", [foreign]) => {
                self.prefixed(Foreign, ForeignKw, |this| this.foreign(foreign))
            }
            ("PragmaD", [pragma]) => self.pragma(pragma),
            ("PatSynD", [name, parameters, direction, pattern]) => {
                self.prefixed(PatternSynonym, PatternKw, |this| {
                    this.synonym_head(name, parameters)?;
                    this.put(if direction.tag() == "ImplBidir" { Equals } else { LeftArrow });
                    this.pattern(pattern, Loose)?;
                    direction
                        .fields()
                        .iter()
                        .try_for_each(|clauses| this.builder_clauses(name, clauses))
                })?;
                self.out.require(Extension::PatternSynonyms, "a pattern synonym");
                Ok(())
            }
            ("PatSynSigD", [name, ty]) => self.prefixed(PatternSignature, PatternKw, |this| {
                this.name(name, Role::Constructor)?;
                this.put(DoubleColon);
                this.synonym_type(ty)
            }),
            _ => self.type_declaration(declaration, place),
        }
    }

    fn clauses(&mut self, name: &Value, role: Role, clauses: &Value) -> Built {
        if clauses.items().is_empty() {
            return malformed(format!("`{}` has no clauses", self.read(name)?.base));
        }
        self.separated(Semicolon, clauses.items(), |this, clause| {
            let [patterns, body, local] = clause.fields() else {
                return unknown(clause, "a clause");
            };
            this.node(Binding, |this| {
                if patterns.items().is_empty() {
                    this.name(name, role)?;
                } else {
                    this.node(Apply, |this| {
                        this.name(name, role).and_then(|()| this.parameters(patterns))
                    })?;
                }
                this.right_hand_side(body, local, Equals)
            })
        })
    }

    fn builder_clauses(&mut self, name: &Value, clauses: &Value) -> Built {
        self.prefixed(Decls, WhereKw, |this| {
            this.put(LBrace);
            this.clauses(name, Role::Constructor, clauses)?;
            this.put(RBrace);
            Ok(())
        })
    }

    fn synonym_head(&mut self, name: &Value, parameters: &Value) -> Built {
        let variable = |this: &mut Self, name: &Value| this.name(name, Role::Variable);
        match parameters.view() {
            ("PrefixPatSyn", [all]) if all.items().is_empty() => self.name(name, Role::Constructor),
            ("PrefixPatSyn", [all]) => self.node(Apply, |this| {
                this.name(name, Role::Constructor)?;
                all.items().iter().try_for_each(|parameter| variable(this, parameter))
            }),
            ("InfixPatSyn", [left, right]) => self.node(Chain, |this| {
                variable(this, left)?;
                this.operator(name, Role::Constructor)?;
                variable(this, right)
            }),
            ("RecordPatSyn", [labels]) => self.node(Record, |this| {
                this.name(name, Role::Constructor)?;
                this.put(LBrace);
                this.separated(Comma, labels.items(), |this, label| {
                    this.node(Field, |this| variable(this, label))
                })?;
                this.put(RBrace);
                Ok(())
            }),
            _ => unknown(parameters, "the parameters of a pattern synonym"),
        }
    }

    /// With two `forall`s, the first context is written even if it is empty, since it tells them apart.
    fn synonym_type(&mut self, ty: &Value) -> Built {
        let ("ForallT", [universals, required, inner]) = ty.view() else {
            return self.ty(ty, Loose);
        };
        let is_empty = |part: &Value| part.items().is_empty();
        if inner.tag() != "ForallT"
            || !is_empty(required)
            || inner.fields().iter().take(2).all(is_empty)
        {
            return self.ty(ty, Loose);
        }
        self.quantified(Some(universals), required, |this| {
            this.node(Qualified, |this| {
                this.types_in_parentheses(&[])?;
                this.put(FatArrow);
                this.ty(inner, Loose)
            })
        })
    }

    fn fixity(&mut self, fixity: &Value, namespace: Option<&Value>, name: &Value) -> Built {
        let [precedence, direction] = fixity.fields() else { return unknown(fixity, "a fixity") };
        let keyword = match direction.tag() {
            "InfixL" => InfixlKw,
            "InfixR" => InfixrKw,
            _ => InfixKw,
        };
        self.prefixed(Fixity, keyword, |this| {
            this.out.token(Integer, precedence.text());
            match namespace.map(Value::tag) {
                Some("TypeNamespaceSpecifier") => this.put(TypeKw),
                Some("DataNamespaceSpecifier") => this.put(DataKw),
                _ => {}
            }
            this.operator(name, Role::Any)
        })
    }

    fn foreign(&mut self, foreign: &Value) -> Built {
        let [convention, safety @ .., entity, name, ty] = foreign.fields() else {
            return unknown(foreign, "a foreign declaration");
        };
        self.put(if safety.is_empty() { ExportKw } else { ImportKw });
        for word in [convention].into_iter().chain(safety) {
            self.out.token(Modifier, &word.tag().to_lowercase());
        }
        self.string(Modifier, entity.text());
        self.typed(name, Role::Variable, ty)
    }

    fn in_pragma(
        &mut self,
        kind: Kind,
        keyword: &str,
        inside: impl FnOnce(&mut Self) -> Built,
    ) -> Built {
        self.node(kind, |this| {
            this.out.token(PragmaOpen, &format!("{{-# {keyword}"));
            inside(this)?;
            this.put(PragmaClose);
            Ok(())
        })
    }

    fn pragma(&mut self, pragma: &Value) -> Built {
        let subject = pragma.fields().first().and_then(|name| self.read(name).ok());
        // It is about a method of an instance, or about an imported function, and bears on no type.
        let is_global = subject.is_some_and(|name| matches!(name.flavour, Flavour::Global(..)));
        match pragma.view() {
            ("InlineP" | "OpaqueP" | "SCCP", _) if is_global => Ok(()),
            ("LineP", _) => Ok(()),
            ("InlineP", [name, inline, ..]) => {
                self.in_pragma(NamePragma, &inline.tag().to_uppercase(), |this| {
                    this.name(name, Role::Variable)
                })
            }
            ("OpaqueP", [name]) => {
                self.in_pragma(NamePragma, "OPAQUE", |this| this.name(name, Role::Variable))
            }
            ("SCCP", [name, _]) => {
                self.in_pragma(NamePragma, "SCC", |this| this.name(name, Role::Variable))
            }
            ("SpecialiseP", [name, ty, ..]) => self
                .in_pragma(Specialise, "SPECIALISE", |this| this.typed(name, Role::Variable, ty)),
            ("SpecialiseInstP", [ty]) => self.in_pragma(Specialise, "SPECIALISE", |this| {
                this.put(InstanceKw);
                this.ty(ty, Loose)
            }),
            ("RuleP", fields) => {
                self.in_pragma(Rules, "RULES", |this| this.node(Rule, |this| this.rule(fields)))
            }
            ("AnnP", [target, value]) => self.in_pragma(Ann, "ANN", |this| {
                match target.view() {
                    ("TypeAnnotation", [name]) => {
                        this.put(TypeKw);
                        this.name(name, Role::Type)?;
                    }
                    ("ValueAnnotation", [name]) => this.name(name, Role::Any)?,
                    _ => this.put(ModuleKw),
                }
                this.expr(value, Atom)
            }),
            ("CompleteP", [constructors, ty]) => self.in_pragma(Complete, "COMPLETE", |this| {
                this.separated(Comma, constructors.items(), |this, name| {
                    this.name(name, Role::Constructor)
                })?;
                let Some(ty) = ty.just() else { return Ok(()) };
                this.put(DoubleColon);
                this.name(ty, Role::Type)
            }),
            _ => unknown(pragma, "a pragma"),
        }
    }

    fn rule(&mut self, fields: &[Value]) -> Built {
        let [name, type_binders, binders, left, right, _] = fields else {
            return malformed("a rule is malformed");
        };
        self.string(PragmaWord, name.text());
        if let Some(type_binders) = type_binders.just() {
            self.forall(type_binders, Dot)?;
        }
        self.enclosed(Binders, [ForallKw, Dot], |this| {
            binders.items().iter().try_for_each(|binder| match binder.fields() {
                [name, ty] => {
                    this.at(Atom, Loose, Annotated, |this| this.typed(name, Role::Variable, ty))
                }
                [name] => this.name(name, Role::Variable),
                _ => unknown(binder, "a binder"),
            })
        })?;
        self.expr(left, Loose)?;
        self.put(Equals);
        self.expr(right, Loose)
    }
}

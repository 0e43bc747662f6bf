//! Declarations of types, classes and instances.

use tyfam_syntax::Extension;
use tyfam_syntax::Kind::{self, *};

use super::Level::{self, Atom, Loose, Operand};
use super::declarations::Place;
use super::spellings::Role;
use super::{BRACES, Builder, Built, malformed, unknown};
use crate::value::Value;

/// A constructor, with the variables and the context of all the `forall`s around it.
struct Quantified<'v> {
    binders: Value,
    context: Value,
    inner: &'v Value,
}

impl Quantified<'_> {
    fn of(constructor: &Value) -> Quantified<'_> {
        let mut binders = Vec::new();
        let mut context = Vec::new();
        let mut inner = constructor;
        while let ("ForallC", [more, predicates, rest]) = inner.view() {
            binders.extend_from_slice(more.items());
            context.extend_from_slice(predicates.items());
            inner = rest;
        }
        Quantified { binders: Value::List(binders), context: Value::List(context), inner }
    }

    fn is_gadt(&self) -> bool {
        matches!(self.inner.tag(), "GadtC" | "RecGadtC")
    }
}

/// The constructors of a `data` declaration, or the one of a `newtype`.
fn listed(constructors: &Value) -> &[Value] {
    if constructors.tag().is_empty() {
        constructors.items()
    } else {
        std::slice::from_ref(constructors)
    }
}

impl Builder<'_, '_> {
    pub(super) fn type_declaration(&mut self, declaration: &Value, place: Place) -> Built {
        let keyword = if declaration.tag().starts_with("Newtype") { NewtypeKw } else { DataKw };
        // In a class or an instance, the keyword `family` or `instance` is left out.
        let sort = |this: &mut Self, word: Kind| {
            if place == Place::Top {
                this.put(word);
            }
            this.out.require(Extension::TypeFamilies, "a family or its instance");
        };
        match declaration.view() {
            ("DataD" | "NewtypeD", [context, name, binders, kind, constructors, clauses]) => {
                let has_plain =
                    listed(constructors).iter().any(|one| !Quantified::of(one).is_gadt());
                if kind.just().is_some() && has_plain {
                    return malformed(
                        "a declaration with a kind needs constructors in GADT syntax",
                    );
                }
                self.prefixed(Data, keyword, |this| {
                    this.kinded(kind.just(), |this| {
                        this.qualified(context, |this| this.head(name, binders))
                    })?;
                    this.constructors(listed(constructors))?;
                    this.deriving_clauses(clauses)
                })
            }
            ("TypeDataD", [name, binders, kind, constructors]) => {
                self.prefixed(TypeData, TypeKw, |this| {
                    this.put(DataKw);
                    this.out.require(Extension::TypeData, "`type data`");
                    this.kinded(kind.just(), |this| this.head(name, binders))?;
                    this.constructors(constructors.items())
                })
            }
            (
                "DataInstD" | "NewtypeInstD",
                [context, binders, head, kind, constructors, clauses],
            ) => self.prefixed(DataInstance, keyword, |this| {
                sort(this, InstanceKw);
                this.kinded(kind.just(), |this| {
                    this.quantified(binders.just(), context, |this| this.ty(head, Loose))
                })?;
                this.constructors(listed(constructors))?;
                this.deriving_clauses(clauses)
            }),
            ("TySynD", [name, binders, rhs]) => self.prefixed(Synonym, TypeKw, |this| {
                this.head(name, binders)?;
                this.put(Equals);
                this.ty(rhs, Loose)
            }),
            ("KiSigD", [name, kind]) => self.prefixed(KindSignature, TypeKw, |this| {
                this.out
                    .require(Extension::StandaloneKindSignatures, "a standalone kind signature");
                this.typed(name, Role::Type, kind)
            }),
            ("RoleAnnotD", [name, roles]) => self.prefixed(Roles, TypeKw, |this| {
                this.put(RoleKw);
                this.out.require(Extension::RoleAnnotations, "a role annotation");
                this.name(name, Role::Type)?;
                for role in roles.items() {
                    match role.tag().trim_end_matches('R') {
                        "Infer" => this.put(Underscore),
                        word => this.out.token(VarId, &word.to_lowercase()),
                    }
                }
                Ok(())
            }),
            ("DataFamilyD", [name, binders, kind]) => self.prefixed(Family, DataKw, |this| {
                sort(this, FamilyKw);
                this.kinded(kind.just(), |this| this.head(name, binders))
            }),
            ("OpenTypeFamilyD" | "ClosedTypeFamilyD", [head, closed @ ..]) => {
                self.prefixed(Family, TypeKw, |this| {
                    this.put(FamilyKw);
                    this.out.require(Extension::TypeFamilies, "a family");
                    this.family_head(head)?;
                    closed.iter().try_for_each(|equations| {
                        this.prefixed(Equations, WhereKw, |this| {
                            this.block(equations.items(), |this, one| {
                                this.node(Equation, |this| this.equation(one))
                            })
                        })
                    })
                })
            }
            ("TySynInstD", [equation]) => self.prefixed(Equation, TypeKw, |this| {
                sort(this, InstanceKw);
                this.equation(equation)
            }),
            ("ClassD", [context, name, binders, dependencies, members]) => {
                self.prefixed(Class, ClassKw, |this| {
                    this.qualified(context, |this| this.head(name, binders))?;
                    if !dependencies.items().is_empty() {
                        this.put(Bar);
                        this.out
                            .require(Extension::FunctionalDependencies, "a functional dependency");
                        this.separated(Comma, dependencies.items(), Self::dependency)?;
                    }
                    this.declarations(WhereKw, members, Place::Class)
                })
            }
            ("InstanceD", [overlap, context, head, members]) => {
                self.prefixed(Instance, InstanceKw, |this| {
                    if let Some(overlap) = overlap.just() {
                        this.node(Overlap, |this| {
                            this.out.token(
                                PragmaOpen,
                                &format!("{{-# {}", overlap.tag().to_uppercase()),
                            );
                            this.put(PragmaClose);
                            Ok(())
                        })?;
                    }
                    this.qualified(context, |this| this.ty(head, Loose))?;
                    this.declarations(WhereKw, members, Place::Instance)
                })
            }
            ("StandaloneDerivD", [strategy, context, head]) => {
                self.prefixed(StandaloneDeriving, DerivingKw, |this| {
                    this.out.require(Extension::StandaloneDeriving, "a standalone `deriving`");
                    strategy.just().map_or(Ok(()), |strategy| this.strategy(strategy))?;
                    this.put(InstanceKw);
                    this.qualified(context, |this| this.ty(head, Loose))
                })
            }
            _ => unknown(declaration, "a declaration"),
        }
    }

    /// `T a (b :: k)`
    fn head(&mut self, name: &Value, binders: &Value) -> Built {
        if binders.items().is_empty() {
            return self.name(name, Role::Type);
        }
        self.node(Apply, |this| {
            this.name(name, Role::Type)?;
            binders.items().iter().try_for_each(|binder| this.binder(binder))
        })
    }

    fn family_head(&mut self, head: &Value) -> Built {
        let [name, binders, result, injectivity] = head.fields() else {
            return unknown(head, "a family");
        };
        let kind = if result.tag() == "KindSig" { result.fields().first() } else { None };
        self.kinded(kind, |this| this.head(name, binders))?;
        if let ("TyVarSig", [binder]) = result.view() {
            self.prefixed(FamilyResult, Equals, |this| this.binder(binder))?;
            self.out.require(Extension::TypeFamilyDependencies, "a name for a family's result");
        }
        let Some(injectivity) = injectivity.just() else { return Ok(()) };
        self.put(Bar);
        self.dependency(injectivity)
    }

    /// `a b -> c`
    fn dependency(&mut self, dependency: &Value) -> Built {
        let [from, to] = dependency.fields() else { return unknown(dependency, "a dependency") };
        self.node(Dependency, |this| {
            listed(from).iter().try_for_each(|name| this.name(name, Role::TypeVariable))?;
            this.put(Arrow);
            to.items().iter().try_for_each(|name| this.name(name, Role::TypeVariable))
        })
    }

    fn equation(&mut self, equation: &Value) -> Built {
        let [binders, left, right] = equation.fields() else {
            return unknown(equation, "an equation");
        };
        self.quantified(binders.just(), &Value::List(Vec::new()), |this| this.ty(left, Loose))?;
        self.put(Equals);
        self.ty(right, Loose)
    }

    fn strategy(&mut self, strategy: &Value) -> Built {
        let keyword = match strategy.tag() {
            "StockStrategy" => StockKw,
            "AnyclassStrategy" => AnyclassKw,
            "NewtypeStrategy" => NewtypeKw,
            _ => ViaKw,
        };
        self.prefixed(Strategy, keyword, |this| {
            strategy.fields().iter().try_for_each(|ty| this.ty(ty, Atom))
        })?;
        match keyword {
            ViaKw => self.out.require(Extension::DerivingVia, "`deriving via`"),
            _ => self.out.require(Extension::DerivingStrategies, "a deriving strategy"),
        }
        Ok(())
    }

    fn deriving_clauses(&mut self, clauses: &Value) -> Built {
        for clause in clauses.items() {
            let [strategy, classes] = clause.fields() else {
                return unknown(clause, "a `deriving` clause");
            };
            let (after, before): (Vec<_>, _) =
                strategy.just().into_iter().partition(|it| it.tag() == "ViaStrategy");
            self.prefixed(Deriving, DerivingKw, |this| {
                before.into_iter().try_for_each(|strategy| this.strategy(strategy))?;
                this.types_in_parentheses(classes.items())?;
                after.into_iter().try_for_each(|strategy| this.strategy(strategy))
            })?;
        }
        if clauses.items().len() > 1 {
            self.out.require(Extension::DerivingStrategies, "a second `deriving` clause");
        }
        Ok(())
    }

    fn constructors(&mut self, constructors: &[Value]) -> Built {
        match constructors
            .iter()
            .filter(|constructor| Quantified::of(constructor).is_gadt())
            .count()
        {
            _ if constructors.is_empty() => Ok(()),
            0 => {
                self.put(Equals);
                self.separated(Bar, constructors, |this, one| {
                    this.node(Constructor, |this| this.constructor(one))
                })
            }
            count if count == constructors.len() => {
                self.put(WhereKw);
                self.out.require(Extension::GADTSyntax, "a data type with `where`");
                self.block(constructors, |this, one| {
                    this.node(GadtConstructor, |this| this.gadt_constructor(one))
                })
            }
            _ => malformed(
                "the constructors of one declaration cannot mix GADT syntax with the usual one",
            ),
        }
    }

    fn constructor(&mut self, constructor: &Value) -> Built {
        let Quantified { binders, context, inner } = Quantified::of(constructor);
        self.quantified(Some(&binders), &context, |this| match inner.view() {
            ("NormalC", [name, fields]) if fields.items().is_empty() => {
                this.name(name, Role::Constructor)
            }
            ("NormalC", [name, fields]) => this.node(Apply, |this| {
                this.name(name, Role::Constructor)?;
                fields.items().iter().try_for_each(|field| this.field_type(field, Atom))
            }),
            ("RecC", [name, fields]) => this.node(Apply, |this| {
                this.name(name, Role::Constructor)?;
                this.record_fields(fields)
            }),
            ("InfixC", [left, name, right]) => this.node(Chain, |this| {
                this.field_type(left, Operand)?;
                this.operator(name, Role::Constructor)?;
                this.field_type(right, Operand)
            }),
            _ => unknown(inner, "a constructor"),
        })
    }

    fn gadt_constructor(&mut self, constructor: &Value) -> Built {
        let Quantified { binders, context, inner } = Quantified::of(constructor);
        let (tag, [names, fields, result]) = inner.view() else {
            return unknown(inner, "a constructor");
        };
        if names.items().is_empty() {
            return malformed("a constructor in GADT syntax needs a name");
        }
        self.separated(Comma, names.items(), |this, name| this.name(name, Role::Constructor))?;
        self.put(DoubleColon);
        self.quantified(Some(&binders), &context, |this| match tag {
            "GadtC" => this.gadt_arrows(fields.items(), result),
            _ => this.node(Function, |this| {
                this.record_fields(fields)?;
                this.put(Arrow);
                this.ty(result, Loose)
            }),
        })
    }

    /// The fields of a generated constructor are linear.
    fn gadt_arrows(&mut self, fields: &[Value], result: &Value) -> Built {
        let Some((first, rest)) = fields.split_first() else { return self.ty(result, Loose) };
        let is_marked = self.extensions.has(Extension::LinearTypes);
        self.node(if is_marked { LinearFunction } else { Function }, |this| {
            this.field_type(first, Operand)?;
            if is_marked {
                this.prefixed(Multiplicity, Percent, |this| {
                    this.out.token(Integer, "1");
                    Ok(())
                })?;
            }
            this.put(Arrow);
            this.gadt_arrows(rest, result)
        })
    }

    fn record_fields(&mut self, fields: &Value) -> Built {
        self.enclosed(Fields, BRACES, |this| {
            this.separated(Comma, fields.items(), |this, field| {
                this.node(Signature, |this| {
                    field
                        .fields()
                        .iter()
                        .take(1)
                        .try_for_each(|label| this.name(label, Role::Variable))?;
                    this.put(DoubleColon);
                    this.field_type(field, Loose)
                })
            })
        })
    }

    fn field_type(&mut self, field: &Value, level: Level) -> Built {
        let [.., bang, ty] = field.fields() else { return unknown(field, "a field") };
        let [packing, strictness] = bang.fields() else { return unknown(bang, "a strictness") };
        let marked = |this: &mut Self, level| match strictness.tag() {
            "SourceStrict" => this.prefixed(Bang, PrefixBang, |this| this.ty(ty, Atom)),
            "SourceLazy" => this.prefixed(Lazy, PrefixTilde, |this| this.ty(ty, Atom)),
            _ => this.ty(ty, level),
        };
        let pragma = match packing.tag() {
            "SourceUnpack" => "{-# UNPACK #-}",
            "SourceNoUnpack" => "{-# NOUNPACK #-}",
            _ => return marked(self, level),
        };
        self.node(Unpacked, |this| {
            this.out.token(Unpack, pragma);
            marked(this, Atom)
        })
    }
}

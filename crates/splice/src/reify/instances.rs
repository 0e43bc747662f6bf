//! The instances of a class or a family that a splice can see.

use tyfam_interface::{
    Body, Equation, Instance, InstanceBody, InstanceKey, ModuleName, Name, Node, Overlap,
};
use tyfam_release::Known;

use super::matching::{Reader, Term, Unifier};
use super::types::{Scheme, Writer};
use crate::scene::{Answer, Refusal, Scene};
use crate::value::Value;

fn overlap(overlap: Overlap) -> Option<Value> {
    Some(Value::atom(match overlap {
        Overlap::None => return None,
        Overlap::Overlappable => "Overlappable",
        Overlap::Overlapping => "Overlapping",
        Overlap::Overlaps => "Overlaps",
        Overlap::Incoherent => "Incoherent",
    }))
}

impl Writer<'_> {
    pub(super) fn equation(&mut self, family: Name, equation: &Equation) -> Value {
        let binders = (!equation.vars.is_empty()).then(|| self.binders(&equation.vars));
        Value::node(
            "TySynEqn",
            [binders.into(), self.named(family, &equation.patterns), self.ty(equation.rhs)],
        )
    }
}

/// An instance as a declaration, and the type that it is for.
struct Written {
    declaration: Value,
    head: Value,
}

impl Scene<'_> {
    fn instance(&self, owner: Name, instance: &Instance) -> Answer<Written> {
        let mut writer = Writer::new(self, &instance.types, owner);
        let nothing = || Value::List(Vec::new());
        Ok(match &instance.body {
            InstanceBody::Class(class) => {
                let head = writer.ty(class.head);
                let parts = [
                    overlap(class.overlap).into(),
                    writer.all(&class.context),
                    head.clone(),
                    nothing(),
                ];
                Written { declaration: Value::node("InstanceD", parts), head }
            }
            InstanceBody::Type(equation) => Written {
                declaration: Value::node("TySynInstD", [writer.equation(owner, equation)]),
                head: writer.named(owner, &equation.patterns),
            },
            InstanceBody::Data(data) => {
                let mut applied = Scheme::of(&instance.types, data.head).body;
                while let Node::Forall(_, _, body) = instance.types[applied] {
                    applied = body;
                }
                let head = writer.ty(applied);
                let constructors =
                    writer.constructors(&data.constructors, applied, data.is_newtype)?;
                let tag = if data.is_newtype { "NewtypeInstD" } else { "DataInstD" };
                let parts =
                    [nothing(), None.into(), head.clone(), None.into(), constructors, nothing()];
                Written { declaration: Value::node(tag, parts), head }
            }
        })
    }

    /// Those of `owner` in its own module, in modules with orphans and in `others`, if `may_apply` holds.
    fn instances(
        &self,
        owner: Name,
        others: impl Iterator<Item = ModuleName>,
        may_apply: impl Fn(&InstanceKey) -> bool,
    ) -> Answer<Vec<Written>> {
        let names = self.names();
        let orphans = self.interface.sight().orphans.iter();
        let mut modules =
            Vec::from_iter(others.chain(orphans).chain([names.module_of(owner), self.project.own]));
        modules.sort_unstable_by_key(|&module| names.module_order(module));
        modules.dedup();
        let horizon = self.horizon();
        let mut found = Vec::new();
        for module in modules {
            let is_declared = |instance: &&Instance| {
                module != self.project.own || instance.span.is_none_or(|span| span.start < horizon)
            };
            self.with_interface(module, |interface| {
                let keys = interface.instances_of(owner).filter(|(_, key)| may_apply(key));
                let instances =
                    keys.filter_map(|(id, _)| interface.instance(id)).filter(is_declared);
                found.extend(instances.map(|instance| self.instance(owner, instance)));
            });
        }
        found.into_iter().collect()
    }

    /// The instances that `reify` lists. GHC gives those that it happens to have loaded.
    pub(super) fn all_instances(&self, owner: Name) -> Answer {
        let imported = self.module.imported.iter().map(|&(module, _)| module);
        let others = imported.chain(self.project.by_name.values().copied());
        Ok(self
            .instances(owner, others, |_| true)?
            .into_iter()
            .map(|written| written.declaration)
            .collect())
    }

    /// The instances of a class or a family that unify with these arguments.
    pub(crate) fn reify_instances(&self, owner: &Value, arguments: &[Value]) -> Answer {
        let names = self.names();
        let owner = self.entity(owner)?;
        let declaration = self.checked_declaration(owner)?;
        let has_instances = matches!(declaration.body, Body::Class(_) | Body::Family(_))
            || declaration.entity.sort == tyfam_interface::Sort::DataFamily;
        if !has_instances {
            return Err(Refusal::Wrong(format!(
                "`{}` is neither a class nor a family",
                declaration.entity.label
            )));
        }
        let mut reader = Reader::new(self);
        let wanted = arguments
            .iter()
            .map(|argument| reader.term(argument))
            .collect::<Answer<Vec<Term>>>()?;
        let mut mentioned = Vec::new();
        wanted.iter().for_each(|term| term.constructors(&mut mentioned));
        let may_apply = |key: &InstanceKey| {
            self.only_visible(owner, &key.heads).into_iter().zip(&wanted).all(|(head, term)| {
                let is_plain = |name: &Name| {
                    !names.is_literal(*name)
                        && !matches!(
                            names.as_known(*name),
                            Some(Known::Arrow | Known::Fun | Known::Type | Known::Constraint)
                        )
                };
                head.zip(term.head().filter(is_plain)).is_none_or(|(one, other)| one == other)
            })
        };
        let candidates =
            self.instances(owner, mentioned.iter().map(|&name| names.module_of(name)), may_apply)?;
        let mut found = Vec::new();
        for Written { declaration, head } in candidates {
            reader.variables.clear();
            let mut patterns = Vec::new();
            let mut rest = &head;
            while let ("AppT", [function, argument]) = rest.view() {
                patterns.push(reader.term(argument)?);
                rest = function;
            }
            let mut unifier = Unifier::default();
            if patterns
                .iter()
                .rev()
                .zip(&wanted)
                .all(|(pattern, term)| unifier.unify(pattern, term))
            {
                found.push(declaration);
            }
        }
        Ok(Value::List(found))
    }
}

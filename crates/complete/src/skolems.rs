//! Naming calls: only to break a loop, or eagerly under the flat strategy.

use rustc_hash::FxHashMap;
use tyfam_rewrite::Rule;
use tyfam_types::{Co, Flags, Ty, Type, deep};

use crate::Equation;
use crate::rules::Run;

impl Run<'_> {
    /// Skolem (§4.5): `t ~ C[F[t]]` becomes `t ~ C[α]` and `F[t] ~ α`, which is then rewritten.
    /// The evidence stays as it is, since `α` only names `F[t]`.
    pub(super) fn skolem(&mut self, given: Equation) {
        let given = Equation { level: given.level + 1, ..given };
        let mut definitions = Vec::new();
        let rhs = self.replace_calls(given.rhs, &mut FxHashMap::default(), &mut |run, call, _| {
            if !run.store.contains(call, given.lhs) {
                return call;
            }
            let definition = run.name(call, given);
            definitions.push(definition);
            definition.rhs
        });
        self.worklist.extend(definitions);
        self.rule(Equation { rhs, ..given });
    }

    /// Skolem applied eagerly: names every call but the left side, innermost first.
    pub(super) fn flatten(&mut self, given: Equation) {
        let given = Equation { level: given.level + 1, ..given };
        let mut names = FxHashMap::default();
        let rhs = self.flatten_type(given.rhs, given, &mut names);
        let lhs = match names.get(&given.lhs) {
            Some(&name) => name,
            None => self.flatten_arguments(given.lhs, given, &mut names),
        };
        self.worklist.push(Equation { lhs, rhs, ..given });
    }

    fn flatten_type(&mut self, ty: Ty, given: Equation, names: &mut FxHashMap<Ty, Ty>) -> Ty {
        self.replace_calls(ty, names, &mut |run, call, names| {
            let call = run.flatten_arguments(call, given, names);
            let definition = run.name(call, given);
            run.rule(definition);
            definition.rhs
        })
    }

    fn flatten_arguments(&mut self, ty: Ty, given: Equation, names: &mut FxHashMap<Ty, Ty>) -> Ty {
        let Type::Call(family, _) = self.store.get(ty) else { return ty };
        let mut args = self.store.children(ty);
        for arg in &mut args {
            *arg = deep(|| self.flatten_type(*arg, given, names));
        }
        self.store.call(family, &args)
    }

    /// `call ~ α`, for a new skolem.
    fn name(&mut self, call: Ty, parent: Equation) -> Equation {
        self.system.skolems += 1;
        let name = self.store.symbol(&format!("α{}", self.system.skolems));
        let skolem = self.store.fresh_skolem(name, call);
        let skolem = self.store.var(skolem);
        self.rewriter.trace.record(Rule::Skolem, skolem, call);
        let definition = Equation { lhs: call, rhs: skolem, evidence: Co::refl(call), ..parent };
        self.system.premises.push(definition);
        definition
    }

    /// Replaces each outermost call of a monotype.
    fn replace_calls(
        &mut self,
        ty: Ty,
        done: &mut FxHashMap<Ty, Ty>,
        replace: &mut impl FnMut(&mut Self, Ty, &mut FxHashMap<Ty, Ty>) -> Ty,
    ) -> Ty {
        if !self.store.flags(ty).intersects(Flags::CALL) {
            return ty;
        }
        if let Some(&image) = done.get(&ty) {
            return image;
        }
        let image = match self.store.get(ty) {
            Type::Call(..) => replace(self, ty, done),
            Type::App(function, argument) => {
                let [function, argument] = [function, argument]
                    .map(|part| deep(|| self.replace_calls(part, done, replace)));
                self.store.app(function, argument)
            }
            _ => ty,
        };
        done.insert(ty, image);
        image
    }
}

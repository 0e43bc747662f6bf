//! Defining the members of an inferred group at their general types.

use la_arena::RawIdx;
use rustc_hash::FxHashMap;
use tyfam_context::origin::{Site, Why};
use tyfam_core::{Term, TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::Variable;
use tyfam_kinds::validity;
use tyfam_types::Ty;

use crate::frames::Frames;
use crate::generalise::Quantified;
use crate::state::{Declared, Signatures, TermCx};
use crate::{build, packing, polymorphism};

/// A group that has been generalised, but whose definitions are still monomorphic.
pub(crate) struct Inferred<'g> {
    pub signatures: &'g Signatures<'g>,
    pub quantified: Quantified,
    pub binders: Vec<(Variable, Var, Span)>,
    pub definitions: Vec<(Var, TermId)>,
    /// How many terms there were before the group's.
    pub first_term: usize,
}

/// A variable over all that the group is generalised over, and which of how many values that it
/// packs is a member.
#[derive(Clone, Copy)]
struct Holder {
    var: Var,
    index: usize,
    count: usize,
}

impl Inferred<'_> {
    /// Adds the definitions, and returns the variable of each member.
    pub(crate) fn export(
        mut self,
        cx: &mut TermCx<'_>,
        definitions: &mut Vec<(Var, TermId)>,
    ) -> Vec<(Variable, Var)> {
        for &(name, var, _) in
            self.binders.iter().filter(|&&(variable, ..)| matches!(variable, Variable::Global(_)))
        {
            let own = match self.binders.len() {
                1 => self.quantified.telescope.vars.clone(),
                _ => self.quantified.relevant_to(cx, build::type_of(cx, var)).telescope.vars,
            };
            cx.stage.generalised.insert(name, own.iter().map(|&var| cx.store[var].name).collect());
        }
        let is_plain = self.binders.iter().all(|&(name, ..)| self.declared(name).is_none());
        if is_plain && self.quantified.is_empty() {
            definitions.append(&mut self.definitions);
            for &(_, var, span) in &self.binders {
                let ty = build::type_of(cx, var);
                validity::inferred(cx, ty, span);
            }
            return self.binders.iter().map(|&(name, var, _)| (name, var)).collect();
        }
        let are_separate = self
            .binders
            .iter()
            .map(|&(_, var, _)| var)
            .eq(self.definitions.iter().map(|&(var, _)| var));
        let holders = if are_separate {
            self.one_by_one(cx, definitions)
        } else {
            self.together(cx, definitions)
        };
        let member = |(&(name, var, span), holder): (&(Variable, Var, Span), Holder)| {
            let var = self.declared(name).unwrap_or_else(|| {
                let ty = self.own_type(cx, var, holder);
                validity::inferred(cx, ty, span);
                if ty == build::type_of(cx, holder.var) {
                    holder.var
                } else {
                    build::fresh(cx, cx.variable_name(name), ty)
                }
            });
            if var != holder.var {
                definitions.push((var, select(cx, holder, build::type_of(cx, var), name, span)));
            }
            (name, var)
        };
        self.binders.iter().zip(holders).map(member).collect()
    }

    fn declared(&self, name: Variable) -> Option<Var> {
        match self.signatures.get(&name)? {
            Declared::Complete(_, var) => Some(*var),
            _ => None,
        }
    }

    /// A member's type has only the variables and predicates that concern it.
    fn own_type(&self, cx: &mut TermCx<'_>, member: Var, holder: Holder) -> Ty {
        let ty = build::type_of(cx, member);
        match self.binders.len() {
            1 => build::type_of(cx, holder.var),
            _ => self.quantified.relevant_to(cx, ty).close(cx, ty),
        }
    }

    /// Functions are abstracted separately, and pass their arguments on to each other.
    fn one_by_one(
        &mut self,
        cx: &mut TermCx<'_>,
        definitions: &mut Vec<(Var, TermId)>,
    ) -> Vec<Holder> {
        let general = |&(name, var, _): &(Variable, Var, Span)| {
            let ty = self.quantified.close(cx, build::type_of(cx, var));
            (var, build::fresh(cx, cx.variable_name(name), ty))
        };
        let general: FxHashMap<Var, Var> = self.binders.iter().map(general).collect();
        let is_alone = self.binders.len() == 1;
        for index in (self.first_term..cx.stage.program.terms.len()).take_while(|_| !is_alone) {
            let place = TermId::from_raw(RawIdx::from_u32(index as u32));
            if let Term::Var(var) = cx.stage.program.terms[place]
                && let Some(&var) = general.get(&var)
            {
                let term = self.quantified.application(cx, var);
                build::move_into(cx, place, term);
            }
        }
        let define = |&(var, mut term): &(Var, TermId)| {
            if is_alone {
                let body = build::var(cx, var);
                term = build::node(cx, Term::Let([(var, term)].into(), body));
            }
            definitions.push((general[&var], self.quantified.abstraction(cx, term)));
            Holder { var: general[&var], index: 0, count: 1 }
        };
        self.definitions.iter().map(define).collect()
    }

    /// The variables of a pattern share their definitions, so they are abstracted as one tuple.
    fn together(
        &mut self,
        cx: &mut TermCx<'_>,
        definitions: &mut Vec<(Var, TermId)>,
    ) -> Vec<Holder> {
        let members =
            self.binders.iter().map(|&(_, var, _)| (build::var(cx, var), build::type_of(cx, var)));
        let members: Vec<_> = members.collect();
        let (body, ty) = packing::pack(cx, &members);
        let body = build::node(cx, Term::Let(std::mem::take(&mut self.definitions).into(), body));
        let ty = self.quantified.close(cx, ty);
        let var = build::fresh(cx, "group", ty);
        definitions.push((var, self.quantified.abstraction(cx, body)));
        (0..members.len()).map(|index| Holder { var, index, count: members.len() }).collect()
    }
}

/// One member of a generalised group, at its own type.
fn select(cx: &mut TermCx<'_>, holder: Holder, ty: Ty, name: Variable, span: Span) -> TermId {
    let mut frames = Frames::default();
    let origin = cx.origins.add(span, Why::Inferred(name));
    let rho = polymorphism::skolemise(cx, &mut frames, ty, origin, &[]);
    let term = build::var(cx, holder.var);
    let why = Why::Use(name);
    let packed = polymorphism::instantiate(cx, term, build::type_of(cx, holder.var), span, why);
    let member = packing::project(cx, packed, holder.index, holder.count);
    let body = polymorphism::subsume(cx, member, rho, span, Site::Signature, why);
    frames.close(cx, body)
}

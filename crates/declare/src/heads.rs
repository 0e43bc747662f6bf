//! The heads of class instances.

use tyfam_context::problem::InstanceProblem;
use tyfam_context::{Cx, Telescope, imported};
use tyfam_diagnostics::Span;
use tyfam_hir as hir;
use tyfam_import::shapes;
use tyfam_types::{Class, Instance, InstanceDecl, Overlap, Store, Ty, TyVar};

/// `forall vars. context => class args`, with its variables rigid.
#[derive(Clone)]
pub struct InstanceHead {
    pub vars: Vec<TyVar>,
    pub context: Vec<Ty>,
    pub class: Class,
    pub args: Vec<Ty>,
    pub span: Span,
}

impl InstanceHead {
    /// Splits an instance's type, or reports that it is not for a class.
    pub fn of(cx: &mut Cx<'_>, telescope: &Telescope, body: Ty, span: Span) -> Option<Self> {
        let (context, head) = shapes::split_context(cx.store, body);
        let Some((class, args)) = cx.store.as_class(head) else {
            cx.report(span, InstanceProblem::NotAClass(head));
            return None;
        };
        imported::members_of(cx, class);
        Some(InstanceHead {
            vars: telescope.vars.clone(),
            context,
            class,
            args: args.to_vec(),
            span,
        })
    }

    /// The predicate that it proves.
    pub fn predicate(&self, store: &mut Store) -> Ty {
        store.con_apps(store[self.class].tycon, &self.args)
    }

    /// Adds it to the store, and to what the solver may use.
    pub fn declare(&self, cx: &mut Cx<'_>, overlap: Option<hir::Overlap>) -> Instance {
        let language = cx.module.language;
        let overlap = match overlap {
            Some(hir::Overlap::Overlappable) => Overlap::Overlappable,
            Some(hir::Overlap::Overlapping) => Overlap::Overlapping,
            Some(hir::Overlap::Overlaps) => Overlap::Overlaps,
            Some(hir::Overlap::Incoherent) => Overlap::Incoherent,
            None if language.incoherent_instances => Overlap::Incoherent,
            None if language.overlapping_instances => Overlap::Overlaps,
            None => Overlap::None,
        };
        let owner = (self.class, cx.unit());
        let declaration = shapes::instance(cx.store, owner, &self.vars, &self.context, &self.args);
        let instance = cx.store.declare_instance(InstanceDecl { overlap, ..declaration });

        cx.env.instance_spans.insert(instance, self.span);
        if let Err(conflict) = cx.solver.add_instance(cx.store, instance) {
            if let tyfam_solve::Conflict::Duplicate(_) = conflict {
                cx.log.duplicated.insert(self.class);
            }
            cx.report(self.span, InstanceProblem::Conflict(None, conflict));
        }
        instance
    }

    /// Types under its binders.
    pub fn close(&self, store: &mut Store, types: &[Ty]) -> Vec<Ty> {
        types.iter().map(|&ty| store.abstract_over(&self.vars, ty)).collect()
    }
}

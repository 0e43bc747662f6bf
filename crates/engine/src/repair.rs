//! Running the search for repairs on a module with errors.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, Severity, Span};
use tyfam_hir::{Completeness, Offer, Request, Resolved, Source};
use tyfam_infer::Session;
use tyfam_interface::{Interface, Modules, Namespace};
use tyfam_repair::{Checker, Detail, Module};
use tyfam_syntax::{Mode, Parse};
use tyfam_types::Store;

use crate::graph::{NodeId, Provider};
use crate::indexes::Shared;
use crate::machine::Cancellation;
use crate::outcome::Outcome;
use crate::splices::without_expansions;
use crate::text::Import;
use crate::world::{Cancelled, View, World};

/// Checks changed texts of one module against the imports that it has.
pub(crate) struct Rechecker<'a> {
    world: &'a World,
    id: NodeId,
    solver: tyfam_solve::Options,
    view: Arc<View>,
    /// The imports on trial, and who provides each.
    offers: &'a [(Offer, Provider)],
}

impl<'a> Rechecker<'a> {
    pub(crate) fn new(
        world: &'a Arc<World>,
        id: NodeId,
        solver: tyfam_solve::Options,
    ) -> Rechecker<'a> {
        Rechecker { world, id, solver, view: View::new(world.clone(), id), offers: &[] }
    }

    /// Rewords the errors of `outcome`, unless it is cancelled. `checked` is the view that the check had,
    /// which must come to know what the new wording depends on.
    pub(crate) fn explain(
        &self,
        outcome: &mut Outcome,
        checked: Option<&View>,
        cancellation: &Cancellation,
    ) -> Option<()> {
        let text = self.world.modules.text(self.id);
        if text.mode != Mode::Module || text.header.is_none() {
            return Some(());
        }
        self.view.obey(cancellation.clone());
        let tree = self.tree();
        let module = self.module(&tree);
        let mut diagnostics = outcome.diagnostics.clone();
        // A fault in the search must not cost the module its verdict.
        let searched =
            catch_unwind(AssertUnwindSafe(|| tyfam_repair::explain(module, &mut diagnostics)));
        if searched.is_ok() && self.view.damage().is_empty() {
            outcome.diagnostics = diagnostics;
            for (view, module) in checked.into_iter().cycle().zip(self.view.used()) {
                view.interface(module);
            }
        }
        (!cancellation.is_raised()).then_some(())
    }

    /// The position of the first of `offers` that is not known to add an error near `name`.
    pub(crate) fn first_harmless(
        self,
        name: Span,
        offers: &'a [(Offer, Provider)],
    ) -> Option<usize> {
        let rechecker = Rechecker { offers, ..self };
        let tree = rechecker.tree();
        let imports = Vec::from_iter(offers.iter().map(|(offer, _)| offer.import.as_str()));
        tyfam_repair::first_harmless(rechecker.module(&tree), name, &imports)
    }

    fn tree(&self) -> Parse {
        let text = self.world.modules.text(self.id);
        if text.has_splices() { without_expansions(&text.parse()) } else { text.parse() }
    }

    fn module<'m>(&'m self, tree: &'m Parse) -> Module<'m> {
        let defaults = self.world.modules.text(self.id).reading.settings.extensions;
        Module { file: self.world.node(self.id).file, tree, defaults, checker: self }
    }

    fn import(&self, is_meant: impl Fn(&Import) -> bool) -> Option<Arc<Interface>> {
        let position = self.world.modules.text(self.id).imports().iter().position(is_meant)?;
        self.view.import((*self.world.node(self.id).links.get(position)?)?)
    }

    fn diagnostics(&self, tree: &Parse, detail: Detail) -> Option<Vec<Diagnostic>> {
        let node = self.world.node(self.id);
        if node.is_blocked || node.needs().any(|need| self.world.published(need).is_none()) {
            return None;
        }
        let mut source = Source::new(node.file, tree);
        source.main_is = self.world.modules.text(self.id).reading.settings.main_is.as_deref();
        let locate = |request: &Request<'_>| {
            let written = self.import(|import| {
                import.module == request.module
                    && import.package.as_deref() == request.package
                    && import.is_source == request.is_source
            });
            written.or_else(|| {
                let &(_, provider) =
                    self.offers.iter().find(|(offer, _)| offer.module == request.module)?;
                self.view.import(provider)
            })
        };
        let Resolved { module, definitions, mut diagnostics, completeness, losses, .. } =
            tyfam_hir::resolve(source, node.identity, self.view.clone(), &locate);
        if completeness == Completeness::Checkable {
            let mut session = Session::new(&module, &definitions, self.solver);
            let Shared { families, directory } = self.view.indexes();
            session.share(families, directory);
            if detail == Detail::Place {
                session.leave_unworded();
            }
            diagnostics.extend(
                session.check(&mut Store::new(), (&module, &definitions), None, false).diagnostics,
            );
            diagnostics.retain(|error| !losses.may_explain(error));
        }
        let has = |severity| diagnostics.iter().any(|found| found.severity == severity);
        let is_told = completeness == Completeness::Checkable || has(Severity::Error);
        (is_told && !has(Severity::Unsupported)).then_some(diagnostics)
    }
}

impl Checker for Rechecker<'_> {
    fn check(&self, tree: &Parse, detail: Detail) -> Option<Vec<Diagnostic>> {
        match catch_unwind(AssertUnwindSafe(|| self.diagnostics(tree, detail))) {
            Err(payload) if payload.is::<Cancelled>() => resume_unwind(payload),
            checked => checked.ok()?,
        }
    }

    fn exports(&self, module: &str, name: &str) -> bool {
        self.import(|import| import.module == module).is_some_and(|interface| {
            let has = |namespace| interface.exports().named(namespace, name).next().is_some();
            has(Namespace::Value) || has(Namespace::Type)
        })
    }
}

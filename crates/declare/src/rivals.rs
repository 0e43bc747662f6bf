//! Comparing the family instances of different modules, in the first module that sees both.
//!
//! The index says which pairs could conflict. Only those are copied into the store.

use std::sync::Arc;

use tyfam_consistency::{Located, Outline, Question};
use tyfam_context::Cx;
use tyfam_context::problem::InstanceProblem;
use tyfam_core::Declaration;
use tyfam_diagnostics::Span;
use tyfam_digest::{Digest, Digester};
use tyfam_hir::{DefId, DefSort};
use tyfam_import::{TypeEntity, Writer, shapes};
use tyfam_interface::{InstanceBody, Interface, Name};
use tyfam_solve::{Conflict, Solver, are_apart};
use tyfam_types::{Axiom, AxiomDecl, Level, Store, Ty};

use crate::arrows::{self, NOWHERE};
use crate::interface::name_own_types;

/// An instance in the store.
#[derive(Clone, Copy)]
enum Instance {
    Type(Axiom),
    /// Its head, with new variables, and where it is written.
    Data(Ty, Option<Span>),
}

/// The module's own family instances.
pub struct Own {
    instances: Vec<Instance>,
    outlines: Vec<Outline>,
}

/// Finds the module's family instances, and notes their digest for its interface.
pub fn own(cx: &mut Cx<'_>) -> Own {
    let (instances, outlines): (Vec<Instance>, Vec<Outline>) =
        own_instances(cx).into_iter().unzip();
    let mut digester = Digester::default();
    outlines.iter().for_each(|outline| outline.add_to(&mut digester, cx.defs.names()));
    let Digest(bits) = digester.digest();
    cx.env.instances_digest = bits;
    Own { instances, outlines }
}

/// Reports the conflicts between the module's family instances and those that it imports, and those
/// between imported ones that no single import sees together. Importers need not wait for this.
pub fn check(cx: &mut Cx<'_>, Own { instances: own, outlines }: Own) {
    cx.origins.next_item();
    let modules = cx.defs.modules();
    let imports: Vec<Arc<Interface>> =
        cx.module.imported.iter().filter_map(|&(module, _)| modules.interface(module)).collect();
    let sight = &cx.below.with_family_instances;
    let sees_all = |import: &Arc<Interface>| import.sight().with_family_instances.includes(sight);
    if sight.is_empty() || own.is_empty() && imports.iter().any(sees_all) {
        return;
    }
    let is_own_constructor = |name: Name| {
        cx.is_own(DefId(name))
            && !matches!(cx.defs[DefId(name)].sort, DefSort::TypeFamily | DefSort::Synonym)
    };
    let question = Question {
        modules: &**modules,
        sight,
        own: &outlines,
        is_own_constructor: &is_own_constructor,
    };
    let rivals = cx.env.instance_index.rivals(&question);
    // Asking for an interface makes its damage count against this module.
    rivals.damaged.iter().for_each(|&module| drop(modules.interface(module)));

    let last_import = cx.module.imported.iter().rev().find_map(|&(_, span)| span);
    let span = last_import.unwrap_or(Span::new(cx.module.file, 0, 0));
    for pairs in rivals.imported.chunk_by(|a, b| a.map(|it| it.module) == b.map(|it| it.module)) {
        let sees_both = |import: &Arc<Interface>| {
            let seen = &import.sight().with_family_instances;
            pairs[0].iter().all(|instance| seen.contains(instance.module))
        };
        if !imports.iter().any(sees_both) {
            pairs.iter().for_each(|&pair| compare_imported(cx, pair, span));
        }
    }
    for (instance, rivals) in own.into_iter().zip(rivals.of_own) {
        compare_own(cx, instance, &rivals);
    }
}

fn own_instances(cx: &mut Cx<'_>) -> Vec<(Instance, Outline)> {
    let axioms = cx.env.declarations.iter().filter_map(|declared| match declared {
        Declaration::Axiom(axiom) if !cx.env.rejected_axioms.contains(axiom) => {
            Some(Instance::Type(*axiom))
        }
        _ => None,
    });
    let mut all = Vec::from_iter(axioms);
    for instance in cx.env.data_instances.values().flatten() {
        all.push(data_instance(cx.store, instance.head, instance.span));
    }
    if all.is_empty() {
        return Vec::new();
    }
    name_own_types(cx);
    let entities = &mut cx.imports.lock().entities;
    let mut writer = Writer::new(cx.store, entities);
    // One that cannot be written is in no interface either, and its error has been reported.
    all.into_iter()
        .filter_map(|instance| Some((instance, outline(&mut writer, instance)?)))
        .collect()
}

fn data_instance(store: &mut Store, head: Ty, span: Option<Span>) -> Instance {
    let (_, applied) = shapes::open(store, head, Level::TOP);
    Instance::Data(applied, span)
}

fn outline(writer: &mut Writer<'_>, instance: Instance) -> Option<Outline> {
    let (family, patterns, result) = match instance {
        Instance::Type(axiom) => {
            let AxiomDecl { family, binders, patterns, rhs, .. } = writer.store[axiom].clone();
            let vars = writer.store.open_binders(&binders, Level::TOP);
            let is_injective = writer.store[family].injective.contains(&true);
            let result = is_injective.then(|| writer.store.instantiate(rhs, &vars));
            (writer.family_name(family)?, writer.store.instantiate_all(patterns, &vars), result)
        }
        Instance::Data(head, _) => {
            let (_, arguments) = writer.store.spine(head);
            (writer.head_name(head)?, arguments, None)
        }
    };
    let key = writer.key(family, &patterns);
    let patterns = writer.types(&patterns);
    let result = result.map(|result| writer.ty(result));
    let types = writer.finish();
    let result = result.map_or(Some(None), |written| written.map(Some))?;
    Some(Outline { key, types, patterns: patterns?, result })
}

/// Copies an imported instance to where no module sees it.
fn copy(cx: &mut Cx<'_>, Located { module, id }: Located) -> Option<Instance> {
    let interface = cx.defs.modules().interface(module)?;
    let written = interface.instance(id)?;
    let entities = &mut cx.imports.lock().entities;
    if let InstanceBody::Data(_) = written.body {
        let head = entities.data_instance(cx.store, written)?.head;
        return Some(data_instance(cx.store, head, written.span));
    }
    let TypeEntity::Family(family, _) =
        entities.type_entity(cx.store, interface.instance_key(id).of)?
    else {
        return None;
    };
    entities.family_instance(cx.store, family, written, NOWHERE).map(Instance::Type)
}

/// How `later` conflicts with `earlier`.
fn conflict(cx: &mut Cx<'_>, earlier: Axiom, later: Axiom) -> Option<Conflict> {
    let mut solver = Solver::new(*cx.solver.options());
    solver.trust_axiom(cx.store, earlier);
    solver.conflict(cx.store, later)
}

fn compare_imported(cx: &mut Cx<'_>, pair: [Located; 2], span: Span) {
    match pair.map(|located| copy(cx, located)) {
        [Some(Instance::Type(first)), Some(Instance::Type(second))] => {
            if let Some(conflict) = conflict(cx, first, second) {
                cx.report(span, InstanceProblem::Conflict(Some(second), conflict));
            }
        }
        [Some(Instance::Data(a, here)), Some(Instance::Data(b, there))]
            if !are_apart(cx.store, &[a], &[b]) =>
        {
            cx.report(span, InstanceProblem::ImportedDataOverlap([a, b], [here, there]));
        }
        _ => {}
    }
}

/// Reports the first of `rivals` that conflicts with one of the module's instances.
fn compare_own(cx: &mut Cx<'_>, own: Instance, rivals: &[Located]) {
    for &rival in rivals {
        match (own, copy(cx, rival)) {
            (Instance::Type(own), Some(Instance::Type(other)))
                if !cx.env.conflicting_axioms.contains(&own) =>
            {
                let published = {
                    let entities = &mut cx.imports.lock().entities;
                    arrows::as_published(
                        cx.env,
                        cx.module,
                        &mut Writer::new(cx.store, entities),
                        own,
                    )
                };
                if let Some(conflict) = conflict(cx, other, published) {
                    let problem = InstanceProblem::Conflict(Some(own), conflict);
                    return cx.report(cx.env.axiom_spans[&own], problem);
                }
            }
            (Instance::Data(head, Some(span)), Some(Instance::Data(other_head, other)))
                if !are_apart(cx.store, &[head], &[other_head]) =>
            {
                return cx.report(span, InstanceProblem::DataOverlap { head, other_head, other });
            }
            _ => {}
        }
    }
}

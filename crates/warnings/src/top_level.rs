//! Top-level entities that are neither exported nor used.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_hir::{DataBody, DefId, DefSort, Index, Known, Referent, TypeKind, Usage, Variable};
use tyfam_release::Warning;
use tyfam_syntax::ast::{Application, Quantified};
use tyfam_syntax::{Kind, Node};

use crate::outline::Outline;
use crate::reach::{self, Definition};
use crate::sink::{Sink, is_excused};

/// `unnamed` has the entities that only types show to be used.
pub(crate) fn unused(outline: &Outline<'_>, index: &Index, unnamed: &[DefId], sink: &mut Sink) {
    let exports_all = outline.header().is_some_and(|header| !header.has(Kind::Items));
    if !sink.wants(Warning::UnusedTopBinds) || exports_all {
        return;
    }
    let mut live = named_uses(outline, index);
    live.extend(unnamed);
    for body in outline.data_bodies() {
        live.extend(derived_uses(outline, body));
    }
    let parents = live.iter().filter_map(|&def| outline.defs[def].parent);
    let parents = FxHashSet::from_iter(parents);
    for &def in &outline.module.defined {
        let definition = &outline.defs[def];
        let Some(span) = definition.span else { continue };
        let name = &definition.name;
        if live.contains(&def)
            || parents.contains(&def)
            || is_excused(name)
            || outline.is_quoted(span)
        {
            continue;
        }
        let what = match definition.sort {
            DefSort::Value => "",
            DefSort::Method => "the method ",
            DefSort::Field => "the field ",
            DefSort::Constructor => "the constructor ",
            DefSort::PatternSynonym => "the pattern ",
            DefSort::Class => "the class ",
            _ => "the type ",
        };
        sink.warn(
            Warning::UnusedTopBinds,
            span,
            format!("{what}`{name}` is neither exported nor used"),
        );
    }
}

fn named_uses(outline: &Outline<'_>, index: &Index) -> FxHashSet<DefId> {
    let definitions = reach::definitions(&outline.module.values);
    let mut owners = FxHashMap::default();
    for (at, definition) in definitions.iter().enumerate() {
        owners.extend(definition.variables.iter().map(|&variable| (variable, at)));
    }
    let equation_heads = closed_equation_heads(outline);
    let uses = index.occurrences.iter().chain(&index.implied).filter_map(|found| {
        let Referent::Def(def) = found.referent else { return None };
        let is_use = matches!(found.usage, Usage::Use | Usage::Export) && found.import.is_none();
        let is_use = is_use && !equation_heads.contains(&found.span);
        is_use.then(|| (found.span, owners.get(&Variable::Global(def)).copied(), def))
    });
    let is_kept = |definition: &Definition<'_>| {
        definition.variables.iter().any(|variable| match *variable {
            Variable::Global(def) => is_excused(&outline.defs[def].name),
            Variable::Local(_) => false,
        })
    };
    reach::live(&definitions, is_kept, uses)
}

/// Where each equation of a closed family names that family, which does not use it.
fn closed_equation_heads(outline: &Outline<'_>) -> FxHashSet<Span> {
    let equations = outline.nodes(Kind::Equations).flat_map(Node::parts);
    let left_sides = equations.filter_map(|equation| equation.parts().next());
    left_sides.map(|lhs| outline.span(Application::of(Quantified::of(lhs).body).head)).collect()
}

/// The constructors and fields that the code of a type's derived instances mentions.
fn derived_uses(outline: &Outline<'_>, body: &DataBody) -> Vec<DefId> {
    let mut uses = Vec::new();
    for deriving in &body.deriving {
        let class = match outline.module.types[deriving.signature.body].kind {
            TypeKind::Con(class) => outline.defs.as_known(class),
            _ => None,
        };
        let compares = matches!(class, Some(Known::Eq | Known::Ord));
        for constructor in &body.constructors {
            // `==` tells constructors without fields apart by their tags.
            if class != Some(Known::Eq) || !constructor.fields.is_empty() {
                uses.push(constructor.def);
            }
            if !compares {
                uses.extend(constructor.fields.iter().filter_map(|field| field.label));
            }
        }
    }
    uses
}

//! The extent, the signature and the documentation of each top-level declaration.

use rustc_hash::FxHashMap;
use tyfam_syntax::{Kind, Node};

use super::Indexer;
use super::documentation::{Comments, Level};
use crate::lower::views::{Shape, members};
use crate::{Declared, DefId, Occurrence, Referent, Usage};

/// The nodes that can declare a top-level name, each before those inside it.
#[derive(Default)]
struct Outline<'a>(Vec<(Node<'a>, Level)>);

impl<'a> Outline<'a> {
    fn add(&mut self, declaration: Node<'a>) {
        self.0.push((declaration, Level::Declaration));
        for shape in declaration.parts().filter_map(Shape::of) {
            self.0.push((shape.node, Level::Part));
            let records = shape.arguments.iter().filter(|it| it.kind() == Kind::Fields);
            self.0.extend(records.flat_map(|it| it.parts()).map(|field| (field, Level::Part)));
        }
        if matches!(declaration.kind(), Kind::Class | Kind::Instance) {
            members(declaration).for_each(|member| self.add(member));
        }
    }

    /// The innermost node that holds a binder. A binder comes before the nodes inside its own.
    fn around(&self, binder: &Occurrence) -> Option<(Node<'a>, Level)> {
        let started = self.0.partition_point(|(node, _)| node.range().start <= binder.span.start);
        self.0[..started].last().copied()
    }
}

impl Indexer<'_> {
    pub(super) fn declarations(
        &self,
        occurrences: &[Occurrence],
        comments: &Comments<'_>,
    ) -> Vec<Declared> {
        let mut outline = Outline::default();
        self.parse.root().parts().for_each(|declaration| outline.add(declaration));
        let mut by_def: FxHashMap<DefId, Vec<&Occurrence>> =
            self.module.defined.iter().map(|&def| (def, Vec::new())).collect();
        for occurrence in occurrences {
            if let Referent::Def(def) = occurrence.referent
                && let Some(own) = by_def.get_mut(&def)
            {
                own.push(occurrence);
            }
        }
        let declared = |&def: &DefId| self.declared(def, &by_def[&def], &outline, comments);
        let mut all: Vec<Declared> = self.module.defined.iter().filter_map(declared).collect();
        all.sort_by_key(|declared| declared.name);
        all
    }

    fn declared(
        &self,
        def: DefId,
        occurrences: &[&Occurrence],
        outline: &Outline<'_>,
        comments: &Comments<'_>,
    ) -> Option<Declared> {
        let with_usage = |usage| occurrences.iter().filter(move |it| it.usage == usage);
        let binder = with_usage(Usage::Binder).next()?;
        let (node, level) = outline.around(binder)?;
        let mut span = self.span(node);
        if node.kind() == Kind::Binding
            && let Some((last, _)) =
                with_usage(Usage::Clause).next_back().and_then(|it| outline.around(it))
        {
            span = span.cover(self.span(last));
        }
        let signature = with_usage(Usage::Signature).find_map(|it| outline.around(it));
        let signature = signature.map(|(node, _)| self.span(node));
        let documentation = signature
            .and_then(|signature| comments.of(signature, Level::Declaration))
            .or_else(|| comments.of(span, level));
        Some(Declared { def, name: binder.name, span, signature, documentation })
    }
}

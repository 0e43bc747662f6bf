//! Export lists that are missing, doubtful or repetitive.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_hir::{DefId, Index, Usage};
use tyfam_release::Warning;
use tyfam_syntax::{Kind, Node};

use crate::imports::has_dots;
use crate::outline::Outline;
use crate::sink::Sink;

pub(crate) fn check(outline: &Outline<'_>, index: Option<&Index>, sink: &mut Sink) {
    let Some(header) = outline.header() else { return };
    let Some(list) = header.child(Kind::Items) else {
        let message = format!("`{}` has no export list", outline.module.name);
        return sink.warn_with(Warning::MissingExportLists, outline.start(), message, |warning| {
            warning.with_label(outline.span(header.first()), "this exports all that it defines")
        });
    };
    if sink.wants(Warning::DuplicateExports) {
        duplicates(outline, list, sink);
    }
    if let (Some(index), true) = (index, sink.wants(Warning::DodgyExports)) {
        dodgy(outline, index, list, sink);
    }
}

fn duplicates(outline: &Outline<'_>, list: Node<'_>, sink: &mut Sink) {
    let mut modules = FxHashSet::default();
    for item in list.parts().filter(|item| item.has(Kind::ModuleKw)) {
        if !modules.insert(item.first().text()) {
            let message = format!("`module {}` is exported twice", item.first().text());
            sink.warn(Warning::DuplicateExports, outline.span(item), message);
        }
    }
    if outline.module.repeated_exports.is_empty() {
        return;
    }
    let items = FxHashMap::from_iter(list.parts().map(|item| (outline.span(item), item)));
    let is_single = |item: Node<'_>| !item.has(Kind::ModuleKw) && !item.has(Kind::Items);
    let spells = |item: Node<'_>, def: DefId| {
        let is_head = item.first().name().is_some_and(|name| name.base == outline.defs[def].name);
        let is_type = outline.defs[def].sort.namespace() == tyfam_interface::Namespace::Type;
        let has_names = item.child(Kind::Items).is_some_and(|members| members.has(Kind::Comma));
        !item.has(Kind::ModuleKw) && (!has_dots(item) || has_names || is_head && is_type)
    };
    for &(def, first, again) in &outline.module.repeated_exports {
        let Some((&earlier, &later)) = items.get(&first).zip(items.get(&again)) else { continue };
        if is_single(earlier) || is_single(later) || spells(earlier, def) && spells(later, def) {
            let message = format!("`{}` is exported twice", outline.defs[def].name);
            sink.warn_with(Warning::DuplicateExports, again, message, |warning| {
                warning.with_label(first, "this exports it too")
            });
        }
    }
}

fn dodgy(outline: &Outline<'_>, index: &Index, list: Node<'_>, sink: &mut Sink) {
    let implied = index.implied.iter().filter(|found| found.usage == Usage::Export);
    let fruitful = FxHashSet::from_iter(implied.map(|found| found.span));
    for item in list.parts() {
        let name = item.first().text();
        let dots = item.child(Kind::Items).and_then(|members| members.child(Kind::DotDot));
        let (source, message) = match dots {
            Some(dots) => (dots, format!("`{name}` has no constructor or method in scope")),
            None if item.has(Kind::ModuleKw) => {
                (item.first(), format!("`module {name}` exports nothing"))
            }
            None => continue,
        };
        if !fruitful.contains(&outline.span(source)) {
            sink.warn(Warning::DodgyExports, outline.span(item), message);
        }
    }
}

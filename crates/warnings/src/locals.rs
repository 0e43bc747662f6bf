//! Local variables that are unused, or that hide others.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{Diagnostic, Edit, Span};
use tyfam_hir::{Binding, DefSort, Index, LocalId, Referent, TypeVar, Usage, Variable};
use tyfam_release::Warning;
use tyfam_syntax::{Extension, Kind};

use crate::outline::{Outline, Regions, bindings};
use crate::reach::{self, Definition};
use crate::sink::{Sink, is_excused, is_operator};

/// A variable as it is written. Lowering may make several locals of it, and `{..}` binds several
/// names at one place.
type Binder<'a> = (Span, &'a str);

/// The uses of the local variables.
struct Locals<'o, 'a> {
    outline: &'o Outline<'a>,
    uses: FxHashMap<Binder<'a>, Vec<Span>>,
    /// The variables that the text spells.
    written: FxHashSet<Binder<'a>>,
    /// Where syntax uses variables without naming them, or GHC does not look.
    exempt: Regions,
}

fn binder<'a>(outline: &Outline<'a>, local: LocalId) -> Binder<'a> {
    let local = &outline.module.locals[local];
    (local.span, &local.name)
}

pub(crate) fn unused(outline: &Outline<'_>, index: &Index, sink: &mut Sink) {
    use Warning::*;
    let flags = [UnusedLocalBinds, UnusedMatches, UnusedRecordWildcards, RedundantRecordWildcards];
    if !sink.on.has_any(&flags) {
        return;
    }
    let locals = Locals::new(outline, index);
    let defined = locals.definitions(sink);
    locals.matches(&defined, sink);
    locals.wildcards(index, &defined, sink);
}

impl<'o, 'a> Locals<'o, 'a> {
    fn new(outline: &'o Outline<'a>, index: &Index) -> Locals<'o, 'a> {
        let mut uses = FxHashMap::<_, Vec<Span>>::default();
        let mut written = FxHashSet::default();
        for found in index.occurrences.iter().chain(&index.implied) {
            let Referent::Local(local) = found.referent else { continue };
            match found.usage {
                Usage::Use => uses.entry(binder(outline, local)).or_default().push(found.span),
                Usage::Binder if found.name.start < found.name.end => {
                    written.insert(binder(outline, local));
                }
                _ => {}
            }
        }
        let recursive = outline.nodes(Kind::Do).filter(|node| node.has(Kind::MdoKw));
        let has_transform = |node: &tyfam_syntax::Node<'_>| {
            node.has(Kind::Transform) || node.parts().any(|part| part.has(Kind::Transform))
        };
        let transformed = outline.nodes(Kind::Comprehension).filter(has_transform);
        let others = [Kind::Rec, Kind::PatternQuote, Kind::DeclQuote, Kind::Rule];
        let others = others.into_iter().flat_map(|kind| outline.nodes(kind));
        let exempt = recursive.chain(transformed).chain(others).map(|node| outline.span(node));
        Locals { outline, uses, written, exempt: exempt.collect() }
    }

    fn may_report(&self, variable: Binder<'a>) -> bool {
        let (span, name) = variable;
        !is_excused(name) && self.written.contains(&variable) && !self.exempt.contain(span)
    }

    fn variables(&self, definition: &Definition<'_>) -> Vec<Binder<'a>> {
        let locals = definition.variables.iter().filter_map(|variable| match *variable {
            Variable::Local(local) => Some(binder(self.outline, local)),
            Variable::Global(_) => None,
        });
        locals.collect()
    }

    /// Reports the unused variables of each `let` and `where`, and returns all that those bind.
    fn definitions(&self, sink: &mut Sink) -> FxHashSet<Binder<'a>> {
        let mut defined = FxHashSet::default();
        for block in self.outline.local_blocks() {
            let definitions = reach::definitions(block);
            let owned = definitions.iter().enumerate().flat_map(|(at, definition)| {
                self.variables(definition).into_iter().map(move |variable| (at, variable))
            });
            let owned = Vec::from_iter(owned);
            let uses = owned.iter().flat_map(|&(at, variable)| {
                let places = self.uses.get(&variable).into_iter().flatten();
                places.map(move |&place| (place, Some(at), variable))
            });
            let is_kept = |definition: &Definition<'_>| {
                let variables = self.variables(definition);
                variables.is_empty() || variables.iter().any(|&(_, name)| is_excused(name))
            };
            let live = reach::live(&definitions, is_kept, uses);
            for (_, variable) in owned {
                if defined.insert(variable)
                    && !live.contains(&variable)
                    && self.may_report(variable)
                {
                    let (span, name) = variable;
                    let message = format!("`{name}` is defined but not used");
                    sink.warn(Warning::UnusedLocalBinds, span, message);
                }
            }
        }
        defined
    }

    fn matches(&self, defined: &FxHashSet<Binder<'a>>, sink: &mut Sink) {
        if !sink.wants(Warning::UnusedMatches) {
            return;
        }
        let fields = self.outline.nodes(Kind::Field);
        let puns = fields.filter(|field| field.parts().nth(1).is_none());
        let puns = FxHashSet::from_iter(puns.map(|pun| self.outline.span(pun.first())));
        // An underscore must not make a variable hide another that is in use.
        let used_locals = self.uses.keys().map(|&(_, name)| name);
        let module = self.outline.module;
        let globals = module.defined.iter().chain(&module.mentioned);
        let globals = globals.map(|&def| self.outline.defs[def].name.as_str());
        let taken = used_locals.chain(globals).filter_map(|name| name.strip_prefix('_'));
        let taken = FxHashSet::from_iter(taken);
        for &variable in &self.written {
            let is_idle = !self.uses.contains_key(&variable) && !defined.contains(&variable);
            if !is_idle || !self.may_report(variable) {
                continue;
            }
            let (span, name) = variable;
            let message = format!("`{name}` is bound but not used");
            sink.warn_with(Warning::UnusedMatches, span, message, |warning| {
                if is_operator(name) || puns.contains(&span) || taken.contains(name) {
                    return warning;
                }
                warning.with_fix(format!("call it `_{name}`"), [Edit::before(span, "_")])
            });
        }
    }

    /// The `..` of record patterns, outside the left side of a `let` or a `where`.
    fn wildcards(&self, index: &Index, defined: &FxHashSet<Binder<'a>>, sink: &mut Sink) {
        let outline = self.outline;
        let mut bound = FxHashMap::<Span, Vec<Binder<'a>>>::default();
        for found in index.implied.iter().filter(|found| found.usage == Usage::Binder) {
            if let Referent::Local(local) = found.referent {
                bound.entry(found.span).or_default().push(binder(outline, local));
            }
        }
        let records = outline.nodes(Kind::Record);
        let dotted = records.filter_map(|it| Some((outline.span(it), it.child(Kind::DotDot)?)));
        let dotted = FxHashMap::from_iter(dotted);
        if dotted.is_empty() {
            return;
        }
        let blocks = outline.local_blocks().iter().copied().chain([&outline.module.values]);
        let lazy = blocks.flat_map(bindings).filter_map(|binding| match binding {
            Binding::Pattern(binding) => Some(outline.module.patterns[binding.pattern].span),
            Binding::Synonym(synonym) => Some(outline.module.patterns[synonym.pattern].span),
            Binding::Function(_) => None,
        });
        let lazy = Regions::from_iter(lazy);
        for pattern in outline.module.patterns.values() {
            let Some(&dots) = dotted.get(&pattern.span) else { continue };
            let is_record = matches!(pattern.kind, tyfam_hir::PatternKind::Record(..));
            if !is_record || lazy.contain(pattern.span) || self.exempt.contain(pattern.span) {
                continue;
            }
            let is_needed = |it: &Binder<'a>| self.uses.contains_key(it) || defined.contains(it);
            match bound.get(&outline.span(dots)) {
                None => {
                    let message = "this `..` binds no variable";
                    sink.warn(Warning::RedundantRecordWildcards, pattern.span, message)
                }
                Some(variables) if !variables.iter().any(is_needed) => {
                    let message = "none of the variables that this `..` binds is used";
                    sink.warn(Warning::UnusedRecordWildcards, pattern.span, message)
                }
                Some(_) => {}
            }
        }
    }
}

pub(crate) fn shadowing(outline: &Outline<'_>, index: &Index, sink: &mut Sink) {
    if !sink.wants(Warning::NameShadowing) {
        return;
    }
    let language = outline.module.language;
    let hides_fields_freely =
        language.has(Extension::NamedFieldPuns) || language.has(Extension::RecordWildCards);
    let exempt = outline.regions(&[Kind::DeclQuote, Kind::PatternQuote]);
    let synonyms = bindings(&outline.module.values).filter_map(|binding| match binding {
        Binding::Synonym(synonym) => Some(outline.module.patterns[synonym.pattern].span),
        _ => None,
    });
    let synonyms = Regions::from_iter(synonyms);
    let type_vars = &outline.module.type_vars;
    for &(var, hidden) in &index.type_shadows {
        let TypeVar { name, span, .. } = &type_vars[var];
        if !is_excused(name) && !exempt.contain(*span) {
            let message = format!("this `{name}` hides another");
            sink.warn_with(Warning::NameShadowing, *span, message, |warning| {
                warning.with_label(type_vars[hidden].span, "the other is bound here")
            });
        }
    }
    let mut reported = FxHashSet::default();
    for &(local, hidden) in &index.shadows {
        let (span, name) = binder(outline, local);
        let place = match hidden {
            Variable::Local(outer) => Some(outline.module.locals[outer].span),
            Variable::Global(def) => {
                let definition = &outline.defs[def];
                let is_field = definition.sort == DefSort::Field;
                if is_field && (hides_fields_freely || definition.entity().is_only_label) {
                    continue;
                }
                definition.span.filter(|place| place.file == span.file)
            }
        };
        let is_exempt = is_excused(name)
            || place == Some(span)
            || exempt.contain(span)
            || synonyms.contain(span);
        if is_exempt || !reported.insert((span, name)) {
            continue;
        }
        let detail = |warning: Diagnostic| match place {
            Some(place) => warning.with_label(place, "the other is bound here"),
            None => warning.with_note("the other is imported"),
        };
        sink.warn_with(
            Warning::NameShadowing,
            span,
            format!("this `{name}` hides another"),
            detail,
        );
    }
}

/// Pattern bindings with no variable, other than `_ = x` and `!p = x`.
pub(crate) fn empty_bindings(outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::UnusedPatternBinds) {
        return;
    }
    let blocks = outline.local_blocks().iter().copied().chain([&outline.module.values]);
    let empty = blocks.flat_map(bindings).filter_map(|binding| match binding {
        Binding::Pattern(binding) if binding.variables.is_empty() => Some(binding.span),
        _ => None,
    });
    let empty = FxHashSet::from_iter(empty);
    for node in outline.nodes(Kind::Binding).filter(|&node| empty.contains(&outline.span(node))) {
        let is_spliced =
            node.first().tokens().any(|it| matches!(it.kind(), Kind::Dollar | Kind::QuasiQuote));
        if !matches!(node.first().kind(), Kind::Underscore | Kind::Bang) && !is_spliced {
            let message = "this pattern binding binds no variable";
            sink.warn(Warning::UnusedPatternBinds, outline.span(node), message);
        }
    }
}

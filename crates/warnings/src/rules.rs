//! Rewrite rules that may never fire, because a function on their left is inlined first.

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefSort, ExprKind, Variable};
use tyfam_release::Warning;
use tyfam_syntax::{Kind, Node};

use crate::outline::Outline;
use crate::sink::Sink;

/// When the optimiser may use a rule or a definition. Its phases count down to 0.
#[derive(Clone, Copy)]
enum Phases {
    Always,
    Never,
    /// `[~n]`.
    Before(u32),
    /// `[n]`.
    From(u32),
}

impl Phases {
    /// The brackets of a pragma or a rule, if it has them.
    fn written_in(node: Node<'_>) -> Option<Phases> {
        let after_bracket = node.children().skip_while(|child| child.kind() != Kind::LBracket);
        let words = after_bracket.filter(|child| !child.kind().is_trivia()).skip(1);
        let words = words.take_while(|child| child.kind() != Kind::RBracket);
        Some(match Vec::from_iter(words.map(Node::text))[..] {
            ["~"] => Phases::Never,
            ["~", phase] => Phases::Before(phase.parse().ok()?),
            [phase] => Phases::From(phase.parse().ok()?),
            _ => return None,
        })
    }

    /// Whether what is used in these phases gets its turn no later than `rule` does.
    fn may_preempt(self, rule: Phases) -> bool {
        match (self, rule) {
            (Phases::Always, _) => true,
            (Phases::Never, _) | (_, Phases::Never) => false,
            (Phases::Before(end), Phases::From(start)) => end < start,
            (Phases::Before(_), _) => true,
            (Phases::From(own), Phases::From(start)) => own >= start,
            (Phases::From(_), _) => false,
        }
    }
}

/// When each top-level function with a pragma may be inlined.
fn inlining<'a>(outline: &Outline<'a>) -> FxHashMap<&'a str, Phases> {
    let mut phases = FxHashMap::default();
    for pragma in outline.nodes(Kind::NamePragma) {
        let Some(name) = pragma.parts().find_map(Node::name) else { continue };
        let opening = pragma.children().next().map_or("", Node::text).to_ascii_uppercase();
        let is_forbidden =
            ["NOINLINE", "NOTINLINE", "OPAQUE"].iter().any(|it| opening.ends_with(it));
        let unless_written = if is_forbidden { Some(Phases::Never) } else { None };
        phases.extend(Phases::written_in(pragma).or(unless_written).map(|it| (name.base, it)));
    }
    phases
}

pub(crate) fn shadowed(outline: &Outline<'_>, sink: &mut Sink) {
    let module = outline.module;
    if module.rules.is_empty() || !sink.wants(Warning::InlineRuleShadowing) {
        return;
    }
    let inlining = inlining(outline);
    let own_uses = module.exprs.values().filter_map(|expr| match expr.kind {
        ExprKind::Var(Variable::Global(def)) => Some((expr.span.start, &outline.defs[def])),
        _ => None,
    });
    let mut own_uses = Vec::from_iter(own_uses.filter(|(_, used)| used.module == module.id));
    own_uses.sort_by_key(|&(start, _)| start);
    for rule in outline.nodes(Kind::Rule) {
        let Some(lhs) = rule.parts().find(|part| part.kind() != Kind::Binders) else { continue };
        let Span { start, end, .. } = outline.span(lhs);
        let active = Phases::written_in(rule).unwrap_or(Phases::Always);
        let first = own_uses.partition_point(|&(at, _)| at < start);
        for (_, used) in own_uses[first..].iter().take_while(|&&(at, _)| at < end) {
            let name = used.name.as_str();
            let inlined = inlining.get(name).copied().unwrap_or(Phases::Always);
            if used.sort == DefSort::Value && inlined.may_preempt(active) {
                let message =
                    format!("this rule may never fire, since `{name}` may be inlined first");
                sink.warn_with(Warning::InlineRuleShadowing, outline.span(rule), message, |it| {
                    it.with_hint(format!("give `{name}` a `NOINLINE` pragma, or a later phase"))
                });
            }
        }
    }
}

//! Instances that are orphans, that may loop, or that define their methods the wrong way round.

use tyfam_context::Cx;
use tyfam_hir::{
    ClassInstance, Constructor, DefId, ExprKind, Function, Instance, Known, TypeArg, TypeKind,
    Variable,
};
use tyfam_release::Warning;
use tyfam_types::{FunDep, Ty};

use crate::outline::Outline;
use crate::sink::Sink;

pub(crate) fn written<'a>(outline: &Outline<'a>) -> impl Iterator<Item = &'a ClassInstance> {
    let all = outline.module.type_groups.iter().flat_map(|group| &group.instances);
    all.filter_map(|instance| match instance {
        Instance::Class(instance) => Some(instance),
        _ => None,
    })
}

fn mention_own(cx: &Cx<'_>, types: &[Ty]) -> bool {
    let mut has_own = false;
    cx.store.walk(types, |ty| {
        has_own |= cx.store.full_head(ty).is_some_and(|tycon| cx.imported_as(tycon).is_none());
        !has_own
    });
    has_own
}

fn family_orphans(cx: &Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    for (lhs, span) in outline.left_sides() {
        let mut has_home = cx.is_own(lhs.family);
        for &(TypeArg::Visible(argument) | TypeArg::Kind(argument)) in &lhs.arguments {
            outline.module.walk_type(argument, |part| {
                if let TypeKind::Con(def) | TypeKind::Promoted(Constructor::Def(def)) = *part {
                    has_home |= cx.is_own(def);
                }
            });
        }
        if !has_home {
            let message = format!("this instance of `{}` is an orphan", cx.name(lhs.family));
            sink.warn_with(Warning::Orphans, span, message, |warning| {
                warning.with_hint("move it to the module of its family or its type")
            });
        }
    }
}

pub(crate) fn orphans(cx: &Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::Orphans) {
        return;
    }
    if cx.rules().warns_of_family_orphans {
        family_orphans(cx, outline, sink);
    }
    for (&instance, &span) in &cx.env.instance_spans {
        let class = &cx.store[cx.store[instance].class];
        let head = &cx.store[cx.store[instance].head];
        // An own type does not help where a functional dependency determines it.
        let is_anchored = |fundep: &FunDep| {
            let free = (0..).zip(head).filter(|(at, _)| !fundep.to.contains(at));
            mention_own(cx, &Vec::from_iter(free.map(|(_, &ty)| ty)))
        };
        let has_home = mention_own(cx, head) && class.fundeps.iter().all(is_anchored);
        if let (Some(class), false) = (cx.imported_as(class.tycon), has_home) {
            let span = outline.whole_deriving(span);
            let message = format!("this instance of `{}` is an orphan", cx.name(class));
            sink.warn_with(Warning::Orphans, span, message, |warning| {
                warning.with_hint(
                    "move it to the module of its class or its type, or wrap the type in a newtype",
                )
            });
        }
    }
}

/// The global that a method is defined to be, as in `return = pure`.
fn alias(outline: &Outline<'_>, method: &Function) -> Option<DefId> {
    let [clause] = &method.clauses[..] else { return None };
    let [only] = &clause.rhs.alternatives[..] else { return None };
    let is_plain =
        clause.patterns.is_empty() && only.guards.is_empty() && clause.rhs.bindings.is_none();
    match outline.module.exprs[only.body].kind {
        ExprKind::Var(Variable::Global(def)) if is_plain => Some(def),
        _ => None,
    }
}

/// A method, by its class and its name.
type Method = (Known, &'static str);

/// A method that is meant to leave its class, and the method of a superclass that replaces it.
const REPLACED: [(Warning, Method, Method); 3] = [
    (Warning::NoncanonicalMonadInstances, (Known::Monad, "return"), (Known::Applicative, "pure")),
    (Warning::NoncanonicalMonadInstances, (Known::Monad, ">>"), (Known::Applicative, "*>")),
    (Warning::NoncanonicalMonoidInstances, (Known::Monoid, "mappend"), (Known::Semigroup, "<>")),
];

pub(crate) fn noncanonical(outline: &Outline<'_>, sink: &mut Sink) {
    let is = |def: DefId, (class, name): (Known, &str)| {
        let definition = &outline.defs[def];
        definition.name == name && definition.parent == Some(outline.defs.of(class))
    };
    for method in written(outline).flat_map(|instance| &instance.methods) {
        let Variable::Global(def) = method.name else { continue };
        for (warning, old, new) in REPLACED {
            let ((_, old_name), (_, new_name)) = (old, new);
            let is_alias_of = |other| alias(outline, method).is_some_and(|it| is(it, other));
            if !sink.wants(warning) {
                continue;
            } else if is(def, old) && !is_alias_of(new) {
                sink.warn_with(
                    warning,
                    method.span,
                    format!("`{old_name}` is not defined as `{new_name}`"),
                    |it| {
                        it.with_hint(format!(
                            "move this definition to `{new_name}`, and leave `{old_name}` out"
                        ))
                    },
                );
            } else if is(def, new) && is_alias_of(old) {
                sink.warn_with(
                    warning,
                    method.span,
                    format!("`{new_name}` is defined as `{old_name}`"),
                    |it| it.with_hint(format!("move the definition of `{old_name}` here")),
                );
            }
        }
    }
}

pub(crate) fn loopy(cx: &Cx<'_>, sink: &mut Sink) {
    for &span in &cx.env.notes.loopy_instances {
        let message = "a superclass of this instance comes from a constraint as large as its head";
        sink.warn_with(Warning::LoopySuperclassSolve, span, message, |warning| {
            warning.with_hint("add that superclass to the instance's context")
        });
    }
}

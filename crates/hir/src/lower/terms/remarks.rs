//! The signatures and pragmas that stand beside bindings.

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_syntax::{Kind, Node, ast};

use super::{Level, TermStage};
use crate::lower::types::Wildcards;
use crate::lower::views::pragma_keyword;
use crate::problem::Duplicate;
use crate::{DefSort, Signature, Usage, Variable};

/// Where each name has a pragma, by whether that is about inlining.
pub(crate) type Pragmas<'a> = FxHashMap<(&'a str, bool), Span>;

impl<'a> TermStage<'a> {
    /// Finds the variable that each signature and pragma is about.
    pub(crate) fn match_signatures(
        &mut self,
        nodes: &[Node<'a>],
        owners: &FxHashMap<Variable, usize>,
    ) -> Vec<(Variable, Node<'a>, Node<'a>)> {
        let mut signed = Vec::new();
        let mut seen = FxHashMap::default();
        let mut inlined = FxHashMap::default();
        for &node in nodes {
            let sort = match node.kind() {
                Kind::Signature => DefSort::Value,
                Kind::PatternSignature => DefSort::PatternSynonym,
                Kind::NamePragma | Kind::Specialise => {
                    let variable = node.first().name().and_then(|it| self.bound_here(it.base));
                    if let Some(variable) = variable {
                        self.note_name(self.span(node.first()), variable.into(), Usage::Remark);
                    }
                    // At the top level, an imported function may be specialised.
                    if node.kind() == Kind::NamePragma
                        || self.terms.binders.block == Some(Level::Local)
                    {
                        self.check_binding_pragma(
                            node,
                            variable.is_some_and(|it| owners.contains_key(&it)),
                            &mut inlined,
                        );
                    }
                    continue;
                }
                _ => continue,
            };
            let Some(ast::Typed { names, ty, .. }) = ast::Typed::of(node) else { continue };
            for binder in names {
                let Some(name) = self.binder_name(binder, sort) else { continue };
                let Some(variable) = self.bound_here(name).filter(|it| owners.contains_key(it))
                else {
                    self.lacks_binding("signature", name, binder);
                    self.explained.insert(name);
                    continue;
                };
                self.note_name(self.span(binder), variable.into(), Usage::Signature);
                match seen.insert(variable, self.span(binder)) {
                    None => signed.push((variable, node, ty)),
                    first => self.duplicate(
                        self.span(binder),
                        first,
                        Duplicate::Remark { name: name.to_string(), what: "signature" },
                    ),
                }
            }
        }
        signed
    }

    /// Each function that a `SPECIALISE` pragma among `nodes` names, with each of its types.
    pub(crate) fn specialisations(&mut self, nodes: &[Node<'a>]) -> Vec<(Variable, Signature)> {
        let mut found = Vec::new();
        for &node in nodes.iter().filter(|node| !node.has(Kind::InstanceKw)) {
            let name = node.first();
            let Some(variable) = name.name().and_then(|it| self.variable(it, self.span(name)))
            else {
                continue;
            };
            for ty in node.after(Kind::DoubleColon) {
                found.push((variable, self.signature(ty, ty, Wildcards::Refused)));
            }
        }
        found
    }

    /// `INLINE` and its kin need a definition beside them, which may have only one. So does `SCC`.
    pub(crate) fn check_binding_pragma(
        &mut self,
        pragma: Node<'a>,
        is_defined: bool,
        seen: &mut Pragmas<'a>,
    ) {
        let Some(name) = pragma.first().name().map(|name| name.base) else { return };
        let is_inlining = pragma_keyword(pragma) != "SCC";
        if !is_defined {
            self.lacks_binding("pragma", name, pragma);
        } else if pragma.kind() == Kind::NamePragma
            && let first @ Some(_) = seen.insert((name, is_inlining), self.span(pragma))
        {
            let what = if is_inlining { "pragma about inlining" } else { "`SCC` pragma" };
            self.duplicate(
                self.span(pragma),
                first,
                Duplicate::Remark { name: name.to_string(), what },
            );
        }
    }

    pub(crate) fn lacks_binding(&mut self, what: &'static str, name: &'a str, node: Node<'a>) {
        let locals: Vec<_> = self.terms.scope.names().collect();
        self.lacks_definition_among(what, name, node, &locals);
    }
}

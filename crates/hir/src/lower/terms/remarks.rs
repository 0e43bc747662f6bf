//! The signatures and pragmas that stand beside bindings.

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_syntax::{Kind, Node, ast};

use super::TermStage;
use crate::lower::types::Wildcards;
use crate::{DefSort, Signature, Variable};

impl<'a> TermStage<'a> {
    /// Finds the variable that each signature and pragma is about.
    pub(crate) fn match_signatures(
        &mut self,
        nodes: &[Node<'a>],
        owners: &FxHashMap<Variable, usize>,
    ) -> Vec<(Variable, Node<'a>, Node<'a>)> {
        let mut signed = Vec::new();
        let (mut seen, mut inlined) = (FxHashMap::default(), FxHashMap::default());
        for &node in nodes {
            let sort = match node.kind() {
                Kind::Signature => DefSort::Value,
                Kind::PatternSignature => DefSort::PatternSynonym,
                Kind::NamePragma => {
                    self.check_inlining(node, &mut inlined);
                    continue;
                }
                _ => continue,
            };
            let Some(ast::Typed { names, ty, .. }) = ast::Typed::of(node) else { continue };
            for binder in names {
                let Some(name) = self.binder_name(binder, sort) else { continue };
                let Some(variable) = self.bound_here(name).filter(|it| owners.contains_key(it))
                else {
                    self.lacks_binding("a signature", name, binder);
                    self.explained.insert(name);
                    continue;
                };
                self.note_occurrence(self.span(binder), variable.into());
                match seen.insert(variable, self.span(binder)) {
                    None => signed.push((variable, node, ty)),
                    first => self.duplicate(
                        self.span(binder),
                        first,
                        format!("`{name}` has more than one signature"),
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

    /// `INLINE` and its kin need a definition beside them, which may have only one.
    fn check_inlining(&mut self, pragma: Node<'a>, seen: &mut FxHashMap<&'a str, Span>) {
        let Some(name) = pragma.first().name().map(|name| name.base) else { return };
        if self.bound_here(name).is_none() {
            self.lacks_binding("a pragma", name, pragma);
        } else if let first @ Some(_) = seen.insert(name, self.span(pragma)) {
            let message = format!("`{name}` has more than one pragma about inlining");
            self.duplicate(self.span(pragma), first, message);
        }
    }

    pub(crate) fn lacks_binding(&mut self, what: &str, name: &'a str, node: Node<'a>) {
        let locals: Vec<_> = self.terms.scope.names().collect();
        self.lacks_definition_among(what, name, node, &locals);
    }
}

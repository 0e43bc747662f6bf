//! The bindings of a `let`, a `where` or a module, and their order of dependency.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_interface::Namespace;
use tyfam_syntax::{Extension, Kind, Node};

use super::clauses::{Clauses, Definition, definitions};
use super::{Level, TermStage};
use crate::components::{components, is_cycle};
use crate::lower::types::Wildcards;
use crate::lower::types::signatures::Bound;
use crate::lower::{deep, raw};
use crate::problem::Malformed;
use crate::{
    Binding, BindingGroup, Bindings, DefSort, LocalId, PatternBinding, PatternId, Referent,
    Signature, TypeId, Usage, Variable,
};

/// A definition whose variables are in scope.
enum Pending<'a> {
    Function(Variable, Clauses<'a>),
    Pattern {
        node: Node<'a>,
        multiplicity: Option<Node<'a>>,
        pattern: PatternId,
        variables: Vec<Variable>,
        /// What the pattern's views use.
        uses: Vec<Variable>,
    },
    Synonym(Node<'a>),
}

/// A block whose variables are in scope, before its right-hand sides are lowered.
pub(crate) struct Block<'a> {
    level: Level,
    pending: Vec<Pending<'a>>,
    /// Each variable that has a signature, with the whole signature and its type.
    signed: Vec<(Variable, Node<'a>, Node<'a>)>,
    specialisations: Vec<Node<'a>>,
    /// The position in `pending` of each variable's definition.
    owners: FxHashMap<Variable, usize>,
    /// The block's own locals, by number. Later ones are bound inside its definitions.
    locals: Range<usize>,
}

/// What a signature means for its variable's definition and uses.
struct Signed<'a> {
    is_complete: bool,
    scoped: Bound<'a>,
}

impl<'a> TermStage<'a> {
    /// Lowers a [`Kind::Decls`], whose variables stay in scope.
    pub(crate) fn local_bindings(&mut self, block: Node<'a>) -> Box<Bindings> {
        deep(|| {
            let nodes: Vec<Node<'a>> = block.parts().collect();
            if block.has(Kind::ImplicitBinding) {
                return Box::new(self.implicit_bindings(&nodes));
            }
            let block = self.declare_bindings(&nodes, Level::Local);
            Box::new(self.lower_bindings(block))
        })
    }

    pub(crate) fn declare_bindings(&mut self, nodes: &[Node<'a>], level: Level) -> Block<'a> {
        self.binding_together(|this| {
            this.terms.binders.block = Some(level);
            let first = this.terms.locals.len();
            let mut owners = FxHashMap::default();
            let pending = this.declare_definitions(nodes, &mut owners);
            if level == Level::Local {
                this.local_fixities(nodes);
            }
            let signed = this.match_signatures(nodes, &owners);
            let specialisations =
                nodes.iter().copied().filter(|it| it.kind() == Kind::Specialise).collect();
            Block {
                level,
                pending,
                signed,
                specialisations,
                owners,
                locals: first..this.terms.locals.len(),
            }
        })
    }

    fn local_fixities(&mut self, nodes: &[Node<'a>]) {
        let fixities = self.fixities(nodes.iter().copied());
        for (&(namespace, name), &(fixity, node)) in &fixities {
            if let (Namespace::Value, Some(Variable::Local(local))) =
                (namespace, self.bound_here(name))
            {
                self.terms.fixities.insert(local, fixity);
                self.note_name(self.span(node), Referent::Local(local), Usage::Remark);
            }
        }
        let is_defined =
            |namespace, name| namespace == Namespace::Value && self.bound_here(name).is_some();
        for (name, node) in Self::unused_fixities(&fixities, is_defined) {
            self.lacks_binding("fixity declaration", name, node);
        }
    }

    fn declare_definitions(
        &mut self,
        nodes: &[Node<'a>],
        owners: &mut FxHashMap<Variable, usize>,
    ) -> Vec<Pending<'a>> {
        let mut pending = Vec::new();
        for definition in definitions(nodes.iter().copied()) {
            let declared = match definition {
                Definition::Function(clauses) => {
                    let Some(name) = self.binder_name(clauses.name, DefSort::Value) else {
                        continue;
                    };
                    Pending::Function(self.bind(name, self.span(clauses.name)), clauses)
                }
                Definition::Pattern(node, multiplicity) => {
                    let start = self.terms.uses.len();
                    let pattern = self.pattern(node.first());
                    let variables = self.terms.binders.variables.clone();
                    let uses = self.terms.uses.split_off(start);
                    Pending::Pattern { node, multiplicity, pattern, variables, uses }
                }
                Definition::Synonym(node) => {
                    let defined = self.pattern_synonym_entities(node);
                    self.terms.binders.variables.extend(defined.into_iter().map(Variable::Global));
                    Pending::Synonym(node)
                }
            };
            owners.extend(
                self.terms.binders.variables.drain(..).map(|variable| (variable, pending.len())),
            );
            pending.push(declared);
        }

        pending
    }

    pub(crate) fn lower_bindings(&mut self, block: Block<'a>) -> Bindings {
        let outer_type_vars = self.types.vars.len();
        let mut signatures: Vec<(Variable, Signature)> = Vec::with_capacity(block.signed.len());
        let mut signed = FxHashMap::default();
        for &(variable, node, ty) in &block.signed {
            let is_value = node.kind() == Kind::Signature;
            let signature = self.signature(
                ty,
                node,
                if is_value { Wildcards::Named } else { Wildcards::Refused },
            );
            let scoped = self.scoped_vars(ty, &signature);
            signed.insert(variable, Signed { is_complete: is_value && !signature.partial, scoped });
            signatures.push((variable, signature));
        }

        let mut specialisations =
            self.unmentioned(|this| this.specialisations(&block.specialisations));
        specialisations.retain(|(variable, _)| block.owners.contains_key(variable));

        let start = self.terms.uses.len();
        let mut outer_uses = Vec::new();
        let mut lowered = Vec::new();
        let mut edges = Vec::new();
        let has_synonyms = block.pending.iter().any(|it| matches!(it, Pending::Synonym(_)));
        let may_hide_cycle =
            block.level == Level::Local && !signed.is_empty() && self.rules().linear_bindings;
        // Unlike `edges`, these include the uses of variables with signatures.
        let mut all_edges: Vec<Vec<usize>> = Vec::new();
        for pending in block.pending {
            let first_type = self.types.nodes.len();
            let binding = self.binding(pending, block.level, &signed);
            let has_free_type_variable = block.level == Level::Local
                && self.has(Extension::MonoLocalBinds)
                && self
                    .type_var_uses(first_type)
                    .iter()
                    .any(|&(var, _)| raw(var) < outer_type_vars);
            let mut used = self.terms.uses.split_off(start);
            used.retain(
                |&it| !matches!(it, Variable::Local(local) if raw(local) >= block.locals.end),
            );
            used.sort_unstable();
            used.dedup();
            if has_synonyms || may_hide_cycle {
                all_edges
                    .push(used.iter().filter_map(|it| block.owners.get(it).copied()).collect());
            }
            let needed = used.iter().filter(|it| !signed.get(it).is_some_and(|it| it.is_complete));
            edges.push(needed.filter_map(|it| block.owners.get(it).copied()).collect::<Vec<_>>());
            outer_uses.extend(used.iter().filter(|it| !block.owners.contains_key(it)));
            used.retain(|it| matches!(it, Variable::Local(_)));
            lowered.push((binding, used, has_free_type_variable));
        }
        if block.level == Level::Local && self.has(Extension::StaticPointers) {
            for (variable, &at) in &block.owners {
                self.terms.statics.note_definition(*variable, &lowered[at].1);
            }
        }
        self.terms.uses.append(&mut outer_uses);
        if has_synonyms {
            self.refuse_recursive_patterns(&all_edges, |at| lowered[at].0.as_ref());
        }
        let cycles =
            components(&all_edges).into_iter().filter(|members| is_cycle(&all_edges, members));
        let cyclic: FxHashSet<usize> = cycles.flatten().collect();

        let groups = components(&edges).into_iter().map(|members| {
            let is_outside = |it: &Variable| {
                block.owners.get(it).is_none_or(|at| members.binary_search(at).is_err())
            };
            let used =
                members.iter().flat_map(|&member| &lowered[member].1).filter(|it| is_outside(it));
            let free_locals: Vec<LocalId> = used.filter_map(|it| it.local()).collect();
            let recursive = is_cycle(&edges, &members);
            let has_free_type_variable = members.iter().any(|&member| lowered[member].2);
            let bindings = members.iter().filter_map(|&member| lowered[member].0.take()).collect();
            let is_cyclic = recursive || cyclic.contains(&members[0]);
            BindingGroup { bindings, recursive, free_locals, has_free_type_variable, is_cyclic }
        });
        let groups: Vec<BindingGroup> = groups.filter(|group| !group.bindings.is_empty()).collect();
        Bindings { signatures, groups, specialisations, implicit: Vec::new() }
    }

    fn binding(
        &mut self,
        pending: Pending<'a>,
        level: Level,
        signed: &FxHashMap<Variable, Signed<'a>>,
    ) -> Option<Binding> {
        let none = Bound::new();
        let scoped = |variable| signed.get(&variable).map_or(&none, |it| &it.scoped);
        Some(match pending {
            Pending::Function(name, clauses) => {
                if let (Variable::Global(_), Some(bang)) = (name, clauses.bang()) {
                    self.refuse_top_level_bang(bang);
                }
                Binding::Function(
                    self.with_type_vars(scoped(name), |this| this.function(name, &clauses)),
                )
            }
            Pending::Pattern { node, multiplicity, pattern, variables, mut uses } => {
                self.terms.uses.append(&mut uses);
                let (lhs, rhs) = node.pair()?;
                if level == Level::Top && lhs.without_parens().kind() == Kind::Bang {
                    self.refuse_top_level_bang(lhs);
                }
                let rhs = self.scoped_over(rhs, |this| this.rhs(rhs, Self::expr));
                let multiplicity = multiplicity.map(|it| self.binding_multiplicity(it));
                Binding::Pattern(PatternBinding {
                    pattern,
                    variables,
                    multiplicity,
                    rhs,
                    span: self.span(node),
                })
            }

            Pending::Synonym(node) => {
                let def = *self.pattern_synonym_entities(node).first()?;
                let synonym = self.with_type_vars(scoped(Variable::Global(def)), |this| {
                    this.pattern_synonym(node)
                });
                Binding::Synonym(synonym?)
            }
        })
    }

    /// The type of a [`Kind::Multiplicity`].
    fn binding_multiplicity(&mut self, node: Node<'a>) -> TypeId {
        if node.first().text() == "1" { self.one(node.first()) } else { self.ty(node.first()) }
    }

    fn refuse_top_level_bang(&mut self, node: Node<'a>) {
        self.report(node, Malformed::StrictTopLevel);
    }
}

//! A deliberately naive congruence closure, which shares nothing with the solver.
//!
//! Each round applies every axiom to every call. It may never finish, so it knows only what a few
//! rounds show.

use std::collections::HashMap;

use crate::problem::{Dice, Equation, Symbol, Term};

const MOST_NODES: usize = 300;

type Values = HashMap<Symbol, usize>;

#[derive(Clone, Default)]
pub(crate) struct Closure {
    nodes: Vec<(Symbol, Vec<usize>)>,
    /// For each node, the first one that it is known to equal.
    class: Vec<usize>,
}

impl Closure {
    pub(crate) fn add(&mut self, term: &Term) -> usize {
        self.instantiate(term, &Values::new())
    }

    fn instantiate(&mut self, Term(symbol, parts): &Term, values: &Values) -> usize {
        if let Some(&value) = values.get(symbol) {
            return self.class[value];
        }
        let node = (*symbol, parts.iter().map(|part| self.instantiate(part, values)).collect());
        let found = self.nodes.iter().position(|other| *other == node).unwrap_or_else(|| {
            self.class.push(self.nodes.len());
            self.nodes.push(node);
            self.nodes.len() - 1
        });
        self.class[found]
    }

    pub(crate) fn assume(&mut self, (lhs, rhs): &Equation) {
        let lhs = self.add(lhs);
        let rhs = self.add(rhs);
        self.merge(lhs, rhs);
        self.close();
    }

    fn merge(&mut self, a: usize, b: usize) -> bool {
        let kept = self.class[a].min(self.class[b]);
        let gone = self.class[a].max(self.class[b]);
        let parts = self.nodes.iter_mut().flat_map(|node| &mut node.1);
        parts.chain(&mut self.class).filter(|it| **it == gone).for_each(|it| *it = kept);
        kept != gone
    }

    /// Congruence, and the injectivity of constructors.
    fn close(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (a, b) in (0..self.nodes.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let is_joined = self.class[a] == self.class[b];
                if self.nodes[a].0 != self.nodes[b].0
                    || is_joined == (self.nodes[a].1 == self.nodes[b].1)
                {
                    continue;
                } else if !is_joined {
                    has_changed |= self.merge(a, b);
                } else if matches!(self.nodes[a].0, Symbol::Constructor(_)) {
                    for position in 0..self.nodes[a].1.len() {
                        has_changed |=
                            self.merge(self.nodes[a].1[position], self.nodes[b].1[position]);
                    }
                }
            }
        }
    }

    pub(crate) fn run(&mut self, axioms: &[Equation], rounds: usize) {
        for _ in 0..rounds {
            let mut redexes = Vec::new();
            for (node, (lhs, rhs)) in
                (0..self.nodes.len()).flat_map(|it| axioms.iter().map(move |axiom| (it, axiom)))
            {
                redexes.extend(
                    self.match_node(lhs, node, Values::new()).map(|values| (node, rhs, values)),
                );
            }
            for (node, rhs, values) in redexes {
                if self.nodes.len() < MOST_NODES {
                    let reduct = self.instantiate(rhs, &values);
                    self.merge(node, reduct);
                }
            }
            self.close();
        }
    }

    fn match_node(&self, pattern: &Term, node: usize, values: Values) -> Option<Values> {
        let (symbol, parts) = &self.nodes[node];
        let values = (*symbol == pattern.0).then_some(values)?;
        pattern.1.iter().zip(parts).try_fold(values, |mut values, (pattern, &class)| {
            if let Symbol::Variable(_) = pattern.0 {
                return (*values.entry(pattern.0).or_insert(class) == class).then_some(values);
            }
            self.members(class).find_map(|node| self.match_node(pattern, node, values.clone()))
        })
    }

    fn members(&self, class: usize) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(move |&node| self.class[node] == class)
    }

    fn is_data(&self, node: usize) -> bool {
        matches!(self.nodes[node].0, Symbol::Constructor(_))
    }

    pub(crate) fn proves(&mut self, (lhs, rhs): &Equation) -> bool {
        self.add(lhs) == self.add(rhs)
    }

    /// Whether two constructors are equal, or a type holds itself under constructors alone.
    pub(crate) fn is_inconsistent(&self) -> bool {
        let mut data: Vec<usize> = (0..self.nodes.len()).filter(|&it| self.is_data(it)).collect();
        let clashes = |a: usize, b: usize| {
            self.class[a] == self.class[b] && self.nodes[a].0 != self.nodes[b].0
        };
        if data.iter().any(|&a| data.iter().any(|&b| clashes(a, b))) {
            return true;
        }
        loop {
            let classes: Vec<usize> = data.iter().map(|&node| self.class[node]).collect();
            data.retain(|&node| self.nodes[node].1.iter().any(|part| classes.contains(part)));
            if data.len() == classes.len() {
                return !data.is_empty();
            }
        }
    }

    /// Two terms of one class: an equation that follows.
    pub(crate) fn consequence(&self, dice: &mut Dice) -> Equation {
        let count = self.nodes.len();
        let node =
            (0..4).map(|_| dice.below(count)).find(|&it| self.members(self.class[it]).count() > 1);
        let class = self.class[node.unwrap_or(0)];
        let reach = dice.below(8);
        (self.extract(class, 2, false, dice), self.extract(class, reach, true, dice))
    }

    /// Chooses freely for `freedom` levels. Favouring constructors goes further into an unrolling.
    fn extract(&self, class: usize, freedom: usize, favours_data: bool, dice: &mut Dice) -> Term {
        let members: Vec<usize> = self.members(class).collect();
        let node = match members.iter().find(|&&node| self.is_data(node)) {
            // A class's first node has parts that are older than it, so this ends.
            _ if freedom == 0 => class,
            Some(&node) if favours_data && dice.below(6) > 0 => node,
            _ => members[dice.below(members.len())],
        };
        let (symbol, parts) = &self.nodes[node];
        let mut part = |&class| {
            let cost = 1 + dice.below(parts.len());
            self.extract(class, freedom.saturating_sub(cost), favours_data, dice)
        };
        Term(*symbol, parts.iter().map(&mut part).collect())
    }
}

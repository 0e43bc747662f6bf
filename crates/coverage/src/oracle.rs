//! Adding a fact to a model, unless then no value fits it.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tyfam_context::{Cx, imported};
use tyfam_hir::{DefId, PatternId};
use tyfam_types::{DataCon, EvVar, Store, Ty};

use crate::givens::Givens;
use crate::model::{Facts, Head, Model, ValueId};
use crate::typing::{self, Typing, def_of, head_of};
use crate::values::{Values, resolve};

/// How many strict fields deep a value is searched for. Past that, one is assumed to exist.
const DEPTH: u32 = 5;

/// A new equality makes so many of the latest values and predicates be looked at again.
const MOST_REVISITED: usize = 64;

/// A type with at most so many constructors is searched for a plain one first.
const GLANCE: usize = 8;

/// Patterns of which every value matches one.
pub(crate) type Complete = Rc<[DataCon]>;

/// Decides whether models have values.
pub(crate) struct Oracle<'c, 'a> {
    pub(crate) cx: &'c mut Cx<'a>,
    pub(crate) values: Values,
    /// The patterns so far whose `!` found its value evaluated.
    pub(crate) idle_bangs: Vec<PatternId>,
    typing: Typing,
    constructors: FxHashMap<Ty, Option<Complete>>,
    /// The sets of `COMPLETE` pragmas that have each pattern.
    pragmas: FxHashMap<DataCon, Rc<[Complete]>>,
}

impl<'c, 'a> Oracle<'c, 'a> {
    pub(crate) fn new(cx: &'c mut Cx<'a>) -> Oracle<'c, 'a> {
        Oracle {
            cx,
            values: Values::default(),
            idle_bangs: Vec::new(),
            typing: Typing::default(),
            constructors: FxHashMap::default(),
            pragmas: FxHashMap::default(),
        }
    }

    /// What the model and the value's own expression say of it.
    pub(crate) fn facts(&self, model: &Model, value: ValueId) -> Facts {
        let mut facts = model.of(value);
        if let Some((head, _)) = &self.values.get(value).built {
            facts.matches.push_front_mut(head.clone());
        }
        facts
    }

    /// The model in which `preds` hold too.
    pub(crate) fn assume(&mut self, model: &Model, preds: &[Ty], depth: u32) -> Option<Model> {
        let mut next = model.clone();
        for &pred in preds {
            if !self.typing.is_inert(self.cx.store, pred) {
                self.assume_unchecked(&mut next, pred);
            }
        }
        if next.givens == model.givens {
            return Some(next);
        }
        let reducible = next.reducible.iter().copied().take(MOST_REVISITED);
        if !self.typing.is_consistent(self.cx, next.givens, reducible) {
            return None;
        }
        // An equality may rule out the last constructor of another value.
        if depth == 0 {
            for &value in model.undecided.iter().rev().take(MOST_REVISITED) {
                next = self.inhabited(next, value, 0)?;
            }
        }
        Some(next)
    }

    pub(crate) fn assume_unchecked(&mut self, model: &mut Model, pred: Ty) {
        model.givens = self.typing.givens.extend(model.givens, pred);
        if self.cx.store.as_equality(pred).is_none() {
            model.reducible.push_front_mut(pred);
        }
    }

    /// The model in which a given of inference holds too, with those around it.
    pub(crate) fn enter(&mut self, model: &Model, innermost: Option<EvVar>) -> Option<Model> {
        let mut next = model.clone();
        let mut preds = Vec::new();
        let mut rest = innermost;
        while let Some(given) = rest.filter(|given| !model.entered.contains(given)) {
            next.entered.insert_mut(given);
            preds.push(self.cx.store.zonk(self.cx.store[given].pred));
            rest = self.cx.env.notes.outer_givens.get(&given).copied();
        }
        preds.reverse();
        self.assume(&next, &preds, 0)
    }

    /// Leaves the solver as it was found.
    pub(crate) fn finish(&mut self) {
        self.typing.givens.assume(self.cx, Givens::default());
    }

    /// The model in which `value` matches `head`.
    pub(crate) fn matching(
        &mut self,
        model: &Model,
        value: ValueId,
        head: &Head,
        depth: u32,
    ) -> Option<Model> {
        let mut facts = model.of(value);
        if facts.matches.iter().any(|known| known == head) {
            return Some(model.clone());
        }
        let is_excluded = self.facts(model, value).matches.iter().any(|known| known.excludes(head));
        if is_excluded || facts.fails.contains(head) {
            return None;
        }
        facts.matches.push_front_mut(head.clone());
        let Some(con) = head.constructor() else { return Some(model.with(value, facts)) };
        let is_newtype = self.cx.store[con].is_newtype;
        let was_forced = facts.is_forced;
        facts.is_forced |= !is_newtype;
        let contents = self.values.contents(self.cx, value, con);
        let mut model = self.assume(&model.with(value, facts), &contents.givens, depth)?;
        for (at, &field) in contents.fields.iter().enumerate() {
            if is_newtype && was_forced || self.is_strict(con, at, field) {
                model = self.forced(&model, field, depth.max(1))?;
            }
        }
        Some(model)
    }

    fn is_strict(&mut self, con: DataCon, at: usize, field: ValueId) -> bool {
        let info = self.cx.env.constructor_info.get(&con);
        info.and_then(|info| info.marks.get(at)).is_some_and(|marks| marks.strict)
            || self.is_unlifted(field)
    }

    fn is_unlifted(&mut self, value: ValueId) -> bool {
        let Some(ty) = self.values.get(value).ty else { return false };
        self.cx.env.has_unlifted
            && self.cx.store.kind_of(ty).is_some_and(|kind| kind != Store::TYPE)
    }

    /// Whether evaluating `value` does nothing, in any of the models.
    pub(crate) fn is_evaluated(&mut self, models: &[Model], value: ValueId) -> bool {
        models.iter().all(|model| model.of(value).is_forced) || self.is_unlifted(value)
    }

    /// The model in which `value` has been evaluated and does not match `head`.
    pub(crate) fn failing(&mut self, model: &Model, value: ValueId, head: &Head) -> Option<Model> {
        let is_newtype = matches!(*head, Head::Data(con) if self.cx.store[con].is_newtype);
        if is_newtype || self.facts(model, value).matches.iter().any(|known| known == head) {
            return None;
        }
        let mut facts = model.of(value);
        facts.fails.insert_mut(head.clone());
        facts.is_forced = true;
        self.inhabited(model.with(value, facts), value, 0)
    }

    /// The model in which `value` has been evaluated.
    pub(crate) fn forced(&mut self, model: &Model, value: ValueId, depth: u32) -> Option<Model> {
        let facts = model.of(value);
        if facts.is_forced {
            return Some(model.clone());
        }
        let next = model.with(value, Facts { is_forced: true, ..facts.clone() });
        let mut constructors = facts.matches.iter().filter_map(Head::constructor);
        if let Some(con) = constructors.find(|&con| self.cx.store[con].is_newtype) {
            let inner = *self.values.contents(self.cx, value, con).fields.first()?;
            return self.forced(&next, inner, depth);
        }
        self.inhabited(next, value, depth)
    }

    /// The model, if `value` can be something in it.
    fn inhabited(&mut self, mut model: Model, value: ValueId, depth: u32) -> Option<Model> {
        let facts = self.facts(&model, value);
        if !facts.is_forced || depth > DEPTH {
            return Some(model);
        }
        if !facts.has_constructor()
            && let Some(all) = self.data_constructors(&model, value)
            && !self.has_plain_choice(&all, &facts)
        {
            let first = (facts.ruled_out..all.len())
                .find(|&at| self.is_possible(&model, value, all[at], depth))?;
            if first != facts.ruled_out {
                model = model.with(value, Facts { ruled_out: first, ..model.of(value) });
            }
        }
        for set in self.pragma_sets(&facts) {
            if !set.iter().any(|&con| self.is_possible(&model, value, con, depth)) {
                return None;
            }
        }
        Some(model)
    }

    /// Whether a constructor needs nothing of types and evaluates no field.
    fn is_plain(&self, con: DataCon) -> bool {
        let declaration = &self.cx.store[con];
        let info = self.cx.env.constructor_info.get(&con);
        declaration.context == 0
            && !declaration.is_newtype
            && (declaration.fields == 0 || !self.cx.env.has_unlifted)
            && head_of(self.cx, con) == Head::Data(con)
            && info.is_none_or(|info| info.marks.iter().all(|marks| !marks.strict))
    }

    /// Whether a small type has a plain constructor left, as a strict tree has its leaf.
    fn has_plain_choice(&self, all: &[DataCon], facts: &Facts) -> bool {
        all.len() <= GLANCE
            && all.iter().any(|&con| self.is_plain(con) && !facts.fails.contains(&Head::Data(con)))
    }

    /// Whether a `COMPLETE` pragma for the value's type has only impossible patterns.
    pub(crate) fn is_refuted_by_pragma(&mut self, model: &Model, value: ValueId) -> bool {
        let Some(first) = self.data_constructors(model, value).and_then(|all| all.first().copied())
        else {
            return false;
        };
        let parent = self.cx.store[first].parent;
        self.sets_beside(first).iter().any(|set| {
            set.iter().all(|&con| {
                let head = head_of(self.cx, con);
                let matched = typing::open(self.cx, &head, con, None).matched;
                self.cx.store.as_con_app(matched).is_some_and(|(tycon, _)| tycon == parent)
                    && !self.is_possible(model, value, con, 0)
            })
        })
    }

    fn is_possible(&mut self, model: &Model, value: ValueId, con: DataCon, depth: u32) -> bool {
        let head = head_of(self.cx, con);
        if self.is_plain(con) {
            let facts = self.facts(model, value);
            return !facts.fails.contains(&head)
                && !facts.matches.iter().any(|it| it.excludes(&head));
        }
        self.matching(model, value, &head, depth + 1).is_some()
    }

    /// The constructors of the value's type, if they are known.
    pub(crate) fn data_constructors(&mut self, model: &Model, value: ValueId) -> Option<Complete> {
        let own =
            self.values.get(value).ty.map(|ty| self.typing.head_form(self.cx, model.givens, ty));
        if let Some(all) = own.and_then(|ty| self.constructors_of(ty)) {
            return Some(all);
        }
        // A constructor that the value has failed to match shows its type too.
        let &Head::Data(con) = model.facts.get(&value)?.fails.first()? else { return None };
        let matched = typing::open(self.cx, &Head::Data(con), con, None).matched;
        self.constructors_of(matched)
    }

    fn constructors_of(&mut self, ty: Ty) -> Option<Complete> {
        let find = || typing::constructors(self.cx, ty).map(Complete::from);
        self.constructors.entry(ty).or_insert_with(find).clone()
    }

    /// The sets of `COMPLETE` pragmas that have a pattern which the value has failed to match.
    pub(crate) fn pragma_sets(&mut self, facts: &Facts) -> Vec<Complete> {
        let synonyms = facts.fails.iter().rev().skip_while(|head| matches!(head, Head::Literal(_)));
        // One data constructor stands for all of its type, since they share a module.
        let mut patterns = Vec::new();
        for head in synonyms {
            patterns.extend(head.constructor());
            if matches!(head, Head::Data(_)) {
                break;
            }
        }
        let mut sets = Vec::<Complete>::new();
        for con in patterns {
            for set in self.sets_beside(con).iter() {
                let is_begun =
                    set.iter().any(|&member| facts.fails.contains(&head_of(self.cx, member)));
                if is_begun && !sets.contains(set) {
                    sets.push(set.clone());
                }
            }
        }
        sets
    }

    /// The sets of this module, and of the one that defines `con`.
    pub(crate) fn sets_beside(&mut self, con: DataCon) -> Rc<[Complete]> {
        if let Some(known) = self.pragmas.get(&con) {
            return known.clone();
        }
        let cx = &mut *self.cx;
        let module = cx.module;
        let mut sets = Vec::<Complete>::new();
        for written in &module.complete {
            sets.push(written.iter().filter_map(|&name| resolve(cx, name)).collect());
        }
        let imported = def_of(cx, con).filter(|&def| !cx.is_own(def));
        let home = imported.map(|DefId(name)| cx.defs.names().module_of(name));
        if let Some(interface) = home.and_then(|home| cx.defs.modules().interface(home)) {
            for names in &interface.exports().traits().complete {
                let defs = Vec::from_iter(names.iter().copied().map(DefId));
                sets.push(imported::constructors(cx, &defs).into());
            }
        }
        // A set of constructors of two types fits no value.
        sets.retain(|set| {
            let data = set.iter().filter(|&&member| head_of(cx, member) == Head::Data(member));
            let parents = Vec::from_iter(data.map(|&member| cx.store[member].parent));
            parents.windows(2).all(|pair| pair[0] == pair[1])
        });
        self.pragmas.entry(con).or_insert(sets.into()).clone()
    }
}

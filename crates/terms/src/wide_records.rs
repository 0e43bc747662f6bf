//! Selecting and updating the fields of a wide record at a cost that does not grow with its width.
//!
//! A match names every field, so a selector or an update that is a match makes core quadratic. Where
//! nothing here applies, [`crate::records`] still builds one.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tyfam_context::Global;
use tyfam_core::{Term, TermId};
use tyfam_hir::{DefId, DefSort};
use tyfam_import::shapes;
use tyfam_types::{Args, DataCon, Level, Store, Ty, TyConSort};

use crate::build;
use crate::state::{TermCx, WideRecord};

/// A narrower record is matched, which every version of core can express.
const LEAST_FIELDS: u32 = 16;

/// The record that a field belongs to, if it is wide, and its only constructor hides and needs nothing.
pub(crate) fn of(cx: &mut TermCx<'_>, field: DefId) -> Option<Rc<WideRecord>> {
    let &[def] = &cx.env.fields.get(&field)?[..] else { return None };
    let con = *cx.env.constructors.get(&def)?;
    let declaration = &cx.store[con];
    let info = &cx.env.constructor_info[&con];
    let is_plain = declaration.existentials + declaration.context == 0
        && info.is_alone
        && cx.defs[def].sort == DefSort::Constructor
        && cx.store[declaration.parent].sort == TyConSort::Data
        && !cx.env.values.contains_key(&Global::Value(def));
    if declaration.fields < LEAST_FIELDS || !is_plain {
        return None;
    }
    if !cx.stage.wide_records.contains_key(&con) {
        let record = describe(cx, con).map(Rc::new);
        cx.stage.wide_records.insert(con, record);
    }
    cx.stage.wide_records[&con].clone()
}

fn describe(cx: &mut TermCx<'_>, con: DataCon) -> Option<WideRecord> {
    let (vars, body) = shapes::open(cx.store, cx.store[con].ty, Level::TOP);
    let (fields, result) = shapes::split_parameters(cx.store, body, usize::MAX);
    if cx.env.has_unlifted
        && fields.iter().chain([&result]).any(|&ty| cx.store.kind_of(ty) != Some(Store::TYPE))
    {
        return None;
    }
    let parameters = cx.vars(&vars);
    let mut fixed_by = vec![Vec::new(); vars.len()];
    for (index, &field) in (0..).zip(&fields) {
        let determined = shapes::determined(cx.store, &[field], false);
        parameters
            .iter()
            .zip(&mut fixed_by)
            .filter(|&(argument, _)| determined.contains(argument))
            .for_each(|(_, fields)| fields.push(index));
    }
    let labels = cx.env.constructor_info[&con].labels.iter().zip(0..);
    let positions: FxHashMap<DefId, u32> =
        labels.filter_map(|(label, index)| Some(((*label)?, index))).collect();
    Some(WideRecord {
        con,
        positions,
        fields: fields.into_iter().map(|ty| cx.store.abstract_over(&vars, ty)).collect(),
        fixed_by,
    })
}

impl WideRecord {
    /// The record's type at new unification variables, and the types of some of its fields there.
    pub(crate) fn instantiate(
        &self,
        cx: &mut TermCx<'_>,
        fields: &[DefId],
    ) -> Option<(Ty, Vec<Ty>)> {
        let parent = cx.store[self.con].parent;
        let mut left = 0..self.fixed_by.len();
        let mut kind = cx.store[self.con].ty;
        let mut args = Args::new();
        while let (tyfam_types::Type::Forall(_, own, rest), Some(_)) =
            (cx.store.get(kind), left.next())
        {
            let name = cx.store.binder_name(kind);
            let own = cx.store.instantiate(own, &args);
            args.push(cx.named_meta(name, own, tyfam_types::MetaSort::Monotype));
            kind = rest;
        }
        let type_of = |field| {
            Some(cx.store.instantiate(self.fields[*self.positions.get(field)? as usize], &args))
        };
        let types = fields.iter().map(type_of).collect::<Option<_>>()?;
        Some((cx.store.con_apps(parent, &args), types))
    }

    /// The arguments of the record's type, if an update of `fields` takes `before` to `after` and
    /// leaves them as they are. An argument that another field fixes is solved to that end.
    pub(crate) fn kept_arguments(
        &self,
        cx: &mut TermCx<'_>,
        fields: &[DefId],
        [before, after]: [Ty; 2],
        span: tyfam_diagnostics::Span,
    ) -> Option<Args> {
        let parent = cx.store[self.con].parent;
        let old = cx.store.as_con_app(before).filter(|&(head, _)| head == parent)?.1;
        let new = cx.store.spine(after).1;
        let changed: Vec<u32> = fields.iter().map(|field| self.positions[field]).collect();
        for ((&old, &new), fixed_by) in old.iter().zip(&new).zip(&self.fixed_by) {
            if shapes::as_meta(cx.store, new).is_some()
                && fixed_by.iter().any(|index| !changed.contains(index))
            {
                cx.unify(new, old, span, tyfam_context::origin::Site::Expression);
            }
        }
        (cx.store.zonk(before) == cx.store.zonk(after)).then_some(old)
    }

    /// `record` with a new value for a field.
    pub(crate) fn replace(
        &self,
        cx: &mut TermCx<'_>,
        args: &[Ty],
        record: TermId,
        (field, value): (DefId, TermId),
    ) -> TermId {
        let replace = build::node(cx, Term::Replace(self.con, self.positions[&field]));
        let replace = build::type_application(cx, replace, args);
        build::apply(cx, replace, &[record, value])
    }

    /// A field's selector.
    pub(crate) fn select(&self, cx: &mut TermCx<'_>, field: DefId) -> TermId {
        build::node(cx, Term::Select(self.con, self.positions[&field]))
    }
}

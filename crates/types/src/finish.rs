//! Removing the solver's scaffolding: unification variables, skolems and holes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{
    Args, Co, Coercion, Ev, EvHole, EvList, EvVar, Evidence, Flags, Store, Table, Ty, TyList,
    TyVar, Type, deep,
};

/// Rewrites types, coercions and evidence to their final form, each node once.
///
/// An unsolved unification variable becomes `Any`, or its kind's default.
/// A hole that nothing filled stays, for lint to
/// refuse. Use one only after solving has ended, since it remembers its answers.
#[derive(Debug, Default)]
pub struct Finisher {
    types: Table<Option<Ty>>,
    coercions: Table<Option<Co>>,
    evidence: Table<Option<Ev>>,
    /// The holes being finished, each with its variable if its evidence mentions itself.
    open: FxHashMap<EvHole, Option<EvVar>>,
    /// How many of those have a variable.
    knots: usize,
    /// What was finished while there was a knot, and so may mention its variable.
    provisional: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
enum Node {
    Co(usize),
    Ev(Ev),
}

/// Whether something in which only `flags` occur is in its final form already.
#[inline]
fn is_finished(store: &Store, flags: Flags) -> bool {
    !flags.intersects(Flags::META) && (store.skolems.is_empty() || !flags.intersects(Flags::VAR))
}

impl Finisher {
    /// The final form of a type.
    #[inline]
    pub fn ty(&mut self, store: &mut Store, ty: Ty) -> Ty {
        if is_finished(store, store.flags(ty)) {
            return ty;
        }
        self.types.get(ty.index()).unwrap_or_else(|| self.new_type(store, ty))
    }

    fn new_type(&mut self, store: &mut Store, ty: Ty) -> Ty {
        let image = deep(|| match store.get(ty) {
            Type::Meta(meta) => match store[meta].value {
                Some(value) => self.ty(store, value),
                None => {
                    // Stands in while the kind is finished, in case the kind mentions it.
                    *self.types.slot(ty.index()) = Some(Store::TYPE);
                    let kind = self.ty(store, store[meta].kind);
                    let any = Store::default_of_kind(kind)
                        .unwrap_or_else(|| store.call(Store::ANY, &[kind]));
                    store.bind(meta, any);
                    any
                }
            },
            Type::Var(var) => store.skolem_definition(var).map_or(ty, |ty| self.ty(store, ty)),
            _ => store.rebuild(ty, |store, child, _| self.ty(store, child)),
        });
        *self.types.slot(ty.index()) = Some(image);
        image
    }

    /// The final form of each of a sequence.
    pub fn types(&mut self, store: &mut Store, list: TyList) -> TyList {
        let mut types = Args::from_slice(&store[list]);
        for ty in &mut types {
            *ty = self.ty(store, *ty);
        }
        if types[..] == store[list] { list } else { store.ty_list(&types) }
    }

    /// Finishes a variable's kind, in place.
    pub fn ty_var(&mut self, store: &mut Store, var: TyVar) {
        store[var].kind = self.ty(store, store[var].kind);
    }

    /// Finishes a variable's predicate, in place.
    pub fn ev_var(&mut self, store: &mut Store, var: EvVar) {
        store[var].pred = self.ty(store, store[var].pred);
    }

    /// The final form of a coercion.
    pub fn co(&mut self, store: &mut Store, co: Co) -> Co {
        let Some(index) = co.index() else {
            return co.as_refl().map_or(co, |ty| Co::refl(self.ty(store, ty)));
        };
        if is_finished(store, store.co_flags(co)) {
            return co;
        }
        if let Some(image) = self.coercions.get(index) {
            return image;
        }
        let image = deep(|| self.coercion(store, co));
        *self.coercions.slot(index) = Some(image);
        if self.knots > 0 {
            self.provisional.push(Node::Co(index));
        }
        image
    }

    fn coercion(&mut self, store: &mut Store, co: Co) -> Co {
        let old = store.coercion(co);
        let new = match old {
            Coercion::Refl(ty) => Coercion::Refl(self.ty(store, ty)),
            Coercion::Sym(a) => {
                let new = self.co(store, a);
                return if new == a { co } else { store.sym(new) };
            }
            Coercion::Trans(a, b) | Coercion::App(a, b) | Coercion::Qualified(a, b) => {
                let x = self.co(store, a);
                let y = self.co(store, b);
                return match old {
                    _ if (x, y) == (a, b) => co,
                    Coercion::Trans(..) => store.trans(x, y),
                    Coercion::App(..) => store.app_co(x, y),
                    _ => store.qualified_co(x, y),
                };
            }
            Coercion::Call(family, list) => {
                let mut args = SmallVec::<[Co; 6]>::from_slice(&store[list]);
                for arg in &mut args {
                    *arg = self.co(store, *arg);
                }
                return if args[..] == store[list] { co } else { store.call_co(family, &args) };
            }
            Coercion::Forall(visibility, var, kind, body) => {
                self.ty_var(store, var);
                Coercion::Forall(visibility, var, self.co(store, kind), self.co(store, body))
            }
            Coercion::Eta(var, body) => {
                self.ty_var(store, var);
                Coercion::Eta(var, self.co(store, body))
            }
            Coercion::Kind(a) => Coercion::Kind(self.co(store, a)),
            Coercion::Left(a) => Coercion::Left(self.co(store, a)),
            Coercion::Right(a) => Coercion::Right(self.co(store, a)),
            Coercion::Axiom(axiom, args) => Coercion::Axiom(axiom, self.types(store, args)),
            Coercion::Builtin(family, args) => Coercion::Builtin(family, self.types(store, args)),
            Coercion::Newtype(con, args) => Coercion::Newtype(con, self.types(store, args)),
            Coercion::Evidence(ev) => Coercion::Evidence(self.ev(store, ev)),
            Coercion::Kinds(ev) => Coercion::Kinds(self.ev(store, ev)),
            Coercion::Phantom(a, b) => Coercion::Phantom(self.ty(store, a), self.ty(store, b)),
            Coercion::Hole(hole) => {
                return store.filled_co(hole).map_or(co, |proof| self.co(store, proof));
            }
        };
        if new == old { co } else { store.intern_co(new) }
    }

    /// The final form of evidence. A hole that is filled in terms of itself becomes a
    /// [`Evidence::Fix`].
    pub fn ev(&mut self, store: &mut Store, ev: Ev) -> Ev {
        if let Some(image) = self.evidence.get(ev.index()) {
            return image;
        }
        let image = deep(|| self.evidence(store, ev));
        *self.evidence.slot(ev.index()) = Some(image);
        if self.knots > 0 {
            self.provisional.push(Node::Ev(ev));
        }
        image
    }

    fn evidence(&mut self, store: &mut Store, ev: Ev) -> Ev {
        let each = |this: &mut Self, store: &mut Store, list: EvList| {
            let mut parts = SmallVec::<[Ev; 4]>::from_slice(&store[list]);
            parts.iter_mut().for_each(|part| *part = this.ev(store, *part));
            store.ev_list(&parts)
        };
        let node = match store.evidence(ev) {
            Evidence::Var(_) => return ev,
            Evidence::Instance(instance, args, context) => {
                Evidence::Instance(instance, self.types(store, args), each(self, store, context))
            }
            Evidence::Super(of, index) => Evidence::Super(self.ev(store, of), index),
            Evidence::Equality(pred, co) => {
                Evidence::Equality(self.ty(store, pred), self.co(store, co))
            }
            Evidence::Builtin(pred, parts) => {
                Evidence::Builtin(self.ty(store, pred), each(self, store, parts))
            }
            Evidence::Fail(pred) => Evidence::Fail(self.ty(store, pred)),
            Evidence::Cast(of, co) => {
                let of = self.ev(store, of);
                let co = self.co(store, co);
                return store.cast_ev(of, co);
            }
            Evidence::TyLam(visibility, var, body) => {
                self.ty_var(store, var);
                Evidence::TyLam(visibility, var, self.ev(store, body))
            }
            Evidence::Lam(var, body) => {
                self.ev_var(store, var);
                Evidence::Lam(var, self.ev(store, body))
            }
            Evidence::Fix(var, body) => {
                self.ev_var(store, var);
                Evidence::Fix(var, self.ev(store, body))
            }
            Evidence::TyApp(of, args) => {
                Evidence::TyApp(self.ev(store, of), self.types(store, args))
            }
            Evidence::App(of, arg) => Evidence::App(self.ev(store, of), self.ev(store, arg)),
            Evidence::Hole(hole) => return self.hole(store, hole).unwrap_or(ev),
        };
        store.intern_ev(node)
    }

    fn hole(&mut self, store: &mut Store, hole: EvHole) -> Option<Ev> {
        let filling = store.filled_ev(hole)?;
        // The solver ties knots only through instances, whose heads give the variable's predicate.
        let Evidence::Instance(instance, args, _) = store.evidence(filling) else {
            return Some(self.ev(store, filling));
        };
        match self.open.get(&hole) {
            Some(&Some(var)) => return Some(store.ev_var(var)),
            Some(None) => {
                let args = self.types(store, args);
                let args = Args::from_slice(&store[args]);
                let head = store.instantiate_all(store[instance].head, &args);
                let pred = store.con_apps(store[store[instance].class].tycon, &head);
                let var = store.fresh_ev_var(pred);
                self.open.insert(hole, Some(var));
                self.knots += 1;
                return Some(store.ev_var(var));
            }
            None => self.open.insert(hole, None),
        };
        let mark = self.provisional.len();
        let body = self.ev(store, filling);
        let Some(Some(var)) = self.open.remove(&hole) else { return Some(body) };
        self.knots -= 1;
        for node in self.provisional.drain(mark..) {
            match node {
                Node::Co(index) => *self.coercions.slot(index) = None,
                Node::Ev(ev) => *self.evidence.slot(ev.index()) = None,
            }
        }
        Some(store.intern_ev(Evidence::Fix(var, body)))
    }
}

//! Making variables, and solving unification variables.

use crate::table::append;
use crate::{
    Args, EvVar, EvVarDecl, Flags, Level, Meta, MetaDecl, MetaSort, Store, Symbol, Ty, TyVar,
    TyVarDecl, Type, Visibility,
};

impl Store {
    /// A new rigid variable.
    pub fn fresh_var(&mut self, name: Symbol, kind: Ty, level: Level) -> TyVar {
        append(&mut self.ty_vars, TyVarDecl { name, kind, level });
        TyVar(self.ty_vars.len() as u32 - 1)
    }

    /// A new rigid variable that only names `definition`, as the Skolem rule makes them. Evidence
    /// that mentions it is well typed once [`Store::expand_skolems`] has replaced it.
    #[doc(hidden)]
    pub fn fresh_skolem(&mut self, name: Symbol, definition: Ty) -> TyVar {
        let definition = self.expand_skolems(definition);
        let kind = self.kind_of(definition).unwrap_or(Store::TYPE);
        let var = self.fresh_var(name, kind, self.rigid_level(definition));
        self.skolems.insert(var, definition);
        var
    }

    /// What a variable made by [`Store::fresh_skolem`] names.
    #[doc(hidden)]
    pub fn skolem_definition(&self, var: TyVar) -> Option<Ty> {
        self.skolems.get(&var).copied()
    }

    /// Zonks, and replaces each variable made by [`Store::fresh_skolem`] by what it names.
    #[doc(hidden)]
    pub fn expand_skolems(&mut self, ty: Ty) -> Ty {
        let ty = self.zonk(ty);
        if self.skolems.is_empty() {
            return ty;
        }
        let expanded = self.map(ty, |store, ty, _| match store.get(ty) {
            _ if !store.flags(ty).intersects(Flags::VAR) => Some(ty),
            Type::Var(var) => Some(store.skolem_definition(var).unwrap_or(ty)),
            _ => None,
        });
        self.zonk(expanded)
    }

    /// A new variable for each binder of a telescope, as types.
    pub fn open_binders(&mut self, binders: &[(Symbol, Ty)], level: Level) -> Vec<Ty> {
        let mut vars = Vec::with_capacity(binders.len());
        for &(name, kind) in binders {
            let kind = self.instantiate(kind, &vars);
            let var = self.fresh_var(name, kind, level);
            vars.push(self.var(var));
        }
        vars
    }

    /// A new variable for each leading `forall` of a type, and the body in terms of them.
    pub fn open_foralls(&mut self, mut ty: Ty, level: Level) -> (Vec<(Visibility, TyVar)>, Ty) {
        let mut vars = Vec::new();
        let mut args = Args::new();
        while let Type::Forall(visibility, kind, body) = self.get(ty) {
            let name = self.binder_name(ty).unwrap_or_else(|| self.symbol("a"));
            let kind = self.instantiate(kind, &args);
            let var = self.fresh_var(name, kind, level);
            vars.push((visibility, var));
            args.push(self.var(var));
            ty = body;
        }
        (vars, self.instantiate(ty, &args))
    }

    /// How many unification variables have been made.
    #[doc(hidden)]
    pub fn meta_count(&self) -> usize {
        self.metas.len()
    }

    /// How many times [`Store::bind`] has been called.
    #[doc(hidden)]
    pub fn binding_count(&self) -> u32 {
        self.memo.bindings
    }

    /// A new unification variable.
    pub fn declare_meta(&mut self, declaration: MetaDecl) -> Meta {
        append(&mut self.metas, declaration);
        Meta(self.metas.len() as u32 - 1)
    }

    /// A new nameless unification variable for any monotype, as a type.
    pub fn fresh_meta(&mut self, kind: Ty, level: Level) -> Ty {
        let sort = MetaSort::Monotype;
        let meta = self.declare_meta(MetaDecl { name: None, kind, level, sort, value: None });
        self.intern(Type::Meta(meta))
    }

    /// A new evidence variable.
    pub fn fresh_ev_var(&mut self, pred: Ty) -> EvVar {
        self.ev_vars.push(EvVarDecl { pred });
        EvVar(self.ev_vars.len() as u32 - 1)
    }

    /// Gives a unification variable its value.
    /// The caller has checked occurrences, levels and kinds.
    pub fn bind(&mut self, meta: Meta, value: Ty) {
        self[meta].value = Some(value);
        self.memo.bindings += 1;
    }

    /// Follows solved unification variables at the root of a type.
    #[inline]
    pub fn resolve(&self, mut ty: Ty) -> Ty {
        while let Type::Meta(meta) = self.get(ty)
            && let Some(value) = self[meta].value
        {
            ty = value;
        }
        ty
    }
}

//! Data constructors: from the signature as written to universals, existentials and equalities.

use rustc_hash::FxHashMap;
use tyfam_types::{
    DataCon, DataConDecl, Level, Notation, Store, Symbol, Ty, TyCon, TyConDecl, TyConSort, TyVar,
    Visibility,
};

use crate::shapes;

/// What the constructors of one declaration build.
#[derive(Clone, Debug)]
pub struct Template {
    /// The data type or the data family.
    pub tycon: TyCon,
    /// The declaration's variables.
    pub vars: Vec<TyVar>,
    /// The type, applied until it is the type of a value.
    pub head: Ty,
    /// Whether it is a newtype.
    pub is_newtype: bool,
}

/// `forall vars. required => context => fields -> result`, as the user wrote it.
#[derive(Clone, Copy, Debug)]
pub struct Signature<'a> {
    /// Its variables.
    pub vars: &'a [TyVar],
    /// How each is supplied.
    pub visibilities: &'a [Visibility],
    /// What it needs of the declaration's own context.
    pub required: &'a [Ty],
    /// What a match assumes.
    pub context: &'a [Ty],
    /// The types of its fields.
    pub fields: &'a [Ty],
    /// The multiplicity of each field's arrow. It is `Many` too for `One`, which the field's marks record.
    pub multiplicities: &'a [Ty],
    /// What it builds.
    pub result: Ty,
}

/// A constructor's variables as core has them.
#[derive(Clone, Debug)]
pub struct Layout {
    /// Those that the result type determines.
    pub universals: Vec<TyVar>,
    /// What each universal is, in terms of the written variables.
    pub values: Vec<Ty>,
    /// Those that a match binds.
    pub existentials: Vec<TyVar>,
    /// What the written result says of the universals.
    pub equalities: Vec<Ty>,
    /// The declaration's head, in terms of the universals.
    pub result: Ty,
}

/// A constructor that is in the store.
#[derive(Clone, Debug)]
pub struct Declared {
    /// The constructor. The kind of its promoted form is its written type.
    pub con: DataCon,
    /// What building or matching it needs of the declaration's context, under its universals.
    pub required: Vec<Ty>,
    /// For each type argument that a pattern can take, its place among the variables in core.
    pub specified: Vec<usize>,
}

impl Layout {
    /// A constructor without a result type has the declaration's variables, then its own.
    pub fn plain(store: &mut Store, template: &Template, own: &[TyVar]) -> Layout {
        let universals = template.vars.clone();
        let values = shapes::vars(store, &template.vars);
        Layout {
            universals,
            values,
            existentials: own.to_vec(),
            equalities: Vec::new(),
            result: template.head,
        }
    }

    /// Each argument of `result` that is not a new variable becomes an equality. It is `None` if
    /// the result is not of the template's form.
    pub fn refined(
        store: &mut Store,
        template: &Template,
        own: &[TyVar],
        result: Ty,
        level: Level,
    ) -> Option<Layout> {
        let parameters = &template.vars;
        let head = store.zonk(template.head);
        let matched = match_head(store, parameters, head, result)?;
        let mut universals = Vec::new();
        let mut images = Vec::new();
        let mut values = Vec::new();
        let mut equalities = Vec::new();
        for (i, parameter) in parameters.iter().enumerate() {
            let kind = shapes::replace(store, store[*parameter].kind, &parameters[..i], &images);
            let value =
                matched.get(parameter).copied().unwrap_or_else(|| store.call(Store::ANY, &[kind]));
            let value_kind = store.kind_of(value).map_or(kind, |kind| store.zonk(kind));
            let var = match shapes::as_var(store, value) {
                Some(var) if value_kind == kind && !universals.contains(&var) => var,
                _ => {
                    let var = store.fresh_var(store[*parameter].name, kind, level);
                    let ty = store.var(var);
                    equalities.push(if value_kind == kind {
                        store.apps(Store::EQUAL, &[kind, ty, value])
                    } else {
                        store.apps(Store::HETEROGENEOUS, &[kind, value_kind, ty, value])
                    });
                    var
                }
            };
            universals.push(var);
            images.push(store.var(var));
            values.push(value);
        }
        let existentials = own.iter().copied().filter(|var| !universals.contains(var)).collect();
        let result = shapes::replace(store, head, parameters, &images);
        Some(Layout { universals, values, existentials, equalities, result })
    }

    /// Adds the constructor to the store, and to its parent.
    pub fn declare(
        &self,
        store: &mut Store,
        template: &Template,
        (name, notation): (Symbol, Notation),
        written: Signature<'_>,
    ) -> Declared {
        let signature = |store: &mut Store, first: &[Ty], result| {
            let body = written.fields.iter().zip(written.multiplicities).rfold(
                result,
                |result, (&field, &multiplicity)| {
                    let arrow = if multiplicity == Store::MANY {
                        None
                    } else {
                        store.function_between(multiplicity, field, result)
                    };
                    arrow.unwrap_or_else(|| shapes::function(store, field, result))
                },
            );
            let body = store.qualified(written.context, body);
            store.qualified(first, body)
        };
        let body = signature(store, written.required, written.result);
        let user_type = store.forall(written.vars, |i| written.visibilities[i], body);

        let vars = [&self.universals[..], &self.existentials].concat();
        let position = |var| written.vars.iter().position(|&other| other == var);
        let visibility =
            |i| position(vars[i]).map_or(Visibility::Inferred, |p| written.visibilities[p]);
        let body = signature(store, &self.equalities, self.result);
        let ty = store.forall(&vars, visibility, body);

        let promoted = TyConDecl { notation, ..TyConDecl::new(name, user_type, TyConSort::Data) };
        let promoted = store.declare_tycon(promoted);
        let con = store.declare_data_con(DataConDecl {
            name,
            parent: template.tycon,
            ty,
            universals: self.universals.len() as u32,
            existentials: self.existentials.len() as u32,
            context: (self.equalities.len() + written.context.len()) as u32,
            fields: written.fields.len() as u32,
            is_newtype: template.is_newtype,
            promoted,
        });
        store[promoted].sort = TyConSort::Promoted(con);
        store[template.tycon].constructors.push(con);

        let specified = written
            .vars
            .iter()
            .zip(written.visibilities)
            .filter(|&(_, visibility)| *visibility == Visibility::Specified);
        Declared {
            con,
            required: written
                .required
                .iter()
                .map(|&it| store.abstract_over(&self.universals, it))
                .collect(),
            specified: specified
                .filter_map(|(var, _)| vars.iter().position(|it| it == var))
                .collect(),
        }
    }
}

/// The values of `parameters` that turn a declaration's `head` into a constructor's `result`.
fn match_head(
    store: &mut Store,
    parameters: &[TyVar],
    head: Ty,
    result: Ty,
) -> Option<FxHashMap<TyVar, Ty>> {
    let mut matched = shapes::match_type(store, parameters, head, result)?;
    for parameter in parameters.iter().rev() {
        let Some(kind) = matched.get(parameter).and_then(|&it| store.kind_of(it)) else { continue };
        let pattern = store.zonk(store[*parameter].kind);
        let kind = store.zonk(kind);
        // `f x` does not take a hidden argument away from its constructor.
        if shapes::is_polymorphic(store, kind) && store.as_function(pattern).is_some() {
            return None;
        }
        // The kind of `x` in `f x` is not an argument of anything, so only kinds determine it.
        if matched.len() < parameters.len() {
            let found = shapes::match_type(store, parameters, pattern, kind);
            found.into_iter().flatten().for_each(|(var, it)| _ = matched.entry(var).or_insert(it));
        }
    }
    Some(matched)
}

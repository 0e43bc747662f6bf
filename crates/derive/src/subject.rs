//! The data type that an instance is derived for.

use tyfam_context::problem::{InstanceProblem, Obstacle};
use tyfam_context::{Cx, Outline, imported};
use tyfam_declare::heads::InstanceHead;
use tyfam_import::{Reach, shapes};
use tyfam_solve::{Demand, are_apart};
use tyfam_types::{DataCon, Level, Role, Store, Ty, TyConSort, TyVar, Type, Visibility};

/// Reports why an instance cannot be derived.
pub(crate) fn refuse<T>(cx: &mut Cx<'_>, head: &InstanceHead, obstacle: Obstacle) -> Option<T> {
    let predicate = head.predicate(cx.store);
    cx.report(head.span, InstanceProblem::Underivable(predicate, obstacle));
    None
}

/// An instance to derive.
pub(crate) struct Request {
    pub head: InstanceHead,
    pub via: Option<Ty>,
    pub infers_context: bool,
    pub is_standalone: bool,
}

/// A data type or a data instance, at an instance's arguments.
pub(crate) struct Subject {
    /// The instance's type, applied to `dropped`.
    pub full: Ty,
    /// A new variable for each argument that the instance leaves off.
    pub dropped: Vec<Ty>,
    pub constructors: Vec<DataCon>,
    pub is_newtype: bool,
}

/// One constructor of a subject.
pub(crate) struct Alternative {
    pub con: DataCon,
    pub existentials: Vec<TyVar>,
    pub context: Vec<Ty>,
    /// What it needs of the declaration's context.
    pub required: Vec<Ty>,
    pub fields: Vec<Ty>,
}

impl Alternative {
    /// Whether it is as in Haskell 98, where nothing is hidden or assumed.
    pub(crate) fn is_plain(&self) -> bool {
        self.existentials.is_empty() && self.context.is_empty()
    }

    /// Whether it assumes an equality that cannot hold.
    pub(crate) fn is_impossible(&self, store: &mut Store) -> bool {
        self.context.iter().any(|&pred| match store.as_equality(pred) {
            Some((Role::Nominal, lhs, rhs)) => are_apart(store, &[lhs], &[rhs]),
            _ => false,
        })
    }
}

impl Subject {
    pub(crate) fn of(cx: &mut Cx<'_>, head: &InstanceHead, is_standalone: bool) -> Option<Subject> {
        let last = head.args.last().and_then(|&ty| Some((ty, cx.store.as_con_app(ty)?.0)));
        let last = last.filter(|&(ty, _)| cx.store.spine(ty).0 != Store::ARROW);
        let Some((ty, tycon)) = last else { return refuse(cx, head, Obstacle::NotData) };
        let kind = cx.store.kind_of(ty)?;
        let name = cx.store.symbol("a");
        let (parameters, _) = shapes::split_parameters(cx.store, kind, usize::MAX);
        let dropped: Vec<TyVar> =
            parameters.iter().map(|&kind| cx.store.fresh_var(name, kind, Level(1))).collect();
        let dropped = cx.vars(&dropped);
        let full = cx.store.apps(ty, &dropped);
        let (constructors, is_newtype) = match cx.store[tycon].sort {
            TyConSort::Data | TyConSort::Newtype => {
                (imported::constructors_of(cx, tycon), cx.store[tycon].sort == TyConSort::Newtype)
            }
            TyConSort::DataFamily => {
                let args = cx.store.spine(full).1;
                let outline = Outline::of(cx.store, full);
                let instances = imported::data_instances(
                    cx,
                    tycon,
                    &outline,
                    &args,
                    (Demand::Matching, Reach::Opened),
                );
                let instance = instances.iter().find(|instance| {
                    let (vars, pattern) = shapes::open(cx.store, instance.head, Level::TOP);
                    shapes::match_type(cx.store, &vars, pattern, full).is_some()
                });
                let Some(instance) = instance else {
                    return refuse(cx, head, Obstacle::NoDataInstance);
                };
                (imported::constructors(cx, &instance.constructors), instance.is_newtype)
            }
            _ => return refuse(cx, head, Obstacle::NotData),
        };
        if imported::is_abstract(cx, tycon) {
            return refuse(cx, head, Obstacle::AbstractType);
        }
        let is_hidden = |con| {
            cx.env
                .constructor_info
                .get(con)
                .is_some_and(|info| !cx.module.constructors_in_scope.contains(&info.def))
        };
        let is_abstract = constructors.is_empty() && cx.is_primitive(tycon);
        if is_standalone && (is_abstract || constructors.iter().any(is_hidden)) {
            return refuse(cx, head, Obstacle::HiddenConstructors);
        }
        Some(Subject { full, dropped, constructors, is_newtype })
    }

    pub(crate) fn alternatives(&self, cx: &mut Cx<'_>) -> Vec<Alternative> {
        self.constructors.iter().filter_map(|&con| self.alternative(cx, con)).collect()
    }

    fn alternative(&self, cx: &mut Cx<'_>, con: DataCon) -> Option<Alternative> {
        let declaration = cx.store[con].clone();
        let open = |cx: &mut Cx<'_>, ty| {
            let (existentials, body) = shapes::open(cx.store, ty, Level(2));
            let (context, body) = shapes::split_context(cx.store, body);
            let (fields, result) =
                shapes::split_parameters(cx.store, body, declaration.fields as usize);
            (Alternative { con, existentials, context, required: Vec::new(), fields }, result)
        };
        let (general, result) = open(cx, declaration.ty);
        let universals = &general.existentials[..declaration.universals as usize];
        let values = shapes::match_type(cx.store, universals, result, self.full)?;
        let values: Option<Vec<Ty>> =
            universals.iter().map(|var| values.get(var).copied()).collect();
        let values = values?;
        let ty = shapes::apply(cx.store, declaration.ty, &values);
        Some(Alternative { required: cx.required(con, &values), ..open(cx, ty).0 })
    }

    /// That two values built by one constructor have fields of the same types, so that they can be
    /// compared.
    pub(crate) fn fields_agree(&self, cx: &mut Cx<'_>, first: &Alternative) -> Vec<Ty> {
        let Some(second) = self.alternative(cx, first.con) else { return Vec::new() };
        let vars = [&first.existentials[..], &second.existentials].concat();
        let context = [&first.context[..], &second.context].concat();
        let agree = |(&a, &b): (&Ty, &Ty)| {
            let equality = cx.store.equality(a, b);
            let body = cx.store.qualified(&context, equality);
            cx.store.forall(&vars, |_| Visibility::Specified, body)
        };
        first.fields.iter().zip(&second.fields).filter(|(a, b)| a != b).map(agree).collect()
    }

    /// A newtype's field without the dropped arguments, if it ends in exactly those.
    pub(crate) fn representation(&self, cx: &mut Cx<'_>) -> Option<Ty> {
        if !self.is_newtype {
            return None;
        }
        let &[con] = &self.constructors[..] else {
            return None;
        };
        let mut ty = *self.alternative(cx, con)?.fields.first()?;
        for &dropped in self.dropped.iter().rev() {
            ty = match cx.store.get(ty) {
                Type::App(function, argument) if argument == dropped => function,
                _ => return None,
            };
        }
        let used = cx.store.free_variables(&[ty]);
        (!self.dropped.iter().any(|var| used.contains(var))).then_some(ty)
    }
}

/// Whether a field's type is not lifted.
pub(crate) fn is_unlifted(cx: &mut Cx<'_>, field: Ty) -> bool {
    cx.store
        .kind_of(field)
        .and_then(|kind| cx.store.representation(kind))
        .is_some_and(|it| cx.store.zonk(it) != Store::LIFTED_REP)
}

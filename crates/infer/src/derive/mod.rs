//! Derived instances.

mod context;
mod generic;
mod heads;
mod stock;
mod subject;
mod via;

use tyfam_core::Methods;
use tyfam_diagnostics::Span;
use tyfam_hir::{Deriving, Strategy};
use tyfam_types::{BuiltinClass, Instance, Ty};

use self::heads::Request;
use self::stock::{Requirements, Stock};
use self::subject::Subject;
use crate::codes;
use crate::context::Cx;
use crate::declare::DataType;
use crate::declare::instances::{self, InstanceHead};
use crate::origin::Why;
use crate::terms::methods::{self, Inside};
use crate::{shapes, validity};

/// A derived instance whose methods are not checked yet.
pub(crate) struct Derived {
    instance: Instance,
    head: InstanceHead,
    mechanism: Mechanism,
    infers_context: bool,
}

/// Where the methods come from. The types mention the head's variables.
enum Mechanism {
    /// The type's structure.
    Stock(Requirements),
    /// The instance for this type, which has the same representation.
    Via(Ty),
    /// The class's defaults.
    Defaults,
}

/// Adds a module's derived instances, with their contexts inferred.
pub(crate) fn declare(cx: &mut Cx<'_>, requests: &[(&Deriving, Option<DataType>)]) -> Vec<Derived> {
    let mut derived = Vec::new();
    for (written, data_type) in requests {
        cx.origins.next_item();
        match cx.attempt(|cx| plan(cx, written, data_type.as_ref())) {
            Some(planned) => derived.extend(planned),
            None => cx.log.lose_declaration(),
        }
    }
    context::infer(cx, &mut derived);
    derived
}

fn plan(cx: &mut Cx<'_>, written: &Deriving, data_type: Option<&DataType>) -> Option<Derived> {
    let request = match data_type {
        Some(data_type) => heads::of_clause(cx, written, data_type)?,
        None => heads::standalone(cx, written)?,
    };
    let head = &request.head;
    if cx.store[head.class].builtin == Some(BuiltinClass::Typeable) {
        return None;
    }
    cx.attempt(|cx| validity::instance_head(cx, head))?;
    let mechanism = mechanism(cx, written, &request)?;
    match mechanism {
        Mechanism::Via(ty) => via::associated_types(cx, head, ty)?,
        Mechanism::Defaults => instances::associated_defaults(cx, head, &[]),
        Mechanism::Stock(_) => {}
    }
    if !request.infers_context {
        validity::instance_context(cx, head);
    }
    let instance = head.declare(cx, written.overlap);
    Some(Derived {
        instance,
        head: request.head,
        mechanism,
        infers_context: request.infers_context,
    })
}

fn mechanism(cx: &mut Cx<'_>, written: &Deriving, request: &Request) -> Option<Mechanism> {
    let head = &request.head;
    let stock = Stock::of(cx, head.class);
    let allows_defaults = cx.module.language.derive_any_class;
    let subject = match (&written.strategy, request.via) {
        (_, Some(ty)) => return Some(Mechanism::Via(ty)),
        (Some(Strategy::Anyclass), _) if allows_defaults => return Some(Mechanism::Defaults),
        (Some(Strategy::Anyclass), _) => return refuse(cx, head, "that needs `DeriveAnyClass`"),
        (None, _) if allows_defaults && stock.is_none() => return Some(Mechanism::Defaults),
        _ => Subject::of(cx, head, request.is_standalone)?,
    };
    let representation = subject.representation(cx);
    let prefers_newtype = stock.is_none_or(|stock| !allows_defaults && stock.may_be_coerced());
    match (&written.strategy, representation, stock) {
        (Some(Strategy::Newtype), Some(ty), _) => Some(Mechanism::Via(ty)),
        (None, Some(ty), _) if prefers_newtype => Some(Mechanism::Via(ty)),
        (None | Some(Strategy::Stock), _, Some(stock)) => {
            stock.requirements(cx, request, &subject).map(Mechanism::Stock)
        }
        (Some(Strategy::Stock), ..) => refuse(cx, head, "it is not one of the stock classes"),
        _ if subject.is_newtype => {
            refuse(cx, head, "the newtype's field does not end in its last parameters")
        }
        (Some(_), ..) => refuse(cx, head, "it is not for a newtype"),
        (None, ..) => {
            refuse(cx, head, "it is not one of the stock classes, and `DeriveAnyClass` is off")
        }
    }
}

/// Reports why an instance cannot be derived.
fn refuse<T>(cx: &mut Cx<'_>, head: &InstanceHead, reason: &str) -> Option<T> {
    let predicate = head.predicate(cx.store);
    cx.error(
        codes::DERIVING,
        head.span,
        format!("cannot derive `{}`: {reason}", cx.show(predicate)),
    );
    None
}

impl Derived {
    fn span(&self) -> Span {
        self.head.span
    }

    /// Builds the methods, wanting whatever they need.
    fn methods(&self, cx: &mut Cx<'_>, inside: &Inside) -> Methods {
        match &self.mechanism {
            Mechanism::Stock(Requirements { chosen, preds }) => {
                let (mut vars, mut values) = (self.head.vars.clone(), inside.vars.clone());
                for &var in chosen {
                    let kind = shapes::replace(cx.store, cx.store[var].kind, &vars, &values);
                    values.push(cx.meta(kind));
                    vars.push(var);
                }
                let want = |&pred: &Ty| {
                    let pred = shapes::replace(cx.store, pred, &vars, &values);
                    cx.want(pred, self.span(), Why::Deriving)
                };
                Methods::Stock(preds.iter().map(want).collect())
            }
            Mechanism::Via(ty) => {
                let ty = shapes::replace(cx.store, *ty, &self.head.vars, &inside.vars);
                methods::each_method(cx, inside, |cx, def, wanted| {
                    via::method(cx, inside, ty, def, wanted)
                })
            }
            Mechanism::Defaults => methods::each_method(cx, inside, |cx, def, ty| {
                methods::default(cx, inside, def, ty)
            }),
        }
    }

    /// Builds the dictionary.
    pub(crate) fn check(&self, cx: &mut Cx<'_>) {
        methods::dictionary(cx, self.instance, &[], self.span(), |cx, inside| {
            self.methods(cx, inside)
        });
    }
}

//! The instances of `WithDict` that classes imply, made when a constraint asks.

use rustc_hash::FxHashSet;
use tyfam_interface::Name;
use tyfam_types::{Class, Instance, Level, Store, Ty, Unit};

use crate::entities::Entities;
use crate::shapes;

/// The classes that `WithDict` has been asked about.
#[derive(Debug, Default)]
pub struct WithDict {
    /// `WithDict`, once the module's own classes are complete.
    pub class: Option<Name>,
    asked: FxHashSet<Class>,
    /// The instances that have been made. They have no dictionaries yet.
    pub made: Vec<Instance>,
}

impl WithDict {
    /// Makes `instance (m ~ Method) => WithDict (Class as) m`, if `pred` is of a class with one method and
    /// no superclass, and has not been asked about.
    pub(crate) fn take(
        &mut self,
        (entities, store): (&mut Entities, &mut Store),
        (with_dict, unit): (Class, Unit),
        pred: Ty,
    ) -> Option<Instance> {
        let class = store.as_class(pred)?.0;
        if class == with_dict || !self.asked.insert(class) {
            return None;
        }
        if store[class].methods.is_empty() {
            let name = *entities.tycon_names.get(&store[class].tycon)?;
            entities.class_members(store, name)?;
        }
        let declaration = store[class].clone();
        if !declaration.superclasses.is_empty() {
            return None;
        }
        let [method] = &declaration.methods[..] else {
            return None;
        };
        let kind = store[declaration.tycon].kind;
        let parameters = shapes::open_parameters(store, kind, Level::TOP, usize::MAX).0;
        let mut vars: Vec<_> = parameters.into_iter().map(|(_, var)| var).collect();
        let args = shapes::vars(store, &vars);
        let pred = store.con_apps(declaration.tycon, &args);
        let method = store.instantiate(method.ty, &args);
        let name = store.symbol("m");
        vars.push(store.fresh_var(name, Store::TYPE, Level::TOP));
        let ty = store.var(*vars.last()?);
        let context = [store.equality(ty, method)];
        let declaration = shapes::instance(store, (with_dict, unit), &vars, &context, &[pred, ty]);
        self.made.push(store.declare_instance(declaration));
        self.made.last().copied()
    }
}

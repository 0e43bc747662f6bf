//! The instances of `HasField` that the record fields in scope imply, made when a constraint asks.

use rustc_hash::FxHashMap;
use tyfam_interface::{Body, Name};
use tyfam_types::{Class, Instance, Level, Literal, Store, Symbol, Ty, Type, Unit};

use crate::entities::Entities;
use crate::shapes;

/// A field, with its label and its selector's type if it is the module's own.
type Field = (Name, Option<(Symbol, Ty)>);

/// The fields in scope.
#[derive(Debug, Default)]
pub struct Fields {
    /// `HasField`, once there are fields.
    class: Option<Name>,
    unsorted: Vec<Field>,
    /// Those that have not been asked for, by label.
    waiting: FxHashMap<Symbol, Vec<Field>>,
    /// The instances that have been made, each with its field. They have no dictionaries yet.
    pub made: Vec<(Instance, Name)>,
}

impl Fields {
    /// Lets `fields` solve constraints of `class`.
    pub fn offer(&mut self, class: Name, fields: Vec<Field>) {
        self.class = Some(class);
        self.unsorted = fields;
    }

    /// Whether they are for the class of this name.
    pub(crate) fn serve(&self, class: Name) -> bool {
        self.class == Some(class)
    }

    /// Makes the instances that could have this label, and have not been made.
    pub(crate) fn take(
        &mut self,
        (entities, store): (&mut Entities, &mut Store),
        (class, unit): (Class, Unit),
        label: Option<Ty>,
    ) -> Vec<Instance> {
        for field in self.unsorted.drain(..) {
            let label = match field {
                (_, Some((label, _))) => Some(label),
                (name, None) => entities.declaration(name).map(|it| store.symbol(&it.entity.label)),
            };
            if let Some(label) = label {
                self.waiting.entry(label).or_default().push(field);
            }
        }
        let mut asked: Vec<_> = match label.map(|it| store.view(it)) {
            Some(Type::Lit(Literal::Symbol(label))) => {
                self.waiting.remove_entry(&label).into_iter().collect()
            }
            _ => self.waiting.drain().collect(),
        };
        asked.sort_by(|a, b| store[a.0].cmp(&store[b.0]));
        let first = self.made.len();
        for (label, fields) in asked {
            self.made.extend(fields.into_iter().filter_map(|(name, own)| {
                let selector =
                    own.map(|(_, ty)| ty).or_else(|| imported_selector(entities, store, name))?;
                Some((instance(store, class, unit, label, selector)?, name))
            }));
        }
        self.made[first..].iter().map(|&(instance, _)| instance).collect()
    }
}

/// The type of a field's selector, unless it has none or is a pattern synonym's.
fn imported_selector(entities: &mut Entities, store: &mut Store, name: Name) -> Option<Ty> {
    let declaration = entities.declaration(name)?;
    let Body::Field(field) = &declaration.body else { return None };
    let Body::Constructor(_) = entities.declaration(*field.owners.first()?)?.body else {
        return None;
    };
    entities.reader(store, &declaration.types).ty(field.selector?)
}

/// `instance (a ~ T) => HasField "x" R a`, so that the record determines the field's type. Its variables
/// are the selector's, and then `a`. A field of a polymorphic or an unlifted type has none.
fn instance(
    store: &mut Store,
    class: Class,
    unit: Unit,
    label: Symbol,
    selector: Ty,
) -> Option<Instance> {
    let (mut vars, body) = shapes::open(store, selector, Level::TOP);
    let (mut context, body) = shapes::split_context(store, body);
    let (record, ty) = store.as_function(body)?;
    if shapes::has_polytype(store, ty)
        || [record, ty].iter().any(|&it| store.kind_of(it) != Some(Store::TYPE))
    {
        return None;
    }
    let name = store.symbol("a");
    let result = store.fresh_var(name, Store::TYPE, Level::TOP);
    vars.push(result);
    let label = store.intern(Type::Lit(Literal::Symbol(label)));
    let result = store.var(result);
    context.push(store.equality(result, ty));
    let args = [Store::SYMBOL, label, record, result];
    let declaration = shapes::instance(store, (class, unit), &vars, &context, &args);
    Some(store.declare_instance(declaration))
}

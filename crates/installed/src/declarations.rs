//! One entity, from the declaration that GHC has it in.

use tyfam_ghc_interface::{
    self as ghc, Constructors, FamilyFlavour, FieldLabel, NameId, RecordParent, ValueDetails,
};
use tyfam_interface::{
    Body, Data, DataSort, Declaration, Entity, Equations, Family, Field, Name, PatternSynonym,
    Role, Sort, Synonym,
};

use crate::failure::{Failure, Result};
use crate::names::Namer;
use crate::types::Translator;
use crate::{classes, constructors};

/// The declaration in a file that binds one of its own names.
pub(crate) fn binding(file: &ghc::Interface, name: NameId) -> Result<ghc::Declaration> {
    let name = file.name(name);
    let entry = file.find(name.namespace, &name.spelling)?;
    Ok(file.declaration(entry.ok_or(Failure::Inconsistent("a declaration is missing"))?)?)
}

/// The data type, or the instance of a data family, that a file declares under a name.
pub(crate) fn data(file: &ghc::Interface, name: NameId) -> Result<ghc::Data> {
    match binding(file, name)? {
        ghc::Declaration::Data(data) => Ok(data),
        _ => Err(Failure::Inconsistent("a data type is missing")),
    }
}

/// Translates `name`, which `declaration` binds, without its fixity. It is `None` if GHC made the
/// name up for an instance of a family.
pub(crate) fn translate(
    namer: Namer<'_>,
    declaration: &ghc::Declaration,
    name: Name,
) -> Result<Option<Declaration>> {
    let entity = Entity {
        label: namer.names.spelling(name).clone(),
        sort: Sort::Value,
        parent: None,
        fixity: None,
        fields: Vec::new(),
        is_only_label: false,
        span: None,
    };
    let mut subject = Subject { translator: Translator::new(namer), name, entity };
    let Some((sort, body)) = subject.body(declaration)? else { return Ok(None) };
    let entity = Entity { sort, ..subject.entity };
    Ok(Some(Declaration { entity, types: subject.translator.types, body }))
}

pub(crate) fn roles(roles: &[ghc::Role]) -> Vec<Role> {
    let role = |role: &ghc::Role| match role {
        ghc::Role::Nominal => Role::Nominal,
        ghc::Role::Representational => Role::Representational,
        ghc::Role::Phantom => Role::Phantom,
    };
    roles.iter().map(role).collect()
}

/// The entity that is being translated.
struct Subject<'a> {
    translator: Translator<'a>,
    name: Name,
    entity: Entity,
}

impl Subject<'_> {
    fn is(&mut self, name: NameId) -> bool {
        self.translator.namer.name(name) == self.name
    }

    fn set_parent(&mut self, parent: NameId) {
        self.entity.parent = Some(self.translator.namer.name(parent));
    }

    fn set_fields(&mut self, labels: &[FieldLabel]) {
        self.entity.fields =
            labels.iter().map(|it| self.translator.namer.name(it.selector)).collect();
    }

    fn body(&mut self, declaration: &ghc::Declaration) -> Result<Option<(Sort, Body)>> {
        Ok(Some(match declaration {
            ghc::Declaration::Value(value) => self.value(value)?,
            ghc::Declaration::Data(data) => {
                match constructors::of(data).iter().find(|it| self.is(it.name)) {
                    Some(constructor) => self.constructor(data, constructor)?,
                    None if data.instance.is_some() => return Ok(None),
                    None => (Sort::Data, Body::Data(self.data(data)?)),
                }
            }
            ghc::Declaration::Synonym(synonym) => {
                let translator = &mut self.translator;
                let kind = translator.kind(&synonym.binders, Some(&synonym.result_kind))?;
                let parameters = translator.parameters(&synonym.binders)?;
                let parameters = parameters.into_iter().map(|(_, var)| var).collect();
                let rhs = translator.ty(&synonym.rhs)?;
                (Sort::Synonym, Body::Synonym(Synonym { kind, parameters, rhs }))
            }
            ghc::Declaration::Family(family) => self.family(family)?,
            ghc::Declaration::Class(class) if self.is(class.name) => {
                (Sort::Class, Body::Class(classes::translate(&mut self.translator, class)?))
            }
            ghc::Declaration::Class(class) => {
                self.set_parent(class.name);
                let mut families = class.body.iter().flat_map(|it| &it.associated_types);
                match families.find(|it| self.is(it.family.name)) {
                    Some(associated) => self.family(&associated.family)?,
                    None => (Sort::Method, Body::Method),
                }
            }
            ghc::Declaration::PatternSynonym(pattern) => {
                (Sort::PatternSynonym, Body::PatternSynonym(self.pattern_synonym(pattern)?))
            }
            ghc::Declaration::Axiom(_) => return Ok(None),
        }))
    }

    fn value(&mut self, value: &ghc::Value) -> Result<(Sort, Body)> {
        let ValueDetails::Selector { parent, naughty } = &value.details else {
            return Ok((Sort::Value, Body::Value(self.translator.ty(&value.ty)?)));
        };
        let file = self.translator.namer.file;
        let mut owners = Vec::new();
        let mut look_in = |owner, labels: &[FieldLabel]| {
            owners
                .extend(labels.iter().find(|it| it.selector == value.name).map(|&it| (owner, it)));
        };
        match parent {
            RecordParent::Data(tycon) => {
                let data = data(file, tycon.name)?;
                constructors::of(&data).iter().for_each(|it| look_in(it.name, &it.labels));
                self.set_parent(constructors::parent(&data));
            }
            RecordParent::PatternSynonym(declaration) => {
                if let ghc::Declaration::PatternSynonym(pattern) = &**declaration {
                    look_in(pattern.name, &pattern.labels);
                }
            }
        }
        let (_, label) = owners.first().ok_or(Failure::Inconsistent("a field has no record"))?;
        self.entity.label = file.text(label.label).into();
        self.entity.is_only_label = !label.has_selector;
        let field = Field {
            selector: if *naughty { None } else { Some(self.translator.ty(&value.ty)?) },
            owners: owners.iter().map(|&(owner, _)| self.translator.namer.name(owner)).collect(),
        };
        Ok((Sort::Field, Body::Field(field)))
    }

    fn data(&mut self, data: &ghc::Data) -> Result<Data> {
        let (sort, constructors) = match data.constructors {
            Constructors::Abstract => (DataSort::Abstract, &[][..]),
            Constructors::TypeData(_) => (DataSort::Data, &[][..]),
            Constructors::Data(_) => (DataSort::Data, constructors::of(data)),
            Constructors::Newtype(_) => (DataSort::Newtype, constructors::of(data)),
        };
        let translator = &mut self.translator;
        Ok(Data {
            kind: translator.kind(&data.binders, Some(&data.result_kind))?,
            sort,
            roles: roles(&data.roles),
            constructors: constructors.iter().map(|it| translator.namer.name(it.name)).collect(),
        })
    }

    fn constructor(&mut self, data: &ghc::Data, it: &ghc::Constructor) -> Result<(Sort, Body)> {
        self.set_parent(constructors::parent(data));
        self.set_fields(&it.labels);
        let constructor = constructors::translate(&mut self.translator, data, it)?;
        if !matches!(data.constructors, Constructors::TypeData(_)) {
            return Ok((Sort::Constructor, Body::Constructor(constructor)));
        }
        // A constructor of `type data` is a type without values, whose kind is its signature.
        let kind = constructor.signature;
        let roles = Vec::new();
        let constructors = Vec::new();
        Ok((Sort::Data, Body::Data(Data { kind, sort: DataSort::Data, roles, constructors })))
    }

    fn family(&mut self, family: &ghc::Family) -> Result<(Sort, Body)> {
        let kind = self.translator.kind(&family.binders, Some(&family.result_kind))?;
        let equations = match &family.flavour {
            FamilyFlavour::Data => {
                let sort = DataSort::Family;
                let roles = Vec::new();
                let constructors = Vec::new();
                let data = Data { kind, sort, roles, constructors };
                return Ok((Sort::DataFamily, Body::Data(data)));
            }
            FamilyFlavour::Open => Equations::Open,
            FamilyFlavour::Closed(None) | FamilyFlavour::Abstract => Equations::Closed(Vec::new()),
            FamilyFlavour::Closed(Some((_, branches))) => Equations::Closed(
                branches.iter().map(|it| self.translator.equation(it)).collect::<Result<_>>()?,
            ),
        };
        let arity = family.binders.len();
        let injective = family.injectivity.clone();
        let injective = injective.unwrap_or_default();
        if ![0, arity].contains(&injective.len()) {
            return Err(Failure::Inconsistent("an injectivity annotation does not fit its family"));
        }
        let family = Family { kind, arity: arity as u32, injective, equations };
        Ok((Sort::TypeFamily, Body::Family(family)))
    }

    fn pattern_synonym(&mut self, pattern: &ghc::PatternSynonym) -> Result<PatternSynonym> {
        self.set_fields(&pattern.labels);
        let translator = &mut self.translator;
        Ok(PatternSynonym {
            universals: translator.bind_all(&pattern.universals)?,
            required: translator.all(&pattern.required)?,
            matched: translator.ty(&pattern.result)?,
            existentials: translator.bind_all(&pattern.existentials)?,
            provided: translator.all(&pattern.provided)?,
            fields: translator.all(&pattern.arguments)?,
            builds: pattern.builder.is_some(),
        })
    }
}

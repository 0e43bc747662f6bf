//! Instances of classes and families, from their dictionaries and axioms.

use tyfam_ghc_interface::{self as ghc, Constructors};
use tyfam_interface::{
    ClassInstance, DataInstance, Instance, InstanceBody, InstanceKey, Node, Overlap,
};
use tyfam_release::Known;

use crate::failure::{Failure, Result};
use crate::names::Namer;
use crate::types::{Translator, without_casts};
use crate::{constructors, declarations};

/// An instance as a file lists it.
#[derive(Debug)]
pub(crate) enum Listed {
    Class(ghc::ClassInstance),
    Family(ghc::FamilyInstance),
}

pub(crate) fn list(file: &ghc::Interface) -> Result<Vec<Listed>> {
    let of_families = file.family_instances()?.into_iter().map(Listed::Family);
    Ok(file.class_instances()?.into_iter().map(Listed::Class).chain(of_families).collect())
}

impl Listed {
    pub(crate) fn is_orphan(&self) -> bool {
        match self {
            Listed::Class(instance) => instance.anchor.is_none(),
            Listed::Family(instance) => instance.anchor.is_none(),
        }
    }

    pub(crate) fn key(&self, namer: &mut Namer<'_>) -> InstanceKey {
        let (of, heads) = match self {
            Listed::Class(instance) => (namer.name(instance.class), &instance.heads),
            Listed::Family(instance) => (namer.name(instance.family), &instance.heads),
        };
        let head = |head: &Option<ghc::TyCon>| {
            let name = namer.name(head.as_ref()?.name);
            let names = namer.names;
            // `Type` is not apart from `Constraint`.
            let is_sort = matches!(names.as_known(name), Some(Known::TypeOf | Known::ConstraintOf));
            if is_sort { None } else { Some(name) }
        };
        InstanceKey { of, heads: heads.iter().map(head).collect() }
    }

    pub(crate) fn translate(&self, namer: Namer<'_>) -> Result<Instance> {
        let mut translator = Translator::new(namer);
        let body = match self {
            Listed::Class(instance) => InstanceBody::Class(of_class(&mut translator, instance)?),
            Listed::Family(instance) => of_family(&mut translator, instance)?,
        };
        Ok(Instance { types: translator.types, body, span: None })
    }
}

fn of_class(translator: &mut Translator<'_>, it: &ghc::ClassInstance) -> Result<ClassInstance> {
    let ghc::Declaration::Value(dictionary) =
        declarations::binding(translator.namer.file, it.dictionary)?
    else {
        return Err(Failure::Inconsistent("an instance has no dictionary"));
    };
    let mut vars = vec![];
    let mut context = vec![];
    let mut head = translator.ty(&dictionary.ty)?;
    while let Node::Forall(_, var, body) = translator.types[head] {
        vars.push(var);
        head = body;
    }
    while let Node::Qualified(predicate, body) = translator.types[head] {
        context.push(predicate);
        head = body;
    }
    let class = translator.namer.name(it.class);
    if !matches!(translator.types[head], Node::Named(name, _) if name == class) {
        return Err(Failure::Inconsistent("an instance is not of its class"));
    }
    let overlap = match it.overlap {
        ghc::Overlap::None => Overlap::None,
        ghc::Overlap::Overlaps => Overlap::Overlaps,
        ghc::Overlap::Incoherent => Overlap::Incoherent,
        ghc::Overlap::Overlapping => Overlap::Overlapping,
        ghc::Overlap::Overlappable => Overlap::Overlappable,
    };
    Ok(ClassInstance { vars, context, head, overlap })
}

fn of_family(translator: &mut Translator<'_>, it: &ghc::FamilyInstance) -> Result<InstanceBody> {
    let file = translator.namer.file;
    let no_equation = Failure::Inconsistent("an instance has no equation");
    let ghc::Declaration::Axiom(axiom) = declarations::binding(file, it.axiom)? else {
        return Err(no_equation);
    };
    let [branch] = &axiom.branches[..] else {
        return Err(no_equation);
    };
    if axiom.family.name != it.family {
        return Err(no_equation);
    }
    if axiom.role == ghc::Role::Nominal {
        return Ok(InstanceBody::Type(translator.equation(branch)?));
    }
    let ghc::Type::Constructor(representation, _) = without_casts(&branch.rhs) else {
        return Err(no_equation);
    };
    let data = declarations::data(file, representation.name)?;
    let constructors = constructors::of(&data).iter();
    Ok(InstanceBody::Data(DataInstance {
        head: constructors::instance_head(translator, &data)?,
        constructors: constructors.map(|it| translator.namer.name(it.name)).collect(),
        is_newtype: matches!(data.constructors, Constructors::Newtype(_)),
    }))
}

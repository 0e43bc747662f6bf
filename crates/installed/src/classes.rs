//! Classes, with their methods and associated families.

use tyfam_ghc_interface::{self as ghc, MethodDefault, Text, TyConBinder};
use tyfam_interface::{Associated, Class, FunDep, Method, Minimal};

use crate::failure::{Failure, Result};
use crate::types::{Translator, type_binder};

fn variables(binders: &[TyConBinder]) -> impl Iterator<Item = Text> {
    binders.iter().filter_map(|it| Some(type_binder(&it.binder)?.name))
}

fn position(class: &ghc::Class, variable: Text) -> Option<u32> {
    variables(&class.binders).position(|it| it == variable).map(|it| it as u32)
}

fn minimal(translator: &Translator<'_>, methods: &[Method], formula: &ghc::Formula) -> Minimal {
    let each = |parts: &[ghc::Formula]| {
        parts.iter().map(|part| minimal(translator, methods, part)).collect()
    };
    match formula {
        ghc::Formula::Method(text) => {
            let spelling = translator.namer.file.text(*text);
            let found = methods
                .iter()
                .find(|method| translator.namer.names.spelling(method.name) == spelling);
            found.map_or(Minimal::All(Vec::new()), |method| Minimal::Method(method.name))
        }
        ghc::Formula::And(parts) => Minimal::All(each(parts)),
        ghc::Formula::Or(parts) => Minimal::Any(each(parts)),
        ghc::Formula::Parenthesised(inner) => minimal(translator, methods, inner),
    }
}

pub(crate) fn translate(translator: &mut Translator<'_>, class: &ghc::Class) -> Result<Class> {
    let positions = |variables: &[Text]| {
        let found: Option<_> = variables.iter().map(|&it| position(class, it)).collect();
        found.ok_or(Failure::Inconsistent("a functional dependency is not on parameters"))
    };
    let fundep =
        |it: &ghc::Dependency| Ok(FunDep { from: positions(&it.from)?, to: positions(&it.to)? });
    let is_nominal = class.roles.iter().all(|it| *it == ghc::Role::Nominal);
    let mut translated = Class {
        kind: translator.kind(&class.binders, None)?,
        parameters: translator.parameters(&class.binders)?,
        roles: if is_nominal { Vec::new() } else { crate::declarations::roles(&class.roles) },
        superclasses: Vec::new(),
        fundeps: class.dependencies.iter().map(fundep).collect::<Result<_>>()?,
        methods: Vec::new(),
        families: Vec::new(),
    };
    let Some(body) = &class.body else { return Ok(translated) };
    translated.superclasses = translator.all(&body.superclasses)?;
    for method in &body.methods {
        let ty = translator.ty(&method.ty)?;
        let default = match &method.default {
            None => None,
            Some(MethodDefault::Plain) => Some(ty),
            Some(MethodDefault::Signed(signature)) => Some(translator.ty(signature)?),
        };
        translated.methods.push(Method { name: translator.namer.name(method.name), ty, default });
    }
    translator.types.pragmas.minimal =
        Some(minimal(translator, &translated.methods, &body.minimal));
    // These come last, as a default binds the class's variables anew.
    for ghc::AssociatedType { family, default } in &body.associated_types {
        let default = default.as_ref().map(|rhs| -> Result<_> {
            let parameters = translator.parameters(&family.binders)?;
            Ok((parameters.into_iter().map(|(_, var)| var).collect(), translator.ty(rhs)?))
        });
        translated.families.push(Associated {
            default: default.transpose()?,
            name: translator.namer.name(family.name),
            class_positions: variables(&family.binders).map(|it| position(class, it)).collect(),
        });
    }
    Ok(translated)
}

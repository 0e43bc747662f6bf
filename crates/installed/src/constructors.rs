//! Data constructors, from universals, existentials and equalities back to the written signature.

use tyfam_ghc_interface::{self as ghc, Constructors, Representation, Strictness, Unpackedness};
use tyfam_interface::{Constructor, Node, Storage, Type, Visibility};
use tyfam_release::Known;

use crate::failure::Result;
use crate::types::{Translator, type_binder};

/// The constructors of a declaration, those of `type data` too.
pub(crate) fn of(data: &ghc::Data) -> &[ghc::Constructor] {
    match &data.constructors {
        Constructors::Abstract => &[],
        Constructors::Data(all) | Constructors::TypeData(all) => all,
        Constructors::Newtype(one) => std::slice::from_ref(one),
    }
}

/// The data type or data family that the source knows a declaration by.
pub(crate) fn parent(data: &ghc::Data) -> ghc::NameId {
    data.instance.as_ref().map_or(data.name, |it| it.family.name)
}

/// What a declaration's constructors build, at what its parameters now stand for.
fn head(translator: &mut Translator<'_>, data: &ghc::Data) -> Result<Type> {
    if let Some(instance) = &data.instance {
        return translator.named(instance.family.name, &instance.arguments);
    }
    let parameters = data.binders.iter().filter_map(|it| type_binder(&it.binder));
    let arguments = parameters.map(|it| translator.variable(it.name)).collect::<Result<_>>()?;
    let name = translator.namer.name(data.name);
    Ok(translator.add(Node::Named(name, arguments)))
}

/// `forall variables. Family arguments`, for a data instance.
pub(crate) fn instance_head(translator: &mut Translator<'_>, data: &ghc::Data) -> Result<Type> {
    let mut parameters = translator.parameters(&data.binders)?;
    parameters.iter_mut().for_each(|(visibility, _)| *visibility = Visibility::Specified);
    let head = head(translator, data)?;
    Ok(translator.forall(&parameters, head))
}

pub(crate) fn translate(
    translator: &mut Translator<'_>,
    data: &ghc::Data,
    constructor: &ghc::Constructor,
) -> Result<Constructor> {
    let instance = data.instance.as_ref().map(|_| instance_head(translator, data)).transpose()?;
    let binders = translator.bind_all(&constructor.user_binders)?;
    for (parameter, value) in &constructor.equalities {
        let value = translator.ty(value)?;
        translator.define(*parameter, value);
    }
    let result = head(translator, data)?;
    let context = translator.all(&constructor.context)?;

    translator.uses.clear();
    let fields: Vec<_> =
        constructor.fields.iter().map(|(_, ty)| translator.ty(ty)).collect::<Result<_>>()?;
    // It takes those predicates of its type's context that share a variable with a field.
    let in_fields = std::mem::take(&mut translator.uses);
    let mut required = Vec::new();
    for predicate in &data.context {
        let predicate = translator.ty(predicate)?;
        if translator.uses.drain(..).any(|it| in_fields.contains(&it)) {
            required.push(predicate);
        }
    }

    let mut body = result;
    for (&field, (multiplicity, _)) in fields.iter().zip(&constructor.fields).rev() {
        let is_fixed = [Known::One, Known::Many]
            .into_iter()
            .any(|constant| translator.is_multiplicity(multiplicity, constant));
        let multiplicity = if is_fixed { None } else { Some(translator.ty(multiplicity)?) };
        body = translator.add(Node::Function(field, body, multiplicity));
    }
    let predicates = required.iter().chain(&context);
    let body = predicates.rfold(body, |ty, &it| translator.add(Node::Qualified(it, ty)));
    Ok(Constructor {
        signature: translator.forall(&binders, body),
        required: required.len() as u32,
        fields: (0..fields.len()).map(|index| storage(translator, constructor, index)).collect(),
        instance,
        is_newtype: matches!(data.constructors, Constructors::Newtype(_)),
        is_infix: constructor.infix,
        is_alone: of(data).len() == 1,
    })
}

fn storage(translator: &Translator<'_>, constructor: &ghc::Constructor, index: usize) -> Storage {
    let bang = constructor.bangs.get(index);
    let strictness = bang.map_or(Strictness::Unmarked, |it| it.strictness);
    let representation = constructor.representations.get(index).unwrap_or(&Representation::Lazy);
    Storage {
        is_strict: strictness == Strictness::Strict || *representation != Representation::Lazy,
        is_explicit: strictness != Strictness::Unmarked,
        unpack: bang.and_then(|it| match it.unpackedness {
            Unpackedness::Unpack => Some(true),
            Unpackedness::NoUnpack => Some(false),
            Unpackedness::Unmarked => None,
        }),
        is_linear: translator.is_multiplicity(&constructor.fields[index].0, Known::One),
    }
}

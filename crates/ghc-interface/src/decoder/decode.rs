//! The order of the fields of each piece of syntax, and the tag of each alternative.

use super::reader::{Decode, Reader};
use super::skip;
use crate::declarations::*;
use crate::error::{Error, Result};
use crate::names::ModuleId;
use crate::summary::*;
use crate::types::*;

/// A struct is its fields, in the order listed.
macro_rules! sequences {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Decode for $name {
            fn decode(reader: &mut Reader<'_>) -> Result<Self> {
                Ok($name { $($field: reader.get()?),* })
            }
        }
    )*};
}

/// Decodes a byte for the variant, and then its fields in the order listed.
macro_rules! variant {
    ($reader:ident, $($tag:literal => $variant:ident $(($($item:ident),*))? $({$($field:ident),*})?),*) => {
        match $reader.byte()? {
            $($tag => {
                $($(let $item = $reader.get()?;)*)?
                Ok(Self::$variant $(($($item),*))? $({$($field: $reader.get()?),*})?)
            })*
            _ => Err($reader.damaged()),
        }
    };
}

pub(super) use variant;

/// Enums that cannot contain themselves.
macro_rules! choices {
    ($($name:ident { $($variants:tt)* })*) => {$(
        impl Decode for $name {
            fn decode(reader: &mut Reader<'_>) -> Result<Self> {
                variant!(reader, $($variants)*)
            }
        }
    )*};
}

/// Enums that can contain themselves, whose depth is bounded.
macro_rules! recursive_choices {
    ($($name:ident { $($variants:tt)* })*) => {$(
        impl Decode for $name {
            fn decode(reader: &mut Reader<'_>) -> Result<Self> {
                reader.nested(|reader| variant!(reader, $($variants)*))
            }
        }
    )*};
}

sequences! {
    HomeModule { unit, name, boot }
    Dependencies {
        direct_modules, direct_units, plugin_units, trusted_units, signatures, boot_modules,
        orphan_modules, family_instance_modules
    }
    Trust { safety, needs_own_unit }
    CompleteSet { constructors, ty }

    Argument { ty, visibility }
    TyCon { name, promoted, sort }
    TypeBinder { name, kind }
    CoercionBinder { multiplicity, name, ty }
    TyConBinder { binder, parameter }

    DataInstance { axiom, family, arguments }
    Constructor {
        name, has_wrapper, infix, existentials, user_binders, equalities, context, fields, labels,
        representations, bangs
    }
    SourceBang { unpackedness, strictness }
    Synonym { name, roles, binders, result_kind, rhs }
    Family { name, result_variable, binders, result_kind, flavour, injectivity }
    Axiom { name, family, role, branches }
    Branch { variables, eta_variables, coercion_variables, lhs, roles, rhs, incompatible }
    Dependency { from, to }
    Method { name, ty, default }
    PatternSynonym {
        name, infix, matcher, builder, universals, existentials, provided, required, arguments,
        result, labels
    }
    PatternFunction { name, takes_void }
    FamilyInstance { family, heads, axiom, anchor }
}

choices! {
    SourceKind { 0 => Module, 1 => Boot, 2 => Signature }
    Export { 0 => Alone(item), 1 => Parent(name, items) }
    Associativity { 0 => Left, 1 => Right, 2 => None }
    Safety { 0 => None, 1 => Unsafe, 2 => Trustworthy, 3 => Safe, 4 => Inferred }

    Visibility { 0 => Required, 1 => Specified, 2 => Inferred }
    Specificity { 0 => Specified, 1 => Inferred }
    Arrow {
        0 => TypeToType, 1 => TypeToConstraint, 2 => ConstraintToType, 3 => ConstraintToConstraint
    }
    TyConSort { 0 => Normal, 1 => Tuple(arity, sort), 2 => Sum(arity), 3 => Equality }
    TupleSort { 0 => Boxed, 1 => Unboxed, 2 => Constraint }
    Binder { 0 => Coercion(binder), 1 => Type(binder) }
    Role { 1 => Nominal, 2 => Representational, 3 => Phantom }
    Provenance {
        1 => Phantom(kinds), 2 => ProofIrrelevance(kinds), 3 => Plugin(name), 4 => CorePrep(same)
    }
    Selector {
        0 => Constructor(index, role), 1 => ForAll, 2 => Multiplicity, 3 => Argument, 4 => Result
    }
    Side { 0 => Left, 1 => Right }

    RecordParent { 0 => Data(tycon), 1 => PatternSynonym(declaration) }
    Constructors { 0 => Abstract, 1 => Data(all), 2 => TypeData(all), 3 => Newtype(one) }
    Representation { 0 => Lazy, 1 => Strict, 2 => Unpacked, 3 => UnpackedThrough(coercion) }
    Unpackedness { 0 => NoUnpack, 1 => Unpack, 2 => Unmarked }
    Strictness { 0 => Lazy, 1 => Strict, 2 => Unmarked }
    FamilyFlavour { 0 => Data, 1 => Open, 2 => Closed(equations), 3 => Abstract }
    MethodDefault { 0 => Plain, 1 => Signed(ty) }
}

recursive_choices! {
    Type {
        0 => ForAll(binder, visibility, body),
        1 => Variable(name),
        2 => Application(head, arguments),
        3 => Function { arrow, multiplicity, argument, result },
        5 => Constructor(tycon, arguments),
        6 => Cast(ty, coercion),
        7 => Coercion(coercion),
        8 => Tuple { sort, promoted, arguments },
        9 => Literal(literal)
    }
    Formula { 0 => Method(name), 1 => And(all), 2 => Or(all), 3 => Parenthesised(inner) }
}

impl Decode for Coercion {
    fn decode(reader: &mut Reader<'_>) -> Result<Coercion> {
        reader.nested(|reader| {
            if reader.format.coercions_have_visibilities && reader.take(6) {
                let binder = reader.get()?;
                let _visibilities: (Visibility, Visibility) = reader.get()?;
                return Ok(Coercion::ForAll(binder, reader.get()?, reader.get()?));
            }
            // Its optional part is tagged 1 and 2, unlike every other.
            if reader.take(2) {
                let (role, ty) = reader.get()?;
                return match reader.byte()? {
                    1 => Ok(Coercion::GeneralRefl(role, ty, None)),
                    2 => Ok(Coercion::GeneralRefl(role, ty, Some(reader.get()?))),
                    _ => Err(reader.damaged()),
                };
            }
            variant! {
                reader,
                1 => Refl(ty),
                3 => Function(role, multiplicity, argument, result),
                4 => Constructor(role, tycon, arguments),
                5 => Application(head, argument),
                6 => ForAll(binder, kind, body),
                7 => Variable(name),
                8 => Axiom(name, branch, arguments),
                9 => Universal(provenance, role, lhs, rhs),
                10 => Symmetric(inner),
                11 => Transitive(first, second),
                12 => Select(selector, inner),
                13 => Side(side, inner),
                14 => Instantiate(inner, argument),
                15 => Kind(inner),
                16 => Sub(inner),
                17 => Rule(name, arguments)
            }
        })
    }
}

impl Decode for Arguments {
    fn decode(reader: &mut Reader<'_>) -> Result<Arguments> {
        let mut arguments = Vec::new();
        // A flag before each argument says whether the list has ended.
        while !reader.get::<bool>()? {
            arguments.push(reader.get()?);
        }
        Ok(Arguments(arguments))
    }
}

impl Decode for Literal {
    fn decode(reader: &mut Reader<'_>) -> Result<Literal> {
        match reader.byte()? {
            1 => reader.get().map(Literal::Number),
            2 => reader.get().map(Literal::Symbol),
            3 => reader.code_point().map(Literal::Character),
            _ => Err(reader.damaged()),
        }
    }
}

impl Decode for ModuleId {
    #[inline]
    fn decode(reader: &mut Reader<'_>) -> Result<ModuleId> {
        match reader.byte()? {
            0 => Ok(ModuleId { unit: reader.get()?, name: reader.get()? }),
            1 | 2 => Err(Error::Indefinite),
            _ => Err(reader.damaged()),
        }
    }
}

impl Decode for Fixity {
    fn decode(reader: &mut Reader<'_>) -> Result<Fixity> {
        let name = reader.get()?;
        skip::skip(reader, &skip::SOURCE_TEXT)?;
        Ok(Fixity { name, precedence: reader.int()?, associativity: reader.get()? })
    }
}

/// The pragmas of a module, or of its entities.
pub(super) fn warnings(reader: &mut Reader<'_>) -> Result<Vec<crate::Warning>> {
    // Without warnings on exports, the tag 0 means that there are none at all.
    let first = u8::from(!reader.format.instances_have_warnings);
    match reader.byte()?.checked_sub(first) {
        None => Ok(Vec::new()),
        Some(0) => Ok(vec![warning(reader, None)?]),
        Some(1) => {
            let count = reader.count()?;
            let named = |_| reader.get().and_then(|name| warning(reader, Some(name)));
            (0..count).map(named).collect()
        }
        Some(_) => Err(reader.damaged()),
    }
}

fn warning(reader: &mut Reader<'_>, name: Option<crate::OccName>) -> Result<crate::Warning> {
    let is_warning = reader.byte()? == 0;
    let category =
        if is_warning && reader.format.instances_have_warnings { reader.get()? } else { None };
    skip::skip(reader, &skip::SOURCE_TEXT)?;
    let mut lines = Vec::new();
    for _ in 0..reader.count()? {
        skip::skip(reader, &skip::SOURCE_TEXT)?;
        lines.push(reader.get()?);
        skip::skip(reader, &skip::MENTIONS)?;
    }
    Ok(crate::Warning { name, is_warning, category, lines })
}

impl Decode for Overlap {
    fn decode(reader: &mut Reader<'_>) -> Result<Overlap> {
        let overlap = if reader.format.has_non_canonical_instances && reader.take(5) {
            Overlap::Incoherent
        } else {
            variant! {
                reader,
                0 => None, 1 => Overlaps, 2 => Incoherent, 3 => Overlapping, 4 => Overlappable
            }?
        };
        skip::skip(reader, &skip::SOURCE_TEXT)?;
        Ok(overlap)
    }
}

impl Decode for ClassInstance {
    fn decode(reader: &mut Reader<'_>) -> Result<ClassInstance> {
        let instance = ClassInstance {
            class: reader.get()?,
            heads: reader.get()?,
            dictionary: reader.get()?,
            overlap: reader.get()?,
            safe_overlap: reader.get()?,
            anchor: reader.get()?,
        };
        skip::skip(reader, &skip::INSTANCE_WARNING)?;
        Ok(instance)
    }
}

impl Decode for Usage {
    fn decode(reader: &mut Reader<'_>) -> Result<Usage> {
        if reader.format.paths_are_in_table && reader.take(2) {
            let path = reader.table_string()?;
            return Ok(Usage::File { path, hash: reader.get()?, label: reader.get()? });
        }
        variant! {
            reader,
            0 => PackageModule { module, abi_hash, safe },
            1 => HomeModule { name, unit, abi_hash, exports_hash, entities, safe },
            2 => File { path, hash, label },
            3 => MergedRequirement { module, abi_hash },
            4 => HomeInterface { name, unit, interface_hash }
        }
    }
}

impl Decode for Parameter {
    fn decode(reader: &mut Reader<'_>) -> Result<Parameter> {
        if !reader.format.parameters_have_arrows && reader.take(0) {
            return Ok(Parameter::Anonymous(Arrow::TypeToType));
        }
        variant!(reader, 0 => Anonymous(arrow), 1 => Named(visibility))
    }
}

impl Decode for Declaration {
    fn decode(reader: &mut Reader<'_>) -> Result<Declaration> {
        reader.nested(|reader| match reader.byte()? {
            0 => reader.get().map(Declaration::Value),
            2 => reader.get().map(Declaration::Data),
            3 => reader.get().map(Declaration::Synonym),
            4 => reader.get().map(Declaration::Family),
            5 => concrete_class(reader).map(Declaration::Class),
            6 => reader.get().map(Declaration::Axiom),
            7 => reader.get().map(Declaration::PatternSynonym),
            8 => class_head(reader).map(Declaration::Class),
            _ => Err(reader.damaged()),
        })
    }
}

impl Decode for Value {
    fn decode(reader: &mut Reader<'_>) -> Result<Value> {
        let name = reader.get()?;
        let end = reader.pointer()?;
        let value = Value { name, ty: reader.get()?, details: reader.get()? };
        // What the optimiser knows fills the rest.
        if reader.position() >= end {
            return Err(reader.damaged());
        }
        reader.seek(end);
        Ok(value)
    }
}

impl Decode for Data {
    fn decode(reader: &mut Reader<'_>) -> Result<Data> {
        let name = reader.get()?;
        let binders = reader.get()?;
        let result_kind = reader.get()?;
        skip::skip(reader, &skip::C_TYPE)?;
        Ok(Data {
            name,
            binders,
            result_kind,
            roles: reader.get()?,
            context: reader.get()?,
            constructors: reader.get()?,
            gadt_syntax: reader.get()?,
            instance: reader.get()?,
        })
    }
}

fn class_head(reader: &mut Reader<'_>) -> Result<Class> {
    Ok(Class {
        name: reader.get()?,
        roles: reader.get()?,
        binders: reader.get()?,
        dependencies: reader.get()?,
        body: None,
    })
}

fn concrete_class(reader: &mut Reader<'_>) -> Result<Class> {
    let superclasses = reader.get()?;
    let head = class_head(reader)?;
    let body = ClassBody {
        superclasses,
        associated_types: reader.get()?,
        methods: reader.get()?,
        minimal: reader.get()?,
    };
    Ok(Class { body: Some(body), ..head })
}

impl Decode for AssociatedType {
    fn decode(reader: &mut Reader<'_>) -> Result<AssociatedType> {
        // It is written as any declaration is, and is always a family.
        reader.expect(4)?;
        Ok(AssociatedType { family: reader.get()?, default: reader.get()? })
    }
}

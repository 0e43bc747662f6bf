//! The order of the fields of each part of an interface, and the tag of each alternative.

use tyfam_interface::*;

use crate::codec::{Codec, Reader, Writer};

/// A struct is the fields listed. A span, after `;`, goes beside the bytes.
macro_rules! sequences {
    ($($name:ident { $($field:ident),* $(; $span:ident)? })*) => {$(
        impl Codec for $name {
            fn write(&self, writer: &mut Writer) {
                $(self.$field.write(writer);)*
                $(writer.spans.push(self.$span);)?
            }

            fn read(reader: &mut Reader<'_>) -> Option<Self> {
                Some($name { $($field: reader.get()?,)* $($span: reader.next_span(),)? })
            }
        }
    )*};
}

/// An enum is its tag, and then its fields.
macro_rules! choices {
    ($($name:ident { $($tag:literal => $variant:ident $(($($item:ident),*))?),* })*) => {$(
        impl Codec for $name {
            // Some of the enums are not exhaustive.
            #[allow(unreachable_patterns)]
            fn write(&self, writer: &mut Writer) {
                match self {
                    $(Self::$variant $(($($item),*))? => {
                        writer.bytes.push($tag);
                        $($($item.write(writer);)*)?
                    })*
                    other => panic!("{other:?} needs a tag"),
                }
            }

            fn read(reader: &mut Reader<'_>) -> Option<Self> {
                match reader.get::<u8>()? {
                    $($tag => {
                        $($(let $item = reader.get()?;)*)?
                        Some(Self::$variant $(($($item),*))?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

/// What has types of its own starts with them.
macro_rules! with_types {
    ($($name:ident { $($field:ident),* $(; $span:ident)? })*) => {$(
        impl Codec for $name {
            fn write(&self, writer: &mut Writer) {
                writer.types(&self.types);
                $(self.$field.write(writer);)*
                $(writer.spans.push(self.$span);)?
            }

            fn read(reader: &mut Reader<'_>) -> Option<Self> {
                reader.read_types()?;
                Some($name {
                    $($field: reader.get()?,)*
                    $($span: reader.next_span(),)?
                    types: std::mem::take(&mut reader.types),
                })
            }
        }
    )*};
}

impl Codec for Declaration {
    fn write(&self, writer: &mut Writer) {
        writer.types(&self.types);
        self.entity.write(writer);
        self.types.pragmas.deprecation.write(writer);
        self.body.write(writer);
        if let Body::Class(_) = self.body {
            self.types.pragmas.minimal.write(writer);
        }
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        reader.read_types()?;
        let entity = reader.get()?;
        let deprecation = reader.get()?;
        let body = reader.get()?;
        let minimal = if let Body::Class(_) = body { reader.get()? } else { None };
        let mut types = std::mem::take(&mut reader.types);
        types.pragmas = tyfam_interface::Pragmas { deprecation, minimal };
        Some(Declaration { entity, types, body })
    }
}

with_types! {
    Instance { body; span }
}

sequences! {
    Export { name, label, sort, parent }
    Entity { label, sort, parent, fixity, fields, is_only_label; span }
    Deprecation { text, is_warning, category }
    Field { selector, owners }
    Constructor { signature, required, fields, instance, is_newtype, is_infix, is_alone }
    Storage { is_strict, is_explicit, unpack, is_linear }
    PatternSynonym { universals, required, existentials, provided, fields, matched, builds }
    Data { kind, sort, roles, constructors }
    Synonym { kind, parameters, rhs }
    Family { kind, arity, injective, equations }
    Equation { vars, patterns, rhs; span }
    Class { kind, parameters, roles, superclasses, fundeps, methods, families }
    FunDep { from, to }
    Method { name, ty, default }
    Associated { name, class_positions, default }
    InstanceKey { of, heads }
    ClassInstance { vars, context, head, overlap }
    DataInstance { head, constructors, is_newtype }
}

choices! {
    Node {
        0 => Var(var), 1 => Named(name, arguments), 2 => App(function, argument),
        3 => Function(argument, result, multiplicity), 4 => Qualified(predicate, body),
        5 => Forall(visibility, var, body), 6 => Natural(digits), 7 => Symbol(text), 8 => Char(it)
    }
    Minimal { 0 => Method(name), 1 => All(parts), 2 => Any(parts) }
    Visibility { 0 => Inferred, 1 => Specified, 2 => Required }
    ExportSort { 0 => Type, 1 => Variable, 2 => Constructor, 3 => Field, 4 => Label }
    Sort {
        0 => Value, 1 => Method, 2 => Field, 3 => Constructor, 4 => PatternSynonym, 5 => Data,
        6 => Synonym, 7 => TypeFamily, 8 => DataFamily, 9 => Class
    }
    Fixity { 0 => Left(level), 1 => Right(level), 2 => None(level) }
    Body {
        0 => Untyped, 1 => Value(ty), 2 => Field(it), 3 => Method, 4 => Constructor(it),
        5 => PatternSynonym(it), 6 => Data(it), 7 => Synonym(it), 8 => Family(it), 9 => Class(it)
    }
    DataSort { 0 => Data, 1 => Newtype, 2 => Family, 3 => Abstract }
    Role { 0 => Phantom, 1 => Representational, 2 => Nominal }
    Equations { 0 => Open, 1 => Closed(equations) }
    InstanceBody { 0 => Class(it), 1 => Type(it), 2 => Data(it) }
    Overlap { 0 => None, 1 => Overlappable, 2 => Overlapping, 3 => Overlaps, 4 => Incoherent }
}

const IS_UNSAFE: u32 = 1;
const IS_SAFE: u32 = 2;
const HAS_DIGEST: u32 = 4;
/// Where the count of abstract names starts, in the number that holds the flags.
const ABSTRACT_SHIFT: u32 = 3;

impl Codec for Traits {
    fn write(&self, writer: &mut Writer) {
        let has_digest = self.instances_digest != 0;
        let flags = u32::from(self.is_unsafe) * IS_UNSAFE
            + u32::from(self.is_safe) * IS_SAFE
            + u32::from(has_digest) * HAS_DIGEST;
        let count = self.abstract_names.len() as u32;
        (count << ABSTRACT_SHIFT | flags).write(writer);
        if has_digest {
            self.instances_digest.to_le_bytes().iter().for_each(|byte| byte.write(writer));
        }
        self.abstract_names.iter().for_each(|name| name.write(writer));
        self.deprecation.write(writer);
        self.complete.write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        let flags: u32 = reader.get()?;
        let mut digest = [0; 16];
        if flags & HAS_DIGEST != 0 {
            for byte in &mut digest {
                *byte = reader.get()?;
            }
        }
        let names = (0..flags >> ABSTRACT_SHIFT).map(|_| reader.get());
        Some(Traits {
            is_unsafe: flags & IS_UNSAFE != 0,
            is_safe: flags & IS_SAFE != 0,
            instances_digest: u128::from_le_bytes(digest),
            abstract_names: names.collect::<Option<_>>()?,
            deprecation: reader.get()?,
            complete: reader.get()?,
        })
    }
}

//! The syntax that mentions record fields, which have namespaces of their own in some formats.
//!
//! Such a field is presented as a value that is spelled `$sel:label:Constructor`.

use super::decode::variant;
use super::reader::{Decode, Reader, TableName};
use super::skip;
use crate::declarations::ValueDetails;
use crate::error::Result;
use crate::names::{FieldLabel, NameId, Namespace, OccName, Text};
use crate::summary::{Exported, Fingerprint};

/// A name without its module, and the constructor in whose namespace it is, if it is a field.
#[inline]
fn occurrence(reader: &mut Reader<'_>) -> Result<(OccName, Option<Text>)> {
    let (namespace, field_of) = match reader.byte()? {
        0 => (Namespace::Value, None),
        1 => (Namespace::Constructor, None),
        2 => (Namespace::TypeVariable, None),
        3 => (Namespace::Type, None),
        4 if reader.format.fields_have_namespaces => (Namespace::Value, Some(reader.get()?)),
        _ => return Err(reader.damaged()),
    };
    Ok((OccName { namespace, spelling: reader.get()? }, field_of))
}

impl Decode for OccName {
    fn decode(reader: &mut Reader<'_>) -> Result<OccName> {
        occurrence(reader).map(|(name, _)| name)
    }
}

impl Decode for TableName {
    #[inline]
    fn decode(reader: &mut Reader<'_>) -> Result<TableName> {
        let module = reader.get()?;
        let (name, field_of) = occurrence(reader)?;
        Ok(TableName { module, name, field_of })
    }
}

impl Decode for FieldLabel {
    fn decode(reader: &mut Reader<'_>) -> Result<FieldLabel> {
        let written = if reader.format.fields_have_namespaces { None } else { Some(reader.get()?) };
        let (may_be_duplicated, has_selector) = reader.get()?;
        let selector = reader.get()?;
        let label = written.or_else(|| reader.label_of(selector)).ok_or(reader.damaged())?;
        Ok(FieldLabel { label, may_be_duplicated, has_selector, selector })
    }
}

impl Decode for Exported {
    fn decode(reader: &mut Reader<'_>) -> Result<Exported> {
        if !reader.format.fields_have_namespaces {
            return variant!(reader, 0 => Name(name), 1 => Field(label));
        }
        let selector = reader.get()?;
        let Some(label) = reader.label_of(selector) else { return Ok(Exported::Name(selector)) };
        let field = FieldLabel { label, may_be_duplicated: false, has_selector: true, selector };
        Ok(Exported::Field(field))
    }
}

impl Decode for ValueDetails {
    fn decode(reader: &mut Reader<'_>) -> Result<ValueDetails> {
        if reader.format.fields_have_namespaces && reader.take(1) {
            let parent = reader.get()?;
            let _first_constructor: NameId = reader.get()?;
            let naughty = reader.get()?;
            let _field: FieldLabel = reader.get()?;
            return Ok(ValueDetails::Selector { parent, naughty });
        }
        variant! {
            reader,
            0 => Plain, 1 => Selector { parent, naughty }, 2 => Worker(marks), 3 => Dictionary
        }
    }
}

/// Reads the declaration of a selector as far as its field, where fields have namespaces.
pub(super) fn selected_field(reader: &mut Reader<'_>) -> Result<FieldLabel> {
    let _hash: Fingerprint = reader.get()?;
    reader.expect(0)?;
    let _name: NameId = reader.get()?;
    let _end = reader.pointer()?;
    skip::skip(reader, &skip::Shape::Type)?;
    reader.expect(1)?;
    skip::skip(reader, &skip::RECORD_PARENT)?;
    let _first_constructor: NameId = reader.get()?;
    let _naughty: bool = reader.get()?;
    reader.get()
}

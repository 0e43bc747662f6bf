//! The parts of a file, in their order: a header, the interface, and the tables that it refers to.

use std::borrow::Cow;
use std::ops::Range;

use super::format::{FORMATS, Format, VERSION};
use super::reader::{Decode, Reader, TableName};
use super::{fields, known, skip, strings};
use crate::declarations::{ClassInstance, Declaration, FamilyInstance};
use crate::error::{Error, Result, Version};
use crate::names::{FieldLabel, Module, ModuleId, Name, NameId, Namespace, Text};
use crate::summary::{
    CompleteSet, Dependencies, Export, Exported, Fingerprint, Fixity, Header, Trust, Usage,
};

/// For targets of 32 and of 64 bits, whose files are otherwise alike.
const MAGIC: [u32; 2] = [0x1_face, 0x1fa_ce64];

/// What a string that cannot be given is shown as.
const UNKNOWN: &str = "\u{fffd}";

/// A file whose header and tables are read.
pub(crate) struct File {
    bytes: Cow<'static, [u8]>,
    pub(crate) header: Header,
    format: &'static Format,
    strings: Vec<Range<u32>>,
    names: Vec<TableName>,
    /// Where the interface ends and the tables start.
    end: u32,
    dependencies: u32,
    usages: u32,
    exports: u32,
}

/// What a pass over the rest of the interface finds.
pub(crate) struct Contents {
    pub(crate) exports_hash: Fingerprint,
    pub(crate) ran_splices: bool,
    fixities: u32,
    warnings: u32,
    /// Each declared name, with the offset of its declaration.
    pub(crate) binders: Vec<(NameId, u32)>,
    class_instances: u32,
    family_instances: u32,
    pub(crate) trust: Trust,
    pub(crate) complete_sets: Vec<CompleteSet>,
    documentation: Option<u32>,
}

/// Reads a version as GHC writes it: `9066` for 9.6.6, and `9101` for 9.10.1.
fn parse_version(digits: &str) -> Option<Version> {
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let (major, rest) = digits.split_at_checked(if digits.starts_with('1') { 2 } else { 1 })?;
    let (minor, patch) = rest.split_at_checked(2)?;
    let major = major.parse().ok()?;
    let minor = minor.parse().ok()?;
    let patch = patch.parse().ok()?;
    Some(Version { major, minor, patch })
}

/// Reads the start of a file, which chooses the format of the rest.
fn read_version(reader: &mut Reader<'_>) -> Result<()> {
    if !MAGIC.contains(&reader.fixed()?) {
        return Err(Error::NotAnInterface);
    }
    let found = match reader.get::<String>() {
        Err(Error::Truncated) => return Err(Error::Truncated),
        digits => digits.ok().as_deref().and_then(parse_version),
    };
    let Some((version, position)) = found.zip(found.and_then(Format::position)) else {
        return Err(Error::Version { found, expected: VERSION });
    };
    reader.version = version;
    reader.format = &FORMATS[position];
    Ok(())
}

/// Checks that the fields which tools may add, and which end the file, are whole.
fn check_extra_fields(reader: &mut Reader<'_>) -> Result<()> {
    let count = reader.count()?;
    for _ in 0..count {
        reader.get::<String>()?;
        reader.pointer()?;
    }
    (0..count).try_for_each(|_| reader.bytes().map(drop))
}

fn read_strings(reader: &mut Reader<'_>) -> Result<Vec<Range<u32>>> {
    let count = reader.count()?;
    let mut ranges = Vec::with_capacity(count);
    for _ in 0..count {
        let bytes = reader.bytes()?;
        if !strings::is_valid(bytes) {
            return Err(reader.damaged());
        }
        ranges.push(reader.position() - bytes.len() as u32..reader.position());
    }
    Ok(ranges)
}

/// Once a file is known to be whole, a part that runs past its end is damaged.
fn in_whole_file<T>(
    mut reader: Reader<'_>,
    read: impl FnOnce(&mut Reader<'_>) -> Result<T>,
) -> Result<T> {
    read(&mut reader)
        .map_err(|error| if error == Error::Truncated { reader.damaged() } else { error })
}

impl File {
    pub(crate) fn open(bytes: Cow<'static, [u8]>) -> Result<File> {
        if u32::try_from(bytes.len()).is_err() {
            return Err(Error::NotAnInterface);
        }
        let mut reader = Reader::new(&bytes, 0);
        read_version(&mut reader)?;
        let (way, source_hash) = reader.get()?;
        check_extra_fields(&mut Reader::new(&bytes, reader.pointer()?))?;
        let mut file = in_whole_file(reader, |reader| {
            let strings_start = reader.pointer()?;
            let end = reader.pointer()?;
            let start = reader.position();
            reader.seek(strings_start);
            let strings = read_strings(reader)?;
            let reader = &mut reader.with_strings(&strings);
            reader.seek(end);
            let names = reader.get()?;
            if reader.position() != strings_start {
                return Err(reader.damaged());
            }
            reader.seek(start);
            let header = File::read_header(reader, way, source_hash)?;
            let dependencies = reader.lazy()?;
            let usages = reader.lazy()?;
            let bytes = Cow::default();
            let exports = reader.position();
            let format = reader.format;
            Ok(File { bytes, header, format, strings, names, end, dependencies, usages, exports })
        })?;
        file.bytes = bytes;
        Ok(file)
    }

    fn read_header(
        reader: &mut Reader<'_>,
        way: String,
        source_hash: Fingerprint,
    ) -> Result<Header> {
        let module = reader.get()?;
        let _signature_of: Option<ModuleId> = reader.get()?;
        let source_kind = reader.get()?;
        let interface_hash = reader.get()?;
        let abi_hash = reader.get()?;
        let flags_hash = reader.get()?;
        // Of the flags for optimisation, of those for coverage, and of the plugins.
        for _ in 0..3 {
            reader.get::<Fingerprint>()?;
        }
        Ok(Header {
            version: reader.version,
            way,
            source_hash,
            module,
            source_kind,
            interface_hash,
            abi_hash,
            flags_hash,
            has_orphans: reader.get()?,
            has_family_instances: reader.get()?,
        })
    }

    fn read<T>(&self, offset: u32, read: impl FnOnce(&mut Reader<'_>) -> Result<T>) -> Result<T> {
        let mut reader = Reader::new(&self.bytes[..self.end as usize], offset);
        reader.version = self.header.version;
        reader.format = self.format;
        reader.strings = &self.strings;
        reader.text = &self.bytes;
        reader.names = &self.names;
        in_whole_file(reader, read)
    }

    pub(crate) fn contents(&self) -> Result<Contents> {
        let part = |reader: &mut Reader<'_>, shape| {
            let start = reader.position();
            skip::skip(reader, shape).map(|()| start)
        };
        self.read(self.exports, |reader| {
            part(reader, &skip::EXPORTS)?;
            let (exports_hash, ran_splices) = reader.get()?;
            let fixities = part(reader, &skip::FIXITIES)?;
            let warnings = reader.lazy()?;
            let _annotations = reader.lazy()?;
            let count = reader.count()?;
            let mut binders = Vec::with_capacity(count);
            for _ in 0..count {
                let start = reader.position();
                // The two halves of its hash.
                reader.skip_number()?;
                reader.skip_number()?;
                let mut note = |name| binders.push((name, start));
                skip::skip_noting(reader, &skip::DECLARATION, &mut note)?;
            }
            if !self.has_own_tables() && !binders.iter().all(|&(name, _)| self.may_declare(name)) {
                return Err(reader.wrong_key());
            }
            part(reader, &skip::CODE)?;
            let class_instances = part(reader, &skip::CLASS_INSTANCES)?;
            let family_instances = part(reader, &skip::FAMILY_INSTANCES)?;
            let _rules = reader.lazy()?;
            let (_orphans_hash, _has_coverage): (Fingerprint, bool) = reader.get()?;
            let (trust, complete_sets) = reader.get()?;
            let documentation = if reader.get()? { Some(reader.lazy()?) } else { None };
            if reader.position() != self.end {
                return Err(reader.damaged());
            }
            Ok(Contents {
                exports_hash,
                ran_splices,
                fixities,
                warnings,
                binders,
                class_instances,
                family_instances,
                trust,
                complete_sets,
                documentation,
            })
        })
    }

    /// Whether the tables of known keys are from the very release that wrote the file. If not, the
    /// file's uses of keys are checked wherever it gives a way to.
    fn has_own_tables(&self) -> bool {
        self.header.version == self.format.version
    }

    /// Whether a name can be one that this module declares: a known key must be of this module.
    fn may_declare(&self, name: NameId) -> bool {
        let own = self.module(self.header.module);
        known::name(self.format, name.0).is_none_or(|it| it.module == own)
    }

    /// Whether the primitive operations among the exports are in the order of their spellings, as GHC
    /// writes them. They are not if their keys have shifted.
    fn are_operations_sorted(&self, exports: &[Export]) -> bool {
        let operations = exports.iter().filter_map(|export| match export {
            Export::Alone(Exported::Name(id)) if known::is_operation(id.0) => Some(self.name(*id)),
            _ => None,
        });
        operations.is_sorted_by(|a, b| a.module != b.module || a.spelling < b.spelling)
    }

    pub(crate) fn dependencies(&self) -> Result<Dependencies> {
        self.read(self.dependencies, Decode::decode)
    }

    pub(crate) fn usages(&self) -> Result<Vec<Usage>> {
        self.read(self.usages, Decode::decode)
    }

    pub(crate) fn exports(&self) -> Result<Vec<Export>> {
        self.read(self.exports, |reader| {
            let exports: Vec<Export> = reader.get()?;
            if !self.has_own_tables() && !self.are_operations_sorted(&exports) {
                return Err(reader.wrong_key());
            }
            Ok(exports)
        })
    }

    /// Whether an exported field is a bare name, so that [`File::selected_field`] has the rest.
    pub(crate) fn exports_bare_fields(&self) -> bool {
        self.format.fields_have_namespaces
    }

    /// The field whose selector is declared at this offset.
    pub(crate) fn selected_field(&self, offset: u32) -> Result<FieldLabel> {
        self.read(offset, fields::selected_field)
    }

    pub(crate) fn fixities(&self, contents: &Contents) -> Result<Vec<Fixity>> {
        self.read(contents.fixities, Decode::decode)
    }

    pub(crate) fn warnings(&self, contents: &Contents) -> Result<Vec<crate::Warning>> {
        self.read(contents.warnings, super::decode::warnings)
    }

    pub(crate) fn documentation(
        &self,
        contents: &Contents,
    ) -> Result<Option<crate::Documentation>> {
        contents.documentation.map(|offset| self.read(offset, Decode::decode)).transpose()
    }

    pub(crate) fn class_instances(&self, contents: &Contents) -> Result<Vec<ClassInstance>> {
        self.read(contents.class_instances, Decode::decode)
    }

    pub(crate) fn family_instances(&self, contents: &Contents) -> Result<Vec<FamilyInstance>> {
        self.read(contents.family_instances, Decode::decode)
    }

    pub(crate) fn declaration_hash(&self, offset: u32) -> Result<Fingerprint> {
        self.read(offset, Decode::decode)
    }

    pub(crate) fn declaration(&self, offset: u32) -> Result<Declaration> {
        let (_hash, declaration): (Fingerprint, _) = self.read(offset, Decode::decode)?;
        Ok(declaration)
    }

    fn string(&self, text: Text) -> &[u8] {
        match self.strings.get(text.0 as usize) {
            Some(range) => &self.bytes[range.start as usize..range.end as usize],
            None => known::label(self.format, text.0).unwrap_or(UNKNOWN).as_bytes(),
        }
    }

    pub(crate) fn text(&self, text: Text) -> &str {
        str::from_utf8(self.string(text)).unwrap_or(UNKNOWN)
    }

    pub(crate) fn code_points(&self, text: Text) -> impl Iterator<Item = u32> {
        strings::code_points(self.string(text))
    }

    pub(crate) fn module(&self, ModuleId { unit, name }: ModuleId) -> Module<'_> {
        Module { unit: self.text(unit), name: self.text(name) }
    }

    pub(crate) fn name(&self, name: NameId) -> Name<'_> {
        if let Some(&TableName { module, name, field_of }) = self.names.get(name.0 as usize) {
            let written = self.text(name.spelling);
            let spelling = match field_of {
                Some(constructor) => format!("$sel:{written}:{}", self.text(constructor)).into(),
                None => written.into(),
            };
            return Name { module: self.module(module), namespace: name.namespace, spelling };
        }
        known::name(self.format, name.0).unwrap_or(Name {
            module: Module { unit: UNKNOWN, name: UNKNOWN },
            namespace: Namespace::Value,
            spelling: Cow::Borrowed(UNKNOWN),
        })
    }

    /// The module of each name in its table.
    pub(crate) fn modules_of_names(&self) -> impl Iterator<Item = ModuleId> {
        self.names.iter().map(|name| name.module)
    }

    /// A name without its module, for comparing.
    pub(crate) fn spelling(&self, name: NameId) -> (Namespace, Cow<'_, [u8]>) {
        if let Some(TableName { name, field_of: None, .. }) = self.names.get(name.0 as usize) {
            return (name.namespace, self.string(name.spelling).into());
        }
        match self.name(name) {
            Name { namespace, spelling: Cow::Borrowed(it), .. } => {
                (namespace, it.as_bytes().into())
            }
            Name { namespace, spelling: Cow::Owned(it), .. } => (namespace, it.into_bytes().into()),
        }
    }
}

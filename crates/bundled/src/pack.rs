//! Making `library.bin`.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_interface::{Interface, ModuleName, Name, Names};

use crate::codec::{Writer, place};
use crate::tables::SECTIONS;

/// A package to bundle.
#[derive(Debug)]
pub struct Source {
    /// Its name, its version and its unit.
    pub identity: [String; 3],
    /// Each name that it exposes, and the module of any package that is meant.
    pub exposed: Vec<(String, ModuleName)>,
    /// All its own modules.
    pub interfaces: Vec<Interface>,
}

/// The offsets of what has been written.
#[derive(Default)]
struct Offsets {
    modules: Vec<[u32; 3]>,
    declarations: FxHashMap<Name, u32>,
    instances: Vec<[u32; 2]>,
}

fn write_interfaces(writer: &mut Writer, interfaces: &[&Interface]) -> Offsets {
    // GHC also lists the modules whose only orphans are rewrite rules.
    let with_orphans: FxHashSet<_> = interfaces
        .iter()
        .filter(|it| it.dependencies().orphans.contains(&it.module()))
        .map(|it| it.module())
        .collect();
    let mut offsets = Offsets::default();
    // No declaration may be at offset 0, which stands for none.
    writer.bytes.push(0);
    for (index, interface) in (0..).zip(interfaces) {
        let (exports, mut below) = (interface.exports(), interface.dependencies().clone());
        below.orphans.retain(|it| with_orphans.contains(it));
        let keys: Vec<_> = interface.instance_keys().map(|it| it.1.clone()).collect();
        offsets.modules.push([
            writer.append(&(exports.all().to_vec(), exports.is_unsafe())),
            writer.append(&(below.orphans, below.with_family_instances)),
            writer.append(&keys),
        ]);
        for &name in interface.defined() {
            let Some(declaration) = interface.declaration(name) else { continue };
            offsets.declarations.insert(name, writer.append(&*declaration));
        }
        let instances = interface.instance_keys().filter_map(|it| interface.instance(it.0));
        offsets.instances.extend(instances.map(|it| [index, writer.append(it)]));
    }
    offsets
}

fn table<const N: usize>(rows: impl IntoIterator<Item = [u32; N]>) -> Vec<u8> {
    rows.into_iter().flatten().flat_map(u32::to_le_bytes).collect()
}

/// The bytes of a library of these packages, which are sorted by name. It fails with a message if an
/// interface is damaged, or mentions a module of another package.
pub fn pack(names: &Names, packages: &[Source]) -> Result<Vec<u8>, String> {
    let spelt = |module| (names.module_spelling(module), names.unit(module));
    let mut interfaces: Vec<_> = packages.iter().flat_map(|it| &it.interfaces).collect();
    interfaces.sort_by_key(|it| spelt(it.module()));
    let modules: FxHashMap<_, _> = interfaces.iter().map(|it| it.module()).zip(0..).collect();

    // A first pass finds the names, whose rows the second needs.
    let mut draft = Writer::default();
    let declared = write_interfaces(&mut draft, &interfaces).declarations;
    if let Some(damage) = interfaces.iter().find_map(|it| it.damage()) {
        return Err(damage.0.clone());
    }
    let mut entities: Vec<_> = draft.names.into_keys().chain(declared.into_keys()).collect();
    let exposed = packages.iter().flat_map(|package| package.exposed.iter().map(|it| it.1));
    let mentioned = entities.iter().map(|&it| names.module_of(it));
    let mut mentioned = mentioned.chain(draft.modules.into_keys()).chain(exposed);
    if let Some((module, unit)) = mentioned.find(|it| !modules.contains_key(it)).map(spelt) {
        return Err(format!("{module} of {unit} is mentioned, and is not bundled"));
    }
    let key = |name| {
        (place(modules[&names.module_of(name)], names.namespace(name)), names.spelling(name))
    };
    entities.sort_by_key(|&name| key(name));
    entities.dedup();

    let rows = entities.iter().copied().zip(0..).collect();
    let mut writer = Writer { modules: modules.clone(), names: rows, ..Writer::default() };
    let offsets = write_interfaces(&mut writer, &interfaces);
    let mut exposed: Vec<_> = packages
        .iter()
        .flat_map(|package| package.exposed.iter().map(|it| (&it.0, &package.identity[0], it.1)))
        .collect();
    exposed.sort();
    let package_table =
        table(packages.iter().map(|it| it.identity.each_ref().map(|it| writer.string(it))));
    let exposed_table = table(exposed.into_iter().map(|(name, package, module)| {
        [writer.string(name), writer.string(package), modules[&module]]
    }));
    let module_table = table(interfaces.iter().zip(offsets.modules).map(|(it, parts)| {
        let ((name, unit), [exports, dependencies, keys]) = (spelt(it.module()), parts);
        [writer.string(name), writer.string(unit), exports, dependencies, keys]
    }));
    let name_table = table(entities.iter().map(|name| {
        let (place, spelling) = key(*name);
        [place, writer.string(spelling), offsets.declarations.get(name).copied().unwrap_or(0)]
    }));
    let (string_table, text) = strings(&writer);
    let instance_table = table(offsets.instances);
    Ok(join([
        string_table,
        package_table,
        exposed_table,
        module_table,
        name_table,
        instance_table,
        text,
        writer.bytes,
    ]))
}

fn strings(writer: &Writer) -> (Vec<u8>, Vec<u8>) {
    let (mut strings, mut text) = (Vec::from_iter(&writer.strings), Vec::new());
    strings.sort_by_key(|it| it.1);
    let rows = table(strings.into_iter().map(|(string, _)| {
        text.extend(string.bytes());
        [text.len() - string.len(), text.len()].map(|it| it as u32)
    }));
    (rows, text)
}

fn join(sections: [Vec<u8>; SECTIONS]) -> Vec<u8> {
    let mut starts = vec![[4 * (SECTIONS as u32 + 1)]];
    for (index, section) in sections.iter().enumerate() {
        starts.push([starts[index][0] + section.len() as u32]);
    }
    [table(starts), sections.concat()].concat()
}

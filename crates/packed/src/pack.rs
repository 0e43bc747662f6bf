//! Making an archive.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_interface::{Damage, Interface, ModuleName, Name, Names};

use crate::archive::SECTIONS;
use crate::codec::{Writer, place};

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
    modules: FxHashMap<ModuleName, [u32; 3]>,
    declarations: FxHashMap<Name, u32>,
    instances: Vec<(ModuleName, u32)>,
}

fn write_interfaces(writer: &mut Writer, interfaces: &[&Interface]) -> Offsets {
    // GHC also lists the modules whose only orphans are rewrite rules.
    let without_orphans: FxHashSet<_> = interfaces
        .iter()
        .filter(|it| !it.dependencies().orphans.contains(&it.module()))
        .map(|it| it.module())
        .collect();
    let mut offsets = Offsets::default();
    // Nothing may be at offset 0, which stands for none.
    writer.bytes.push(0);
    for interface in interfaces {
        let exports = interface.exports();
        let mut below = interface.dependencies().clone();
        below.orphans.retain(|it| !without_orphans.contains(it));
        let keys: Vec<_> = interface.instance_keys().map(|(_, key)| key.clone()).collect();
        let parts = [
            writer.append(&(exports.all().to_vec(), exports.traits().clone())),
            writer.append(&(below.orphans, below.with_family_instances)),
            writer.append(&(interface.family_keys().clone(), keys)),
        ];
        offsets.modules.insert(interface.module(), parts);
        for &name in interface.defined() {
            let Some(declaration) = interface.declaration(name) else { continue };
            offsets.declarations.insert(name, writer.append(&*declaration));
        }
        let instances = interface.instance_keys().filter_map(|(id, _)| interface.instance(id));
        offsets.instances.extend(instances.map(|it| (interface.module(), writer.append(it))));
    }
    offsets
}

pub(crate) fn table<const N: usize>(rows: impl IntoIterator<Item = [u32; N]>) -> Vec<u8> {
    rows.into_iter().flatten().flat_map(u32::to_le_bytes).collect()
}

/// The bytes of a library of these packages, which are sorted by name. It fails with a message if an
/// interface is damaged, or mentions a module of another package.
pub fn pack(names: &Names, packages: &[Source]) -> Result<Vec<u8>, String> {
    let interfaces = packages.iter().flat_map(|it| &it.interfaces).collect();
    match archive(names, interfaces, packages).map_err(|Damage(message)| message)? {
        (bytes, None) => Ok(bytes),
        (_, Some(other)) => {
            let module = names.module_spelling(other);
            let unit = names.unit(other);
            Err(format!("{module} of {unit} is mentioned, and is not bundled"))
        }
    }
}

/// The bytes of one installed module's interface, unless a part of it cannot be decoded.
pub fn pack_module(names: &Names, interface: &Interface) -> Result<Vec<u8>, Damage> {
    Ok(archive(names, vec![interface], &[])?.0)
}

/// It comes with a module that it mentions and does not hold, if there is one.
fn archive(
    names: &Names,
    mut interfaces: Vec<&Interface>,
    packages: &[Source],
) -> Result<(Vec<u8>, Option<ModuleName>), Damage> {
    let spelt = |module| (names.module_spelling(module), names.unit(module));
    interfaces.sort_by_key(|it| spelt(it.module()));

    // A first pass finds the names, whose rows the second needs.
    let mut draft = Writer::default();
    let declared = write_interfaces(&mut draft, &interfaces).declarations;
    if let Some(damage) = interfaces.iter().find_map(|it| it.damage()) {
        return Err(damage.clone());
    }
    let mut entities: Vec<_> = draft.names.into_keys().chain(declared.into_keys()).collect();
    let exposed =
        packages.iter().flat_map(|package| package.exposed.iter().map(|&(_, module)| module));
    let mentioned = entities.iter().map(|&it| names.module_of(it)).chain(draft.modules.into_keys());
    let all = mentioned.chain(exposed).chain(interfaces.iter().map(|it| it.module()));
    let mut all = Vec::from_iter(FxHashSet::from_iter(all));
    all.sort_by_key(|&it| spelt(it));
    let modules: FxHashMap<_, _> = all.iter().copied().zip(0..).collect();
    let key = |name| {
        (place(modules[&names.module_of(name)], names.namespace(name)), names.spelling(name))
    };
    entities.sort_by_cached_key(|&name| key(name));
    entities.dedup();

    let rows = entities.iter().copied().zip(0..).collect();
    let mut writer = Writer { modules: modules.clone(), names: rows, ..Writer::default() };
    let offsets = write_interfaces(&mut writer, &interfaces);
    let mut exposed: Vec<_> = packages
        .iter()
        .flat_map(|package| {
            package.exposed.iter().map(|(name, module)| (name, &package.identity[0], *module))
        })
        .collect();
    exposed.sort();
    let package_table =
        table(packages.iter().map(|it| it.identity.each_ref().map(|it| writer.string(it))));
    let exposed_table = table(exposed.into_iter().map(|(name, package, module)| {
        [writer.string(name), writer.string(package), modules[&module]]
    }));
    let module_table = table(all.iter().map(|module| {
        let (name, unit) = spelt(*module);
        let [exports, dependencies, keys] = offsets.modules.get(module).copied().unwrap_or([0; 3]);
        [writer.string(name), writer.string(unit), exports, dependencies, keys]
    }));
    let name_table = table(entities.iter().map(|name| {
        let (place, spelling) = key(*name);
        [place, writer.string(spelling), offsets.declarations.get(name).copied().unwrap_or(0)]
    }));
    let (string_table, text) = strings(&writer);
    let instance_table =
        table(offsets.instances.iter().map(|&(module, offset)| [modules[&module], offset]));
    let bytes = join([
        string_table,
        package_table,
        exposed_table,
        module_table,
        name_table,
        instance_table,
        text,
        writer.bytes,
    ]);
    Ok((bytes, all.into_iter().find(|it| !offsets.modules.contains_key(it))))
}

pub(crate) fn strings(writer: &Writer) -> (Vec<u8>, Vec<u8>) {
    let mut strings = Vec::from_iter(&writer.strings);
    let mut text = Vec::new();
    strings.sort_by_key(|&(_, number)| number);
    let rows = table(strings.into_iter().map(|(string, _)| {
        text.extend(string.bytes());
        [text.len() - string.len(), text.len()].map(|it| it as u32)
    }));
    (rows, text)
}

pub(crate) fn join(sections: [Vec<u8>; SECTIONS]) -> Vec<u8> {
    let mut starts = vec![[4 * (SECTIONS as u32 + 1)]];
    for (index, section) in sections.iter().enumerate() {
        starts.push([starts[index][0] + section.len() as u32]);
    }
    [table(starts), sections.concat()].concat()
}

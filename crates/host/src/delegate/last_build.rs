//! Where cabal or stack put a component's interfaces, and whether its options have changed since.

use std::path::PathBuf;

use tyfam_engine::{HomeId, lock};
use tyfam_project::Library;

use super::current::Output;
use crate::external::modified;
use crate::planned::Planned;

pub(super) fn last_build(planned: &Planned, home: HomeId) -> Option<Output> {
    let homes = &planned.homes;
    let (site, component) = homes[home].site().zip(homes[home].component())?;
    let folder = component.build_folder.clone()?;
    // Each tool writes one of these last.
    let record =
        folder.ancestors().skip(1).take(3).map(|it| it.join("cache/build")).find(|it| it.is_file());
    let files = folder.read_dir().into_iter().flatten().flatten().map(|it| it.path());
    let libraries = files.filter(|it| it.extension().is_some_and(|it| it == "a"));
    let ends: Vec<PathBuf> = record.into_iter().chain(libraries).collect();
    let finished = ends.iter().filter_map(|it| modified(it)).max();
    planned.consult(ends);

    let package_file = lock(&planned.files).sources[component.span.file].path.clone();
    let descriptions = site.layout.files.iter().chain([&package_file]);
    let mut configured = descriptions.filter_map(|it| modified(it)).max();
    // A build skips a component whose description was saved again with the same meaning. So the options
    // that a build had are remembered.
    let words = Vec::from_iter(
        component.extensions.iter().chain(&component.ghc_options).map(|it| &it.text),
    );
    let dependencies = component.dependencies.iter().map(|it| match it.library {
        Library::Installed(unit) => (&site.toolchain.catalog[unit].id, it.renaming(Vec::new)),
        _ => (&it.package, it.renaming(Vec::new)),
    });
    let settings = &homes[home].settings;
    let state = (
        finished,
        words,
        Vec::from_iter(dependencies),
        &settings.cpp_options,
        Vec::from_iter(settings.include_folders.iter().map(|it| tyfam_project::real_path(it))),
    );
    let cache = &homes.toolchains.cache;
    let subject = tyfam_project::real_path(&folder);
    if finished.is_some() && cache.read("options-1", &subject, &state).is_some() {
        configured = None;
    } else if finished.is_some() && configured <= finished {
        cache.write("options-1", &subject, &state, "");
    }
    Some(Output { folder, finished, configured, is_ours: false })
}

//! `stack.yaml`, over the user's `config.yaml`.

use std::path::Path;

use tyfam_packages::{Version, stack_configuration};
use tyfam_source::Files;

use crate::layout::{ALL, Layout, Relaxation};
use crate::problem::Problem;
use crate::text::{Fault, options};
use crate::yaml::{self, Node};

pub(crate) fn read(path: &Path, layout: &mut Layout, files: &mut Files) -> Result<(), Fault> {
    if let Some(configuration) = stack_configuration().filter(|it| it.is_file())
        && let Some(document) = yaml::read(&configuration, files)?
    {
        settings(&document, layout)?;
        layout.stack.programs = document.get("local-programs-path").map(|it| it.text().text.into());
    }
    layout.files.push(path.to_owned());
    layout.stack.project = Some(path.to_owned());
    let Some(document) = yaml::read(path, files)? else { return Ok(()) };
    let folder = layout.folder.clone();
    let Some(packages) = document.get("packages") else {
        layout.add_folder(&folder, document.text())?;
        return settings(&document, layout);
    };
    for name in packages.texts()? {
        if !layout.add_folder(&folder.join(name.text), name)? {
            return Err(name.fault(Problem::NoLocalPackage(name.text.to_string())));
        }
    }
    settings(&document, layout)
}

/// The package and the version in `text-2.1@rev:1`, unless it is a path or a repository.
fn pin(item: &str) -> Option<(&str, Version)> {
    let (package, version) = item.split('@').next()?.rsplit_once('-')?;
    let is_name = package.chars().all(|c| c.is_alphanumeric() || c == '-');
    Some((package, version.parse().ok().filter(|_| is_name)?))
}

fn settings(document: &Node, layout: &mut Layout) -> Result<(), Fault> {
    let folder = layout.folder.clone();
    let compiler =
        ["compiler", "snapshot", "resolver"].into_iter().find_map(|key| document.get(key));
    layout.stack.compiler =
        compiler.and_then(|it| it.text().text.strip_prefix("ghc-")?.parse().ok());
    for (key, value) in document.entries()? {
        match key.text {
            "work-dir" => layout.stack.work_folder = Some(value.text().text.into()),
            "extra-deps" => {
                for item in value.items() {
                    let item = item.get("hackage").unwrap_or(item).text();
                    let Some((package, version)) = pin(item.text) else { continue };
                    let range = format!("=={version}").parse().ok();
                    layout.pins.extend(range.map(|range| (package.to_owned(), range, item.span)));
                    layout.stack.pinned.push((package.to_owned(), version));
                }
            }
            "flags" => {
                for (package, flags) in value.entries()? {
                    for (flag, value) in flags.entries()? {
                        layout.flags.push((
                            package.text.to_owned(),
                            flag.text.to_lowercase(),
                            value.boolean()?,
                        ));
                    }
                }
            }
            "ghc-options" => {
                // From the general to the particular, since later options count.
                let mut entries = value.entries()?;
                let groups = ["*", "$everything", "$locals", "$targets"];
                entries.sort_by_key(|(key, _)| {
                    groups.iter().position(|group| *group == key.text).unwrap_or(groups.len())
                });
                for (package, value) in entries {
                    let package = if groups.contains(&package.text) { ALL } else { package.text };
                    layout.options.push((package.to_owned(), options(&value.texts()?)));
                }
            }
            "extra-include-dirs" => layout
                .include_folders
                .extend(value.texts()?.iter().map(|it| (ALL.to_owned(), folder.join(it.text)))),
            "extra-package-dbs" => {
                layout.databases.extend(value.texts()?.iter().map(|it| folder.join(it.text)))
            }
            // For stack, this drops bounds on both sides.
            "allow-newer" if value.boolean()? => {
                let listed = document.get("allow-newer-deps").map(|it| it.texts()).transpose()?;
                for package in listed.map_or(vec![ALL], |it| it.iter().map(|it| it.text).collect())
                {
                    let relax = |is_newer| Relaxation {
                        package: package.to_owned(),
                        dependency: ALL.to_owned(),
                        is_newer,
                    };
                    layout.relaxations.extend([true, false].map(relax));
                }
            }
            _ => {}
        }
    }
    Ok(())
}

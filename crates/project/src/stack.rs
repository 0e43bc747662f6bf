//! `stack.yaml`.

use std::path::Path;

use tyfam_source::Files;

use crate::layout::{ALL, Layout, Relaxation};
use crate::problem::Problem;
use crate::text::{Fault, options};
use crate::yaml;

pub(crate) fn read(path: &Path, layout: &mut Layout, files: &mut Files) -> Result<(), Fault> {
    layout.files.push(path.to_owned());
    let Some((file, source)) = files.read(path) else { return Ok(()) };
    let document = yaml::parse(&source.text, file)?;
    let folder = layout.folder.clone();
    if document.get("packages").is_none() {
        layout.add_folder(&folder, document.text())?;
    }
    for (key, value) in document.entries()? {
        match key.text {
            "packages" => {
                for name in value.texts()? {
                    if !layout.add_folder(&folder.join(name.text), name)? {
                        return Err(name.fault(Problem::NoLocalPackage(name.text.to_string())));
                    }
                }
            }
            "flags" => {
                for (package, flags) in value.entries()? {
                    for (flag, value) in flags.entries()? {
                        layout.flags.push((
                            package.text.to_owned(),
                            flag.text.to_lowercase(),
                            value.text().boolean()?,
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
            "allow-newer" if value.text().boolean()? => {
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

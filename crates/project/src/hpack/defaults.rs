//! hpack's `defaults`: other files whose fields come before a section's own.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use tyfam_source::Files;
use typed_arena::Arena;

use crate::problem::Problem;
use crate::root::{folder_of, shortened};
use crate::text::Fault;
use crate::yaml::{self, Node};

/// How many files of defaults one section may have, directly or not.
const MAX_FILES: usize = 64;

/// The file that one item of `defaults` means. Of one on GitHub, that is hpack's copy.
fn file(item: &Node, folder: &Path) -> Result<PathBuf, Fault> {
    let text = |key| Some(item.get(key)?.text().text);
    if let Some(local) = text("local") {
        let path = shortened(&folder.join(local));
        let absent = || item.text().fault(Problem::NoFile(local.to_owned()));
        return if path.is_file() { Ok(path) } else { Err(absent()) };
    }
    let remote = text("github").zip(text("ref")).or_else(|| item.text().text.split_once('@'));
    let (repository, revision) =
        remote.ok_or_else(|| item.text().fault(Problem::InvalidDefaults))?;
    let inner = text("path").unwrap_or(".hpack/defaults.yaml");
    let copies = tyfam_packages::tool_folder("hpack").map(|folder| folder.join("defaults"));
    let copy = copies.map(|it| it.join(repository).join(revision).join(inner));
    let absent = || item.text().fault(Problem::RemoteDefaults(format!("{repository}@{revision}")));
    copy.filter(|it| it.is_file()).ok_or_else(absent)
}

/// Adds the defaults of `section` to `layers`, and then the section itself.
pub(super) fn add_layers<'a>(
    section: &'a Node,
    folder: &Path,
    documents: &'a Arena<Rc<Node>>,
    files: &mut Files,
    layers: &mut Vec<&'a Node>,
) -> Result<(), Fault> {
    // Each is a node, the folder of its file, and whether its defaults are already in place.
    let mut open = vec![(section, folder.to_owned(), false)];
    let mut count = 0;
    while let Some((node, folder, is_expanded)) = open.pop() {
        if is_expanded {
            layers.push(node);
            continue;
        }
        open.push((node, folder.clone(), true));
        for item in node.get("defaults").map(Node::items).unwrap_or_default().into_iter().rev() {
            count += 1;
            if count > MAX_FILES {
                return Err(item.text().fault(Problem::InclusionCycle));
            }
            let path = file(item, &folder)?;
            if let Some(document) = yaml::read(&path, files)? {
                open.push((documents.alloc(document), folder_of(&path).to_owned(), false));
            }
        }
    }
    Ok(())
}

//! What an `hs-boot` file may hold.

use tyfam_syntax::{Kind, Node};

use crate::lower::terms::TermStage;
use crate::lower::views::members;
use crate::problem::Malformed;

impl<'a> TermStage<'a> {
    pub(crate) fn check_boot_file(&mut self, nodes: &[Node<'a>]) {
        for &node in nodes {
            let (what, at) = match node.kind() {
                Kind::Binding | Kind::LinearBinding => ("a definition of a value", Some(node)),
                Kind::PatternSynonym | Kind::PatternSignature => ("a pattern synonym", Some(node)),
                Kind::Foreign => ("a foreign declaration", Some(node)),
                Kind::Defaults => ("a `default` declaration", Some(node)),
                Kind::NamePragma | Kind::Specialise => ("a pragma about a definition", Some(node)),
                Kind::Rules => ("a rewrite rule", Some(node)),
                Kind::Equation | Kind::DataInstance => ("an instance of a family", Some(node)),
                Kind::StandaloneDeriving => ("a derived instance", Some(node)),
                Kind::Data => ("a derived instance", node.child(Kind::Deriving)),
                Kind::Instance => ("the body of an instance", members(node).next()),
                _ => continue,
            };
            if let Some(at) = at {
                self.malformed(at, Malformed::InBootFile(what));
            }
        }
    }
}

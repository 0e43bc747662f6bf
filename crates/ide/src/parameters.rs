//! The signature of the function that is being given its arguments.

use std::ops::Range;

use tyfam_hir::Referent;
use tyfam_syntax::{Kind, Mode, Node, ast, parse};
use tyfam_wording::show_each;

use crate::document::Document;
use crate::haddock;
use crate::markup::Markup;
use crate::tree::path_before;
use crate::types::LocalTypes;
use crate::words::{line_before, prefix_form, width};

/// One parameter of a signature.
#[derive(Debug)]
pub struct Parameter {
    /// Its type, as bytes of the signature.
    pub range: Range<usize>,
    /// Its documentation.
    pub documentation: Option<String>,
}

/// A function that is being applied.
#[derive(Debug)]
pub struct SignatureHelp {
    /// Its name and its type.
    pub signature: String,
    /// Its parameters.
    pub parameters: Vec<Parameter>,
    /// How many arguments come before the cursor.
    pub active: usize,
    /// Its documentation.
    pub documentation: Option<String>,
}

/// Each function that the cursor could be giving an argument to, the innermost first, with how many it has.
fn applications<'a>(root: Node<'a>, text: &str, offset: u32) -> Vec<(Node<'a>, usize)> {
    let path = path_before(root, offset);
    let Some((&last, declaration)) = path.last().zip(path.get(1)) else { return Vec::new() };
    let mut found = Vec::new();
    let column = |at| width(line_before(text, at));
    // A line that is not indented further starts something else.
    let is_new_line = text[last.range().end as usize..offset as usize].contains('\n');
    let is_item = |pair: &&[Node<'_>]| {
        matches!(pair[0].kind(), Kind::Root | Kind::Do | Kind::Decls | Kind::Case)
    };
    let item = path.windows(2).rfind(is_item).map_or(*declaration, |pair| pair[1]);
    if is_new_line && column(offset) <= column(item.range().start) {
        return found;
    }
    for pair in path.windows(2).rev() {
        let [parent, node] = [pair[0], pair[1]];
        let is_head = parent.kind() == Kind::Apply && parent.first().range() == node.range();
        if parent.kind() == Kind::Apply && !(is_head && node.range().end >= offset) {
            let arguments =
                parent.parts().skip(1).filter(|argument| argument.kind() != Kind::TypeArg);
            found.push((
                parent.first(),
                arguments.filter(|argument| argument.range().end < offset).count(),
            ));
        } else if node.name().is_some() && !node.is_operator() && node.range().end < offset {
            found.push((node, 0));
        }
        if matches!(parent.kind(), Kind::Rhs | Kind::Do | Kind::Lambda) {
            break;
        }
    }
    found
}

/// The parameters in a printed type.
fn parameters(ty: &str, extensions: tyfam_syntax::Extensions) -> Vec<Range<u32>> {
    let tree = parse(ty, Mode::Type, extensions);
    let mut rest = tree.root().first();
    let mut found = Vec::new();
    loop {
        rest = match (ast::Function::of(rest), rest.pair()) {
            (Some(function), _) => {
                found.push(function.argument.range());
                function.result
            }
            (None, Some((_, body))) if matches!(rest.kind(), Kind::Forall | Kind::Qualified) => {
                body
            }
            _ => return found,
        };
    }
}

impl Document<'_> {
    fn help(&mut self, head: u32, active: usize, markup: Markup) -> Option<SignatureHelp> {
        let occurrence =
            self.occurrence_at(head).filter(|found| found.usage == tyfam_hir::Usage::Use)?;
        let (name, ty, def) = match occurrence.referent {
            Referent::Def(def) => (
                self.inspection.as_ref()?.definitions[def].name.clone(),
                self.signature(def)?,
                Some(def),
            ),
            Referent::Local(local) => {
                let inspection = self.inspection.as_mut()?;
                let binder = inspection.module.locals[local].span;
                let name = inspection.module.locals[local].name.clone();
                let ty = inspection.with_types(|cx, recorded| {
                    let ty = LocalTypes::of(cx, recorded).get(binder, &name)?;
                    show_each(cx, &[ty]).pop()
                })?;
                (name, ty, None)
            }
            Referent::TypeVar(_) => return None,
        };
        let start = format!("{} :: ", prefix_form(&name));
        let comments = def.map(|def| self.argument_comments(def)).unwrap_or_default();
        let parameter = |(range, position): (Range<u32>, u32)| Parameter {
            range: start.len() + range.start as usize..start.len() + range.end as usize,
            documentation: comments
                .iter()
                .find(|&&(own, _)| own == position)
                .map(|(_, text)| haddock::render(text, markup)),
        };
        let extensions = tyfam_syntax::Extensions::default().with_flag("MagicHash")?;
        let parameters =
            Vec::from_iter(parameters(&ty, extensions).into_iter().zip(0..).map(parameter));
        if parameters.is_empty() {
            return None;
        }
        let documentation =
            def.and_then(|def| self.comment(def)).map(|text| haddock::render(&text, markup));
        Some(SignatureHelp { signature: start + &ty, parameters, active, documentation })
    }

    /// The signature of the innermost function that an argument at `offset` is for.
    pub fn signature_help(&mut self, offset: u32, markup: Markup) -> Option<SignatureHelp> {
        let found = applications(self.root()?, self.text(), offset).into_iter();
        let heads = Vec::from_iter(found.map(|(head, active)| (head.range().start, active)));
        heads.into_iter().find_map(|(head, active)| self.help(head, active, markup))
    }
}

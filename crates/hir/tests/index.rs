//! The index has each name at its exact place, the import that supplied it, and each declaration.

use std::path::{Path, PathBuf};

use tyfam_diagnostics::{FileId, Span};
use tyfam_hir::{
    Definitions, Index, Occurrence, Request, Resolved, Selection, Source, Usage, resolve,
};
use tyfam_syntax::{Extensions, Kind, Mode, Node, Parse, parse};

fn resolved(tree: &Parse, with_index: bool) -> Resolved {
    let modules = Definitions::default().modules().clone();
    let locate = |request: &Request<'_>| {
        let (unit, module) = tyfam_bundled::locate(request.module, request.package)?;
        modules.interface(modules.names().module(unit, module))
    };
    let mut source = Source::new(FileId(0), tree);
    source.with_index = with_index;
    resolve(source, modules.names().module("main", "M"), modules.clone(), &locate)
}

struct Indexed(&'static str, Index);

impl Indexed {
    fn new(text: &'static str) -> Indexed {
        let resolved = resolved(&parse(text, Mode::Module, Extensions::default()), true);
        assert_eq!(resolved.diagnostics, []);
        Indexed(text, resolved.index.unwrap())
    }

    fn text(&self, span: Span) -> &'static str {
        &self.0[span.start as usize..span.end as usize]
    }

    /// Each of these that an import supplies, as `text from import`.
    fn supplied(&self, occurrences: &[Occurrence]) -> Vec<String> {
        let describe = |occurrence: &Occurrence| {
            let import = self.1.imports[occurrence.import?.0].span;
            let import = import.map_or("the Prelude", |span| self.text(span));
            Some(format!("{} from {import}", self.text(occurrence.span)))
        };
        let mut all: Vec<String> = occurrences.iter().filter_map(describe).collect();
        all.dedup();
        all
    }
}

#[test]
fn a_name_has_its_exact_place_and_its_usage() {
    let module = Indexed::new(
        "module M ((<+>)) where
import qualified Data.List as L ((++))
infixr 5 <+>
( <+> ) :: t -> t -> t
[] <+> b = b
a <+> _ = (L.++) a a
{-# INLINE (<+>) #-}
",
    );
    let is_operator = |it: &&Occurrence| module.text(it.name).contains('+');
    let operators = module.1.occurrences.iter().filter(is_operator);
    let found: Vec<_> =
        operators.map(|it| (module.text(it.span), module.text(it.name), it.usage)).collect();
    let expected = [
        ("(<+>)", "<+>", Usage::Export),
        ("(++)", "++", Usage::Import),
        ("<+>", "<+>", Usage::Remark),
        ("( <+> )", "<+>", Usage::Signature),
        ("<+>", "<+>", Usage::Binder),
        ("<+>", "<+>", Usage::Clause),
        ("L.++", "++", Usage::Use),
        ("(<+>)", "<+>", Usage::Remark),
    ];
    assert_eq!(found, expected);
}

/// GHC's `-Wunused-imports` reports each import here that is credited with nothing.
#[test]
fn a_use_is_credited_to_the_import_that_ghc_credits() {
    let module = Indexed::new(
        "module M where
import Data.List (sort)
import Data.List
import Data.Char (ord)
import qualified Data.Char as C
import Data.Monoid (Any (Any))
import Data.Monoid (Any (..))
import qualified Data.String as S
import Data.Bool (bool)
import Data.Bool (bool)
data T = T
instance S.IsString T where fromString _ = T
x = (sort, map, ord, C.ord, Any, bool)
",
    );
    let expected = [
        "S.IsString from import qualified Data.String as S",
        "fromString from import qualified Data.String as S",
        "sort from import Data.List",
        "map from the Prelude",
        "ord from import Data.Char (ord)",
        "C.ord from import qualified Data.Char as C",
        "Any from import Data.Monoid (Any (..))",
        "bool from import Data.Bool (bool)",
    ];
    assert_eq!(module.supplied(&module.1.occurrences), expected);
    let [.., first, repeated] = &module.1.imports[..] else { panic!() };
    let credited = module.1.occurrences.last().unwrap().import.unwrap();
    assert_eq!(module.1.imports[credited.0].span, first.span);
    assert!(matches!(&repeated.selection, Selection::Only(items) if items.len() == 1));
}

#[test]
fn syntax_uses_names_that_it_does_not_spell() {
    let module = Indexed::new(
        "{-# LANGUAGE QualifiedDo, RecordWildCards #-}
module M (module Data.Void, All (..), f) where
import Data.Void
import Data.Monoid (All, Any (..))
import Data.Monoid (All (All))
import qualified Control.Monad as Monad
f Any {..} = Monad.do { [getAny]; [] }
",
    );
    let supplied = module.supplied(&module.1.implied);
    assert_eq!(
        supplied[..3],
        [
            "Data.Void from import Data.Void",
            ".. from import Data.Monoid (All (All))",
            ".. from import Data.Monoid (All, Any (..))",
        ]
    );
    assert!(supplied[3].ends_with("from import qualified Control.Monad as Monad"));
    let binder = module.1.implied.iter().find(|it| it.usage == Usage::Binder).unwrap();
    let used = module.1.occurrences.iter().find(|it| it.referent == binder.referent).unwrap();
    assert_eq!(module.text(used.name), "getAny");
}

#[test]
fn a_declaration_has_its_extent_its_signature_and_its_documentation() {
    let module = Indexed::new(
        "{-| Shapes.

    And their sizes. -}
module M where
-- | A shape.
--
-- > Dot
data Shape
  = Dot -- ^ No size.
  -- | A box.
  | Box { width :: Int, -- ^ Across.
          height :: Int
          -- | Back.
        , depth :: Int }
  | Line -- ^ Thin.

-- Not documentation.
class Sized a where
  -- | How large.
  size :: a -> Int

-- | Twice.

-- A remark.
double :: Int -> Int -- ^ Only the result.
double 0 = 0
double n = n + n

one = 1
-- ^ After.
",
    );
    assert_eq!(module.1.documentation.as_deref(), Some("Shapes.\n\nAnd their sizes."));
    let all = &module.1.declarations;
    let found: Vec<_> =
        all.iter().map(|it| (module.text(it.name), it.documentation.as_deref())).collect();
    let expected = [
        ("Shape", Some("A shape.\n\n> Dot")),
        ("Dot", Some("No size.")),
        ("Box", Some("A box.")),
        ("width", Some("Across.")),
        ("height", None),
        ("depth", Some("Back.")),
        ("Line", Some("Thin.")),
        ("Sized", None),
        ("size", Some("How large.")),
        ("double", Some("Twice.")),
        ("one", Some("After.")),
    ];
    assert_eq!(found, expected);
    assert_eq!(module.text(all[3].span), "width :: Int");
    assert_eq!(module.text(all[9].span), "double 0 = 0\ndouble n = n + n");
    assert_eq!(module.text(all[9].signature.unwrap()), "double :: Int -> Int");
}

fn modules_under(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            modules_under(&path, found);
        } else if path.extension().is_some_and(|suffix| suffix == "hs") {
            found.push(path);
        }
    }
}

/// The name tokens that must stand for an entity. A rename would miss any that the index lacks.
fn entity_names<'a>(root: Node<'a>) -> Vec<Node<'a>> {
    let mut found = Vec::new();
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        match node.kind() {
            // Types decide what these labels mean, and an untyped quote may leave a name unbound.
            Kind::Projection | Kind::FieldPath | Kind::ExprQuote | Kind::DeclQuote => {}
            Kind::Selection | Kind::Roles => pending.push(node.first()),
            Kind::Header | Kind::Import => pending.extend(node.child(Kind::Items)),
            Kind::Item if node.has(Kind::ModuleKw) => {}
            // A minus may be a negation, and `_x` a hole.
            Kind::Minus => {}
            _ if node.text() == ":" || node.is_token() && node.text().starts_with('_') => {}
            _ if node.is_token() && node.name().is_some() => found.push(node),
            _ => pending.extend(node.parts()),
        }
    }
    found
}

#[test]
fn every_name_of_the_test_programs_is_indexed_and_no_error_changes() {
    let mut paths = Vec::new();
    modules_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-data"), &mut paths);
    let mut checked = 0;
    let mut missed = Vec::new();
    for path in paths {
        let Ok(text) = std::fs::read_to_string(&path) else { continue };
        let tree = parse(&text, Mode::Module, Extensions::default());
        let Resolved { diagnostics, index, .. } = resolved(&tree, true);
        assert_eq!(diagnostics, resolved(&tree, false).diagnostics, "{path:?}");
        let has_name_as_syntax = text.contains("OverloadedRecordUpdate") || text.contains("NPlusK");
        if !diagnostics.is_empty() || has_name_as_syntax {
            continue;
        }
        let occurrences = index.unwrap().occurrences;
        for token in entity_names(tree.root()) {
            checked += 1;
            if occurrences.iter().all(|it| it.name.end != token.range().end) {
                let line = text[..token.range().start as usize].matches('\n').count() + 1;
                missed.push(format!("{}:{line}: {}", path.display(), token.text()));
            }
        }
    }
    assert!(checked > 5000 && missed.is_empty(), "of {checked}: {missed:#?}");
}

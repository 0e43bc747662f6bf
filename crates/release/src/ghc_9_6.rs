//! GHC 9.6.

use crate::description::Description;
use crate::extension::Extension;
use crate::known::{Home, Module};
use crate::tuples::TupleNames;
use crate::{editions, rules};

pub(crate) static DESCRIPTION: Description = Description {
    series: [9, 6],
    bundled_version: "9.6.6",
    unbundled_packages: &[
        ("Cabal", "3.10.3.0"),
        ("Cabal-syntax", "3.10.3.0"),
        ("directory", "1.3.8.5"),
        ("exceptions", "0.10.7"),
        ("filepath", "1.4.300.1"),
        ("ghc", "9.6.6"),
        ("ghc-boot", "9.6.6"),
        ("haskeline", "0.8.2.1"),
        ("integer-gmp", "1.1"),
        ("process", "1.6.19.0"),
        ("rts", "1.0.2"),
        ("time", "1.12.2"),
        ("unix", "2.8.4.0"),
    ],
    wired_units: &["base", "ghc", "ghc-bignum", "ghc-prim", "rts", "template-haskell"],
    module,
    lacks_names: &[],
    tuple_names: TupleNames::Brackets,
    lacks_extensions: &[
        Extension::ExtendedLiterals,
        Extension::ListTuplePuns,
        Extension::RequiredTypeArguments,
        Extension::TypeAbstractions,
    ],
    editions: &[editions::HASKELL_98, editions::HASKELL_2010, editions::GHC_2021],
    implications: &[],
    options: "-pgmdll -split-objs",
    rules: rules::GHC_9_6,
};

fn module(home: Home) -> Module {
    let (unit, name) = match home {
        Home::Types => ("ghc-prim", "GHC.Types"),
        Home::Primitives => ("ghc-prim", "GHC.Prim"),
        Home::Classes => ("ghc-prim", "GHC.Classes"),
        Home::Tuples => ("ghc-prim", "GHC.Tuple.Prim"),
        Home::Magic => ("ghc-prim", "GHC.Magic"),
        Home::WithDict => ("ghc-prim", "GHC.Magic.Dict"),
        Home::Integer => ("ghc-bignum", "GHC.Num.Integer"),
        Home::Natural => ("ghc-bignum", "GHC.Num.Natural"),
        Home::Base => ("base", "GHC.Base"),
        Home::Num => ("base", "GHC.Num"),
        Home::Real => ("base", "GHC.Real"),
        Home::Float => ("base", "GHC.Float"),
        Home::Enum => ("base", "GHC.Enum"),
        Home::Show => ("base", "GHC.Show"),
        Home::Read => ("base", "GHC.Read"),
        Home::Ix => ("base", "GHC.Ix"),
        Home::Int => ("base", "GHC.Int"),
        Home::Word => ("base", "GHC.Word"),
        Home::Pointers => ("base", "GHC.Ptr"),
        Home::StablePointers => ("base", "GHC.Stable"),
        Home::StaticPointers => ("base", "GHC.StaticPtr"),
        Home::Generics => ("base", "GHC.Generics"),
        Home::Records => ("base", "GHC.Records"),
        Home::IsList => ("base", "GHC.IsList"),
        Home::Labels => ("base", "GHC.OverloadedLabels"),
        Home::CallStacks => ("base", "GHC.Stack.Types"),
        Home::TypeNats => ("base", "GHC.TypeNats"),
        Home::NatComparison => ("base", "GHC.TypeNats.Internal"),
        Home::TypeLits => ("base", "GHC.TypeLits"),
        Home::LiteralComparison => ("base", "GHC.TypeLits.Internal"),
        Home::TypeError => ("base", "GHC.TypeError"),
        Home::Typeable => ("base", "Data.Typeable.Internal"),
        Home::Data => ("base", "Data.Data"),
        Home::Either => ("base", "Data.Either"),
        Home::Foldable => ("base", "Data.Foldable"),
        Home::Traversable => ("base", "Data.Traversable"),
        Home::IsString => ("base", "Data.String"),
        Home::Pairs => ("base", "Data.Tuple"),
        Home::Arrow => ("base", "Control.Arrow"),
        Home::Category => ("base", "Control.Category"),
        Home::Monad => ("base", "Control.Monad"),
        Home::MonadFail => ("base", "Control.Monad.Fail"),
        Home::MonadFix => ("base", "Control.Monad.Fix"),
        Home::MonadIo => ("base", "Control.Monad.IO.Class"),
        Home::MonadZip => ("base", "Control.Monad.Zip"),
        Home::UnsafeCoerce => ("base", "Unsafe.Coerce"),
        Home::Quotes => ("template-haskell", "Language.Haskell.TH.Syntax"),
    };
    Module { unit, name }
}

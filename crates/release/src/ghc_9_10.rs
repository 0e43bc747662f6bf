//! GHC 9.10, where most of `base` is defined in `ghc-internal`.

use crate::description::Description;
use crate::extension::Extension;
use crate::known::{Home, Module};
use crate::tuples::TupleNames;
use crate::warning::{Groups, Warning, WarningSet};
use crate::{editions, rules};

pub(crate) static DESCRIPTION: Description = Description {
    series: [9, 10],
    bundled_version: "9.10.3",
    unbundled_packages: &[
        ("Cabal", "3.12.1.0"),
        ("Cabal-syntax", "3.12.1.0"),
        ("directory", "1.3.8.5"),
        ("exceptions", "0.10.9"),
        ("filepath", "1.5.4.0"),
        ("ghc", "9.10.3"),
        ("ghc-boot", "9.10.3"),
        ("haskeline", "0.8.2.1"),
        ("integer-gmp", "1.1"),
        ("os-string", "2.0.7"),
        ("process", "1.6.26.1"),
        ("rts", "1.0.2"),
        ("time", "1.12.2"),
        ("unix", "2.8.7.0"),
    ],
    wired_units: &[
        "base",
        "ghc-bignum",
        "ghc-experimental",
        "ghc-internal",
        "ghc-prim",
        "rts",
        "template-haskell",
    ],
    module,
    lacks_names: &[],
    tuple_names: TupleNames::Words,
    fields_name_their_constructor: true,
    lacks_extensions: &[
        Extension::JavaScriptFFI,
        Extension::MonadFailDesugaring,
        Extension::MonoPatBinds,
    ],
    editions: &[
        editions::HASKELL_98,
        editions::HASKELL_2010,
        editions::GHC_2021,
        editions::GHC_2024,
    ],
    implications: &[(Extension::LinearTypes, Extension::MonoLocalBinds)],
    options: "-ddisable-js-c-sources -ddisable-js-minifier -ddump-dmd-signatures -ddump-dmdanal \
        -ddump-float-in -ddump-float-out -ddump-full-laziness -ddump-liberate-case \
        -ddump-spec-constr -ddump-static-argument-transformation -fbreak-points \
        -fdiagnostics-as-json -fdo-clever-arg-eta-expansion -fgivens-expansion-fuel \
        -finter-module-far-jumps -fkeep-auto-rules -fmax-forced-spec-args -forig-thunk-info \
        -fprint-error-index-links -fprof-late-overloaded -fprof-late-overloaded-calls \
        -fqcs-expansion-fuel -fspec-eval -fspec-eval-dictfun -fspecialise-incoherents \
        -funoptimized-core-for-interpreter -fwanteds-expansion-fuel -jsem -mfma -optCmmP \
        -optJSP -optlas -pgmCmmP -pgmJSP -pgmlas -single-threaded",
    rules: rules::GHC_9_10,
    warnings: Groups {
        lacks: WarningSet::of(&[]),
        retired: WarningSet::of(&[
            Warning::ForallIdentifier,
            Warning::LoopySuperclassSolve,
            Warning::Semigroup,
        ]),
        standard: WarningSet::of(&[Warning::TypeEqualityOutOfScope]),
        compat: WarningSet::of(&[
            Warning::CompatUnqualifiedImports,
            Warning::ImplicitRhsQuantification,
            Warning::DeprecatedTypeAbstractions,
        ]),
    },
};

fn module(home: Home) -> Module {
    let (unit, name) = match home {
        Home::Types => ("ghc-prim", "GHC.Types"),
        Home::Primitives => ("ghc-prim", "GHC.Prim"),
        Home::Classes => ("ghc-prim", "GHC.Classes"),
        Home::Tuples => ("ghc-prim", "GHC.Tuple"),
        Home::Magic => ("ghc-prim", "GHC.Magic"),
        Home::WithDict => ("ghc-prim", "GHC.Magic.Dict"),
        Home::Integer => ("ghc-bignum", "GHC.Num.Integer"),
        Home::Natural => ("ghc-bignum", "GHC.Num.Natural"),
        Home::Base => ("ghc-internal", "GHC.Internal.Base"),
        Home::Num => ("ghc-internal", "GHC.Internal.Num"),
        Home::Real => ("ghc-internal", "GHC.Internal.Real"),
        Home::Float => ("ghc-internal", "GHC.Internal.Float"),
        Home::Enum => ("ghc-internal", "GHC.Internal.Enum"),
        Home::Show => ("ghc-internal", "GHC.Internal.Show"),
        Home::Read => ("ghc-internal", "GHC.Internal.Read"),
        Home::Ix => ("ghc-internal", "GHC.Internal.Ix"),
        Home::Int => ("ghc-internal", "GHC.Internal.Int"),
        Home::Word => ("ghc-internal", "GHC.Internal.Word"),
        Home::Pointers => ("ghc-internal", "GHC.Internal.Ptr"),
        Home::StablePointers => ("ghc-internal", "GHC.Internal.Stable"),
        Home::StaticPointers => ("ghc-internal", "GHC.Internal.StaticPtr"),
        Home::Generics => ("ghc-internal", "GHC.Internal.Generics"),
        Home::Records => ("ghc-internal", "GHC.Internal.Records"),
        Home::IsList => ("ghc-internal", "GHC.Internal.IsList"),
        Home::Exts => ("ghc-internal", "GHC.Internal.Exts"),
        Home::Labels => ("ghc-internal", "GHC.Internal.OverloadedLabels"),
        Home::CallStacks => ("ghc-internal", "GHC.Internal.Stack.Types"),
        Home::TypeNats => ("ghc-internal", "GHC.Internal.TypeNats"),
        Home::NatComparison => ("ghc-internal", "GHC.Internal.TypeNats.Internal"),
        Home::TypeLits => ("ghc-internal", "GHC.Internal.TypeLits"),
        Home::LiteralComparison => ("ghc-internal", "GHC.Internal.TypeLits.Internal"),
        Home::TypeError => ("ghc-internal", "GHC.Internal.TypeError"),
        Home::Typeable => ("ghc-internal", "GHC.Internal.Data.Typeable.Internal"),
        Home::Data => ("ghc-internal", "GHC.Internal.Data.Data"),
        Home::Either => ("ghc-internal", "GHC.Internal.Data.Either"),
        Home::Foldable => ("ghc-internal", "GHC.Internal.Data.Foldable"),
        Home::Traversable => ("ghc-internal", "GHC.Internal.Data.Traversable"),
        Home::IsString => ("ghc-internal", "GHC.Internal.Data.String"),
        Home::Pairs => ("ghc-internal", "GHC.Internal.Data.Tuple"),
        Home::Arrow => ("ghc-internal", "GHC.Internal.Control.Arrow"),
        Home::Category => ("ghc-internal", "GHC.Internal.Control.Category"),
        Home::Monad => ("ghc-internal", "GHC.Internal.Control.Monad"),
        Home::MonadFail => ("ghc-internal", "GHC.Internal.Control.Monad.Fail"),
        Home::MonadFix => ("ghc-internal", "GHC.Internal.Control.Monad.Fix"),
        Home::MonadIo => ("base", "Control.Monad.IO.Class"),
        Home::MonadZip => ("base", "Control.Monad.Zip"),
        Home::UnsafeCoerce => ("ghc-internal", "GHC.Internal.Unsafe.Coerce"),
        Home::ExceptionContexts => ("ghc-internal", "GHC.Internal.Exception.Context"),
        Home::QuasiQuoters => ("template-haskell", "Language.Haskell.TH.Quote"),
        Home::Quotes => ("template-haskell", "Language.Haskell.TH.Syntax"),
    };
    Module { unit, name }
}

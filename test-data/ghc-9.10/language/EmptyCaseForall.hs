-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE LambdaCase, RequiredTypeArguments #-}
module EmptyCaseForall where

never :: forall a -> a
never = \case {}

{-# LANGUAGE RoleAnnotations #-}
module BadAnnotation where

type role Box phantom
data Box a = Box a

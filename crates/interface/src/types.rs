//! Types that belong to no store.

use std::ops::Index;

use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::Name;

/// A type of one [`Types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(u32);

/// A type variable of one [`Types`]. Each binder has its own, so nothing is ever shadowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Var(u32);

impl Type {
    /// Its position in its table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Var {
    /// Its position in its table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a `forall`'s argument is supplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Visibility {
    /// `forall {a}.`
    Inferred,
    /// `forall a.`
    Specified,
    /// `forall a ->`
    Required,
}

/// One node of a type. There are no casts: kinds are equal up to the axioms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A variable.
    Var(Var),
    /// A data type, class, synonym, family or promoted constructor, with its arguments, hidden
    /// ones included. Built-ins have GHC's names, such as `GHC.Types.Type` and `GHC.Classes.(%,%)`.
    Named(Name, SmallVec<[Type; 4]>),
    /// An application of anything else.
    App(Type, Type),
    /// `argument -> result`, at whatever representations they have, with the multiplicity unless
    /// that is `Many`.
    Function(Type, Type, Option<Type>),
    /// `predicate => body`.
    Qualified(Type, Type),
    /// `forall var. body`.
    Forall(Visibility, Var, Type),
    /// A number, in decimal digits.
    Natural(SmolStr),
    /// A string.
    Symbol(SmolStr),
    /// A character.
    Char(char),
}

/// A type variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VarDecl {
    /// Its name, for messages.
    pub name: SmolStr,
    /// Its kind.
    pub kind: Type,
}

/// The types of one declaration, as a graph in which each node comes after its parts, and after the
/// kinds of the variables that it mentions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Types {
    nodes: Vec<Node>,
    vars: Vec<VarDecl>,
    /// Those of the declaration. They are here because its other parts are released structs, which cannot grow.
    #[doc(hidden)]
    pub pragmas: crate::pragmas::Pragmas,
}

impl Types {
    /// Adds a node whose parts are already there.
    pub fn add(&mut self, node: Node) -> Type {
        self.nodes.push(node);
        Type(self.nodes.len() as u32 - 1)
    }

    /// Makes room for so many more nodes.
    #[doc(hidden)]
    pub fn reserve(&mut self, nodes: usize) {
        self.nodes.reserve_exact(nodes);
    }

    /// Adds a variable.
    pub fn add_var(&mut self, name: SmolStr, kind: Type) -> Var {
        self.vars.push(VarDecl { name, kind });
        Var(self.vars.len() as u32 - 1)
    }

    /// Every node, in order.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Every variable, in order.
    pub fn vars(&self) -> &[VarDecl] {
        &self.vars
    }

    /// The type whose [`Type::index`] this is, if there is one yet.
    pub fn type_at(&self, index: usize) -> Option<Type> {
        (index < self.nodes.len()).then_some(Type(index as u32))
    }

    /// The variable whose [`Var::index`] this is, if there is one yet.
    pub fn var_at(&self, index: usize) -> Option<Var> {
        (index < self.vars.len()).then_some(Var(index as u32))
    }
}

impl Index<Type> for Types {
    type Output = Node;

    fn index(&self, ty: Type) -> &Node {
        &self.nodes[ty.index()]
    }
}

impl Index<Var> for Types {
    type Output = VarDecl;

    fn index(&self, var: Var) -> &VarDecl {
        &self.vars[var.index()]
    }
}

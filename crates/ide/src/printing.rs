//! The declarations of an interface, as Haskell. No store is needed, and an installed type keeps its synonyms.

use std::cell::Cell;

use tyfam_hir::{DefId, Known};
use tyfam_interface::{
    Body, Class, Data, DataSort, Equations, Modules, Name, Namespace, Node, Type, Types, Var,
    Visibility,
};
use tyfam_release::Tuple;

use crate::words::{is_operator, prefix_form};

/// A type can be exponentially longer than its graph, so one is cut after this many nodes.
const MOST_NODES: usize = 400;

/// How tightly a place binds, and how tightly a form holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Top,
    /// The left of an arrow.
    Operator,
    /// An operand.
    Application,
    Argument,
}

/// The types of one declaration.
struct TypePrinter<'a> {
    modules: &'a dyn Modules,
    types: &'a Types,
    nodes: Cell<usize>,
}

impl<'a> TypePrinter<'a> {
    fn new(modules: &'a dyn Modules, types: &'a Types) -> TypePrinter<'a> {
        TypePrinter { modules, types, nodes: Cell::new(0) }
    }

    /// Those of a constructor's arguments that a program writes. Its kind says which those are.
    fn visible<T: Copy>(&self, head: Name, arguments: &[T]) -> Vec<T> {
        let declaration = if arguments.is_empty() { None } else { self.modules.declaration(head) };
        let Some(declaration) = declaration else { return arguments.to_vec() };
        let mut kind = match &declaration.body {
            Body::Data(Data { kind, .. }) | Body::Class(Class { kind, .. }) => *kind,
            Body::Synonym(synonym) => synonym.kind,
            Body::Family(family) => family.kind,
            Body::Constructor(constructor) => constructor.signature,
            _ => return arguments.to_vec(),
        };
        let is_written = |_: &&T| match declaration.types[kind] {
            Node::Forall(visibility, _, rest) => {
                kind = rest;
                visibility == Visibility::Required
            }
            Node::Function(_, rest, _) => {
                kind = rest;
                true
            }
            _ => true,
        };
        arguments.iter().filter(is_written).copied().collect()
    }

    fn list(&self, types: &[Type]) -> String {
        Vec::from_iter(types.iter().map(|&ty| self.at(ty, Precedence::Top))).join(", ")
    }

    fn named(&self, head: Name, arguments: &[Type]) -> (Precedence, String) {
        let names = self.modules.names();
        let spelling = names.spelling(head);
        let tick = if names.namespace(head) == Namespace::Value { "'" } else { "" };
        let last =
            |count: u32| arguments.len().checked_sub(count as usize).map(|at| &arguments[at..]);
        let tuple = match names.as_tuple(head) {
            Some((Tuple::Boxed(count) | Tuple::Constraint(count), _)) if count != 1 => {
                last(count).map(|parts| format!("{tick}({})", self.list(parts)))
            }
            Some((Tuple::Unboxed(count), _)) => {
                last(count).map(|parts| format!("(# {} #)", self.list(parts)))
            }
            _ => None,
        };
        if let Some(tuple) = tuple {
            return (Precedence::Argument, tuple);
        }
        let is = |ty: Type, known| matches!(self.types[ty], Node::Named(name, _) if names.as_known(name) == Some(known));
        let atom = |text: &str| (Precedence::Argument, text.to_owned());
        match (names.as_known(head), &self.visible(head, arguments)[..]) {
            (Some(Known::List), &[element]) if is(element, Known::Char) => {
                atom(Known::String.spelling())
            }
            (Some(Known::List), [element]) => atom(&format!("[{}]", self.list(&[*element]))),
            (Some(Known::List), []) => atom("[]"),
            (Some(Known::ImplicitParameter), &[_, ty]) if is(ty, Known::CallStack) => {
                atom(Known::HasCallStack.spelling())
            }
            (_, []) => atom(&format!("{tick}{}", prefix_form(spelling))),
            (_, &[left, right]) if is_operator(spelling) => {
                let [left, right] = [left, right].map(|ty| self.at(ty, Precedence::Application));
                (Precedence::Operator, format!("{left} {tick}{spelling} {right}"))
            }
            (_, written) => {
                let written =
                    written.iter().map(|&ty| format!(" {}", self.at(ty, Precedence::Argument)));
                (
                    Precedence::Application,
                    format!("{tick}{}{}", prefix_form(spelling), String::from_iter(written)),
                )
            }
        }
    }

    /// `C a => ` or `(C a, D a) => `, or nothing.
    fn context(&self, mut predicates: Vec<String>) -> String {
        match predicates.len() {
            0 => String::new(),
            1 => predicates.remove(0) + " => ",
            _ => format!("({}) => ", predicates.join(", ")),
        }
    }

    /// A type without the binders and the predicates that it starts with, and those predicates.
    fn unqualified(&self, mut ty: Type) -> (Vec<String>, Type) {
        let mut predicates = Vec::new();
        loop {
            ty = match self.types[ty] {
                Node::Forall(Visibility::Inferred | Visibility::Specified, _, body) => body,
                Node::Qualified(predicate, body) => {
                    predicates.push(self.at(predicate, Precedence::Operator));
                    body
                }
                _ => return (predicates, ty),
            };
        }
    }

    /// A type as a signature has it, with `first` before its own predicates.
    fn signature(&self, first: Option<String>, ty: Type) -> String {
        self.nodes.set(0);
        let (predicates, body) = self.unqualified(ty);
        self.context(first.into_iter().chain(predicates).collect())
            + &self.at(body, Precedence::Top)
    }

    fn form(&self, ty: Type) -> (Precedence, String) {
        use Precedence::*;
        match &self.types[ty] {
            &Node::Var(var) => (Argument, self.types[var].name.to_string()),
            Node::Named(head, arguments) => self.named(*head, arguments),
            &Node::App(function, argument) => (
                Application,
                format!("{} {}", self.at(function, Application), self.at(argument, Argument)),
            ),
            &Node::Function(argument, result, multiplicity) => {
                let multiplicity = multiplicity.map(|ty| format!(" %{}", self.at(ty, Argument)));
                let multiplicity = multiplicity.unwrap_or_default().replace("'One", "1");
                (
                    Top,
                    format!(
                        "{}{multiplicity} -> {}",
                        self.at(argument, Operator),
                        self.at(result, Top)
                    ),
                )
            }
            &Node::Qualified(predicate, body) => {
                (Top, format!("{} => {}", self.at(predicate, Operator), self.at(body, Top)))
            }
            &Node::Forall(Visibility::Inferred, _, body) => self.form(body),
            &Node::Forall(visibility, var, body) => {
                let name = &self.types[var].name;
                let body = self.at(body, Top);
                let text = match (visibility, body.strip_prefix("forall ")) {
                    (Visibility::Required, _) => format!("forall {name} -> {body}"),
                    (_, Some(more)) => format!("forall {name} {more}"),
                    (_, None) => format!("forall {name}. {body}"),
                };
                (Top, text)
            }
            Node::Natural(digits) => (Argument, digits.to_string()),
            Node::Symbol(symbol) => (Argument, format!("{symbol:?}")),
            Node::Char(character) => (Argument, format!("{character:?}")),
        }
    }

    fn at(&self, ty: Type, place: Precedence) -> String {
        if self.nodes.replace(self.nodes.get() + 1) > MOST_NODES {
            return "…".to_owned();
        }
        let (precedence, text) = self.form(ty);
        if precedence < place { format!("({text})") } else { text }
    }

    /// `T a b`, from all the parameters of `T`.
    fn head(&self, name: Name, parameters: &[Var]) -> String {
        let written = self
            .visible(name, parameters)
            .into_iter()
            .map(|var| format!(" {}", self.types[var].name));
        prefix_form(self.modules.names().spelling(name)) + &String::from_iter(written)
    }

    fn class_head(&self, name: Name, class: &Class) -> String {
        self.head(name, &Vec::from_iter(class.parameters.iter().map(|&(_, var)| var)))
    }
}

/// The type of a value or the kind of a type, as a signature has it.
pub(crate) fn signature(modules: &dyn Modules, DefId(name): DefId) -> Option<String> {
    let declaration = modules.declaration(name)?;
    let printer = TypePrinter::new(modules, &declaration.types);
    let ty = match &declaration.body {
        Body::Untyped => return None,
        Body::Value(ty)
        | Body::Data(Data { kind: ty, .. })
        | Body::Class(Class { kind: ty, .. }) => *ty,
        Body::Field(field) => field.selector?,
        Body::Constructor(constructor) => constructor.signature,
        Body::Synonym(synonym) => synonym.kind,
        Body::Family(family) => family.kind,
        Body::PatternSynonym(synonym) => {
            let required = synonym.required.iter().map(|&ty| printer.at(ty, Precedence::Operator));
            let parts = synonym.fields.iter().chain([&synonym.matched]);
            let parts = Vec::from_iter(parts.map(|&ty| printer.at(ty, Precedence::Operator)));
            return Some(printer.context(required.collect()) + &parts.join(" -> "));
        }
        Body::Method => {
            let parent = declaration.entity.parent?;
            let owner = modules.declaration(parent)?;
            let Body::Class(class) = &owner.body else { return None };
            let printer = TypePrinter::new(modules, &owner.types);
            let method = class.methods.iter().find(|method| method.name == name)?;
            return Some(printer.signature(Some(printer.class_head(parent, class)), method.ty));
        }
    };
    Some(printer.signature(None, ty))
}

/// A constructor as Haskell 98 declares it, after the head that it builds, unless that has indices.
fn plain_constructor(modules: &dyn Modules, name: Name) -> Option<(String, String)> {
    let declaration = modules.declaration(name)?;
    let Body::Constructor(constructor) = &declaration.body else { return None };
    let printer = TypePrinter::new(modules, &declaration.types);
    let (predicates, mut result) = printer.unqualified(constructor.signature);
    let mut fields = Vec::new();
    while let Node::Function(field, rest, _) = declaration.types[result] {
        fields.push(field);
        result = rest;
    }
    let Node::Named(head, arguments) = &declaration.types[result] else { return None };
    let arguments = printer.visible(*head, arguments);
    if !predicates.is_empty()
        || !arguments.iter().all(|&ty| matches!(declaration.types[ty], Node::Var(_)))
    {
        return None;
    }
    let labels = declaration.entity.fields.iter().filter_map(|&field| modules.declaration(field));
    let labels = Vec::from_iter(labels.map(|field| prefix_form(&field.entity.label)));
    let own = prefix_form(&declaration.entity.label);
    let text = if labels.is_empty() {
        own + &String::from_iter(
            fields.iter().map(|&ty| format!(" {}", printer.at(ty, Precedence::Argument))),
        )
    } else {
        let field = |(label, &ty)| format!("{label} :: {}", printer.at(ty, Precedence::Top));
        format!(
            "{own}\n      {{ {}\n      }}",
            Vec::from_iter(labels.iter().zip(&fields).map(field)).join("\n      , ")
        )
    };
    Some((printer.at(result, Precedence::Top), text))
}

/// The whole declaration of an entity. `comment` gives the lines that go before each constructor and method.
pub(crate) fn declaration(
    modules: &dyn Modules,
    def @ DefId(name): DefId,
    comment: &dyn Fn(DefId) -> String,
) -> Option<String> {
    let declared = modules.declaration(name)?;
    let printer = TypePrinter::new(modules, &declared.types);
    let own = prefix_form(&declared.entity.label);
    let member = |name: Name, text: String| {
        let lines = comment(DefId(name)) + &text;
        String::from_iter(lines.lines().map(|line| format!("\n  {line}")))
    };
    let spelt = |name: Name| prefix_form(modules.names().spelling(name));
    Some(match &declared.body {
        Body::Data(data) => {
            let keyword = match data.sort {
                DataSort::Newtype => "newtype",
                DataSort::Family => "data family",
                DataSort::Data | DataSort::Abstract => "data",
            };
            let plain = data.constructors.iter().map(|&name| plain_constructor(modules, name));
            let plain = plain.collect::<Option<Vec<_>>>().unwrap_or_default();
            match plain.first() {
                Some((head, _)) if plain.iter().all(|(other, _)| other == head) => {
                    let marks = std::iter::once('=').chain(std::iter::repeat('|'));
                    let each = data.constructors.iter().zip(&plain).zip(marks);
                    let each = each
                        .map(|((&name, (_, text)), mark)| member(name, format!("{mark} {text}")));
                    format!("{keyword} {head}{}", String::from_iter(each))
                }
                _ => {
                    let typed = |&name: &Name| {
                        Some(member(
                            name,
                            format!("{} :: {}", spelt(name), signature(modules, DefId(name))?),
                        ))
                    };
                    let each = String::from_iter(data.constructors.iter().filter_map(typed));
                    let opener = if each.is_empty() { "" } else { " where" };
                    format!(
                        "{keyword} {own} :: {}{opener}{each}",
                        printer.signature(None, data.kind)
                    )
                }
            }
        }
        Body::Synonym(synonym) => {
            format!(
                "type {} = {}",
                printer.head(name, &synonym.parameters),
                printer.at(synonym.rhs, Precedence::Top)
            )
        }
        Body::Family(family) => {
            let mut text = format!("type family {own} :: {}", printer.signature(None, family.kind));
            if let Equations::Closed(equations) = &family.equations {
                text += if equations.is_empty() { "" } else { " where" };
                for equation in equations {
                    printer.nodes.set(0);
                    let (_, left) = printer.named(name, &equation.patterns);
                    text += &format!("\n  {left} = {}", printer.at(equation.rhs, Precedence::Top));
                }
            }
            text
        }
        Body::Class(class) => {
            let context = class.superclasses.iter().map(|&ty| printer.at(ty, Precedence::Operator));
            let head = printer.context(context.collect()) + &printer.class_head(name, class);
            let families = class.families.iter().filter_map(|family| {
                let kind = signature(modules, DefId(family.name))?;
                Some(member(family.name, format!("type {} :: {kind}", spelt(family.name))))
            });
            let methods = class.methods.iter().map(|method| {
                member(
                    method.name,
                    format!("{} :: {}", spelt(method.name), printer.signature(None, method.ty)),
                )
            });
            let members = String::from_iter(families.chain(methods));
            format!("class {head}{}{members}", if members.is_empty() { "" } else { " where" })
        }
        Body::PatternSynonym(_) => format!("pattern {own} :: {}", signature(modules, def)?),
        _ => format!("{own} :: {}", signature(modules, def)?),
    })
}

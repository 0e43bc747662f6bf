//! Typed views of the nodes whose shape is not plain from their [`Kind`].

use crate::{Kind, Node, Parts};

/// `import qualified M as N hiding (items)`
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Import<'a> {
    /// The module's name.
    pub module: Node<'a>,
    /// The name after `as`.
    pub alias: Option<Node<'a>>,
    /// The package before the name, without its quotes.
    pub package: Option<&'a str>,
    /// Whether it says `safe`.
    pub is_safe: bool,
    /// Whether it says `qualified`.
    pub is_qualified: bool,
    /// Whether it says `hiding`.
    pub is_hiding: bool,
    /// Whether it has a `SOURCE` pragma.
    pub is_source: bool,
    /// Its list.
    pub items: Option<Node<'a>>,
}

impl<'a> Import<'a> {
    /// The view of a [`Kind::Import`].
    pub fn of(node: Node<'a>) -> Option<Import<'a>> {
        if node.kind() != Kind::Import {
            return None;
        }
        let modifiers = || node.children().filter(|it| it.kind() == Kind::Modifier).map(Node::text);
        Some(Import {
            module: node.parts().find(|part| part.is_token())?,
            alias: node.after(Kind::AsKw).next(),
            package: modifiers().find_map(|it| it.strip_prefix('"')?.strip_suffix('"')),
            is_safe: modifiers().any(|it| it == "safe"),
            is_qualified: node.has(Kind::QualifiedKw),
            is_hiding: node.has(Kind::HidingKw),
            is_source: node.has(Kind::NamePragma),
            items: node.child(Kind::Items),
        })
    }
}

/// `f, g :: t`: a signature of any sort, a record field, a GADT constructor or a foreign import.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Typed<'a> {
    /// The names.
    pub names: Parts<'a>,
    /// Their type.
    pub ty: Node<'a>,
}

impl<'a> Typed<'a> {
    /// The view of a node with a `::` among its children.
    pub fn of(node: Node<'a>) -> Option<Typed<'a>> {
        let ty = node.after(Kind::DoubleColon).next()?;
        Some(Typed { names: node.before(Kind::DoubleColon), ty })
    }
}

/// `forall binders. context => body`, where the first two may be absent.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Quantified<'a> {
    /// The [`Kind::Binders`].
    pub binders: Option<Node<'a>>,
    /// What is left of `=>`.
    pub context: Option<Node<'a>>,
    /// The rest.
    pub body: Node<'a>,
}

impl<'a> Quantified<'a> {
    /// Splits a type. Parentheses are not looked through, and nor is `forall k ->`.
    pub fn of(ty: Node<'a>) -> Quantified<'a> {
        let (binders, rest) = split_forall(ty);
        match rest.pair() {
            Some((context, body)) if rest.kind() == Kind::Qualified => {
                Quantified { binders, context: Some(context), body }
            }
            _ => Quantified { binders, context: None, body: rest },
        }
    }
}

/// The [`Kind::Binders`] of an outermost `forall … .`, and the rest of the type.
pub fn split_forall(ty: Node<'_>) -> (Option<Node<'_>>, Node<'_>) {
    match (ty.kind() == Kind::Forall).then(|| ty.pair()).flatten() {
        Some((binders, body)) if binders.has(Kind::Dot) => (Some(binders), body),
        _ => (None, ty),
    }
}

/// `x` and `t` of `x :: t`, or else the node itself.
pub fn split_annotation(node: Node<'_>) -> (Node<'_>, Option<Node<'_>>) {
    match (node.kind() == Kind::Annotated).then(|| node.pair()).flatten() {
        Some((subject, annotation)) => (subject, Some(annotation)),
        None => (node, None),
    }
}

/// `T a b`, `a :+: b` or `(a :+: b) c`: the head of a declaration, an equation or a constructor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Application<'a> {
    /// What is applied.
    pub head: Node<'a>,
    /// The arguments.
    pub arguments: Vec<Node<'a>>,
    /// In `a + b * c` the first operator is the head, and this is `* c`.
    pub further_operations: Vec<Node<'a>>,
}

impl<'a> Application<'a> {
    /// Splits a type, looking through parentheses.
    pub fn of(ty: Node<'a>) -> Application<'a> {
        let mut head = ty;
        let mut arguments = Vec::new();
        let mut further_operations = Vec::new();
        loop {
            // As a head, `(*)` is a name even where `*` means `Type`.
            if head.without_parens().kind() == Kind::Star {
                break;
            }
            head = head.without_parens();
            let mut parts = head.parts();
            match (head.kind(), parts.next()) {
                (Kind::Apply, Some(function)) => {
                    arguments.splice(0..0, parts);
                    head = function;
                }
                (Kind::Chain, Some(left)) => {
                    head = parts.next().unwrap_or(left);
                    arguments.splice(0..0, std::iter::once(left).chain(parts.next()));
                    further_operations.extend(parts);
                    break;
                }
                _ => break,
            }
        }
        Application { head, arguments, further_operations }
    }
}

/// The left-hand side of a function's clause: `f x y`, `x <+> y`, `(f . g) x`, `x` or `!x`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionHead<'a> {
    /// The function's name.
    pub name: Node<'a>,
    /// The [`Kind::Chain`] in which the name is an operator, if it is.
    pub infix: Option<Node<'a>>,
    /// The other arguments.
    pub arguments: Vec<Node<'a>>,
}

impl<'a> FunctionHead<'a> {
    /// The view of a [`Kind::Binding`]'s first part, unless that is a pattern.
    pub fn of(lhs: Node<'a>) -> Option<FunctionHead<'a>> {
        let is_variable = |node: &Node| node.name().is_some_and(|name| !name.is_constructor);
        let mut node = lhs;
        let mut arguments = Vec::new();
        loop {
            let mut parts = node.parts();
            match node.kind() {
                Kind::Apply => {
                    node = parts.next()?.without_parens();
                    arguments.splice(0..0, parts);
                }
                Kind::Chain => {
                    let mut follows_operand = false;
                    let name = parts.find(|part| {
                        let is_infix = follows_operand && part.is_operator();
                        follows_operand = !part.is_operator();
                        is_infix && is_variable(part)
                    })?;
                    return Some(FunctionHead { name, infix: Some(node), arguments });
                }
                Kind::Bang if arguments.is_empty() => {
                    let name = parts.next().filter(is_variable)?;
                    return Some(FunctionHead { name, infix: None, arguments });
                }
                _ => {
                    let head = FunctionHead { name: node, infix: None, arguments };
                    return is_variable(&node).then_some(head);
                }
            }
        }
    }

    /// How many patterns it has.
    pub fn arity(&self) -> usize {
        self.arguments.len() + 2 * usize::from(self.infix.is_some())
    }
}

/// `(# | x | #)` as a term, `(# s | t #)` as a type, or `(# | #)` as that type's constructor.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct UnboxedSum {
    /// How many alternatives it has.
    pub arity: usize,
    /// Which of them a term is, from 0.
    pub alternative: usize,
}

impl UnboxedSum {
    /// The view of a [`Kind::UnboxedSum`].
    pub fn of(node: Node<'_>) -> UnboxedSum {
        let is_bar = |it: &Node<'_>| it.kind() == Kind::Bar;
        let before = node.children().take_while(|it| !it.kind().is_part());
        let arity = node.children().filter(is_bar).count() + 1;
        UnboxedSum { arity, alternative: before.filter(is_bar).count() }
    }
}

/// `argument %multiplicity -> result`, `argument ⊸ result` or `argument -> result`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Function<'a> {
    /// What is left of the arrow.
    pub argument: Node<'a>,
    /// The type after `%`.
    pub multiplicity: Option<Node<'a>>,
    /// Whether the arrow is `⊸` or `%1 ->`.
    pub is_linear: bool,
    /// What is right of the arrow.
    pub result: Node<'a>,
}

impl<'a> Function<'a> {
    /// The view of a [`Kind::Function`] or a [`Kind::LinearFunction`].
    pub fn of(node: Node<'a>) -> Option<Function<'a>> {
        if !matches!(node.kind(), Kind::Function | Kind::LinearFunction) {
            return None;
        }
        let multiplicity = node.child(Kind::Multiplicity).map(Node::first);
        let is_linear = node.has(Kind::Lollipop) || multiplicity.is_some_and(|it| it.text() == "1");
        Some(Function {
            argument: node.first(),
            multiplicity,
            is_linear,
            result: node.parts().last()?,
        })
    }
}

/// `then function by key`, or `then group by key using function`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Transform<'a> {
    /// What transforms the list.
    pub function: Node<'a>,
    /// The expression after `by`.
    pub key: Option<Node<'a>>,
    /// Whether it says `group`.
    pub is_group: bool,
}

impl<'a> Transform<'a> {
    /// The view of a [`Kind::Transform`].
    pub fn of(node: Node<'a>) -> Option<Transform<'a>> {
        let is_group = node.has(Kind::GroupKw);
        let function = node.after(if is_group { Kind::UsingKw } else { Kind::ThenKw }).next()?;
        Some(Transform { function, key: node.after(Kind::ByKw).next(), is_group })
    }
}

/// `arrow -< input`, `input >- arrow`, or either with a double tail.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ArrowApply<'a> {
    /// The arrow.
    pub arrow: Node<'a>,
    /// What it is given.
    pub input: Node<'a>,
    /// Whether the tail is double, so that the arrow sees the variables of its `proc`.
    pub is_higher_order: bool,
}

impl<'a> ArrowApply<'a> {
    /// The view of a [`Kind::ArrowApply`].
    pub fn of(node: Node<'a>) -> Option<ArrowApply<'a>> {
        if node.kind() != Kind::ArrowApply {
            return None;
        }
        let (left, right) = node.pair()?;
        let is_reversed = node.has(Kind::RightTail) || node.has(Kind::RightDoubleTail);
        let (arrow, input) = if is_reversed { (right, left) } else { (left, right) };
        let is_higher_order = node.has(Kind::LeftDoubleTail) || node.has(Kind::RightDoubleTail);
        Some(ArrowApply { arrow, input, is_higher_order })
    }
}

/// The `M` of a [`Kind::Do`] that starts with `M.do` or `M.mdo`.
pub fn do_qualifier(block: Node<'_>) -> Option<&str> {
    Some(block.children().next()?.text().rsplit_once('.')?.0)
}

/// The quoter of a [`Kind::QuasiQuote`] as it is written, and the text that it is given.
pub fn split_quasi_quote(token: Node<'_>) -> Option<(&str, &str)> {
    token.text().strip_prefix('[')?.strip_suffix("|]")?.split_once('|')
}

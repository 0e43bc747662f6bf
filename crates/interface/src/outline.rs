//! An interface as text, for people.

use crate::{
    Body, Class, Declaration, Equation, Equations, Instance, InstanceBody, Interface, Name, Names,
    Node, Type, Types, Var, Visibility,
};

/// Larger types are cut short, as a graph can be exponentially smaller than its text.
const MAX_NODES: usize = 2000;

impl Interface {
    /// Its exports, declarations and instances, one a line, with hidden arguments shown. The format
    /// may change.
    pub fn outline(&self, names: &Names) -> String {
        let mut lines = Vec::new();
        for export in self.exports().all() {
            let parent = export.parent.map(|it| format!(" in {}", names.spelling(it)));
            lines.push(format!(
                "export {:?} {}{}",
                export.sort,
                export.label,
                parent.unwrap_or_default()
            ));
        }
        for &name in self.defined() {
            lines.extend(self.declaration(name).map(|it| it.outline(names, name)));
        }
        for (id, key) in self.instance_keys() {
            // GHC's keys have no literals.
            let constructors =
                key.heads.iter().map(|head| head.filter(|&it| !names.is_literal(it)));
            let heads = constructors.map(|head| head.map_or("_", |name| names.spelling(name)));
            let heads = Vec::from_iter(heads).join(" ");
            lines.extend(self.instance(id).map(|it| format!("{}  -- {heads}", it.outline(names))));
        }
        lines.iter().flat_map(|line| [line, "\n"]).collect()
    }
}

impl Declaration {
    /// It as a line of [`Interface::outline`].
    pub fn outline(&self, names: &Names, name: Name) -> String {
        let printer = Printer { names, types: &self.types };
        let entity = &self.entity;
        let mut line = format!("{:?} {}", entity.sort, names.spelling(name));
        line.extend(entity.parent.map(|it| format!(" in {}", names.spelling(it))));
        line.extend(entity.fixity.map(|it| format!(" {it:?}")));
        line += &printer.names(" with", &entity.fields);
        line + &printer.body(&self.body)
    }
}

impl Instance {
    /// It as a line of [`Interface::outline`].
    pub fn outline(&self, names: &Names) -> String {
        let printer = Printer { names, types: &self.types };
        match &self.body {
            InstanceBody::Class(it) => {
                let vars = printer.vars(&it.vars);
                let context = printer.list(&it.context);
                format!("instance {:?}{vars}. {context} => {}", it.overlap, printer.ty(it.head))
            }
            InstanceBody::Type(it) => format!("type instance{}", printer.equation(it)),
            InstanceBody::Data(it) => {
                let keyword = if it.is_newtype { "newtype" } else { "data" };
                let constructors = printer.names(" =", &it.constructors);
                format!("{keyword} instance {}{constructors}", printer.ty(it.head))
            }
        }
    }
}

struct Printer<'a> {
    names: &'a Names,
    types: &'a Types,
}

impl Printer<'_> {
    fn body(&self, body: &Body) -> String {
        match body {
            Body::Untyped | Body::Method => String::new(),
            Body::Value(ty) => format!(" :: {}", self.ty(*ty)),
            Body::Field(it) => {
                let selector = it.selector.map(|it| format!(" :: {}", self.ty(it)));
                self.names(" of", &it.owners) + &selector.unwrap_or_default()
            }
            Body::Constructor(it) => {
                let storage = it.fields.iter().map(|it| {
                    let marks =
                        [(it.unpack == Some(true), "#"), (it.is_strict, "!"), (!it.is_linear, "ω")];
                    marks
                        .iter()
                        .filter(|&&(is_set, _)| is_set)
                        .map(|&(_, mark)| mark)
                        .chain(["_"])
                        .collect::<String>()
                });
                let storage = Vec::from_iter(storage).join(" ");
                format!(" [{storage}] requires {} :: {}", it.required, self.ty(it.signature))
            }
            Body::PatternSynonym(it) => format!(
                " {} ::{}. {} =>{}. {} => {} -> {}",
                if it.builds { "=" } else { "<-" },
                self.binders(&it.universals),
                self.list(&it.required),
                self.binders(&it.existentials),
                self.list(&it.provided),
                self.list(&it.fields),
                self.ty(it.matched)
            ),
            Body::Data(it) => {
                let constructors = self.names(" =", &it.constructors);
                format!(" {:?} {:?} :: {}{constructors}", it.sort, it.roles, self.ty(it.kind))
            }
            Body::Synonym(it) => {
                format!(
                    "{} :: {} = {}",
                    self.vars(&it.parameters),
                    self.ty(it.kind),
                    self.ty(it.rhs)
                )
            }
            Body::Family(it) => {
                let head = format!("/{} {:?} :: {}", it.arity, it.injective, self.ty(it.kind));
                let Equations::Closed(equations) = &it.equations else { return head };
                equations.iter().fold(head + " where", |text, it| text + "\n " + &self.equation(it))
            }
            Body::Class(it) => self.class(it),
        }
    }

    fn class(&self, class: &Class) -> String {
        let parameters = self.binders(&class.parameters);
        let kind = self.ty(class.kind);
        let mut text = format!("{parameters} :: {kind} <= {}", self.list(&class.superclasses));
        text.extend(class.fundeps.iter().map(|it| format!(" | {:?} -> {:?}", it.from, it.to)));
        for method in &class.methods {
            text += &format!("\n  {} :: {}", self.names.spelling(method.name), self.ty(method.ty));
            text.extend(method.default.map(|it| format!(", default {}", self.ty(it))));
        }
        for family in &class.families {
            text +=
                &format!("\n  {} {:?}", self.names.spelling(family.name), family.class_positions);
            let default = family.default.iter();
            text.extend(
                default
                    .map(|(vars, ty)| format!(", default{} = {}", self.vars(vars), self.ty(*ty))),
            );
        }
        text
    }

    fn equation(&self, it: &Equation) -> String {
        format!("{}. {} = {}", self.vars(&it.vars), self.list(&it.patterns), self.ty(it.rhs))
    }

    fn names(&self, before: &str, names: &[Name]) -> String {
        let before = if names.is_empty() { "" } else { before };
        names.iter().fold(before.to_owned(), |text, &it| text + " " + self.names.spelling(it))
    }

    fn vars(&self, vars: &[Var]) -> String {
        vars.iter().flat_map(|&it| [" ", &self.types[it].name]).collect()
    }

    fn binders(&self, binders: &[(Visibility, Var)]) -> String {
        let binder = |&(visibility, var): &(_, Var)| match visibility {
            Visibility::Inferred => format!(" {{{}}}", self.types[var].name),
            _ => format!(" {}", self.types[var].name),
        };
        binders.iter().map(binder).collect()
    }

    fn list(&self, types: &[Type]) -> String {
        format!("({})", Vec::from_iter(types.iter().map(|&it| self.ty(it))).join(", "))
    }

    fn ty(&self, ty: Type) -> String {
        enum Piece<'a> {
            Text(&'a str),
            /// With the precedence of its place: 0 anywhere, 1 left of an arrow, 2 as an argument.
            Type(Type, u8),
        }
        let mut text = String::new();
        let mut pending = vec![Piece::Type(ty, 0)];
        let mut nodes = 0;
        while let Some(piece) = pending.pop() {
            let (ty, place) = match piece {
                Piece::Text(piece) => {
                    text += piece;
                    continue;
                }
                Piece::Type(..) if nodes == MAX_NODES => return text + "…",
                Piece::Type(ty, place) => (ty, place),
            };
            nodes += 1;
            let word = Piece::Text;
            let sub = Piece::Type;
            let (precedence, pieces) = match &self.types[ty] {
                Node::Var(var) => (2, vec![word(&self.types[*var].name)]),
                Node::Named(name, arguments) => {
                    let arguments = arguments.iter().flat_map(|&it| [word(" "), sub(it, 2)]);
                    let pieces = Vec::from_iter(
                        [word(self.names.spelling(*name))].into_iter().chain(arguments),
                    );
                    (if pieces.len() == 1 { 2 } else { 1 }, pieces)
                }
                &Node::App(f, x) => (1, vec![sub(f, 1), word(" "), sub(x, 2)]),
                &Node::Function(a, b, None) => (0, vec![sub(a, 1), word(" -> "), sub(b, 0)]),
                &Node::Function(a, b, Some(m)) => {
                    (0, vec![sub(a, 1), word(" %"), sub(m, 2), word(" -> "), sub(b, 0)])
                }
                &Node::Qualified(a, b) => (0, vec![sub(a, 1), word(" => "), sub(b, 0)]),
                &Node::Forall(visibility, var, body) => {
                    let [open, close] = match visibility {
                        Visibility::Inferred => ["forall {", "}. "],
                        Visibility::Specified => ["forall (", "). "],
                        Visibility::Required => ["forall (", ") -> "],
                    };
                    let name = word(&self.types[var].name);
                    let kind = sub(self.types[var].kind, 0);
                    (0, vec![word(open), name, word(" :: "), kind, word(close), sub(body, 0)])
                }
                Node::Natural(digits) => (2, vec![word(digits)]),
                Node::Symbol(symbol) => (2, vec![word("\""), word(symbol), word("\"")]),
                Node::Char(character) => {
                    text += &format!("{character:?}");
                    continue;
                }
            };
            if precedence < place {
                text.push('(');
                pending.push(word(")"));
            }
            pending.extend(pieces.into_iter().rev());
        }
        text
    }
}

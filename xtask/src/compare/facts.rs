//! What an interface says, as text that is the same whoever wrote the interface.
//!
//! Synonyms are expanded, variables are numbered in order of occurrence, and a name has no unit.
//! Inferred binders, and a family's arguments for them, are left out, since no program can depend on
//! their order.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use tyfam_interface::{
    Body, Class, Declaration, Equation, Equations, Instance, InstanceBody, Interface, Modules,
    Name, Names, Node, Type, Types, Var, Visibility,
};

/// Stands before and after the number of a variable, until a whole fact is renumbered.
const MARK: char = '\u{1}';

/// The facts about each subject, such as `value map` or `instances of Eq`.
pub(super) type Facts = BTreeMap<String, Vec<String>>;

pub(super) fn facts(modules: &dyn Modules, interface: &Interface) -> Facts {
    let mut facts = Facts::new();
    let mut printer = Printer {
        modules,
        unit: modules.names().unit(interface.module()),
        binders: 0,
        contexts: HashMap::new(),
    };
    let mut add =
        |subject: String, fact: String| facts.entry(subject).or_default().push(renumber(&fact));
    for export in interface.exports().all() {
        let parent = export.parent.map(|it| printer.name(it));
        add(
            format!("export {}", export.label),
            format!("{:?} {} in {parent:?}", export.sort, printer.name(export.name)),
        );
    }
    for &name in interface.defined() {
        let Some(declaration) = interface.declaration(name) else { continue };
        add(declaration_subject(modules.names(), name), printer.declaration(&declaration));
    }
    for (id, key) in interface.instance_keys() {
        let Some(instance) = interface.instance(id) else { continue };
        add(format!("instances of {}", printer.name(key.of)), printer.instance(instance));
    }
    facts.values_mut().for_each(|it| it.sort());
    facts
}

pub(super) fn declaration_subject(names: &Names, name: Name) -> String {
    format!("declaration {:?} {}", names.namespace(name), names.spelling(name))
}

fn renumber(text: &str) -> String {
    let mut numbers = HashMap::new();
    let pieces = text.split(MARK).enumerate().map(|(index, piece)| {
        let next = numbers.len();
        if index % 2 == 0 {
            piece.to_owned()
        } else {
            format!("v{}", numbers.entry(piece).or_insert(next))
        }
    });
    pieces.collect()
}

/// A class's functional dependencies. A variable in the kind of a determining one is left out, since
/// it is determining whether that is said or not.
fn dependencies(table: &Types, class: &Class) -> Vec<[BTreeSet<u32>; 2]> {
    let var = |position: &u32| class.parameters[*position as usize].1;
    let sides = class.fundeps.iter().map(|dependency| {
        let mut implied = Vec::new();
        let mut pending = Vec::from_iter(dependency.from.iter().map(|it| table[var(it)].kind));
        while let Some(ty) = pending.pop() {
            match &table[ty] {
                &Node::Var(it) => implied.push(it),
                Node::Named(_, arguments) => pending.extend(arguments),
                Node::App(left, right) | Node::Function(left, right, _) => {
                    pending.extend([left, right])
                }
                _ => {}
            }
        }
        let from = dependency.from.iter().copied().filter(|it| !implied.contains(&var(it)));
        [from.collect(), dependency.to.iter().copied().collect()]
    });
    sides.collect()
}

/// An application, with `Type` and an ordinary arrow as they are written.
fn apply(function: String, argument: String) -> String {
    const LIFTED: &str = "(GHC.Types.BoxedRep GHC.Types.Lifted)";
    let arrow = format!("((((GHC.Prim.FUN GHC.Types.Many) {LIFTED}) {LIFTED}) ");
    match function.strip_prefix(&arrow).and_then(|it| it.strip_suffix(')')) {
        Some(parameter) => format!("({parameter} -> {argument})"),
        None if function == "GHC.Prim.TYPE" && argument == LIFTED => "Type".to_owned(),
        None => format!("({function} {argument})"),
    }
}

/// How many inferred binders a kind starts with.
fn inferred(table: &Types, kind: Type) -> usize {
    let kinds = std::iter::successors(Some(kind), |&kind| match table[kind] {
        Node::Forall(Visibility::Inferred, _, rest) => Some(rest),
        _ => None,
    });
    kinds.count() - 1
}

/// A table of types, and the text of each of its variables that has been met.
struct Scope<'a>(&'a Types, HashMap<Var, String>);

struct Printer<'a> {
    modules: &'a dyn Modules,
    /// The module's unit, which `Generic` metadata spells out.
    unit: &'a str,
    binders: usize,
    /// The body and the predicates of each text that has a context.
    contexts: HashMap<String, (String, Vec<String>)>,
}

impl Printer<'_> {
    fn name(&self, name: Name) -> String {
        let names = self.modules.names();
        format!("{}.{}", names.module_spelling(names.module_of(name)), names.spelling(name))
    }

    fn names(&self, all: &[Name]) -> String {
        Vec::from_iter(all.iter().map(|&it| self.name(it))).join(" ")
    }

    fn var(&mut self, scope: &mut Scope<'_>, var: Var) -> String {
        self.binders += 1;
        scope.1.entry(var).or_insert_with(|| format!("{MARK}{}{MARK}", self.binders)).clone()
    }

    fn binders(&mut self, scope: &mut Scope<'_>, all: &[(Visibility, Var)]) -> String {
        let written = all.iter().filter(|&&(visibility, _)| visibility != Visibility::Inferred);
        let texts = written.map(|&(visibility, var)| {
            let kind = scope.0[var].kind;
            let arrow = if visibility == Visibility::Required { " ->" } else { "." };
            format!("forall ({} :: {}){arrow} ", self.var(scope, var), self.ty(scope, kind))
        });
        texts.collect()
    }

    fn list(&mut self, scope: &mut Scope<'_>, types: &[Type]) -> String {
        Vec::from_iter(types.iter().map(|&it| self.ty(scope, it))).join(", ")
    }

    /// A context, whose order does not matter. It is printed after what fixes its variables.
    fn context(&mut self, scope: &mut Scope<'_>, after: String, types: &[Type]) -> String {
        let mut all: Vec<_> = types.iter().map(|&it| self.ty(scope, it)).collect();
        // A synonym's context joins the one before it.
        let (body, inner) = self.contexts.get(&after).cloned().unwrap_or((after, Vec::new()));
        all.extend(inner);
        if all.is_empty() {
            return body;
        }
        all.sort_by_cached_key(|it| renumber(&format!("{body}{it}")));
        let text = format!("({body} <= {})", all.join(", "));
        self.contexts.insert(text.clone(), (body, all));
        text
    }

    /// How many of a family's first arguments are for inferred binders.
    fn inferred_arguments(&self, name: Name) -> usize {
        match self.modules.declaration(name).as_deref() {
            Some(Declaration { body: Body::Family(it), types, .. }) => inferred(types, it.kind),
            _ => 0,
        }
    }

    fn ty(&mut self, scope: &mut Scope<'_>, ty: Type) -> String {
        let table = scope.0;
        match &table[ty] {
            &Node::Var(var) => self.var(scope, var),
            Node::Named(name, arguments) => {
                let written = arguments.iter().skip(self.inferred_arguments(*name));
                let arguments = written.map(|&it| self.ty(scope, it)).collect();
                self.applied(*name, arguments)
            }
            &Node::App(function, argument) => {
                apply(self.ty(scope, function), self.ty(scope, argument))
            }
            &Node::Function(parameter, result, multiplicity) => {
                let multiplicity = multiplicity.map(|it| format!("%{}", self.ty(scope, it)));
                format!(
                    "({} {}-> {})",
                    self.ty(scope, parameter),
                    multiplicity.unwrap_or_default(),
                    self.ty(scope, result)
                )
            }
            Node::Qualified(..) => {
                let mut context = Vec::new();
                let mut body = ty;
                while let Node::Qualified(first, rest) = table[body] {
                    context.push(first);
                    body = rest;
                }
                let body = self.ty(scope, body);
                self.context(scope, body, &context)
            }
            &Node::Forall(visibility, var, body) => {
                // A shared type binds its variable anew wherever it occurs.
                let outer = scope.1.remove(&var);
                let text = self.binders(scope, &[(visibility, var)]) + &self.ty(scope, body);
                scope.1.extend(outer.map(|it| (var, it)));
                text
            }
            Node::Symbol(text) if text == self.unit => "this unit".to_owned(),
            literal => format!("{literal:?}"),
        }
    }

    fn applied(&mut self, name: Name, mut arguments: Vec<String>) -> String {
        let declaration = self.modules.declaration(name);
        let head = match declaration.as_deref() {
            Some(Declaration { body: Body::Synonym(it), types, .. })
                if it.parameters.len() <= arguments.len() =>
            {
                let bound =
                    it.parameters.iter().copied().zip(arguments.drain(..it.parameters.len()));
                self.ty(&mut Scope(types, bound.collect()), it.rhs)
            }
            // Only the optimiser unpacks.
            _ => self.name(name).replace("Generics.DecidedUnpack", "Generics.DecidedStrict"),
        };
        arguments.into_iter().fold(head, apply)
    }

    fn equation(&mut self, scope: &mut Scope<'_>, it: &Equation, hidden: usize) -> String {
        scope.1.clear();
        format!("{} = {}", self.list(scope, &it.patterns[hidden..]), self.ty(scope, it.rhs))
    }

    fn declaration(&mut self, declaration: &Declaration) -> String {
        let entity = &declaration.entity;
        let scope = &mut Scope(&declaration.types, HashMap::new());
        let body = match &declaration.body {
            Body::Untyped | Body::Method => String::new(),
            Body::Value(ty) => self.ty(scope, *ty),
            Body::Field(it) => {
                format!("{} {}", self.names(&it.owners), self.list(scope, it.selector.as_slice()))
            }
            Body::Constructor(it) => {
                let fields: Vec<_> =
                    it.fields.iter().map(|it| (it.is_strict, it.is_linear)).collect();
                let marks = (fields, it.is_newtype, it.is_infix, it.is_alone, it.required);
                format!("{marks:?} {}", self.ty(scope, it.signature))
            }
            Body::PatternSynonym(it) => {
                let binders = [&it.universals, &it.existentials].map(|it| self.binders(scope, it));
                let shape =
                    format!("{} -> {}", self.list(scope, &it.fields), self.ty(scope, it.matched));
                let shape = self.context(scope, shape, &it.required) + " providing";
                format!(
                    "{} {} {}",
                    it.builds,
                    binders.join("| "),
                    self.context(scope, shape, &it.provided)
                )
            }
            Body::Data(it) => format!(
                "{:?} {:?} {} = {}",
                it.sort,
                it.roles,
                self.ty(scope, it.kind),
                self.names(&it.constructors)
            ),
            Body::Synonym(it) => {
                let written = it.parameters.iter().skip(inferred(scope.0, it.kind));
                let parameters: Vec<_> = written.map(|&it| self.var(scope, it)).collect();
                format!(
                    "{} = {} :: {}",
                    parameters.join(" "),
                    self.ty(scope, it.rhs),
                    self.ty(scope, it.kind)
                )
            }
            Body::Family(it) => {
                let head = format!("{} {:?} {}", it.arity, it.injective, self.ty(scope, it.kind));
                let Equations::Closed(equations) = &it.equations else { return head };
                let hidden = inferred(scope.0, it.kind).min(it.arity as usize);
                equations.iter().fold(head + " where", |text, it| {
                    text + "; " + &self.equation(scope, it, hidden)
                })
            }
            Body::Class(it) => self.class(scope, it),
        };
        let parent = entity.parent.map(|it| self.name(it));
        format!(
            "{:?} in {parent:?} {:?} [{}] {body}",
            entity.sort,
            entity.fixity,
            self.names(&entity.fields)
        )
    }

    fn class(&mut self, scope: &mut Scope<'_>, class: &Class) -> String {
        let parameters: Vec<_> =
            class.parameters.iter().map(|&(_, var)| self.var(scope, var)).collect();
        let mut text = self.context(scope, parameters.join(" "), &class.superclasses);
        text += &format!(
            " {:?} {:?} :: {}",
            class.roles,
            dependencies(scope.0, class),
            self.ty(scope, class.kind)
        );
        for method in &class.methods {
            let types = [&[method.ty], method.default.as_slice()].concat();
            text += &format!("; {} :: {}", self.name(method.name), self.list(scope, &types));
        }
        for family in &class.families {
            text += &format!("; {} {:?}", self.name(family.name), family.class_positions);
            if let Some((vars, rhs)) = &family.default {
                text.extend(vars.iter().map(|&it| " ".to_owned() + &self.var(scope, it)));
                text += &format!(" = {}", self.ty(scope, *rhs));
            }
        }
        text
    }

    fn instance(&mut self, instance: &Instance) -> String {
        let scope = &mut Scope(&instance.types, HashMap::new());
        match &instance.body {
            InstanceBody::Class(it) => {
                let head = format!("{} {:?}", self.ty(scope, it.head), it.overlap);
                self.context(scope, head, &it.context)
            }
            // Those of an open family may be all that tells its equations apart.
            InstanceBody::Type(it) => self.equation(scope, it, 0),
            InstanceBody::Data(it) => format!(
                "{} {} {}",
                self.ty(scope, it.head),
                it.is_newtype,
                self.names(&it.constructors)
            ),
        }
    }
}

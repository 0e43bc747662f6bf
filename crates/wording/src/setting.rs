//! Why an expression's surroundings expect a type of it.
//!
//! Constraints do not carry this. It is found from the expression's span, once there is an error.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_context::{Cx, Global};
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::{
    Argument, Binding, Bindings, Constructor, ExprId, ExprKind, Instance, Known, Module, Rhs,
    Statement, TypeId, Variable,
};
use tyfam_import::shapes;
use tyfam_types::{Printer, Ty};

use crate::show::Show;

/// Gives the type of a term variable that the module binds.
pub type TypeOf<'a> = dyn Fn(Variable) -> Option<Ty> + 'a;

/// What a module's expressions are part of.
pub(crate) struct Settings<'a> {
    /// The type of a term variable that the module binds.
    type_of: &'a TypeOf<'a>,
    /// The head that each argument is given to, and how many arguments come before it.
    arguments: FxHashMap<Span, (ExprId, usize)>,
    /// The head of each application, and its arguments.
    applications: FxHashMap<Span, (ExprId, Vec<ExprId>)>,
    /// The outermost expression at each place.
    expressions: FxHashMap<Span, ExprId>,
    /// The type of each signature and class instance, after any `forall`.
    written: FxHashMap<Span, TypeId>,
    /// The `static` forms, which no given reaches.
    statics: Vec<Span>,
    /// The actions of `do` blocks, other than the last of each.
    actions: FxHashSet<Span>,
    /// The function that each expression is a result of, and its signature.
    results: FxHashMap<Span, (Variable, Span)>,
}

impl<'a> Settings<'a> {
    pub(crate) fn of(module: &Module, type_of: &'a TypeOf<'a>) -> Settings<'a> {
        let actions = FxHashSet::default();
        let mut blocks = vec![&module.values];
        let mut settings = Settings {
            type_of,
            arguments: Default::default(),
            applications: Default::default(),
            expressions: Default::default(),
            written: Default::default(),
            statics: Default::default(),
            actions,
            results: Default::default(),
        };
        for instance in module.type_groups.iter().flat_map(|group| &group.instances) {
            if let Instance::Class(it) = instance {
                settings.written.insert(it.signature.span, it.signature.body);
                blocks.extend(
                    it.methods
                        .iter()
                        .flat_map(|it| &it.clauses)
                        .filter_map(|it| it.rhs.bindings.as_deref()),
                );
            }
        }
        for (id, expr) in module.exprs.iter() {
            settings.expressions.insert(expr.span, id);
            match &expr.kind {
                ExprKind::App(head, arguments) => {
                    let values = arguments.iter().filter_map(|it| match *it {
                        Argument::Value(value) => Some(value),
                        _ => None,
                    });
                    settings.applications.insert(expr.span, (*head, values.clone().collect()));
                    settings.arguments.extend(
                        values.enumerate().map(|(at, it)| (module.exprs[it].span, (*head, at))),
                    );
                }
                ExprKind::Static(..) => settings.statics.push(expr.span),
                ExprKind::Let(bindings, _) => blocks.push(bindings),
                ExprKind::Do(statements, _) => {
                    for statement in statements {
                        match statement {
                            Statement::Let(bindings) => blocks.push(bindings),
                            Statement::Bind(_, action) | Statement::Expr(action) => {
                                settings.actions.insert(module.exprs[*action].span);
                            }
                            _ => {}
                        }
                    }
                }
                _ => {}
            }
        }
        while let Some(block) = blocks.pop() {
            settings.add_results(module, block, &mut blocks);
        }
        settings
    }

    fn add_results<'m>(
        &mut self,
        module: &'m Module,
        block: &'m Bindings,
        inner: &mut Vec<&'m Bindings>,
    ) {
        let signatures: FxHashMap<Variable, Span> =
            block.signatures.iter().map(|(name, it)| (*name, it.span)).collect();
        self.written.extend(block.signatures.iter().map(|(_, it)| (it.span, it.body)));
        for binding in block.groups.iter().flat_map(|group| &group.bindings) {
            let Binding::Function(function) = binding else { continue };
            inner.extend(function.clauses.iter().filter_map(|it| it.rhs.bindings.as_deref()));
            let Some(&signature) = signatures.get(&function.name) else { continue };
            let mut stack: Vec<ExprId> =
                function.clauses.iter().flat_map(|it| bodies(&it.rhs)).collect();
            while let Some(id) = stack.pop() {
                match &module.exprs[id].kind {
                    ExprKind::Let(_, body) | ExprKind::Do(_, body) => stack.push(*body),
                    ExprKind::If(_, then, otherwise) => stack.extend([then, otherwise]),
                    ExprKind::Case(_, clauses) | ExprKind::Lambda(clauses) => {
                        stack.extend(clauses.iter().flat_map(|it| bodies(&it.rhs)))
                    }
                    _ => {}
                }
                self.results.insert(module.exprs[id].span, (function.name, signature));
            }
        }
    }

    /// The head and the arguments of the application at `span`.
    pub(crate) fn call(&self, span: Span) -> Option<(ExprId, &[ExprId])> {
        self.applications.get(&span).map(|(head, arguments)| (*head, &arguments[..]))
    }

    /// The head of the application at `span`, and that of the one which it is an argument of.
    pub(crate) fn heads(&self, span: Span) -> impl Iterator<Item = ExprId> {
        self.call(span)
            .map(|(head, _)| head)
            .into_iter()
            .chain(self.arguments.get(&span).map(|&(head, _)| head))
    }

    /// The type of a term variable that the module binds.
    pub(crate) fn type_of(&self, variable: Variable) -> Option<Ty> {
        (self.type_of)(variable)
    }

    /// The function with a signature that the expression at `span` is a result of.
    pub(crate) fn result_of(&self, span: Span) -> Option<Variable> {
        self.results.get(&span).map(|&(function, _)| function)
    }

    pub(crate) fn is_action(&self, span: Span) -> bool {
        self.actions.contains(&span)
    }

    pub(crate) fn expression(&self, span: Span) -> Option<ExprId> {
        self.expressions.get(&span).copied()
    }

    pub(crate) fn is_static(&self, span: Span) -> bool {
        self.statics.iter().any(|it| it.cover(span) == *it)
    }

    pub(crate) fn is_argument(&self, span: Span) -> bool {
        self.arguments.contains_key(&span)
    }

    /// The type of the signature or the class instance at `span`, after any `forall`.
    pub(crate) fn written_type(&self, span: Span) -> Option<TypeId> {
        self.written.get(&span).copied()
    }

    /// The name and the type of a variable or a constructor.
    pub(crate) fn named<'c>(&self, cx: &Cx<'c>, head: ExprId) -> Option<(&'c str, Ty)> {
        named(cx, self.type_of, head)
    }

    /// Says what expects a type of the expression at `place`.
    pub(crate) fn explain(
        &self,
        cx: &Cx<'_>,
        printer: &mut Printer<'_>,
        diagnostic: Diagnostic,
        place: Span,
    ) -> Diagnostic {
        if let Some(&(head, position)) = self.arguments.get(&place)
            && let Some((name, ty)) = named(cx, self.type_of, head)
        {
            let position = position + 1;
            let ty = signature(cx, printer, ty);
            return diagnostic
                .with_note(format!("it is argument {position} of `{name}`, whose type is `{ty}`"));
        }
        match self.results.get(&place) {
            Some(&(name, span)) if diagnostic.labels.iter().all(|label| label.span != span) => {
                let label = format!(
                    "the expected type comes from the signature of `{}`",
                    cx.variable_name(name)
                );
                diagnostic.with_label(span, label)
            }
            _ => diagnostic,
        }
    }

    /// Says which function has been given too many arguments.
    pub(crate) fn explain_surplus(
        &self,
        cx: &Cx<'_>,
        printer: &mut Printer<'_>,
        mut diagnostic: Diagnostic,
    ) -> Diagnostic {
        if let Some((head, count)) =
            self.call(diagnostic.span).map(|(head, arguments)| (head, arguments.len()))
            && let Some((name, ty)) = named(cx, self.type_of, head)
        {
            let plural = if count == 1 { "" } else { "s" };
            diagnostic.message = format!(
                "`{name}` is given {count} argument{plural}, but its type is `{}`",
                signature(cx, printer, ty)
            );
        }
        diagnostic
    }
}

/// A type as a signature would have it. Its bound variables keep their names if it has no others.
pub(crate) fn signature(cx: &Cx<'_>, printer: &mut Printer<'_>, ty: Ty) -> String {
    if !cx.store.free_variables(&[ty]).is_empty() {
        return printer.print(ty);
    }
    cx.printer().print_signature(ty)
}

fn bodies(rhs: &Rhs) -> impl Iterator<Item = ExprId> {
    rhs.alternatives.iter().map(|alternative| alternative.body)
}

/// The name and the type of a variable or a constructor, unless they would tell nothing.
fn named<'a>(cx: &Cx<'a>, type_of: &TypeOf<'_>, head: ExprId) -> Option<(&'a str, Ty)> {
    let (name, ty) = match cx.module.exprs[head].kind {
        ExprKind::Var(Variable::Global(def)) if cx.is(def, Known::Dollar) => return None,
        ExprKind::Var(name) => {
            let ty = match (type_of(name), name) {
                (Some(ty), _) => ty,
                (None, Variable::Global(def)) => *cx.env.values.get(&Global::Value(def))?,
                (None, Variable::Local(_)) => return None,
            };
            (cx.variable_name(name), ty)
        }
        ExprKind::Con(Constructor::Def(def)) => {
            let own = || Some(cx.store[*cx.env.constructors.get(&def)?].ty);
            (cx.name(def), cx.env.values.get(&Global::Value(def)).copied().or_else(own)?)
        }
        _ => return None,
    };
    shapes::as_meta(cx.store, ty).is_none().then_some((name, ty))
}

//! From the syntax tree to a [`Module`], in two passes: one declares the top-level names, and one
//! lowers each declaration while it notes what that mentions.

mod applicative_do;
mod arrows;
mod bindings;
mod boot;
mod classes;
mod clauses;
mod comprehensions;
mod constructors;
mod declarations;
mod declare;
mod entry_point;
mod equations;
mod exports;
mod expressions;
mod foreign;
mod goals;
mod implicit;
mod imports;
mod independence;
mod instances;
mod module;
mod names;
mod numbers;
mod operators;
mod pattern_synonyms;
mod patterns;
mod pragmas;
mod quotes;
mod rebinding;
mod records;
mod recursive_do;
mod signatures;
mod statements;
mod static_pointers;
mod sugar;
mod type_groups;
mod types;
mod unboxed;
mod updates;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{Code, Diagnostic, FileId, Span};
use tyfam_interface::{ModuleName, Namespace};
use tyfam_syntax::{Extension, Extensions, Mode, Node, Parse};
use typed_arena::Arena;

use crate::scope::{Nested, TopLevel};
use crate::{
    Completeness, DefId, Definitions, ExprId, Fixity, LocalId, Module, ModuleId, Name, PatternId,
    TypeVarId, Variable, codes,
};

pub(crate) struct Lower<'a, 'r> {
    definitions: &'r mut Definitions,
    identity: ModuleName,
    file: FileId,
    extensions: Extensions,
    module: Module,
    diagnostics: Vec<Diagnostic>,
    completeness: Completeness,

    /// Keeps the names that `..` binds, which are not in the text.
    names: &'a Arena<Name>,
    top: TopLevel<'a>,
    declared: declare::Declared<'a>,
    /// The answer to each successful look-up, by namespace and the name as written.
    resolved: FxHashMap<(Namespace, &'a str, &'a str), DefId>,
    /// Names whose absence an earlier error explains.
    excused: FxHashSet<&'a str>,

    locals: Nested<'a, LocalId>,
    local_fixities: FxHashMap<LocalId, Fixity>,
    binders: patterns::Binders,
    type_vars: Nested<'a, TypeVarId>,
    type_context: types::Context<'a>,
    stages: quotes::Stages,
    notation: arrows::Notation,
    statics: static_pointers::Statics,
    /// What builds the value that a view stands for, by the view's pattern, if it stands for a literal.
    literal_views: FxHashMap<PatternId, ExprId>,

    /// The variables used so far, of which each binding takes its stretch.
    uses: Vec<Variable>,
    /// Likewise, this module's entities that types have mentioned.
    mentions: Vec<DefId>,
    /// The members of [`Module::mentioned`].
    mentioned: FxHashSet<DefId>,
}

pub(crate) fn needs_extension(extension: Extension, span: Span, message: String) -> Diagnostic {
    let hint = format!("add `{{-# LANGUAGE {} #-}}` at the top of the file", extension.name());
    Diagnostic::error(codes::NEEDS_EXTENSION, span, message).with_hint(hint)
}

/// How many were allocated before `id`.
fn raw<T>(id: la_arena::Idx<T>) -> usize {
    u32::from(id.into_raw()) as usize
}

/// Every cycle of calls passes through here, so that no tree overflows the stack.
pub(crate) fn deep<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, body)
}

impl<'a, 'r> Lower<'a, 'r> {
    pub(crate) fn new(
        definitions: &'r mut Definitions,
        names: &'a Arena<Name>,
        (id, identity): (ModuleId, ModuleName),
        file: FileId,
        parse: &'a Parse,
    ) -> Self {
        let extensions = parse.extensions();
        let (name, language) = (crate::module_name(parse), module::language(extensions));

        let mut top = TopLevel::default();
        top.module = name;
        Lower {
            definitions,
            identity,
            file,
            extensions,
            module: Module {
                id,
                name: name.into(),
                identity: Some(identity),
                file,
                language,
                is_boot: parse.mode() == Mode::Boot,
                ..Module::default()
            },
            diagnostics: Vec::new(),
            completeness: Completeness::Checkable,
            names,
            top,
            declared: Default::default(),
            resolved: Default::default(),
            excused: Default::default(),
            locals: Default::default(),
            local_fixities: Default::default(),
            binders: Default::default(),
            type_vars: Default::default(),
            type_context: Default::default(),
            stages: Default::default(),
            notation: Default::default(),
            statics: Default::default(),
            literal_views: Default::default(),
            uses: Vec::new(),
            mentions: Vec::new(),
            mentioned: FxHashSet::default(),
        }
    }

    pub(crate) fn finish(self) -> (Module, Vec<Diagnostic>, Completeness) {
        (self.module, self.diagnostics, self.completeness)
    }

    fn span(&self, node: Node<'_>) -> Span {
        let range = node.range();
        Span::new(self.file, range.start, range.end)
    }

    fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    fn is_own(&self, def: DefId) -> bool {
        self.definitions.names().module_of(def.0) == self.identity
    }

    fn error(&mut self, code: Code, node: Node<'_>, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(code, self.span(node), message));
    }

    /// Reports a declaration that has to be left out, which makes the module's types unreliable.
    fn malformed(&mut self, node: Node<'_>, message: impl Into<String>) {
        self.error(codes::MALFORMED_DECLARATION, node, message);
        self.completeness = Completeness::Incomplete;
    }

    fn duplicate(&mut self, span: Span, first: Option<Span>, message: String) {
        let error = Diagnostic::error(codes::DUPLICATE_DEFINITION, span, message);
        let labels = first.into_iter();
        self.diagnostics
            .push(labels.fold(error, |error, at| error.with_label(at, "the first is here")));
    }

    fn unsupported(&mut self, node: Node<'_>, what: &str) {
        let message = format!("{what} is not supported");
        let span = self.span(node);
        self.diagnostics.push(Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message));
    }

    /// Reports that `what` needs `extension`, unless that is on.
    fn require(&mut self, extension: Extension, node: Node<'_>, what: &str) {
        if !self.has(extension) {
            let message = format!("{what} needs the {} extension", extension.name());
            self.diagnostics.push(needs_extension(extension, self.span(node), message));
        }
    }

    /// Runs `body`, after which the variables and type variables that it bound are out of scope.
    fn scoped<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, type_vars) = (self.locals.depth(), self.type_vars.depth());
        let result = body(self);
        self.locals.leave(locals);
        self.type_vars.leave(type_vars);
        result
    }

    /// Runs `body` with no type variable in scope.
    fn without_type_vars<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.type_vars);
        let result = body(self);
        self.type_vars = outer;
        result
    }

    /// Runs `body` for a part of a declaration that has no bearing on the order of declarations.
    fn unmentioned<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let (mentions, uses) = (self.mentions.len(), self.uses.len());
        let result = body(self);
        self.mentions.truncate(mentions);
        self.uses.truncate(uses);
        result
    }
}

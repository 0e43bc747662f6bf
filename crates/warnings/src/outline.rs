//! A module's text and trees, and the parts of them that several warnings look for.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_hir::{
    Binding, Bindings, Body, Clause, DataBody, Definitions, ExprKind, Function, Guarded, Instance,
    Lhs, Module, Quoted, Rhs, Signature, Statement, Variable,
};
use tyfam_syntax::{Kind, Node, Parse};

/// Most of a tree is of these kinds, and no warning looks for them.
const COMMON: [Kind; 5] = [Kind::Apply, Kind::Chain, Kind::Function, Kind::Paren, Kind::Rhs];

/// Spans, sorted so that those around a place are found quickly.
#[derive(Default)]
pub(crate) struct Regions(Vec<Span>);

impl FromIterator<Span> for Regions {
    fn from_iter<I: IntoIterator<Item = Span>>(spans: I) -> Regions {
        let mut spans = Vec::from_iter(spans);
        spans.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
        spans.dedup_by(|inner, outer| inner.end <= outer.end);
        Regions(spans)
    }
}

impl Regions {
    pub(crate) fn contain(&self, span: Span) -> bool {
        let started = self.0.partition_point(|region| region.start <= span.start);
        self.0[..started].last().is_some_and(|region| span.end <= region.end)
    }
}

/// One module. Each list is made when a warning first asks for it.
pub(crate) struct Outline<'a> {
    pub(crate) module: &'a Module,
    pub(crate) defs: &'a Definitions,
    pub(crate) root: Node<'a>,
    nodes: OnceCell<FxHashMap<Kind, Vec<Node<'a>>>>,
    blocks: OnceCell<Vec<&'a Bindings>>,
    quotes: OnceCell<Regions>,
    signatures: OnceCell<FxHashMap<Variable, &'a Signature>>,
}

impl<'a> Outline<'a> {
    pub(crate) fn new(module: &'a Module, defs: &'a Definitions, tree: &'a Parse) -> Outline<'a> {
        Outline {
            module,
            defs,
            root: tree.root(),
            nodes: OnceCell::new(),
            blocks: OnceCell::new(),
            quotes: OnceCell::new(),
            signatures: OnceCell::new(),
        }
    }

    pub(crate) fn span(&self, node: Node<'_>) -> Span {
        Span::new(self.module.file, node.range().start, node.range().end)
    }

    pub(crate) fn text(&self, span: Span) -> &'a str {
        self.root.text().get(span.start as usize..span.end as usize).unwrap_or("")
    }

    /// Where GHC puts a warning about the whole module.
    pub(crate) fn start(&self) -> Span {
        Span::new(self.module.file, 0, 0)
    }

    pub(crate) fn header(&self) -> Option<Node<'a>> {
        self.root.parts().next().filter(|node| node.kind() == Kind::Header)
    }

    /// The nodes of one kind, which is no token's and not [`COMMON`], in order.
    pub(crate) fn nodes(&self, kind: Kind) -> impl Iterator<Item = Node<'a>> {
        debug_assert!(!COMMON.contains(&kind));
        let all = self.nodes.get_or_init(|| {
            let mut all = FxHashMap::<Kind, Vec<Node<'a>>>::default();
            let mut stack = vec![self.root.children()];
            while let Some(children) = stack.last_mut() {
                match children.find(|child| !child.is_token()) {
                    Some(node) => {
                        if !COMMON.contains(&node.kind()) {
                            all.entry(node.kind()).or_default().push(node);
                        }
                        stack.push(node.children());
                    }
                    None => _ = stack.pop(),
                }
            }
            all
        });
        all.get(&kind).into_iter().flatten().copied()
    }

    /// The whole `deriving instance` declaration around a place, or else that place.
    pub(crate) fn whole_deriving(&self, place: Span) -> Span {
        let standalone = self.nodes(Kind::StandaloneDeriving).map(|node| self.span(node));
        let last_before = standalone.take_while(|whole| whole.start <= place.start).last();
        last_before.filter(|whole| place.end <= whole.end).unwrap_or(place)
    }

    pub(crate) fn regions(&self, kinds: &[Kind]) -> Regions {
        kinds.iter().flat_map(|&kind| self.nodes(kind)).map(|node| self.span(node)).collect()
    }

    /// Whether something is in a quote whose types are not checked.
    pub(crate) fn is_quoted(&self, span: Span) -> bool {
        let quotes = self.quotes.get_or_init(|| {
            let untyped = self.module.exprs.values().filter(|expr| match &expr.kind {
                ExprKind::Quote(quote) => !matches!(quote.quoted, Quoted::Typed(_)),
                _ => false,
            });
            untyped.map(|expr| expr.span).collect()
        });
        quotes.contain(span)
    }

    /// The constructors of each data type and data instance.
    pub(crate) fn data_bodies(&self) -> Vec<&'a DataBody> {
        let mut bodies = Vec::new();
        for group in &self.module.type_groups {
            for declaration in &group.declarations {
                if let Body::Data(body) = &declaration.body {
                    bodies.push(body);
                }
            }
            for instance in &group.instances {
                match instance {
                    Instance::Data(data) => bodies.push(&data.body),
                    Instance::Class(class) => bodies.extend(class.data.iter().map(|it| &it.body)),
                    Instance::Type(_) | Instance::Derived(_) => {}
                }
            }
        }
        bodies
    }

    /// The left side of each equation and instance of a family, with the place of the whole.
    pub(crate) fn left_sides(&self) -> Vec<(&'a Lhs, Span)> {
        let mut equations = Vec::new();
        let mut data_instances = Vec::new();
        for group in &self.module.type_groups {
            for declaration in &group.declarations {
                match &declaration.body {
                    Body::TypeFamily(family) => equations.extend(family.equations.iter().flatten()),
                    Body::Class(class) => equations.extend(&class.family_defaults),
                    Body::Data(_) | Body::Synonym(_) | Body::DataFamily => {}
                }
            }
            for instance in &group.instances {
                match instance {
                    Instance::Type(equation) => equations.push(equation),
                    Instance::Data(data) => data_instances.push(data),
                    Instance::Class(class) => {
                        equations.extend(&class.types);
                        data_instances.extend(&class.data);
                    }
                    Instance::Derived(_) => {}
                }
            }
        }
        let of_data = data_instances.into_iter().map(|instance| (&instance.lhs, instance.span));
        equations
            .into_iter()
            .map(|equation| (&equation.lhs, equation.span))
            .chain(of_data)
            .collect()
    }

    /// The methods of instances, and the defaults of classes.
    fn methods(&self) -> Vec<&'a Function> {
        let mut methods = Vec::new();
        for group in &self.module.type_groups {
            for declaration in &group.declarations {
                if let Body::Class(class) = &declaration.body {
                    methods.extend(&class.defaults);
                }
            }
            for instance in &group.instances {
                if let Instance::Class(instance) = instance {
                    methods.extend(&instance.methods);
                }
            }
        }
        methods
    }

    /// The signature of a variable, local or not.
    pub(crate) fn signature_of(&self, variable: Variable) -> Option<&'a Signature> {
        let all = self.signatures.get_or_init(|| {
            let blocks = self.local_blocks().iter().copied().chain([&self.module.values]);
            blocks
                .flat_map(|block| &block.signatures)
                .map(|(name, signature)| (*name, signature))
                .collect()
        });
        all.get(&variable).copied()
    }

    /// Every `let` and `where`.
    pub(crate) fn local_blocks(&self) -> &[&'a Bindings] {
        self.blocks.get_or_init(|| {
            let mut blocks = Blocks::default();
            blocks.within(&self.module.values);
            self.methods().into_iter().for_each(|method| blocks.clauses(&method.clauses));
            self.module.exprs.values().for_each(|expr| blocks.expr(&expr.kind));
            let mut done = 0;
            while let Some(&block) = blocks.found.get(done) {
                blocks.within(block);
                done += 1;
            }
            blocks.found
        })
    }
}

/// The bindings of a block, whatever their groups.
pub(crate) fn bindings(block: &Bindings) -> impl Iterator<Item = &Binding> {
    block.groups.iter().flat_map(|group| &group.bindings)
}

/// Gathers the blocks that belong to a piece of syntax, and not those in its expressions.
#[derive(Default)]
struct Blocks<'a> {
    found: Vec<&'a Bindings>,
}

impl<'a> Blocks<'a> {
    fn within(&mut self, block: &'a Bindings) {
        for binding in bindings(block) {
            match binding {
                Binding::Function(function) => self.clauses(&function.clauses),
                Binding::Pattern(pattern) => self.rhs(&pattern.rhs),
                Binding::Synonym(synonym) => {
                    self.clauses(synonym.builder.as_deref().unwrap_or(&[]))
                }
            }
        }
    }

    fn expr(&mut self, kind: &'a ExprKind) {
        match kind {
            ExprKind::Lambda(clauses)
            | ExprKind::Case(_, clauses)
            | ExprKind::Fallible(_, clauses) => self.clauses(clauses),
            ExprKind::Let(block, _) => self.found.push(block),
            ExprKind::MultiIf(alternatives) => self.guarded(alternatives),
            ExprKind::Do(statements, _) | ExprKind::Comprehension(_, statements) => {
                self.statements(statements)
            }
            _ => {}
        }
    }

    fn clauses(&mut self, clauses: &'a [Clause]) {
        clauses.iter().for_each(|clause| self.rhs(&clause.rhs));
    }

    fn rhs(&mut self, rhs: &'a Rhs) {
        self.found.extend(rhs.bindings.as_deref());
        self.guarded(&rhs.alternatives);
    }

    fn guarded(&mut self, alternatives: &'a [Guarded]) {
        alternatives.iter().for_each(|alternative| self.statements(&alternative.guards));
    }

    fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            if let Statement::Let(block) = statement {
                self.found.push(block);
            }
        }
    }
}

//! Printing declarations and terms.

use rustc_hash::FxHashMap;
use tyfam_types::{
    Axiom, Class, DataCon, Family, FamilySort, Instance, Store, Symbol, Ty, TyCon, TyConSort, Unit,
    Visibility, deep,
};

use super::collect::Mentions;
use super::names::Named;
use super::print_nodes::Context::{self, Argument, Head, Sequence, Top};
use super::print_nodes::NodePrinter;
use super::{ROLES, VERSION};
use crate::{Case, Constant, Dictionary, Methods, Program, Term, TermId, Var};

/// Deeper terms are indented no further, so that the text stays linear in size.
const WIDEST_INDENT: usize = 20;

/// A finished program as a certificate, with all that it depends on from the `visible` units.
pub fn print(store: &Store, program: &Program, visible: &[Unit]) -> String {
    let mut mentions = Mentions::of(store, program, visible);
    let nodes = NodePrinter::new(store, std::mem::take(&mut mentions.uses));
    let mut printer = ProgramPrinter { nodes, store, program, indent: 0 };
    // Declarations are named in their own order, and not in that of their first uses.
    let declared = (mentions
        .tycons
        .iter()
        .filter(|&&tycon| !matches!(store[tycon].sort, TyConSort::Promoted(_)))
        .map(|&tycon| Named::TyCon(tycon)))
    .chain(mentions.constructors.iter().map(|&con| Named::DataCon(con)))
    .chain(mentions.families.iter().map(|&family| Named::Family(family)));
    for named in declared {
        printer.nodes.names.spell(store, named, "");
    }
    for var in
        program.bindings.iter().map(|binding| binding.var).chain(program.externals.iter().copied())
    {
        printer.nodes.names.spell(store, Named::Var(var), &store[program.vars[var].name]);
    }
    printer.nodes.text(&format!("fc {VERSION} ")).quoted(&program.name);
    printer.end_item();
    printer.section(&mentions.tycons, |this, &tycon| this.tycon(tycon, &mentions));
    let mut axioms = FxHashMap::<Family, Vec<Axiom>>::default();
    mentions
        .axioms
        .iter()
        .for_each(|&axiom| axioms.entry(store[axiom].family).or_default().push(axiom));
    printer.section(&mentions.families, |this, &family| {
        this.family(family, axioms.remove(&family).unwrap_or_default())
    });
    printer.section(&mentions.instances, |this, &instance| this.instance(instance));
    printer.section(&program.externals, |this, &var| {
        this.nodes.text("extern ");
        this.typed(var);
    });
    for dictionary in &program.dictionaries {
        printer.section([dictionary], ProgramPrinter::dictionary);
    }
    for binding in &program.bindings {
        printer.section([binding], |this, binding| {
            this.nodes.text("def ");
            this.definition(binding.var, binding.term);
        });
    }
    printer.nodes.file
}

struct ProgramPrinter<'a> {
    nodes: NodePrinter<'a>,
    store: &'a Store,
    program: &'a Program,
    indent: usize,
}

impl ProgramPrinter<'_> {
    fn section<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut each: impl FnMut(&mut Self, T),
    ) {
        for (position, item) in items.into_iter().enumerate() {
            self.nodes.file.push_str(if position == 0 { "\n" } else { "" });
            each(self, item);
            self.end_item();
        }
    }

    fn end_item(&mut self) {
        let NodePrinter { file, out, .. } = &mut self.nodes;
        if !out.is_empty() {
            file.extend([&out[..], "\n"]);
            out.clear();
        }
    }

    /// Starts a line, one level further in, for `inside`.
    fn nested(&mut self, inside: impl FnOnce(&mut Self)) {
        self.indent += 1;
        self.nodes.text("\n").text(&"  ".repeat(self.indent.min(WIDEST_INDENT)));
        inside(self);
        self.indent -= 1;
    }

    fn tycon(&mut self, tycon: TyCon, mentions: &Mentions) {
        let decl = &self.store[tycon];
        let keyword = match decl.sort {
            TyConSort::Data => "data ",
            TyConSort::Newtype => "newtype ",
            TyConSort::DataFamily => "datafamily ",
            TyConSort::Class(_) => "class ",
            TyConSort::Promoted(_) => return,
        };
        self.nodes.text(keyword).name(Named::TyCon(tycon)).text(" : ").ty(decl.kind, Top);
        if !decl.roles.is_empty() {
            let letters =
                decl.roles.iter().filter_map(|role| ROLES.iter().find(|entry| entry.1 == *role));
            self.nodes.text(" roles ").text(&letters.map(|entry| entry.0).collect::<String>());
        }
        if let TyConSort::Class(class) = decl.sort {
            self.class(class);
        }
        for &con in &decl.constructors {
            self.nested(|this| this.constructor(con, mentions));
        }
    }

    fn constructor(&mut self, con: DataCon, mentions: &Mentions) {
        let decl = &self.store[con];
        let shape = format!(
            " {} {} {} {} : ",
            decl.universals, decl.existentials, decl.context, decl.fields
        );
        self.nodes.text(if decl.is_newtype { "con unwrap " } else { "con " });
        self.nodes.name(Named::DataCon(con)).text(&shape).ty(decl.ty, Top);
        if mentions.tycons.contains(&decl.promoted) {
            self.nested(|this| {
                _ = this.nodes.text("kind ").ty(this.store[decl.promoted].kind, Top)
            });
        }
    }

    fn class(&mut self, class: Class) {
        let decl = &self.store[class];
        self.nodes.text(&format!(" of {}", decl.arity));
        if let Some(builtin) = decl.builtin {
            self.nodes.text(&format!(" builtin {builtin:?}"));
        }
        for &superclass in &decl.superclasses {
            self.nested(|this| _ = this.nodes.text("super ").ty(superclass, Top));
        }
        for (index, method) in (0..).zip(&decl.methods) {
            self.nested(|this| {
                _ = this
                    .nodes
                    .text("method ")
                    .name(Named::Method(class, index))
                    .text(" : ")
                    .ty(method.ty, Top)
            });
        }
    }

    fn family(&mut self, family: Family, open_axioms: Vec<Axiom>) {
        let decl = &self.store[family];
        self.nodes.text("family ").name(Named::Family(family));
        self.nodes.text(&format!("/{} : ", decl.arity)).ty(decl.kind, Top);
        let (sort, axioms) = match &decl.sort {
            FamilySort::Open => (String::new(), &open_axioms[..]),
            FamilySort::Closed(axioms) => (" closed".to_owned(), &axioms[..]),
            FamilySort::Builtin(builtin) => (format!(" builtin {builtin:?}"), &[][..]),
        };
        self.nodes.text(&sort);
        for &axiom in axioms {
            let decl = &self.store[axiom];
            self.nested(|this| {
                this.nodes.text("axiom ").name(Named::Axiom(axiom));
                this.schema(&decl.binders, |nodes| {
                    _ = nodes
                        .name(Named::Family(family))
                        .types(decl.patterns)
                        .text(" = ")
                        .ty(decl.rhs, Top)
                });
            });
        }
    }

    fn instance(&mut self, instance: Instance) {
        let decl = &self.store[instance];
        self.nodes.text("instance ").name(Named::Instance(instance));
        self.schema(&decl.binders, |nodes| {
            nodes.list(["[", "] => "], &decl.context, |nodes, &pred| _ = nodes.ty(pred, Top));
            nodes.name(Named::TyCon(nodes.store[decl.class].tycon)).types(decl.head);
        });
    }

    fn schema(&mut self, binders: &[(Symbol, Ty)], body: impl FnOnce(&mut NodePrinter<'_>)) {
        binders
            .iter()
            .for_each(|&(name, kind)| self.nodes.bind(Visibility::Specified, Some(name), kind));
        body(self.nodes.text(" : "));
        self.nodes.unbind(binders.len());
    }

    fn dictionary(&mut self, dictionary: &Dictionary) {
        self.nodes.text("dictionary ").name(Named::Instance(dictionary.instance));
        dictionary.ty_vars.iter().for_each(|&var| _ = self.nodes.text(" ").ty_binder(var));
        dictionary.givens.iter().for_each(|&var| _ = self.nodes.text(" ").ev_binder(var));
        self.nested(|this| _ = this.nodes.text("super ").parts(&dictionary.superclasses));
        match &dictionary.methods {
            Methods::Stock(fields) => {
                self.nested(|this| _ = this.nodes.text("stock ").parts(fields))
            }
            Methods::Terms(terms) => terms.iter().for_each(|&term| {
                self.nested(|this| {
                    this.nodes.text("method ");
                    this.term(term, Top);
                });
            }),
        }
    }

    fn var(&mut self, var: Var) {
        let name = &self.store[self.program.vars[var].name];
        self.nodes.out.push_str(self.nodes.names.spell(self.store, Named::Var(var), name));
    }

    fn typed(&mut self, var: Var) {
        self.var(var);
        self.nodes.text(" : ").ty(self.program.vars[var].ty, Top);
    }

    fn binder(&mut self, var: Var) {
        self.nodes.text("(");
        self.typed(var);
        self.nodes.text(")");
    }

    fn definition(&mut self, var: Var, term: TermId) {
        self.typed(var);
        self.nodes.text(" =");
        self.nested(|this| this.term(term, Top));
    }

    fn term(&mut self, term: TermId, context: Context) {
        let own = match self.program.terms[term] {
            Term::Var(_) | Term::Con(_) | Term::Method(..) | Term::Constant(_) | Term::Try(_) => {
                Argument
            }
            Term::App(..) | Term::TyApp(..) | Term::EvApp(..) | Term::Fail(_) => Head,
            Term::Cast(..) => Sequence,
            _ => Top,
        };
        self.nodes.text(if context > own { "(" } else { "" });
        deep(|| self.bare_term(term));
        self.nodes.text(if context > own { ")" } else { "" });
    }

    fn bare_term(&mut self, term: TermId) {
        let store = self.store;
        match self.program.terms[term] {
            Term::Var(var) => self.var(var),
            Term::Con(con) => _ = self.nodes.name(Named::DataCon(con)),
            Term::Method(class, index) => _ = self.nodes.name(Named::Method(class, index)),
            Term::Constant(Constant::Integer(text)) => {
                _ = self.nodes.text("#").quoted(&store[text])
            }
            Term::Constant(Constant::Fraction(text)) => {
                _ = self.nodes.text("%").quoted(&store[text])
            }
            Term::Constant(Constant::Char(c)) => _ = self.nodes.text("'").quoted(&c.to_string()),
            Term::Constant(Constant::String(text)) => _ = self.nodes.quoted(&store[text]),
            Term::App(function, argument) => {
                self.term(function, Head);
                self.nodes.text(" ");
                self.term(argument, Argument);
            }
            Term::TyApp(function, args) => {
                self.term(function, Head);
                self.nodes.text(" @").types(args);
            }
            Term::EvApp(function, ev) => {
                self.term(function, Head);
                self.nodes.text(" ").parts(&[ev]);
            }
            Term::Lam(..) | Term::TyLam(..) | Term::EvLam(..) => self.lambda(term),
            Term::Let(ref bindings, body) => {
                self.nodes.text("let");
                for &(var, term) in bindings {
                    self.nested(|this| {
                        this.definition(var, term);
                        this.nodes.text(";");
                    });
                }
                self.nested(|this| {
                    this.nodes.text("in ");
                    this.term(body, Top);
                });
            }
            Term::Case(ref case) => self.case(case),
            Term::Try(ref terms) => {
                self.nodes.text("try [");
                for (position, &term) in terms.iter().enumerate() {
                    self.nodes.text(if position > 0 { "," } else { "" });
                    self.nested(|this| this.term(term, Top));
                }
                self.nodes.text("]");
            }
            Term::Fail(ty) => _ = self.nodes.text("fail ").ty(ty, Argument),
            Term::Cast(inner, co) => {
                self.term(inner, Sequence);
                self.nodes.text(" |> ").co(co, Argument);
            }
        }
    }

    fn lambda(&mut self, mut term: TermId) {
        self.nodes.text("\\");
        loop {
            term = match self.program.terms[term] {
                Term::Lam(var, body) => {
                    self.binder(var);
                    body
                }
                Term::TyLam(ref vars, body) => {
                    vars.iter().for_each(|&var| _ = self.nodes.ty_binder(var).text(" "));
                    term = body;
                    continue;
                }
                Term::EvLam(var, body) => {
                    self.nodes.ev_binder(var);
                    body
                }
                _ => break,
            };
            self.nodes.text(" ");
        }
        self.nodes.text("->");
        self.nested(|this| this.term(term, Top));
    }

    fn case(&mut self, case: &Case) {
        self.nodes.text("case ");
        self.term(case.scrutinee, Top);
        self.nodes
            .text(" of ")
            .name(Named::DataCon(case.constructor))
            .types(case.universals)
            .text(" ");
        case.existentials.iter().for_each(|&var| _ = self.nodes.ty_binder(var).text(" "));
        case.givens.iter().for_each(|&var| _ = self.nodes.ev_binder(var).text(" "));
        for &field in &case.fields {
            self.binder(field);
            self.nodes.text(" ");
        }
        self.nodes.text("->");
        self.nested(|this| this.term(case.body, Top));
    }
}

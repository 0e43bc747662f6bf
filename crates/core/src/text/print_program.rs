//! Printing declarations.

use rustc_hash::FxHashMap;
use tyfam_types::{
    Axiom, BuiltinClass, Class, DataCon, Family, FamilySort, Instance, Store, Symbol, Ty, TyCon,
    TyConSort, Unit, Visibility,
};

use super::ROLES;
use super::collect::Mentions;
use super::names::Named;
use super::print_nodes::Context::Top;
use super::print_nodes::NodePrinter;
use crate::{Dictionary, Methods, Program};

/// Deeper terms are indented no further, so that the text stays linear in size.
const WIDEST_INDENT: usize = 20;

/// A finished program as a certificate, with all that it depends on from the `visible` units.
pub fn print(store: &Store, program: &Program, visible: &[Unit]) -> String {
    let mut mentions = Mentions::of(store, program, visible);
    let nodes = NodePrinter::new(store, std::mem::take(&mut mentions.uses));
    let mut printer = ProgramPrinter { nodes, store, program, indent: 0, has_new_forms: false };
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
    printer.nodes.text("fc 1 ").quoted(&program.name);
    printer.end_item();
    printer.section(&mentions.tycons, |this, &tycon| this.tycon(tycon, &mentions));
    printer.section(&mentions.extended, |this, &tycon| {
        this.has_new_forms = true;
        this.nodes.text("data ").name(Named::TyCon(tycon));
        for &con in mentions.constructors.iter().filter(|&&con| store[con].parent == tycon) {
            this.nested(|this| this.constructor(con, &mentions));
        }
    });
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
    if printer.nodes.needs_version_3 {
        printer.nodes.file.replace_range(.."fc 1".len(), "fc 3");
    } else if printer.has_new_forms || printer.nodes.names.has_marked() {
        printer.nodes.file.replace_range(.."fc 1".len(), "fc 2");
    }
    printer.nodes.file
}

pub(super) struct ProgramPrinter<'a> {
    pub(super) nodes: NodePrinter<'a>,
    pub(super) store: &'a Store,
    pub(super) program: &'a Program,
    indent: usize,
    /// Whether it has printed a form that version 1 lacks.
    pub(super) has_new_forms: bool,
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
    pub(super) fn nested(&mut self, inside: impl FnOnce(&mut Self)) {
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
            _ => return,
        };
        self.nodes.text(keyword).name(Named::TyCon(tycon)).text(" : ").ty(decl.kind, Top);
        if !decl.roles.is_empty() {
            let letters = decl
                .roles
                .iter()
                .filter_map(|role| ROLES.iter().find(|&&(_, listed)| listed == *role));
            self.nodes.text(" roles ").text(&letters.map(|&(word, _)| word).collect::<String>());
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
            self.has_new_forms |= builtin == BuiltinClass::ImplicitParameter;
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
        #[deny(clippy::wildcard_enum_match_arm)]
        let (sort, axioms) = match &decl.sort {
            FamilySort::Closed(axioms) => (" closed".to_owned(), &axioms[..]),
            FamilySort::Builtin(builtin) => (format!(" builtin {builtin:?}"), &[][..]),
            FamilySort::Open | _ => (String::new(), &open_axioms[..]),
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
}

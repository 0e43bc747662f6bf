//! Printing one node of a coercion, or of evidence.

use tyfam_types::{Co, Coercion, Ev, EvList, Evidence, TyVar, Visibility};

use super::names::Named;
use super::print_nodes::{Context, NodePrinter, brackets};

impl NodePrinter<'_> {
    pub(super) fn inline_coercion(&mut self, co: Co) {
        use Context::{Argument, Head, Sequence, Top};
        match self.store.coercion(co) {
            Coercion::Refl(ty) => self.text("<").ty(ty, Top).text(">"),
            Coercion::Sym(inner) => self.text("sym ").co(inner, Argument),
            Coercion::Trans(first, second) => self
                .co(first, if self.is_trans(first) { Top } else { Sequence })
                .text(" ; ")
                .co(second, Sequence),
            Coercion::App(function, argument) => {
                self.co(function, Head).text(" ").co(argument, Argument)
            }
            Coercion::Call(family, args) => {
                let args = &self.store[args];
                self.name(Named::Family(family))
                    .list(["[", "]"], args, |this, &arg| _ = this.co(arg, Top))
            }
            Coercion::Qualified(pred, body) => self.co(pred, Head).text(" => ").co(body, Sequence),
            Coercion::Forall(visibility, var, kind, body) => self
                .text("forall ")
                .visible_binder(visibility, var)
                .text(" ")
                .co(kind, Argument)
                .text(". ")
                .co(body, Top),
            Coercion::Left(whole) => self.text("left ").co(whole, Argument),
            Coercion::Right(whole) => self.text("right ").co(whole, Argument),
            Coercion::Kind(inner) => self.text("kind ").co(inner, Argument),
            Coercion::Axiom(axiom, args) => self.name(Named::Axiom(axiom)).types(args),
            Coercion::Builtin(family, args) => {
                self.text("builtin ").name(Named::Family(family)).types(args)
            }
            Coercion::Newtype(con, args) => {
                self.text("unwrap ").name(Named::DataCon(con)).types(args)
            }
            Coercion::Evidence(ev) => self.text("given ").ev(ev, Argument),
            Coercion::Kinds(ev) => self.text("kinds ").ev(ev, Argument),
            Coercion::Phantom(lhs, rhs) => {
                self.text("phantom [").ty(lhs, Top).text(", ").ty(rhs, Top).text("]")
            }
            Coercion::Eta(var, body) => self.text("eta ").ty_binder(var).text(". ").co(body, Top),
            _ => self.text("?"),
        };
    }

    fn is_trans(&self, co: Co) -> bool {
        matches!(self.store.coercion(co), Coercion::Trans(..))
    }

    fn visible_binder(&mut self, visibility: Visibility, var: TyVar) -> &mut Self {
        let [open, close] = brackets(visibility);
        let kind = self.store[var].kind;
        self.text(open).name(Named::TyVar(var)).text(" : ").ty(kind, Context::Top).text(close)
    }

    fn premises(&mut self, parts: EvList) -> &mut Self {
        self.parts(&self.store[parts])
    }

    pub(super) fn inline_evidence(&mut self, ev: Ev) {
        use Context::{Argument, Head, Sequence, Top};
        match self.store.evidence(ev) {
            Evidence::Var(var) => self.name(Named::EvVar(var)),
            Evidence::Instance(instance, args, context) => {
                self.name(Named::Instance(instance)).types(args).premises(context)
            }
            Evidence::Super(of, position) => {
                self.text(&format!("super {position} ")).ev(of, Argument)
            }
            Evidence::Equality(pred, co) => {
                self.text("proof ").ty(pred, Argument).text(" ").co(co, Argument)
            }
            Evidence::Builtin(pred, parts) => {
                self.text("builtin ").ty(pred, Argument).text(" ").premises(parts)
            }
            Evidence::Fail(pred) => {
                self.needs_version_3 = true;
                self.text("fail ").ty(pred, Argument)
            }
            Evidence::Cast(of, co) => self.ev(of, Sequence).text(" |> ").co(co, Argument),
            Evidence::TyLam(visibility, var, body) => {
                self.text("forall ").visible_binder(visibility, var).text(". ").ev(body, Top)
            }
            Evidence::Lam(var, body) => self.text("\\").ev_binder(var).text(". ").ev(body, Top),
            Evidence::Fix(var, body) => self.text("fix ").ev_binder(var).text(". ").ev(body, Top),
            Evidence::TyApp(of, args) => self.ev(of, Head).text(" @").types(args),
            Evidence::App(of, argument) => self.ev(of, Head).text(" ").parts(&[argument]),
            _ => self.text("?"),
        };
    }
}

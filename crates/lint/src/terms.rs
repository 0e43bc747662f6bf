//! The type of each term.

use rustc_hash::FxHashMap;
use tyfam_core::{Case, Constant, Dictionary, Methods, Program, Term, TermId, Var};
use tyfam_types::{
    Args, Class, DataCon, Ev, EvVar, Evidence, Level, Store, Ty, TyConSort, TyVar, Type,
    Visibility, deep,
};

use crate::assumptions::Assumption;
use crate::error::{Culprit, LintError, Result, ensure};
use crate::kinds::Checker;
use crate::shapes::{Signature, open_class};
use crate::{declarations, evidence};

/// Checks a program's bindings and dictionaries.
pub(crate) fn check(checker: &mut Checker<'_>, program: &Program) -> Result<()> {
    let mut terms = Terms {
        program,
        in_scope: vec![false; program.vars.len()],
        methods: FxHashMap::default(),
        records: FxHashMap::default(),
    };
    checker.item = None;
    let name = |store: &Store, var: Var| store[program.vars[var].name].to_owned();
    for var in
        program.externals.iter().copied().chain(program.bindings.iter().map(|binding| binding.var))
    {
        terms.bind(checker, var).map_err(|error| error.within(&name(checker.store, var)))?;
    }
    for binding in &program.bindings {
        checker.item = Some(Culprit::Term(binding.term));
        (terms.has_type(checker, binding.term, program.vars[binding.var].ty))
            .map_err(|error| error.within(&name(checker.store, binding.var)))?;
    }
    program.dictionaries.iter().try_for_each(|dictionary| {
        checker.item = Some(Culprit::Dictionary(dictionary.instance));
        terms.dictionary(checker, dictionary).map_err(|error| {
            let store = &*checker.store;
            let class = &store[store[store[store[dictionary.instance].class].tycon].name];
            error.at(Culprit::Dictionary(dictionary.instance)).within(&format!("instance {class}"))
        })
    })
}

/// The term variables in scope.
struct Terms<'p> {
    program: &'p Program,
    in_scope: Vec<bool>,
    methods: FxHashMap<(Class, u32), Ty>,
    /// The signature of each constructor whose fields are selected, in terms of these variables.
    records: FxHashMap<DataCon, (Vec<TyVar>, Signature)>,
}

fn position(var: Var) -> usize {
    var.into_raw().into_u32() as usize
}

impl Terms<'_> {
    /// Brings a variable into scope, and gives its representation.
    fn bind(&mut self, checker: &mut Checker<'_>, var: Var) -> Result<Ty> {
        let representation = checker.fixed_representation(self.program.vars[var].ty)?;
        let was_in_scope = std::mem::replace(&mut self.in_scope[position(var)], true);
        ensure(!was_in_scope, "a variable is bound twice").map(|()| representation)
    }

    /// The type of `\var -> body`.
    fn lambda(
        &mut self,
        checker: &mut Checker<'_>,
        arrow: Option<Ty>,
        var: Var,
        body: TermId,
    ) -> Result<Ty> {
        let argument = self.program.vars[var].ty;
        let representation = self.bind(checker, var)?;
        let result = self.type_of(checker, body)?;
        self.in_scope[position(var)] = false;
        let Some(arrow) = arrow else {
            let sides = match checker.store.as_function(result) {
                Some(_) => [representation, Store::LIFTED_REP],
                None => [representation, checker.representation(result)?],
            };
            let arrow = match sides {
                [Store::LIFTED_REP, Store::LIFTED_REP] => Store::ARROW,
                _ => checker.store.arrow(Store::MANY, sides),
            };
            return Ok(checker.store.apps(arrow, &[argument, result]));
        };
        let ty = checker.store.apps(arrow, &[argument, result]);
        ensure(checker.store.as_function(ty).is_some(), "a function's arrow is not `FUN`")?;
        checker.kind(ty).map(|_| ty)
    }

    /// Checks that a term is all that there is to evidence for `pred`.
    fn sole_method(&mut self, checker: &mut Checker<'_>, pred: Ty, term: TermId) -> Result<()> {
        checker.has_kind(pred, Store::CONSTRAINT)?;
        let store = &mut *checker.store;
        if let Some((class, args)) = store.as_class(pred)
            && let ([], [method]) = (&store[class].superclasses[..], &store[class].methods[..])
        {
            let ty = store.instantiate(method.ty, &args);
            return self.has_type(checker, term, ty);
        }
        checker.refuse("{} is not a class with one method and no superclass", &[pred])
    }

    fn has_type(&mut self, checker: &mut Checker<'_>, term: TermId, expected: Ty) -> Result<()> {
        let found = self.type_of(checker, term)?;
        checker.same(expected, found).map_err(|error| error.at(Culprit::Term(term)))
    }

    fn type_of(&mut self, checker: &mut Checker<'_>, term: TermId) -> Result<Ty> {
        deep(|| self.infer(checker, term)).map_err(|error| error.at(Culprit::Term(term)))
    }

    fn infer(&mut self, checker: &mut Checker<'_>, term: TermId) -> Result<Ty> {
        let program = self.program;
        #[deny(clippy::wildcard_enum_match_arm)]
        match program.terms[term] {
            Term::Var(var) if self.in_scope[position(var)] => Ok(program.vars[var].ty),
            Term::Var(var) => Err(LintError::new(format!(
                "`{}` is not in scope",
                &checker.store[program.vars[var].name]
            ))),
            Term::Con(con) => Ok(checker.store[con].ty),
            Term::Method(class, index) => self
                .method(checker.store, class, index)
                .ok_or_else(|| LintError::new("no such method")),
            Term::Select(con, index) => self.accessor(checker, con, index, false),
            Term::Replace(con, index) => self.accessor(checker, con, index, true),
            Term::Constant(Constant::Integer(_)) => Ok(Store::INTEGER),
            Term::Constant(Constant::Fraction(_)) => {
                Ok(checker.store.app(Store::RATIO, Store::INTEGER))
            }
            Term::Constant(Constant::Char(_)) => Ok(Store::CHAR),
            Term::Constant(Constant::String(_)) => Ok(checker.store.list(Store::CHAR)),
            Term::Constant(Constant::Primitive(_, ty)) => primitive(checker, ty).map(|()| ty),
            Term::App(function, argument) => {
                let ty = self.type_of(checker, function)?;
                let Some((expected, result)) = checker.store.as_function(ty) else {
                    return checker.refuse("a term of type {} is applied to an argument", &[ty]);
                };
                self.has_type(checker, argument, expected).map(|()| result)
            }
            Term::TyApp(function, args) => {
                let ty = self.type_of(checker, function)?;
                checker.specialise(ty, &Args::from_slice(&checker.store[args]))
            }
            Term::EvApp(function, ev) => {
                let ty = self.type_of(checker, function)?;
                evidence::discharge(checker, ty, ev)
            }
            Term::Lam(var, body) => self.lambda(checker, None, var, body),
            Term::LamAt(arrow, var, body) => self.lambda(checker, Some(arrow), var, body),
            Term::LetEvidence(var, method, body) => {
                self.sole_method(checker, checker.store[var].pred, method)?;
                checker.under(&[], &[var], |checker| self.type_of(checker, body))
            }
            Term::TyLam(ref vars, body) => {
                let body = checker.under(vars, &[], |checker| self.type_of(checker, body))?;
                Ok(checker.store.forall(vars, |_| Visibility::Specified, body))
            }
            Term::RequiredLam(var, body) => {
                let body = checker.under(&[var], &[], |checker| self.type_of(checker, body))?;
                Ok(checker.store.forall(&[var], |_| Visibility::Required, body))
            }
            Term::EvLam(var, body) => {
                let body = checker.under(&[], &[var], |checker| self.type_of(checker, body))?;
                Ok(checker.store.qualified(&[checker.store[var].pred], body))
            }
            Term::Let(ref bindings, body) => {
                bindings.iter().try_for_each(|&(var, _)| self.bind(checker, var).map(drop))?;
                bindings.iter().try_for_each(|&(var, term)| {
                    self.has_type(checker, term, program.vars[var].ty)
                })?;
                let ty = self.type_of(checker, body)?;
                bindings.iter().for_each(|&(var, _)| self.in_scope[position(var)] = false);
                Ok(ty)
            }
            Term::Case(ref case) => self.case(checker, case),
            Term::Try(ref terms) => {
                let (&first, rest) =
                    terms.split_first().ok_or_else(|| LintError::new("nothing is tried"))?;
                let ty = self.type_of(checker, first)?;
                rest.iter().try_for_each(|&term| self.has_type(checker, term, ty)).map(|()| ty)
            }
            Term::Fail(ty) => checker.representation(ty).map(|_| ty),
            Term::Cast(inner, co) => {
                let ty = self.type_of(checker, inner)?;
                let ty = evidence::cast(checker, ty, co)?;
                checker.representation(ty).map(|_| ty)
            }
            Term::Constant(_) | _ => Err(LintError::unknown()),
        }
    }

    /// `forall params. Class params => method`.
    fn method(&mut self, store: &mut Store, class: Class, index: u32) -> Option<Ty> {
        if let Some(&ty) = self.methods.get(&(class, index)) {
            return Some(ty);
        }
        let (vars, args) = open_class(store, class)?;
        let own = store.instantiate(store[class].methods.get(index as usize)?.ty, &args);
        let pred = store.con_apps(store[class].tycon, &args);
        let body = store.qualified(&[pred], own);
        let ty = store.forall(&vars, |_| Visibility::Specified, body);
        self.methods.insert((class, index), ty);
        Some(ty)
    }

    /// `forall universals. Record -> Field`, followed by `-> Record` if it `replaces` the field.
    fn accessor(
        &mut self,
        checker: &mut Checker<'_>,
        con: DataCon,
        index: u32,
        replaces: bool,
    ) -> Result<Ty> {
        let store = &mut *checker.store;
        let (vars, signature) = self.records.entry(con).or_insert_with(|| {
            let (vars, body) = store.open_foralls(store[con].ty, Level::TOP);
            (vars.into_iter().map(|(_, var)| var).collect(), Signature::of(store, body))
        });
        ensure(
            store[con].existentials + store[con].context == 0,
            "a field is taken from a constructor with an existential or a context",
        )?;
        let &field =
            signature.fields.get(index as usize).ok_or_else(|| LintError::new("no such field"))?;
        let result = if replaces { store.function(field, signature.result) } else { field };
        let ty = store.function(signature.result, result);
        let ty = store.forall(vars, |_| Visibility::Specified, ty);
        checker.has_kind(ty, Store::TYPE).map(|()| ty)
    }

    fn case(&mut self, checker: &mut Checker<'_>, case: &Case) -> Result<Ty> {
        let scrutinee = self.type_of(checker, case.scrutinee)?;
        let decl = &checker.store[case.constructor];
        let mut args = Args::from_slice(&checker.store[case.universals]);
        let counts = [args.len(), case.existentials.len(), case.givens.len(), case.fields.len()];
        let declared = [decl.universals, decl.existentials, decl.context, decl.fields];
        ensure(
            counts == declared.map(|count| count as usize),
            "a match binds the wrong number of things",
        )?;
        let whole = decl.ty;
        args.iter().try_for_each(|&arg| checker.kind(arg).map(drop))?;
        args.extend(case.existentials.iter().map(|&var| checker.store.var(var)));
        let result = checker.under(&case.existentials, &[], |checker| {
            // The givens are not in scope yet, so they cannot vouch for their own kinds.
            let ty = checker.specialise(whole, &args)?;
            let mut ty = assumes(checker, ty, &case.givens)?;
            checker.under(&[], &case.givens, |checker| {
                for &field in &case.fields {
                    let (declared, rest) = checker
                        .store
                        .as_function(ty)
                        .ok_or_else(|| LintError::new("no such field"))?;
                    checker.same(declared, self.program.vars[field].ty)?;
                    self.bind(checker, field)?;
                    ty = rest;
                }
                checker.same(ty, scrutinee)?;
                self.type_of(checker, case.body)
            })
        })?;
        case.fields.iter().for_each(|&field| self.in_scope[position(field)] = false);
        // Outside the match, this fails if an existential escapes.
        checker.representation(result).map(|_| result)
    }

    fn dictionary(&mut self, checker: &mut Checker<'_>, dictionary: &Dictionary) -> Result<()> {
        declarations::instance_is_closed(checker, dictionary.instance)?;
        let instance = checker.store[dictionary.instance].clone();
        let class = checker.store[instance.class].clone();
        let vars: &[TyVar] = &dictionary.ty_vars;
        let args: Args = vars.iter().map(|&var| checker.store.var(var)).collect();
        ensure(dictionary.givens.len() == instance.context.len(), "the number of givens is wrong")?;
        ensure(
            dictionary.superclasses.len() == class.superclasses.len(),
            "a superclass is missing",
        )?;
        checker.under(vars, &[], |checker| {
            checker.arguments(&args, |store| &store[dictionary.instance].binders)?;
            let context = checker.store.qualified(&instance.context, Store::TYPE);
            let context = checker.store.instantiate(context, &args);
            assumes(checker, context, &dictionary.givens)?;
            let head = checker.store.instantiate_all(instance.head, &args);
            let pred = checker.store.con_apps(class.tycon, &head);
            checker.has_kind(pred, Store::CONSTRAINT)?;
            checker.under(&[], &dictionary.givens, |checker| {
                for (&ev, &superclass) in dictionary.superclasses.iter().zip(&class.superclasses) {
                    let superclass = checker.store.instantiate(superclass, &head);
                    evidence::proves(checker, ev, superclass)?;
                    if is_selected_from(checker, ev, pred)? {
                        checker.trusted.push(Assumption::LoopySuperclass(dictionary.instance));
                    }
                }
                match &dictionary.methods {
                    Methods::Stock(fields) => {
                        checker.trusted.push(Assumption::Stock(dictionary.instance));
                        fields.iter().try_for_each(|&ev| evidence::check(checker, ev).map(drop))
                    }
                    Methods::Terms(terms) => {
                        ensure(terms.len() == class.methods.len(), "a method is missing")?;
                        terms.iter().zip(&class.methods).try_for_each(|(&term, method)| {
                            let ty = checker.store.instantiate(method.ty, &head);
                            self.has_type(checker, term, ty)
                        })
                    }
                    _ => Err(LintError::unknown()),
                }
            })
        })
    }
}

/// Whether `ev` is a superclass, at any remove, of evidence for `pred`.
fn is_selected_from(checker: &mut Checker<'_>, mut ev: Ev, pred: Ty) -> Result<bool> {
    while let Evidence::Super(of, _) | Evidence::Cast(of, _) = checker.store.evidence(ev) {
        let is_selection = matches!(checker.store.evidence(ev), Evidence::Super(..));
        if is_selection && evidence::check(checker, of)? == pred {
            return Ok(true);
        }
        ev = of;
    }
    Ok(false)
}

/// Checks that `givens` are the leading predicates of a type, and gives the rest of it.
fn assumes(checker: &mut Checker<'_>, ty: Ty, givens: &[EvVar]) -> Result<Ty> {
    givens.iter().try_fold(ty, |ty, &given| match checker.store.get(ty) {
        Type::Qualified(pred, rest) => checker.same(pred, checker.store[given].pred).map(|()| rest),
        _ => checker.refuse("{} takes no evidence", &[ty]),
    })
}

/// Checks that a type can have literals: it is abstract, and held in one machine word or less.
fn primitive(checker: &mut Checker<'_>, ty: Ty) -> Result<()> {
    let representation = checker.representation(ty)?;
    let store = &*checker.store;
    match (store.get(ty), store.get(representation)) {
        (Type::Con(tycon), Type::Con(_))
            if store[tycon].sort == TyConSort::Data && store[tycon].constructors.is_empty() =>
        {
            Ok(())
        }
        _ => checker.refuse("{} is not a primitive type, so it has no literals", &[ty]),
    }
}

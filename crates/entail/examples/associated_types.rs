//! Checks a tiny language with generic functions, associated types and `where` clauses.
//!
//! Run it with `cargo run -p tyfam-entail --example associated_types`.

use std::collections::HashMap;

use tyfam_entail::{Engine, Error, Head, Options, Type, Verdict};

/// A type as written: `Vec<T>`, `Item<I>` for `I::Item`, or a generic parameter.
struct Written(&'static str, Vec<Written>);

enum Expression {
    Parameter(usize),
    Call(&'static str, Vec<Expression>),
}

struct Function {
    name: &'static str,
    generics: &'static [&'static str],
    clauses: Vec<(Written, Written)>,
    parameters: Vec<Written>,
    result: Written,
    body: Option<Expression>,
}

type Generics = HashMap<&'static str, Type>;

struct Checker<'a> {
    engine: Engine,
    heads: HashMap<&'static str, Head>,
    functions: &'a [Function],
    wanteds: Vec<(Type, Type)>,
}

impl Checker<'_> {
    fn lower(&mut self, Written(name, args): &Written, generics: &Generics) -> Result<Type, Error> {
        let args: Result<Vec<_>, _> = args.iter().map(|arg| self.lower(arg, generics)).collect();
        generics.get(name).map_or_else(|| self.engine.apply(self.heads[name], &args?), |&it| Ok(it))
    }

    /// At a call, each generic parameter is an unknown and each clause is wanted.
    fn infer(&mut self, expression: &Expression, parameters: &[Type]) -> Result<Type, Error> {
        let (name, args) = match expression {
            Expression::Parameter(position) => return Ok(parameters[*position]),
            Expression::Call(name, args) => (name, args),
        };
        let callee = self.functions.iter().find(|it| it.name == *name).expect("it is declared");
        let generics = callee.generics.iter().map(|&it| (it, self.engine.unknown(it))).collect();
        for (arg, parameter) in args.iter().zip(&callee.parameters) {
            let wanted = (self.infer(arg, parameters)?, self.lower(parameter, &generics)?);
            self.wanteds.push(wanted);
        }
        for (lhs, rhs) in &callee.clauses {
            let wanted = (self.lower(lhs, &generics)?, self.lower(rhs, &generics)?);
            self.wanteds.push(wanted);
        }
        self.lower(&callee.result, &generics)
    }

    /// In a body, each generic parameter is rigid and each clause is assumed.
    fn check(&mut self, function: &Function, body: &Expression) -> Result<String, Error> {
        let generics = function.generics.iter().map(|&it| (it, self.engine.variable(it))).collect();
        self.engine.push();
        for (lhs, rhs) in &function.clauses {
            let lhs = self.lower(lhs, &generics)?;
            let rhs = self.lower(rhs, &generics)?;
            self.engine.assume(lhs, rhs)?;
        }
        let parameters = function.parameters.iter().map(|it| self.lower(it, &generics));
        let parameters = parameters.collect::<Result<Vec<_>, _>>()?;
        let wanted = (self.infer(body, &parameters)?, self.lower(&function.result, &generics)?);
        self.wanteds.push(wanted);
        let answer = self.engine.solve(&std::mem::take(&mut self.wanteds))?;
        answer.proofs().try_for_each(|proof| self.engine.lint(proof))?;
        self.engine.pop()?;
        Ok(match (answer.verdict, answer.residual.first()) {
            (Verdict::Inconsistent, _) => "can never be called".to_owned(),
            (_, None) => "ok".to_owned(),
            (_, Some(left)) => {
                let lhs = self.engine.display(left.lhs)?;
                let rhs = self.engine.display(left.rhs)?;
                format!("cannot show that {lhs} = {rhs}")
            }
        })
    }
}

fn program() -> Vec<Function> {
    let named = |name| Written(name, Vec::new());
    let of = |name, arg| Written(name, vec![arg]);
    let call = |name, arg| Expression::Call(name, vec![arg]);
    let function = |name, generics: &'static [&'static str], parameter, result, body| Function {
        name,
        generics,
        clauses: Vec::new(),
        parameters: vec![parameter],
        result,
        body,
    };
    let first = || call("first", Expression::Parameter(0));
    vec![
        // fn first<I>(items: I) -> I::Item;
        function("first", &["I"], named("I"), of("Item", named("I")), None),
        // fn negate(n: Int) -> Int;
        function("negate", &[], named("Int"), named("Int"), None),
        // fn corner<T>(rows: Vec<Vec<T>>) -> T { first(first(rows)) }
        function(
            "corner",
            &["T"],
            of("Vec", of("Vec", named("T"))),
            named("T"),
            Some(call("first", first())),
        ),
        // fn loss<I>(items: I) -> Int where I::Item == Int { negate(first(items)) }
        Function {
            clauses: vec![(of("Item", named("I")), named("Int"))],
            ..function("loss", &["I"], named("I"), named("Int"), Some(call("negate", first())))
        },
        // fn careless<I>(items: I) -> Int { negate(first(items)) }
        function("careless", &["I"], named("I"), named("Int"), Some(call("negate", first()))),
    ]
}

fn verdicts() -> Result<Vec<String>, Error> {
    let mut engine = Engine::new(Options::default());
    let int = engine.constructor("Int", 0);
    let vec = engine.constructor("Vec", 1);
    // impl<T> Iterator for Vec<T> { type Item = T; }
    let item = engine.family("Item", 1);
    let t = engine.variable("T");
    let vec_t = engine.apply(vec, &[t])?;
    engine.axiom(item, &[vec_t], t)?;

    let heads = HashMap::from([("Int", int), ("Vec", vec), ("Item", item)]);
    let functions = &program();
    let mut checker = Checker { engine, heads, functions, wanteds: Vec::new() };
    let defined = functions.iter().filter_map(|it| Some((it, it.body.as_ref()?)));
    defined.map(|(it, body)| Ok(format!("{}: {}", it.name, checker.check(it, body)?))).collect()
}

fn main() -> Result<(), Error> {
    verdicts().map(|lines| println!("{}", lines.join("\n")))
}

#[test]
fn only_the_careless_function_is_refused() {
    let expected = ["corner: ok", "loss: ok", "careless: cannot show that Item I = Int"];
    assert_eq!(verdicts().unwrap(), expected);
}

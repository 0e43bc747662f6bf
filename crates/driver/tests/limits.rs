//! Inputs at and past the limits of `docs/limits.md`, on a test thread's small stack.

use tyfam_driver::{Format, Input, MAX_FILE_SIZE, Options, Task, run};

/// The codes of what is reported for a module with this body, all of which must be fit to print.
fn codes(body: &str) -> Vec<&'static str> {
    let text = format!("{{-# LANGUAGE UndecidableInstances #-}}\nmodule M where\n{body}\n");
    let mut options = Options::default();
    options.fuel = Some(20_000);
    let report =
        run(&Task::Check, &[Input::Bytes { name: "M.hs".into(), bytes: text.into() }], &options);
    let said = report.render(Format::Human);
    assert!(said.len() < 20_000 && !said.contains("tyfam: bug"), "{said:.2000}");
    report.diagnostics().iter().map(|diagnostic| diagnostic.code.0).collect()
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), inner, &close.repeat(depth)].concat()
}

#[test]
fn a_million_parentheses_are_refused() {
    assert_eq!(codes(&format!("x = {}", nested("(", "1", ")", 1_000_000))), ["nesting-limit"]);
}

#[test]
fn every_form_of_nesting_is_limited() {
    for body in [
        format!("x :: {}", nested("[", "Int", "]", 30_000)),
        format!("x :: {}", nested("Int -> ", "Int", "", 30_000)),
        format!("x = {}", nested("\\_ -> ", "1", "", 30_000)),
        format!("x = {}", nested("do { ", "1", "}", 30_000)),
        format!("x = r {}", "{ f = 1 }".repeat(30_000)),
        nested("x = 1 where { ", "", "}", 30_000),
    ] {
        assert_eq!(codes(&body), ["nesting-limit"], "{body:.40}");
    }
}

#[test]
fn deep_programs_within_the_limit_are_checked() {
    for body in [
        format!("x = {}", nested("Just (", "'a'", ")", 9_000)),
        format!("x :: {}\nx = []", nested("[", "Int", "]", 9_000)),
        format!("x = {}", nested("let a = 'a' in ", "a", "", 9_000)),
        nested("x = 'a' where { ", "", "}", 9_000),
        format!("x = {}[]", "'a' : ".repeat(30_000)),
    ] {
        assert_eq!(codes(&body), [""; 0], "{body:.40}");
    }
}

#[test]
fn a_list_of_a_hundred_thousand_elements_is_checked() {
    assert_eq!(codes(&format!("x = [{}'a']", "'a', ".repeat(99_999))), [""; 0]);
}

#[test]
fn a_declaration_with_too_many_tokens_is_refused_alone() {
    assert_eq!(codes(&format!("x = [{}1]\ny = x", "1,".repeat(750_000))), ["token-limit"]);
}

#[test]
fn runaway_reduction_and_search_run_out_of_fuel() {
    for body in [
        "type family F a where F a = F [a]\nx :: F Int\nx = 'a'",
        "type family F a where F a = F a\nx :: F Int\nx = 'a'",
        "class C a where c :: a\ninstance C [[a]] => C [a]\nx :: [Int]\nx = c",
    ] {
        assert_eq!(codes(body), ["out-of-fuel"], "{body}");
    }
    assert!(codes("class D a => C a\nclass C a => D a").contains(&"declaration-cycle"));
}

#[test]
fn an_error_in_a_type_of_two_to_the_eighty_nodes_is_short() {
    let body = format!("p x = (x, x)\ny :: Int\ny = {}", nested("p (", "'a'", ")", 80));
    assert_eq!(codes(&body), ["type-mismatch"]);
}

#[test]
fn sizes_are_limited() {
    assert_eq!(codes(&" ".repeat(MAX_FILE_SIZE)), ["file-size-limit"]);
    assert_eq!(codes(&format!("x = ({}'a')", "'a', ".repeat(64))), ["long-tuple"]);
    assert_eq!(codes(&format!("type N = 0x{}", "f".repeat(10_000))), ["long-number"]);
    assert_eq!(codes(&format!("x = {}", "y".repeat(100_000))), ["not-in-scope"]);
}

#[test]
fn fuel_bounds_the_flat_strategy_on_a_given_that_fans_out() {
    let problem = "type family F a\ntype family G a\n\
        type instance F (x, y, z) = ((F x, G y, F z), (G x, F y, G z), F x)\n\
        type instance G (x, y, z) = (G z, (F y, G x, F x), (G y, F z, G z))\n\
        given a ~ (F a, G a, F (G a))\nwanted F a ~ G a\n";
    let mut options = Options::default();
    options.fuel = Some(100_000);
    options.conditions = tyfam_driver::Conditions::Relaxed;
    options.strategy = tyfam_driver::Strategy::Flat;
    let input = Input::Bytes { name: "fan.ent".into(), bytes: problem.into() };
    assert_eq!(run(&Task::Entail, &[input], &options).status(), tyfam_driver::Status::Rejected);
}

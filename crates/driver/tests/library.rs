//! Every bundled declaration passes the type checker.

use std::fmt::Write;

use tyfam_driver::{Format, Input, Options, Status, Task, run};
use tyfam_library::{Entity, Module, Namespace};

#[test]
fn the_whole_library_is_well_kinded() {
    let (mut imports, mut uses) = (String::new(), String::new());
    let mut is_used = vec![false; Entity::COUNT];
    for module in Module::all() {
        let name = module.name();
        writeln!(imports, "import qualified {name}").unwrap();
        for entity in module.entities().filter(|it| it.is_supported()) {
            if !std::mem::replace(&mut is_used[entity.index()], true) {
                let is_type = entity.sort().namespace() == Namespace::Type;
                let binder = if is_type { "type T" } else { "x" };
                writeln!(uses, "{binder}{} = ({name}.{})", entity.index(), entity.name()).unwrap();
            }
        }
    }
    // With its one malformed declaration the module is not checked, but all that it names is.
    let text =
        format!("{{-# LANGUAGE NoStarIsType #-}}\nmodule M where\n{imports}{uses}newtype N\n");
    let input = Input::Bytes { name: "M.hs".into(), bytes: text.into() };
    let report = run(&Task::Check, &[input], &Options::default());
    let said = report.render(Format::Short);
    assert_eq!((report.status(), said.lines().count()), (Status::Rejected, 1), "{said}");
}

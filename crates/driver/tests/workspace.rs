//! A workspace checks again only what a change can affect.

use std::sync::mpsc::channel;

use tyfam_driver::{Input, Options, Workspace};

#[test]
fn a_change_goes_no_further_than_the_interfaces_that_it_changes() {
    let (folder, (sender, progress)) = (tempfile::tempdir().unwrap(), channel());
    let mut options = Options::default();
    options.progress = Some(sender);
    let mut workspace = Workspace::new(options);
    let mut after = |edits: &[(&str, &str)]| {
        for (name, body) in edits {
            std::fs::write(
                folder.path().join(format!("{name}.hs")),
                format!("module {name} where\n{body}\n"),
            )
            .unwrap();
        }
        let errors = workspace.check(&[Input::Path(folder.path().into())]).diagnostics().len();
        (String::from_iter(progress.try_iter().map(|it| it.module)), errors)
    };
    assert_eq!(
        after(&[("A", "a = True"), ("B", "import A\nb = not a"), ("C", "import B\nc = b")]),
        ("ABC".into(), 0)
    );
    assert_eq!(after(&[]), ("".into(), 0));
    assert_eq!(after(&[("A", "\n\na = False")]), ("A".into(), 0));
    assert_eq!(after(&[("A", "a = False\nmore = ()")]), ("AB".into(), 0));
    assert_eq!(after(&[("A", "a = 'a'")]).1, 1);
    assert_eq!(after(&[]), ("".into(), 1));
}

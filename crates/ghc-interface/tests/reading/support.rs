//! Opening the files of `modules`, and showing their parts.

use tyfam_ghc_interface::*;

/// The folder of `modules` that one GHC wrote to, and that GHC.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Series {
    folder: &'static str,
    pub(crate) version: Version,
}

pub(crate) const OLD: Series = Series { folder: ".", version: VERSION };
pub(crate) const NEW: Series =
    Series { folder: "9.10", version: Version { major: 9, minor: 10, patch: 3 } };

impl Series {
    pub(crate) fn open(self, name: &str) -> Interface {
        let folder = self.folder;
        let bytes = std::fs::read(format!("tests/modules/{folder}/{name}")).unwrap();
        let interface = Interface::open(bytes).unwrap();
        interface.verify().unwrap();
        interface
    }

    /// What GHC 9.6 says, or what 9.10 does.
    pub(crate) fn choose<T>(self, old: T, new: T) -> T {
        if self == OLD { old } else { new }
    }
}

pub(crate) fn find(interface: &Interface, namespace: Namespace, spelling: &str) -> Declaration {
    interface.declaration(interface.find(namespace, spelling).unwrap().expect(spelling)).unwrap()
}

macro_rules! get {
    ($interface:expr, $namespace:ident $spelling:literal as $variant:ident) => {
        match find($interface, Namespace::$namespace, $spelling) {
            Declaration::$variant(it) => it,
            other => panic!("{other:?}"),
        }
    };
}

pub(crate) use get;

/// A type in prefix form, with every argument.
pub(crate) fn show(file: &Interface, ty: &Type) -> String {
    let apply = |head: String, Arguments(arguments): &Arguments| {
        let shown: Vec<_> = arguments.iter().map(|it| show(file, &it.ty)).collect();
        if shown.is_empty() { head } else { format!("({head} {})", shown.join(" ")) }
    };
    match ty {
        Type::Variable(name) => file.text(*name).to_owned(),
        Type::Constructor(it, arguments) => apply(file.name(it.name).spelling.into(), arguments),
        Type::Application(head, arguments) => apply(show(file, head), arguments),
        Type::Function { arrow, argument, result, .. } => {
            let arrow = if *arrow == Arrow::TypeToType { "->" } else { "=>" };
            format!("({} {arrow} {})", show(file, argument), show(file, result))
        }
        Type::ForAll(binder, _, body) => {
            let Binder::Type(binder) = &**binder else { panic!("{binder:?}") };
            format!("forall {}. {}", file.text(binder.name), show(file, body))
        }
        Type::Tuple { sort, arguments, .. } => apply(format!("{sort:?}"), arguments),
        Type::Literal(Literal::Number(number)) => number.to_string(),
        Type::Literal(Literal::Symbol(it)) => format!("{:?}", file.text(*it)),
        Type::Literal(Literal::Character(point)) => format!("#{point}"),
        Type::Cast(ty, _) => format!("(cast {})", show(file, ty)),
        Type::Coercion(_) => "coercion".to_owned(),
    }
}

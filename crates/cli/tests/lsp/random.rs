//! After any edits, the server shows what a fresh `check` says.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::client::{Client, capable};
use crate::support::Folder;

const MODULES: usize = 5;

/// Each slot of a module holds one of these. `@` stands for its number, and `^` for that of the one below.
const SLOTS: [&[&str]; 6] = [
    &[
        "import M^",
        "import M^",
        "import M^ (v^, T^ (..))",
        "",
        "import M^\nimport M4",
        "import M^\n\n\n",
    ],
    &["data T@ = T@ Int", "data T@ = T@ Bool", "data T@ = T@ Int | U@", "data T@ = T@ Int |"],
    &["v@ :: Int\nv@ = v^", "v@ = v^", "v@ = True", "v@ :: Int\nv@ = (", "v@ :: Int\nv@ = 7"],
    &["w@ (T^ n) = n + v^", "w@ = show (T^ 1)", "w@ = absent", ""],
    &["", "instance Show T^ where show _ = \"\"", "instance Show T@ where show _ = \"\""],
    &["", "type instance F Int = Bool", "type instance F Int = Char", "f@ :: F Int\nf@ = True"],
];

fn text(module: usize, choices: &[usize; 6]) -> String {
    let lines: Vec<&str> = SLOTS.iter().zip(choices).map(|(slot, &it)| slot[it]).collect();
    let text = format!("module M@ where\nimport Family\n{}\n", lines.join("\n"));
    text.replace('@', &module.to_string()).replace('^', &(module - 1).to_string())
}

/// The file, the line and the message of each diagnostic and each label.
type Said = BTreeSet<(String, u64, String)>;

fn checked(folder: &Folder) -> Said {
    let output = folder.run("check --format json").1;
    let objects = output.lines().map(|it| serde_json::from_str::<Value>(it).unwrap());
    let parts =
        objects.flat_map(|it| it["labels"].as_array().unwrap().clone().into_iter().chain([it]));
    let said = |it: Value| {
        let file = it["span"]["file"].as_str().unwrap_or_else(|| panic!("{it}")).to_owned();
        (
            file,
            it["span"]["start"]["line"].as_u64().unwrap() - 1,
            it["message"].as_str().unwrap().to_owned(),
        )
    };
    parts.map(said).collect()
}

fn shown(client: &Client) -> Said {
    let said = |file: &str, range: &Value, message: &Value| {
        let first = message
            .as_str()
            .unwrap()
            .split("\nnote: ")
            .flat_map(|it| it.split("\nhint: "))
            .next()
            .unwrap();
        (
            file.replace(&client.uri(""), ""),
            range["start"]["line"].as_u64().unwrap(),
            first.to_owned(),
        )
    };
    let mut all = Said::new();
    for (file, it) in
        client.shown.iter().flat_map(|(file, all)| all.iter().map(move |it| (file, it)))
    {
        all.insert(said(file, &it["range"], &it["message"]));
        for label in it["relatedInformation"].as_array().into_iter().flatten() {
            all.insert(said(
                label["location"]["uri"].as_str().unwrap(),
                &label["location"]["range"],
                &label["message"],
            ));
        }
    }
    all
}

#[test]
fn diagnostics_equal_those_of_a_fresh_check() {
    let mut random = fastrand::Rng::with_seed(18);
    let mut choices = [[0; 6]; MODULES];
    let names = Vec::from_iter((0..MODULES).map(|it| format!("M{it}.hs")));
    let texts = Vec::from_iter((1..MODULES).map(|it| text(it, &choices[it])));
    let mut files = vec![
        (
            "p.cabal",
            "name: p\nlibrary\n  exposed-modules: Family M0 M1 M2 M3 M4\n  default-extensions: TypeFamilies\n",
        ),
        ("Family.hs", "module Family where\ntype family F a\n"),
        ("M0.hs", "module M0 where\ndata T0 = T0 Int\nv0 :: Int\nv0 = 0\n"),
    ];
    files.extend(names[1..].iter().zip(&texts).map(|(name, text)| (&**name, &**text)));
    let mut client = Client::start(&files, capable());
    let twin = Folder::with(&files);
    let mut outcomes = BTreeSet::new();
    // The last is edited on disk, and the others in buffers.
    names[1..MODULES - 1].iter().for_each(|it| client.open(it));
    for _ in 0..80 {
        for _ in 0..random.usize(1..4) {
            let module = random.usize(1..MODULES);
            let slot = random.usize(..SLOTS.len());
            choices[module][slot] =
                if random.bool() { 0 } else { random.usize(..SLOTS[slot].len()) };
            let text = text(module, &choices[module]);
            twin.write(&names[module], &text);
            if module == MODULES - 1 {
                client.folder.write(&names[module], &text)
            } else {
                client.replace(&names[module], &text)
            }
        }
        let expected = checked(&twin);
        while shown(&client) != expected {
            println!("waiting for {expected:?}");
            client.receive();
        }
        outcomes.insert(expected);
    }
    assert!(outcomes.len() > 20, "{}", outcomes.len());
}

//! The answer to each question that a splice can ask.

use tyfam_digest::Digest;
use tyfam_interface::{ModuleName, Namespace};
use tyfam_syntax::Extension;

use crate::names::{is_constructor, is_symbol, outer_value};
use crate::scene::{Answer, Refusal, Scene};
use crate::value::Value;

/// The `M.N` and the `x` of `M.N.x`.
fn split_qualifier(written: &str) -> (&str, &str) {
    let mut base = written;
    while let Some((step, rest)) = base.split_once('.')
        && is_constructor(step)
        && !is_symbol(step)
        && !rest.is_empty()
    {
        base = rest;
    }
    (written[..written.len() - base.len()].trim_end_matches('.'), base)
}

impl Scene<'_> {
    pub(crate) fn answer(&self, question: &Value) -> Answer {
        match question.view() {
            ("LookupName", [is_type, written]) => {
                self.look_up(is_type.tag() == "True", written.text())
            }
            ("Reify", [name]) => self.reify(name),
            ("ReifyType", [name]) => self.reify_type(name),
            ("ReifyFixity", [name]) => self.reify_fixity(name),
            ("ReifyRoles", [name]) => self.reify_roles(name),
            ("ReifyConStrictness", [name]) => self.reify_strictness(name),
            ("ReifyInstances", [name, types]) => self.reify_instances(name, types.items()),
            ("ReifyModule", [module]) => self.reify_module(module),
            ("ReifyAnnotations", [subject]) => self.annotations(subject),
            ("Location", []) => Ok(self.location()),
            ("PackageRoot", []) => Ok(self.package_root.into()),
            ("Extensions", []) => Ok(self.extensions()),
            ("PutDoc", [place]) => self.put_documentation(place),
            ("GetDoc", [place]) => self.documentation(place),
            (other, _) => Err(Refusal::Unknown(format!("the answer to `{other}`"))),
        }
    }

    /// What stands for the answer to a question. A line number does not count.
    pub(crate) fn answer_digest(&self, question: &Value, answer: &Answer) -> Digest {
        match (question.tag(), answer) {
            ("Location", Ok(location)) => Digest::of(location.fields().get(..3)),
            _ => Digest::of(answer),
        }
    }

    fn look_up(&self, is_type: bool, written: &str) -> Answer {
        let namespace = if is_type { Namespace::Type } else { Namespace::Value };
        let (qualifier, base) = split_qualifier(written);
        if qualifier.is_empty() && self.is_local(namespace, base) {
            return Ok(Some(outer_value(base)).into());
        }
        let built_in =
            crate::names::ThName { base, flavour: crate::names::Flavour::Dynamic("") }.built_in();
        let found = match built_in {
            Some(built_in) => Some(built_in.entity(self.names(), namespace)),
            None => self.in_scope(namespace, qualifier, base)?,
        };
        Ok(found.map(|name| self.name_value(name)).into())
    }

    fn module_value(&self, module: ModuleName) -> Value {
        let unit = Value::node("PkgName", [self.project.runner_unit(self.names(), module).into()]);
        Value::node(
            "Module",
            [unit, Value::node("ModName", [self.names().module_spelling(module).into()])],
        )
    }

    fn reify_module(&self, module: &Value) -> Answer {
        if *module != self.module_value(self.project.own) {
            return Err(Refusal::Unknown("the imports of another module".to_owned()));
        }
        let imported = self.module.imported.iter().map(|&(module, _)| self.module_value(module));
        Ok(Value::node("ModuleInfo", [imported.collect()]))
    }

    /// An annotation's value is made by running code, so all that tyfam can tell is that there is none.
    fn annotations(&self, subject: &Value) -> Answer {
        let is_own = match subject.view() {
            ("AnnLookupName", [name]) => {
                self.names().module_of(self.entity(name)?) == self.project.own
            }
            (_, fields) => fields == [self.module_value(self.project.own)],
        };
        if is_own && self.module.annotations.is_empty() {
            return Ok(Value::List(Vec::new()));
        }
        Err(Refusal::Unknown("the values of annotations".to_owned()))
    }

    /// The module of what some documentation is about. An instance's is taken to be this one.
    fn documented_module(&self, place: &Value) -> Answer<ModuleName> {
        match place.view() {
            ("DeclDoc" | "ArgDoc", [name, ..]) => Ok(self.names().module_of(self.entity(name)?)),
            _ => Ok(self.project.own),
        }
    }

    fn put_documentation(&self, place: &Value) -> Answer {
        if self.documented_module(place)? != self.project.own {
            return Err(Refusal::Wrong(
                "documentation can be added only to this module's declarations".to_owned(),
            ));
        }
        Ok(Value::first())
    }

    /// The runner has what splices have put. Without `-haddock`, GHC keeps no comment of the project's.
    fn documentation(&self, place: &Value) -> Answer {
        if self.project.has(self.names(), self.documented_module(place)?)
            && place.tag() != "InstDoc"
        {
            return Ok(None.into());
        }
        Err(Refusal::Unknown("the documentation of an installed package".to_owned()))
    }

    fn location(&self) -> Value {
        let span = self.splice.map(|splice| splice.span).unwrap_or_default();
        let [start, end] = [span.start, span.end].map(|offset| {
            let position = self.source.position(offset);
            Value::node(
                "Tuple",
                [position.line, position.column].map(|number| (number as usize).into()),
            )
        });
        let unit = self.names().unit(self.project.own);
        Value::node(
            "Loc",
            [self.file_name.into(), unit.into(), self.module.name.as_str().into(), start, end],
        )
    }

    fn extensions(&self) -> Value {
        let extensions = self.module.language.extensions();
        let on = extensions.release().extensions().filter(|&extension| extensions.has(extension));
        on.map(|extension| {
            if extension == Extension::CPP { "Cpp" } else { extension.name() }.into()
        })
        .collect()
    }
}

//! `reify`, and the other questions about one entity.

use tyfam_interface::{
    Body, Class, Data, DataSort, Declaration, Equations, Family, Fixity, Name, Node,
    PatternSynonym, Role, Type, Types, Var, Visibility,
};

use super::constructors::Shape;
use super::types::{Writer, apply};
use crate::scene::{Answer, Refusal, Scene};
use crate::value::Value;

/// A type constructor applied to a variable for each of its arguments.
struct Head {
    /// The declaration's types, with those variables added.
    types: Types,
    /// Hidden ones too.
    parameters: Vec<Var>,
    applied: Type,
    result_kind: Type,
}

impl Head {
    /// `spellings` names the parameters, as far as it goes.
    fn new(
        name: Name,
        declaration: &Declaration,
        kind: Type,
        arity: usize,
        spellings: &[Option<String>],
    ) -> Head {
        let mut types = declaration.types.clone();
        let mut parameters = Vec::new();
        let mut result_kind = kind;
        while parameters.len() < arity {
            let position = parameters.len();
            let (parameter, rest) = match types[result_kind] {
                Node::Forall(_, var, rest) => (var, rest),
                Node::Function(own_kind, rest, _) => {
                    let letter = || char::from(b'a' + (position % 26) as u8).to_string();
                    let spelling =
                        spellings.get(position).cloned().flatten().unwrap_or_else(letter);
                    (types.add_var(spelling.into(), own_kind), rest)
                }
                _ => break,
            };
            parameters.push(parameter);
            result_kind = rest;
        }
        let arguments =
            parameters.iter().map(|&parameter| types.add(Node::Var(parameter))).collect();
        let applied = types.add(Node::Named(name, arguments));
        Head { types, parameters, applied, result_kind }
    }
}

fn nothing() -> Value {
    Value::List(Vec::new())
}

fn wrong(declaration: &Declaration, what: &str) -> Refusal {
    Refusal::Wrong(format!("`{}` {what}", declaration.entity.label))
}

fn untyped(declaration: &Declaration) -> Refusal {
    Refusal::Unknown(format!("the type of `{}`", declaration.entity.label))
}

impl Scene<'_> {
    pub(crate) fn reify(&self, name: &Value) -> Answer {
        let entity = self.entity(name)?;
        let declaration = self.checked_declaration(entity)?;
        let name = self.name_value(entity);
        let parent = || {
            declaration
                .entity
                .parent
                .map(|parent| self.name_value(parent))
                .ok_or(untyped(&declaration))
        };
        let ty = || self.type_of(entity, &declaration);
        Ok(match &declaration.body {
            Body::Value(_) | Body::Field(_) => Value::node("VarI", [name, ty()?, None.into()]),
            Body::Method => Value::node("ClassOpI", [name, ty()?, parent()?]),
            Body::Constructor(_) => Value::node("DataConI", [name, ty()?, parent()?]),
            Body::PatternSynonym(_) => Value::node("PatSynI", [name, ty()?]),
            Body::Data(data) if self.names().is_primitive(entity) => {
                let head = Head::new(entity, &declaration, data.kind, usize::MAX, &[]);
                let result = Writer::new(self, &head.types, entity).ty(head.result_kind);
                let arity = self.only_visible(entity, &head.parameters).len();
                Value::node("PrimTyConI", [name, arity.into(), (result.tag() != "StarT").into()])
            }
            Body::Data(Data { sort: DataSort::Family, .. }) | Body::Family(_) => Value::node(
                "FamilyI",
                [self.family(entity, &declaration)?, self.all_instances(entity)?],
            ),
            Body::Data(data) => Value::node("TyConI", [self.data(entity, &declaration, data)?]),
            Body::Synonym(synonym) => {
                let mut writer = Writer::new(self, &declaration.types, entity);
                let binders = writer.binders(&self.only_visible(entity, &synonym.parameters));
                Value::node(
                    "TyConI",
                    [Value::node("TySynD", [name, binders, writer.ty(synonym.rhs)])],
                )
            }
            Body::Class(class) => Value::node(
                "ClassI",
                [self.class(entity, &declaration, class)?, self.all_instances(entity)?],
            ),
            Body::Untyped => return Err(untyped(&declaration)),
        })
    }

    /// What a data type's first constructor calls each of its arguments.
    fn parameter_names(&self, data: &Data) -> Option<Vec<Option<String>>> {
        let first = self.declaration(*data.constructors.first()?)?;
        let Body::Constructor(constructor) = &first.body else { return None };
        let types = &first.types;
        let Node::Named(_, arguments) = &types[Shape::of(types, constructor).result] else {
            return None;
        };
        let spelling = |&argument: &Type| match types[argument] {
            Node::Var(var) => Some(types[var].name.to_string()),
            _ => None,
        };
        Some(arguments.iter().map(spelling).collect())
    }

    fn data(&self, entity: Name, declaration: &Declaration, data: &Data) -> Answer {
        let spellings = self.parameter_names(data).unwrap_or_default();
        let head = Head::new(entity, declaration, data.kind, usize::MAX, &spellings);
        let mut writer = Writer::new(self, &head.types, entity);
        let binders = writer.binders(&self.only_visible(entity, &head.parameters));
        let kind = Some(writer.ty(head.result_kind)).filter(|kind| kind.tag() != "StarT");
        let is_newtype = data.sort == DataSort::Newtype;
        let constructors = writer.constructors(&data.constructors, head.applied, is_newtype)?;
        let tag = if is_newtype { "NewtypeD" } else { "DataD" };
        Ok(Value::node(
            tag,
            [nothing(), self.name_value(entity), binders, kind.into(), constructors, nothing()],
        ))
    }

    fn family(&self, entity: Name, declaration: &Declaration) -> Answer {
        let (kind, arity) = match &declaration.body {
            Body::Family(family) => (family.kind, family.arity as usize),
            Body::Data(data) => (data.kind, usize::MAX),
            _ => return Err(untyped(declaration)),
        };
        let mut head = Head::new(entity, declaration, kind, arity, &[]);
        let result = head.types.add_var("r".into(), head.result_kind);
        let mut writer = Writer::new(self, &head.types, entity);
        let name = self.name_value(entity);
        let binders = writer.binders(&self.only_visible(entity, &head.parameters));
        let kind = writer.ty(head.result_kind);
        let Body::Family(Family { injective, equations, .. }) = &declaration.body else {
            return Ok(Value::node("DataFamilyD", [name, binders, Some(kind).into()]));
        };
        let determined =
            head.parameters.iter().zip(injective).filter(|&(_, &is_determined)| is_determined);
        let determined: Value =
            determined.map(|(&parameter, _)| writer.variable(parameter)).collect();
        let (signature, annotation) = if determined.items().is_empty() {
            (Value::node("KindSig", [kind]), None)
        } else {
            let annotation = Value::node("InjectivityAnn", [writer.variable(result), determined]);
            (Value::node("TyVarSig", [writer.binder(result, Value::first())]), Some(annotation))
        };
        let written = Value::node("TypeFamilyHead", [name, binders, signature, annotation.into()]);
        Ok(match equations {
            Equations::Open => Value::node("OpenTypeFamilyD", [written]),
            Equations::Closed(all) => {
                let all = all.iter().map(|equation| writer.equation(entity, equation)).collect();
                Value::node("ClosedTypeFamilyD", [written, all])
            }
        })
    }

    fn class(&self, entity: Name, declaration: &Declaration, class: &Class) -> Answer {
        let mut writer = Writer::new(self, &declaration.types, entity);
        let binders = writer.binders(&written_parameters(class));
        let context = writer.all(&class.superclasses);
        let mut at = |positions: &[u32]| {
            let parameters =
                positions.iter().filter_map(|&position| class.parameters.get(position as usize));
            parameters.map(|&(_, parameter)| writer.variable(parameter)).collect()
        };
        let dependencies =
            class.fundeps.iter().map(|one| Value::node("FunDep", [at(&one.from), at(&one.to)]));
        let dependencies = dependencies.collect();
        let mut members = Vec::new();
        for associated in &class.families {
            let family = self.checked_declaration(associated.name)?;
            members.push(self.family(associated.name, &family)?);
        }
        for method in &class.methods {
            let name = self.name_value(method.name);
            members.push(Value::node(
                "SigD",
                [name.clone(), method_type(&mut writer, entity, class, method.ty)],
            ));
            if let Some(default) = method.default.filter(|&default| default != method.ty) {
                members.push(Value::node("DefaultSigD", [name, writer.ty(default)]));
            }
        }
        Ok(Value::node(
            "ClassD",
            [context, self.name_value(entity), binders, dependencies, Value::List(members)],
        ))
    }

    /// The type of a value, or the kind of a type.
    fn type_of(&self, entity: Name, declaration: &Declaration) -> Answer {
        let mut writer = Writer::new(self, &declaration.types, entity);
        let ty = match &declaration.body {
            Body::Value(ty) => *ty,
            Body::Field(field) => field.selector.ok_or_else(|| untyped(declaration))?,
            Body::Constructor(constructor) => constructor.signature,
            Body::Data(data) => data.kind,
            Body::Synonym(synonym) => synonym.kind,
            Body::Family(family) => family.kind,
            Body::Class(class) => class.kind,
            Body::PatternSynonym(synonym) => return Ok(synonym_type(&mut writer, synonym)),
            Body::Method => {
                let parent = declaration.entity.parent.ok_or_else(|| untyped(declaration))?;
                let owner = self.checked_declaration(parent)?;
                let Body::Class(class) = &owner.body else { return Err(untyped(declaration)) };
                let method = class.methods.iter().find(|method| method.name == entity);
                let ty = method.ok_or_else(|| untyped(declaration))?.ty;
                return Ok(method_type(
                    &mut Writer::new(self, &owner.types, parent),
                    parent,
                    class,
                    ty,
                ));
            }
            Body::Untyped => return Err(untyped(declaration)),
        };
        Ok(writer.ty(ty))
    }

    pub(crate) fn reify_type(&self, name: &Value) -> Answer {
        let entity = self.entity(name)?;
        self.type_of(entity, &*self.checked_declaration(entity)?)
    }

    pub(crate) fn reify_fixity(&self, name: &Value) -> Answer {
        let fixity =
            self.declaration(self.entity(name)?).and_then(|declaration| declaration.entity.fixity);
        let written = fixity.map(|fixity| {
            let (precedence, direction) = match fixity {
                Fixity::Left(precedence) => (precedence, "InfixL"),
                Fixity::Right(precedence) => (precedence, "InfixR"),
                Fixity::None(precedence) => (precedence, "InfixN"),
            };
            Value::node("Fixity", [usize::from(precedence).into(), Value::atom(direction)])
        });
        Ok(written.into())
    }

    pub(crate) fn reify_roles(&self, name: &Value) -> Answer {
        let entity = self.entity(name)?;
        let declaration = self.checked_declaration(entity)?;
        let mut roles = match &declaration.body {
            Body::Data(data) => data.roles.clone(),
            Body::Class(class) => class.roles.clone(),
            Body::Family(_) => Vec::new(),
            Body::Synonym(_) => return Err(Refusal::Unknown("the roles of a synonym".to_owned())),
            Body::Untyped => return Err(untyped(&declaration)),
            _ => return Err(wrong(&declaration, "is no type, so it has no roles")),
        };
        roles.resize(self.visible_arguments(entity).len(), Role::Nominal);
        let written = self.only_visible(entity, &roles).into_iter().map(|role| match role {
            Role::Nominal => "NominalR",
            Role::Representational => "RepresentationalR",
            Role::Phantom => "PhantomR",
        });
        Ok(written.map(Value::atom).collect())
    }

    pub(crate) fn reify_strictness(&self, name: &Value) -> Answer {
        let entity = self.entity_in(tyfam_interface::Namespace::Value, self.read_name(name)?)?;
        let declaration = self.checked_declaration(entity)?;
        let Body::Constructor(constructor) = &declaration.body else {
            return Err(wrong(&declaration, "is no data constructor"));
        };
        // Without optimisation GHC unpacks nothing of the project's own.
        let may_unpack = !self.project.has(self.names(), self.names().module_of(entity));
        let decided =
            constructor.fields.iter().map(|field| match (field.is_strict, field.unpack) {
                (false, _) => "DecidedLazy",
                (true, Some(true)) if may_unpack => "DecidedUnpack",
                (true, _) => "DecidedStrict",
            });
        Ok(decided.map(Value::atom).collect())
    }
}

fn written_parameters(class: &Class) -> Vec<Var> {
    let written =
        class.parameters.iter().filter(|&&(visibility, _)| visibility == Visibility::Required);
    written.map(|&(_, parameter)| parameter).collect()
}

/// `forall a. C a => ty`
fn method_type(writer: &mut Writer<'_>, entity: Name, class: &Class, ty: Type) -> Value {
    let written = written_parameters(class).into_iter();
    let arguments =
        Vec::from_iter(written.map(|parameter| Value::node("VarT", [writer.variable(parameter)])));
    let predicate = apply(Value::node("ConT", [writer.scene.name_value(entity)]), arguments);
    Value::node(
        "ForallT",
        [writer.quantifiers(&class.parameters), Value::List(vec![predicate]), writer.ty(ty)],
    )
}

fn synonym_type(writer: &mut Writer<'_>, synonym: &PatternSynonym) -> Value {
    let outer = [writer.quantifiers(&synonym.universals), writer.all(&synonym.required)];
    let inner = [writer.quantifiers(&synonym.existentials), writer.all(&synonym.provided)];
    let matched = writer.ty(synonym.matched);
    let arrow = |result, &field: &Type| apply(Value::atom("ArrowT"), [writer.ty(field), result]);
    let function = synonym.fields.iter().rfold(matched, arrow);
    let quantify =
        |[binders, context]: [Value; 2], body| Value::node("ForallT", [binders, context, body]);
    quantify(outer, quantify(inner, function))
}

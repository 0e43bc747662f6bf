//! The declarations of tuples, which no interface has.

use tyfam_interface::{
    Body, Constructor, Data, DataSort, Declaration, Entity, Name, Names, Node, Role, Sort, Storage,
    Types, Visibility,
};
use tyfam_release::{Known, Tuple, TuplePart};

/// That of a boxed tuple's type or constructor.
pub(crate) fn declaration(names: &Names, name: Name) -> Option<Declaration> {
    let (tuple @ Tuple::Boxed(arity), part) = names.as_tuple(name)? else { return None };
    let type_name = names.tuple(tuple, TuplePart::Type);
    let mut types = Types::default();
    let star = types.add(Node::Named(names.known(Known::Type), [].into_iter().collect()));
    let (sort, parent, body) = if part == TuplePart::Type {
        let data = Data {
            kind: (0..arity).fold(star, |result, _| types.add(Node::Function(star, result, None))),
            sort: DataSort::Data,
            roles: vec![Role::Representational; arity as usize],
            constructors: vec![names.tuple(tuple, TuplePart::Constructor(0))],
        };
        (Sort::Data, None, Body::Data(data))
    } else {
        let vars = Vec::from_iter(
            (1..=arity).map(|number| types.add_var(format!("a{number}").into(), star)),
        );
        let fields = Vec::from_iter(vars.iter().map(|&var| types.add(Node::Var(var))));
        let result = types.add(Node::Named(type_name, fields.iter().copied().collect()));
        let function = fields
            .iter()
            .rfold(result, |rest, &field| types.add(Node::Function(field, rest, None)));
        let constructor = Constructor {
            signature: vars.iter().rfold(function, |body, &var| {
                types.add(Node::Forall(Visibility::Specified, var, body))
            }),
            required: 0,
            fields: vec![Storage::default(); arity as usize],
            instance: None,
            is_newtype: false,
            is_infix: false,
            is_alone: true,
        };
        (Sort::Constructor, Some(type_name), Body::Constructor(constructor))
    };
    let entity = Entity {
        label: names.spelling(name).clone(),
        sort,
        parent,
        fixity: None,
        fields: Vec::new(),
        is_only_label: false,
        span: None,
    };
    Some(Declaration { entity, types, body })
}

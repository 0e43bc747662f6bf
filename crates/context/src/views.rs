//! The hidden data type of a pattern synonym.
//!
//! A synonym's view has a constructor for a match and one for none. Its matcher is a function to
//! that view, so a use is a call followed by an ordinary match.

use std::sync::Arc;

use tyfam_core::Declaration;
use tyfam_hir::{DefId, Marks};
use tyfam_import::shapes;
use tyfam_types::{DataCon, DataConDecl, Store, Ty, TyCon, TyConDecl, TyConSort, Visibility};

use crate::context::Cx;
use crate::env::{ConstructorInfo, Global};
use crate::shape::Shape;

/// The two constructors of a synonym's view.
#[derive(Clone, Copy)]
pub struct View {
    pub matched: DataCon,
    pub missed: DataCon,
}

fn view_constructor(
    cx: &mut Cx<'_>,
    name: &str,
    parent: TyCon,
    ty: Ty,
    counts: [usize; 4],
) -> DataCon {
    let name = cx.store.symbol(name);
    let promoted = cx.store.declare_tycon(TyConDecl::new(name, ty, TyConSort::Data));
    let [universals, existentials, context, fields] = counts.map(|count| count as u32);
    let declaration = DataConDecl {
        name,
        parent,
        ty,
        universals,
        existentials,
        context,
        fields,
        is_newtype: false,
        promoted,
    };
    let con = cx.store.declare_data_con(declaration);
    cx.store[promoted].sort = TyConSort::Promoted(con);
    cx.store[parent].constructors.push(con);
    con
}

/// Declares the view, and the types of the matcher, the builder and the selectors.
pub fn register(
    cx: &mut Cx<'_>,
    def: DefId,
    shape: &Shape,
    labels: &[DefId],
    builds: bool,
) -> View {
    let name = cx.name(def);
    let universals = &shape.universals.vars;
    let kind = cx.store.forall(universals, |_| Visibility::Required, Store::TYPE);
    let tycon = TyConDecl::new(cx.store.symbol(&format!("View{name}")), kind, TyConSort::Data);
    let tycon = cx.store.declare_tycon(tycon);
    if cx.is_own(def) {
        cx.env.declarations.push(Declaration::TyCon(tycon));
        cx.env.synonyms.insert(def, shape.clone());
    }
    let args = cx.vars(universals);
    let result = cx.store.con_apps(tycon, &args);
    let ty = shape.close(cx.store, &shape.provided, result);
    let counts =
        [args.len(), shape.existentials.vars.len(), shape.provided.len(), shape.fields.len()];
    let matched = view_constructor(cx, name, tycon, ty, counts);
    let ty = shape.universals.close(cx.store, result);
    let missed = view_constructor(cx, &format!("Not{name}"), tycon, ty, [args.len(), 0, 0, 0]);

    let visibilities = shape.universals.visibilities.iter().chain(&shape.existentials.visibilities);
    let specified =
        visibilities.enumerate().filter(|(_, v)| **v == Visibility::Specified).map(|(i, _)| i);
    let info = ConstructorInfo {
        def,
        labels: (0..shape.fields.len()).map(|i| labels.get(i).copied()).collect(),
        marks: vec![Marks::default(); shape.fields.len()],
        required: Vec::new(),
        is_infix: false,
        specified: specified.collect(),
        is_alone: false,
    };
    cx.env.constructor_info.insert(matched, Arc::new(info));
    cx.env.constructors.insert(def, matched);
    cx.env.values.insert(Global::Matcher(def), shape.consumer_type(cx.store, result));
    if builds {
        cx.env.values.insert(Global::Value(def), shape.builder_type(cx.store));
    }
    for (&label, &field) in labels.iter().zip(&shape.fields) {
        cx.env.fields.insert(label, vec![def]);
        if !shapes::rigid_vars(cx.store, &[field])
            .iter()
            .any(|var| shape.existentials.vars.contains(var))
        {
            cx.env.values.insert(Global::Value(label), shape.consumer_type(cx.store, field));
        }
    }
    View { matched, missed }
}

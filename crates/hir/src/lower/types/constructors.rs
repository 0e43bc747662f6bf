//! The constructors and `deriving` clauses of a data type or a data instance.

use tyfam_release::Known;
use tyfam_syntax::{Extension, Kind, Node, ast};

use super::{Splicing, TypeStage};
use crate::lower::views::Shape;
use crate::problem::{Malformed, Syntax};
use crate::{Constructor, ConstructorDecl, DataBody, Field, Marks, TypeKind};

impl<'a, E: Splicing<'a>> TypeStage<'a, E> {
    pub(crate) fn data_body(&mut self, declaration: Node<'a>) -> DataBody {
        let mut constructors = Vec::new();
        for shape in declaration.parts().filter_map(Shape::of) {
            for &name in &shape.names {
                constructors.extend(match shape.result {
                    Some(_) => {
                        self.without_type_vars(|this| this.constructor_declaration(name, &shape))
                    }
                    None => self.type_scoped(|this| this.constructor_declaration(name, &shape)),
                });
            }
        }
        let context = ast::Quantified::of(ast::split_annotation(declaration.first()).0).context;
        if let Some(context) = context
            && constructors.iter().any(|it| it.result.is_some())
        {
            self.malformed(context, Malformed::GadtWithContext);
        }
        let context = context.map_or(Vec::new(), |context| self.context(context));
        let is_newtype = declaration.has(Kind::NewtypeKw);
        if !is_newtype
            && !self.globals.is_boot
            && declaration.parts().all(|it| Shape::of(it).is_none())
        {
            self.require(Extension::EmptyDataDecls, declaration, "a type with no constructors");
        }
        // `StrictData` does not apply to a newtype.
        for marks in constructors.iter_mut().flat_map(|it| &mut it.fields).map(|it| &mut it.marks) {
            marks.strict &= marks.is_explicit || !is_newtype;
        }
        if is_newtype && constructors.len() != 1 {
            self.malformed(declaration, Malformed::NewtypeConstructors);
        }
        if let (Kind::Annotated, true) = (declaration.first().kind(), declaration.has(Kind::Equals))
        {
            self.report(declaration.first(), Syntax::ConstructorsAfterKind);
        }
        let clauses = declaration.parts().of_kind(Kind::Deriving);
        let deriving =
            self.without_mentions(|this| clauses.flat_map(|it| this.deriving_clause(it)).collect());
        let is_type_data = declaration.kind() == Kind::TypeData;
        if is_type_data {
            self.check_type_data(declaration);
        }
        DataBody { is_newtype, is_type_data, context, constructors, deriving }
    }

    /// The constructors of `type data` are types, so nothing that is about values applies to them.
    fn check_type_data(&mut self, declaration: Node<'a>) {
        if let Some(clause) = declaration.child(Kind::Deriving) {
            self.malformed(clause, Malformed::TypeDataDerives);
        }
        for argument in declaration.parts().filter_map(Shape::of).flat_map(|it| it.arguments) {
            let what = match argument.kind() {
                Kind::Fields => "named fields",
                Kind::Bang | Kind::Lazy | Kind::Unpacked => "a mark of strictness",
                _ => continue,
            };
            self.malformed(argument, Malformed::TypeDataField(what));
        }
    }

    fn constructor_declaration(
        &mut self,
        name: Node<'a>,
        shape: &Shape<'a>,
    ) -> Option<ConstructorDecl> {
        let def = self.binder(name)?;
        let ast::Quantified { binders, context, .. } = shape.quantified;
        if let Some(excess) = shape.excess {
            self.malformed(excess, Malformed::InfixConstructorFields);
        }
        let written = shape.quantified.body;
        let head = if written.kind() == Kind::Apply { written.first() } else { written };
        if shape.result.is_none() && head.kind() == Kind::Paren {
            self.malformed(head, Malformed::ConstructorInParentheses);
        }
        if let Some(nested) =
            shape.result.filter(|it| matches!(it.kind(), Kind::Forall | Kind::Qualified))
        {
            self.malformed(nested, Malformed::NestedConstructorQuantifier);
        }
        let body = |this: &mut Self| {
            let context = context.map_or(Vec::new(), |context| this.context(context));
            (context, this.fields(shape), shape.result.map(|result| this.ty(result)))
        };
        let (implicit, explicit, (context, fields, result)) = match (binders, shape.result) {
            (None, None) => (Vec::new(), Vec::new(), body(self)),
            _ => self.quantify(binders, body),
        };
        let is_infix = match shape.result {
            None => name.is_operator(),
            Some(_) => {
                let is_binary = fields.len() == 2 && shape.record().is_none();
                is_binary
                    && name.kind() == Kind::ParenName
                    && self.globals.definitions[def].fixity.is_some()
            }
        };
        let span = self.span(shape.node);
        Some(ConstructorDecl { def, implicit, explicit, context, fields, result, is_infix, span })
    }

    fn fields(&mut self, shape: &Shape<'a>) -> Vec<Field> {
        let Some(groups) = shape.record() else {
            let mut fields: Vec<_> =
                shape.arguments.iter().map(|&ty| self.field(None, ty)).collect();
            for (field, &arrow) in fields.iter_mut().zip(&shape.arrows) {
                (field.marks.is_unrestricted, field.multiplicity) = self.field_multiplicity(arrow);
            }
            return fields;
        };
        if let Some(&arrow) = shape.arrows.iter().find(|it| it.kind() == Kind::LinearFunction) {
            self.report(arrow, Syntax::LinearRecordArrow);
        }
        let labelled = groups.flat_map(|group| group.names.map(move |label| (label, group.ty)));
        labelled.map(|(label, ty)| self.field(Some(label), ty)).collect()
    }

    /// Whether the field on the left of an arrow in GADT syntax may be used any number of times,
    /// and its multiplicity if that is neither `One` nor `Many`.
    fn field_multiplicity(&mut self, arrow: Node<'a>) -> (bool, Option<crate::TypeId>) {
        if arrow.kind() != Kind::LinearFunction {
            return (self.has(Extension::LinearTypes), None);
        }
        let Some(function) = ast::Function::of(arrow) else {
            return (self.has(Extension::LinearTypes), None);
        };
        let multiplicity = self.multiplicity(arrow, function);
        let constant = match self.types.nodes[multiplicity].kind {
            TypeKind::Promoted(Constructor::Def(def)) => self.globals.definitions.as_known(def),
            _ => None,
        };
        match constant {
            Some(Known::One) => (false, None),
            Some(Known::Many) => (true, None),
            _ => (false, Some(multiplicity)),
        }
    }

    fn field(&mut self, label: Option<Node<'a>>, ty: Node<'a>) -> Field {
        let label = label.and_then(|label| self.binder(label));
        let marked = if ty.kind() == Kind::Unpacked { ty.first() } else { ty };
        let unpack =
            ty.child(Kind::Unpack).map(|it| !it.text().to_uppercase().contains("NOUNPACK"));
        let (strict, ty) = match marked.kind() {
            Kind::Bang => (true, marked.first()),
            Kind::Lazy => {
                self.require(Extension::StrictData, marked, "marking a field lazy");
                (false, marked.first())
            }
            Kind::TypeArg => {
                self.malformed(marked, Malformed::TypeArgumentAsField);
                (false, marked.first())
            }
            _ => (self.has(Extension::StrictData), marked),
        };
        let marks = Marks {
            strict,
            is_explicit: matches!(marked.kind(), Kind::Bang | Kind::Lazy),
            unpack,
            is_unrestricted: false,
        };
        Field { label, ty: self.ty(ty), marks, multiplicity: None }
    }
}

//! Class instances, written or derived.

use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node};

use super::classes::MethodScopes;
use crate::lower::terms::TermStage;
use crate::lower::types::instance_heads::{instance_type, overlap};
use crate::lower::views::members;
use crate::problem::Malformed;
use crate::{ClassInstance, Instance};

impl<'a> TermStage<'a> {
    pub(crate) fn instance(&mut self, node: Node<'a>) -> Option<Instance> {
        self.scoped(|this| match node.kind() {
            Kind::Instance => this.class_instance(node).map(Instance::Class),
            Kind::Equation => this.equation(node, None).map(Instance::Type),
            Kind::DataInstance => this.data_instance(node, None).map(Instance::Data),
            _ => this.deriving(node, instance_type(node)?).map(Instance::Derived),
        })
    }

    fn class_instance(&mut self, node: Node<'a>) -> Option<ClassInstance> {
        let (signature, class) = self.instance_signature(instance_type(node)?, false)?;
        let mut signatures = Vec::new();
        let mut types = Vec::new();
        let mut data = Vec::new();
        let mut scopes = MethodScopes::default();
        for member in members(node) {
            match member.kind() {
                Kind::Equation => types.extend(self.equation(member, Some(class))),
                Kind::DataInstance => data.extend(self.data_instance(member, Some(class))),
                // The head's variables reach a signature even without `ScopedTypeVariables`.
                Kind::Signature => signatures.extend(self.unmentioned(|this| {
                    this.method_signatures(member, &mut scopes, |this, name| {
                        this.member(class, Namespace::Value, name)
                    })
                })),
                Kind::Family => self.malformed(member, Malformed::FamilyInInstance),
                _ => {}
            }
        }
        let methods = self.methods(node, class, &scopes);
        self.check_signatures_have_methods(&signatures, &methods);
        let overlap = overlap(node);
        let span = self.span(node);
        let specialisations = self.instance_specialisations(members(node));
        Some(ClassInstance {
            signature,
            overlap,
            specialisations,
            methods,
            signatures,
            types,
            data,
            span,
        })
    }
}

//! Telling whether an edit has changed what importers see.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use crate::{Entity, Fixity, Interface};

/// A hash of all that an interface says, apart from positions. It has no function bodies to hash.
///
/// Two can be compared only if their interfaces share their [`Names`](crate::Names).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Interface {
    /// Its fingerprint, for which every part is decoded.
    pub fn fingerprint(&self) -> Fingerprint {
        let mut state = DefaultHasher::new();
        let exports = self.exports();
        (self.module(), exports.all(), exports.traits(), self.dependencies()).hash(&mut state);
        for (name, declaration) in
            self.defined().iter().filter_map(|&it| Some((it, self.declaration(it)?)))
        {
            let Entity { label, sort, parent, fixity, fields, is_only_label, span: _ } =
                &declaration.entity;
            let fixity = fixity.map(|it| {
                let (Fixity::Left(level) | Fixity::Right(level) | Fixity::None(level)) = it;
                (discriminant(&it), level)
            });
            (name, label, discriminant(sort), parent, fixity, fields, is_only_label)
                .hash(&mut state);
            (&declaration.types, &declaration.body).hash(&mut state);
        }
        for (id, key) in self.instance_keys() {
            (key, self.instance(id).map(|it| (&it.types, &it.body))).hash(&mut state);
        }
        Fingerprint(state.finish())
    }
}

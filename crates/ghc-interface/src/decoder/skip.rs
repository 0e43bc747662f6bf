//! Passes over syntax without building it, by a grammar of its bytes.
//!
//! Declarations have no lengths, so this is the way to find where each starts, and what follows them.

use Shape::{Binder, Bytes, Choice, If, Lazy, List, Maybe, Number, Rule, Sequence, Type};

use super::format::Format;
use super::reader::Reader;
use crate::error::Result;
use crate::names::NameId;

/// Far more than can be decoded, so that one huge declaration does not make the others unreadable.
const MAX_DEPTH: u32 = 200_000;

pub(super) enum Shape {
    /// Any number, and so also a flag, a string or a name.
    Number,
    /// A name that is being declared.
    Binder,
    /// A count, and that many bytes.
    Bytes,
    /// The offset of its own end, and anything.
    Lazy,
    /// A type. Most of what is skipped is one, so [`skip_type`] is written out.
    Type,
    List(&'static Shape),
    Maybe(&'static Shape),
    Sequence(&'static [Shape]),
    /// A byte, and the sequence at that index.
    Choice(&'static [&'static [Shape]]),
    /// The first shape in the formats that pass the test, and the second in the others.
    If(fn(&Format) -> bool, &'static Shape, &'static Shape),
    /// A shape that can contain itself.
    Rule(fn() -> &'static Shape),
}

/// In a `Choice`, stands for a tag that is not used.
const UNUSED: &[Shape] = &[Choice(&[])];

const NOTHING: Shape = Sequence(&[]);
const NUMBERS: Shape = List(&Number);
const PAIR: Shape = Sequence(&[Number, Number]);
const TYPES: Shape = List(&Type);
const INTEGER: Shape = Choice(&[&[Number], &[Bytes], &[Bytes]]);
pub(super) const SOURCE_TEXT: Shape =
    Maybe(&If(|it| it.source_text_is_in_table, &Number, &NUMBERS));
const SOURCED: Shape = Sequence(&[SOURCE_TEXT, Number]);
pub(super) const C_TYPE: Shape = Maybe(&Sequence(&[SOURCE_TEXT, Maybe(&SOURCED), SOURCED]));
const UNIT: Shape = Choice(&[&[Number]]);
const MODULE: Shape = Sequence(&[UNIT, Number]);
const LABEL: Shape =
    Sequence(&[If(|it| it.fields_have_namespaces, &NOTHING, &Number), Number, Number, Number]);
/// A namespace and a spelling. That of a field has its constructor between them.
const OCCURRENCE: Shape = Choice(&[&[Number], &[Number], &[Number], &[Number], &[PAIR]]);

const EXPORTED: Shape =
    If(|it| it.fields_have_namespaces, &Number, &Choice(&[&[Number], &[LABEL]]));
pub(super) const EXPORTS: Shape = List(&Choice(&[&[EXPORTED], &[Number, List(&EXPORTED)]]));
pub(super) const FIXITIES: Shape = List(&Sequence(&[OCCURRENCE, SOURCE_TEXT, PAIR]));
const HEADS: Shape = List(&Maybe(&TYCON));
const PLACE: Shape = Choice(&[&[Number, PAIR, PAIR], &[Choice(&[&[], &[], &[], &[], &[Number]])]]);
/// The names that a line of a warning mentions.
pub(super) const MENTIONS: Shape =
    List(&If(|it| it.warnings_have_places, &Sequence(&[PLACE, Number]), &Number));
const LINES: Shape = List(&Sequence(&[SOURCED, MENTIONS]));
const WARNING: Shape = Choice(&[&[Maybe(&Number), SOURCE_TEXT, LINES], &[SOURCE_TEXT, LINES]]);
pub(super) const INSTANCE_WARNING: Shape =
    If(|it| it.instances_have_warnings, &Maybe(&WARNING), &NOTHING);
pub(super) const CLASS_INSTANCES: Shape = List(&Sequence(&[
    Number,
    HEADS,
    Number,
    Number,
    SOURCE_TEXT,
    Number,
    Maybe(&OCCURRENCE),
    INSTANCE_WARNING,
]));
pub(super) const FAMILY_INSTANCES: Shape =
    List(&Sequence(&[Number, HEADS, Number, Maybe(&OCCURRENCE)]));

// Types.

const TYCON: Shape = Sequence(&[Number, Number, Choice(&[&[], &[Number, Number], &[Number], &[]])]);
const VARIABLE: Shape = Choice(&[&[Type, Number, Type], &[Number, Type]]);
const TYPE_LITERAL: Shape = Choice(&[UNUSED, &[INTEGER], &[Number], &[Number]]);
static ARGUMENTS: Shape = Choice(&[&[Type, Number, Rule(|| &ARGUMENTS)], &[]]);
const CO: Shape = Rule(|| &COERCION);
static COERCION: Shape = Choice(&[
    UNUSED,
    &[Type],
    &[Number, Type, Choice(&[UNUSED, &[], &[CO]])],
    &[Number, CO, CO, CO],
    &[Number, TYCON, List(&CO)],
    &[CO, CO],
    &[VARIABLE, If(|it| it.coercions_have_visibilities, &PAIR, &NOTHING), CO, CO],
    &[Number],
    &[Number, Number, List(&CO)],
    &[Choice(&[UNUSED, &[CO], &[CO], &[NUMBERS], &[Number]]), Number, Type, Type],
    &[CO],
    &[CO, CO],
    &[Choice(&[&[PAIR], &[], &[], &[], &[]]), CO],
    &[Number, CO],
    &[CO, CO],
    &[CO],
    &[CO],
    &[Number, List(&CO)],
]);

// Declarations.

const ARROW: Shape = If(|it| it.parameters_have_arrows, &Number, &NOTHING);
const PARAMETERS: Shape = List(&Sequence(&[VARIABLE, Choice(&[&[ARROW], &[Number]])]));
const QUANTIFIED: Shape = List(&Sequence(&[VARIABLE, Number]));
const NAMED_TYPES: Shape = List(&Sequence(&[Number, Type]));
const CONSTRUCTOR: Shape = Sequence(&[
    Binder,
    PAIR,
    List(&VARIABLE),
    QUANTIFIED,
    NAMED_TYPES,
    TYPES,
    List(&Sequence(&[Type, Type])),
    List(&LABEL),
    List(&Choice(&[&[], &[], &[], &[CO]])),
    List(&PAIR),
]);
const BRANCHES: Shape = List(&Sequence(&[
    NAMED_TYPES,
    NAMED_TYPES,
    List(&Sequence(&[Type, Number, Type])),
    Rule(|| &ARGUMENTS),
    NUMBERS,
    Type,
    NUMBERS,
]));
const CLASS_HEAD: Shape =
    Sequence(&[Binder, NUMBERS, PARAMETERS, List(&Sequence(&[NUMBERS, NUMBERS]))]);
static FORMULA: Shape = Choice(&[
    &[Number],
    &[List(&Rule(|| &FORMULA))],
    &[List(&Rule(|| &FORMULA))],
    &[Rule(|| &FORMULA)],
]);
const DATA: &[Shape] = &[
    Binder,
    PARAMETERS,
    Type,
    C_TYPE,
    NUMBERS,
    TYPES,
    Choice(&[&[], &[List(&CONSTRUCTOR)], &[List(&CONSTRUCTOR)], &[CONSTRUCTOR]]),
    Number,
    Maybe(&Sequence(&[Number, TYCON, Rule(|| &ARGUMENTS)])),
];
const FAMILY: &[Shape] = &[
    Binder,
    Maybe(&Number),
    PARAMETERS,
    Type,
    Choice(&[&[], &[], &[Maybe(&Sequence(&[Number, BRANCHES]))], &[]]),
    Maybe(&NUMBERS),
];
const CLASS: &[Shape] = &[
    TYPES,
    CLASS_HEAD,
    List(&Sequence(&[Number, Sequence(FAMILY), Maybe(&Type)])),
    List(&Sequence(&[Binder, Type, Maybe(&Maybe(&Type))])),
    Rule(|| &FORMULA),
];
const PATTERN_SYNONYM: &[Shape] = &[
    Binder,
    Number,
    PAIR,
    Maybe(&PAIR),
    QUANTIFIED,
    QUANTIFIED,
    TYPES,
    TYPES,
    TYPES,
    Type,
    List(&LABEL),
];
pub(super) const DECLARATION: Shape = Choice(&[
    &[Binder, Lazy],
    UNUSED,
    DATA,
    &[Binder, NUMBERS, PARAMETERS, Type, Type],
    FAMILY,
    CLASS,
    &[Binder, TYCON, Number, BRANCHES],
    PATTERN_SYNONYM,
    &[CLASS_HEAD],
]);

// The code of the whole module, which `-fwrite-if-simplified-core` puts before the instances.

const DEMAND: Shape = Choice(&[&[], USED, USED, USED, USED, &[]]);
const USED: &[Shape] = &[Rule(|| &USE)];
static USE: Shape = Choice(&[&[PAIR], &[Number, Rule(|| &USE)], &[Number, List(&DEMAND)]]);
static RESULT: Shape = Choice(&[&[], &[], &[Number], &[Number, List(&Rule(|| &RESULT))]]);
static TAGS: Shape = Choice(&[UNUSED, &[], &[List(&Rule(|| &TAGS))], &[], &[]]);
const INLINE: &[Shape] = &[
    SOURCE_TEXT,
    Choice(&[&[], &[SOURCE_TEXT], &[SOURCE_TEXT], &[SOURCE_TEXT], &[SOURCE_TEXT]]),
    Maybe(&Number),
    Choice(&[&[], &[], &[], &[SOURCED], &[SOURCED]]),
    Number,
];
const UNFOLDING: Shape =
    Choice(&[&[PAIR, Maybe(&Sequence(&[Number, PAIR])), TERM], &[List(&VARIABLE), List(&TERM)]]);
const INFORMATION: Shape = List(&Choice(&[
    &[Number],
    &[Number, List(&DEMAND)],
    &[Number, UNFOLDING],
    INLINE,
    &[],
    UNUSED,
    &[Number, Rule(|| &RESULT)],
    &[Choice(&[&[Number], &[PAIR], &[Number], &[Number], &[]])],
    &[Rule(|| &TAGS)],
]));
const LITERAL: Shape = Choice(&[
    &[Number],
    &[Bytes],
    &[],
    &[INTEGER, INTEGER],
    &[INTEGER, INTEGER],
    &[Number, Maybe(&Number), Number],
    &[Number, INTEGER],
]);
const COST_CENTRE: Shape = Choice(&[&[Maybe(&PAIR), Number, MODULE], &[MODULE]]);
const TICK: Shape = Choice(&[
    &[MODULE, Number],
    &[COST_CENTRE, PAIR],
    &[Number, PAIR, PAIR, If(|it| it.source_notes_are_in_table, &Number, &NUMBERS)],
    &[Number, List(&TERM), MODULE],
]);
const ALTERNATIVE: Shape = Sequence(&[Choice(&[&[], &[Number], &[LITERAL]]), NUMBERS, TERM]);
const LOCAL: Shape = Sequence(&[Number, Type, INFORMATION, Maybe(&Number), TERM]);
const TERM: Shape = Rule(|| &EXPRESSION);
static EXPRESSION: Shape = Choice(&[
    &[Number],
    &[Type],
    &[CO],
    &[Number, List(&TERM)],
    &[VARIABLE, Number, TERM],
    &[TERM, TERM],
    &[TERM, Number, List(&ALTERNATIVE)],
    &[Choice(&[&[LOCAL], &[List(&LOCAL)]]), TERM],
    &[TICK, TERM],
    &[LITERAL],
    &[Choice(&[&[SOURCED, Maybe(&UNIT), Number], &[]]), PAIR, Type],
    &[Number],
    &[TERM, CO],
    &[TERM, Type],
    &[Type],
    &[Type],
]);
pub(super) const RECORD_PARENT: Shape = Choice(&[&[TYCON], &[DECLARATION]]);
const SELECTOR: Shape = If(|it| it.fields_have_namespaces, &Sequence(&[PAIR, LABEL]), &Number);
const DETAILS: Shape = Choice(&[&[], &[RECORD_PARENT, SELECTOR], &[NUMBERS], &[]]);
const GLOBAL: Shape =
    Sequence(&[Choice(&[&[Number, Type, INFORMATION, DETAILS], &[Number]]), Maybe(&TERM)]);
pub(super) const CODE: Shape = Maybe(&List(&Choice(&[&[GLOBAL], &[List(&GLOBAL)]])));

pub(super) fn skip(reader: &mut Reader<'_>, shape: &Shape) -> Result<()> {
    skip_noting(reader, shape, &mut |_| ())
}

/// Skips `shape`, and passes each name that it declares to `note`.
pub(super) fn skip_noting(
    reader: &mut Reader<'_>,
    shape: &Shape,
    note: &mut impl FnMut(NameId),
) -> Result<()> {
    let shapes = match *shape {
        Number => return reader.skip_number(),
        Binder => return reader.get().map(note),
        Bytes => return reader.bytes().map(drop),
        Lazy => return reader.lazy().map(drop),
        Type => return skip_type(reader),
        List(item) => {
            return (0..reader.count()?).try_for_each(|_| skip_noting(reader, item, note));
        }
        Rule(rule) => return reader.within(MAX_DEPTH, |reader| skip_noting(reader, rule(), note)),
        If(test, then, _) if test(reader.format) => std::slice::from_ref(then),
        If(_, _, otherwise) => std::slice::from_ref(otherwise),
        Maybe(item) if reader.get()? => std::slice::from_ref(item),
        Maybe(_) => &[],
        Sequence(shapes) => shapes,
        Choice(choices) => choices.get(usize::from(reader.byte()?)).ok_or(reader.damaged())?,
    };
    shapes.iter().try_for_each(|shape| match shape {
        Number => reader.skip_number(),
        _ => skip_noting(reader, shape, note),
    })
}

fn skip_type(reader: &mut Reader<'_>) -> Result<()> {
    let inner = |reader: &mut Reader<'_>| reader.within(MAX_DEPTH, skip_type);
    // The last part of a `forall` or a function is skipped by going round again.
    loop {
        match reader.byte()? {
            0 => {
                reader.within(MAX_DEPTH, |reader| skip(reader, &VARIABLE))?;
                reader.byte()?;
                continue;
            }
            1 => return reader.skip_number(),
            2 => inner(reader)?,
            3 => {
                reader.byte()?;
                inner(reader)?;
                inner(reader)?;
                continue;
            }
            5 => {
                reader.skip_number()?;
                reader.byte()?;
                match reader.byte()? {
                    1 => skip(reader, &PAIR)?,
                    2 => reader.skip_number()?,
                    _ => {}
                }
            }
            6 => return inner(reader).and_then(|()| skip(reader, &CO)),
            7 => return skip(reader, &CO),
            8 => skip(reader, &PAIR)?,
            9 => return skip(reader, &TYPE_LITERAL),
            _ => return Err(reader.damaged()),
        }
        while reader.byte()? == 0 {
            inner(reader)?;
            reader.byte()?;
        }
        return Ok(());
    }
}

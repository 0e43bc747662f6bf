//! The comments that `-haddock` keeps. Their places in the source, and the names in them, are passed over.

use super::reader::{Decode, Reader};
use crate::error::Result;
use crate::names::{NameId, Text};
use crate::summary::Documentation;

/// The text of one comment.
struct Comment(String);

fn skip_place(reader: &mut Reader<'_>) -> Result<()> {
    if reader.take(0) {
        reader.get::<Text>()?;
        // The line and the column of each end.
        return (0..4).try_for_each(|_| reader.skip_number());
    }
    reader.expect(1)?;
    // Of the reasons for having no place, only the last has a text.
    if reader.byte()? == 4 {
        reader.get::<Text>()?;
    }
    Ok(())
}

/// Passes over what says that a comment began with `|`, `^`, `$name` or some `*`s.
fn skip_mark(reader: &mut Reader<'_>) -> Result<()> {
    match reader.byte()? {
        0 | 1 => Ok(()),
        2 => reader.get::<String>().map(drop),
        3 => reader.skip_number(),
        _ => Err(reader.damaged()),
    }
}

fn chunk(reader: &mut Reader<'_>) -> Result<String> {
    Ok(String::from_utf8_lossy(reader.bytes()?).into_owned())
}

fn placed_chunk(reader: &mut Reader<'_>) -> Result<String> {
    skip_place(reader)?;
    chunk(reader)
}

impl Decode for Comment {
    fn decode(reader: &mut Reader<'_>) -> Result<Comment> {
        let text = match reader.byte()? {
            // A run of line comments.
            0 => {
                skip_mark(reader)?;
                let lines = (0..reader.count()?).map(|_| placed_chunk(reader));
                lines.collect::<Result<Vec<_>>>()?.join("\n")
            }
            // A block comment.
            1 => {
                skip_mark(reader)?;
                placed_chunk(reader)?
            }
            // What a splice has supplied.
            2 => chunk(reader)?,
            _ => return Err(reader.damaged()),
        };
        for _ in 0..reader.count()? {
            skip_place(reader)?;
            reader.get::<NameId>()?;
        }
        Ok(Comment(text))
    }
}

impl Decode for Documentation {
    fn decode(reader: &mut Reader<'_>) -> Result<Documentation> {
        let header: Option<Comment> = reader.get()?;
        if reader.format.exports_have_comments {
            reader.get::<Vec<(NameId, Comment)>>()?;
        }
        let declarations: Vec<(NameId, Vec<Comment>)> = reader.get()?;
        let arguments: Vec<(NameId, Vec<(u32, Comment)>)> = reader.get()?;
        let declarations = declarations.into_iter().flat_map(|(name, comments)| {
            comments.into_iter().map(move |Comment(text)| (name, text))
        });
        let arguments = arguments.into_iter().flat_map(|(name, comments)| {
            comments.into_iter().map(move |(position, Comment(text))| (name, position, text))
        });
        Ok(Documentation {
            header: header.map(|Comment(text)| text),
            declarations: declarations.collect(),
            arguments: arguments.collect(),
        })
    }
}

//! Splitting a text into lines, several times faster than [`str::lines`].

/// The lines of a decoded text, without their line feeds.
#[derive(Debug)]
pub(crate) struct PhysicalLines<'a>(pub(crate) &'a str);

impl<'a> Iterator for PhysicalLines<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let Some(end) = memchr::memchr(b'\n', self.0.as_bytes()) else {
            return Some(std::mem::take(&mut self.0)).filter(|it| !it.is_empty());
        };
        let line = &self.0[..end];
        self.0 = &self.0[end + 1..];
        Some(line.strip_suffix('\r').unwrap_or(line))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_those_of_the_standard_library() {
        for text in ["", "\n", "a", "a\n\nb\n", "a\r\nb\r", "é\n\n"] {
            assert!(PhysicalLines(text).eq(text.lines()), "{text:?}");
        }
    }
}

use std::cell::OnceCell;

use swc_core::common::{BytePos, SourceFile, Span};

use crate::source::strings::{is_line_break, is_space};

/// Both count from 1. Columns count UTF-16 units, as editors do, and leave out a byte-order mark.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// One file's text, and the questions about it that its syntax tree cannot answer.
pub struct Source<'a> {
    /// Relative to the project's root, with forward slashes.
    pub file: &'a str,
    pub text: &'a str,
    /// In the order of the text.
    pub comments: Vec<Span>,
    pub start: BytePos,
    index: OnceCell<Index>,
}

struct Index {
    line_starts: Vec<usize>,
    /// Where each character beyond ASCII ends, and by how many bytes have outrun UTF-16 there.
    surplus: Vec<(usize, usize)>,
}

impl<'a> Source<'a> {
    pub fn new(file: &'a str, host: &'a SourceFile, comments: Vec<Span>) -> Self {
        Self {
            file,
            text: &host.src,
            comments,
            start: host.start_pos,
            index: OnceCell::new(),
        }
    }

    /// Empty for a node that the host made up.
    pub fn slice(&self, span: Span) -> &'a str {
        let range = self.offset(span.lo)..self.offset(span.hi);
        self.text.get(range).unwrap_or_default()
    }

    pub fn after(&self, at: BytePos) -> &'a str {
        self.text.get(self.offset(at)..).unwrap_or_default()
    }

    pub fn position(&self, at: BytePos) -> Position {
        let index = self.index.get_or_init(|| Index::new(self.text));
        let offset = self.offset(at);
        let line = index.line_starts.partition_point(|&start| start <= offset);
        let start = index.line_starts.get(line.saturating_sub(1));
        let before = index.units_before(start.copied().unwrap_or_default());
        Position {
            line: line.max(1),
            column: index.units_before(offset).saturating_sub(before) + 1,
        }
    }

    /// The code before a comment on its line, if the comment is the last thing there.
    pub fn code_ended_by(&self, comment: Span) -> &'a str {
        let after = self.after(comment.hi).trim_start_matches([' ', '\t']);
        if !after.starts_with(['\n', '\r']) {
            return "";
        }
        let before = self.slice(Span::new(self.start, comment.lo));
        let line = before.rsplit(is_line_break).next().unwrap_or(before);
        line.trim_matches(is_space)
    }

    /// Where the first token at or after `at` starts.
    pub fn next_token(&self, mut at: BytePos) -> BytePos {
        loop {
            let rest = self.after(at);
            at = advance(at, rest, rest.trim_start_matches(is_space));
            let found = self.comments.binary_search_by_key(&at, |span| span.lo);
            match found.ok().and_then(|index| self.comments.get(index)) {
                Some(comment) => at = comment.hi,
                None => return at,
            }
        }
    }

    /// Where the last byte before `at` is that is neither space nor in a comment.
    pub fn previous_byte(&self, mut at: BytePos) -> BytePos {
        loop {
            let before = self.slice(Span::new(self.start, at));
            let end = advance(self.start, before.trim_end_matches(is_space), "");
            let count = self.comments.partition_point(|span| span.lo < end);
            match count
                .checked_sub(1)
                .and_then(|last| self.comments.get(last))
            {
                Some(comment) if comment.hi >= end => at = comment.lo,
                _ => return end - BytePos(1),
            }
        }
    }

    fn offset(&self, at: BytePos) -> usize {
        at.0.saturating_sub(self.start.0) as usize
    }
}

/// Where `rest` starts, given that it is the end of `text`, which starts at `at`.
pub fn advance(at: BytePos, text: &str, rest: &str) -> BytePos {
    at + BytePos((text.len() - rest.len()) as u32)
}

impl Index {
    fn new(text: &str) -> Self {
        let has_mark = text.starts_with('\u{feff}');
        let mut line_starts = vec![if has_mark { '\u{feff}'.len_utf8() } else { 0 }];
        let (mut surplus, mut total) = (Vec::new(), 0);
        for (offset, character) in text.char_indices() {
            let end = offset + character.len_utf8();
            if !character.is_ascii() {
                total += character.len_utf8() - character.len_utf16();
                surplus.push((end, total));
            }
            let is_half_of_crlf = character == '\r' && text.as_bytes().get(end) == Some(&b'\n');
            if is_line_break(character) && !is_half_of_crlf {
                line_starts.push(end);
            }
        }
        Self {
            line_starts,
            surplus,
        }
    }

    fn units_before(&self, offset: usize) -> usize {
        let count = self.surplus.partition_point(|&(end, _)| end <= offset);
        let last = count.checked_sub(1).and_then(|last| self.surplus.get(last));
        offset - last.map_or(0, |&(_, total)| total)
    }
}

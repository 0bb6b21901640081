//! Finds the tags in a file's comments. A tag is tied to code by the position of the next token,
//! never by the node that a parser hung its comment on: parsers differ in that.

use std::cell::Cell;

use swc_core::common::{BytePos, Span};

use crate::read::annotation::Annotation;
use crate::read::grammar::parse_annotation;
use crate::read::spelling::mentions_tag;
use crate::read::spelling::{intended_tag, split_word, tag_without_hyphen};
use crate::source::compilation::Compilation;
use crate::source::problems::Problem;
use crate::source::source_text::{Source, advance};
use crate::source::strings::{is_blank, is_line_break, is_longer_than, strip_prefix_ignoring_case};

const MAX_TAG_LENGTH: usize = 4000;

/// A `@trace`, `@trace-statement` or `@trace-ignore`, from a comment or a decorator.
pub struct Tag {
    pub at: BytePos,
    /// None for `@trace-ignore`.
    pub annotation: Option<Annotation>,
    /// Ends a line that closes or opens a function, which is likelier meant than what follows.
    pub trails: bool,
    /// Follows any code on its line, and ends that line.
    pub ends_line: bool,
    /// `@trace-statement`, which no other target takes.
    pub is_statement: bool,
    pub is_taken: Cell<bool>,
}

impl Tag {
    pub fn new(at: BytePos, annotation: Option<Annotation>) -> Self {
        Self {
            at,
            annotation,
            trails: false,
            ends_line: false,
            is_statement: false,
            is_taken: Cell::new(false),
        }
    }
}

struct Waiting {
    tag: Tag,
    anchor: BytePos,
    /// The first token after any opening parentheses at `anchor`.
    inner_anchor: BytePos,
}

#[derive(Default)]
pub struct Tags {
    /// The options of `@trace-file`, if the file has one.
    pub file_annotation: Option<Annotation>,
    all: Vec<Waiting>,
}

impl Tags {
    pub fn new(compilation: &Compilation) -> Self {
        let mut tags = Self::default();
        for &comment in &compilation.source.comments {
            tags.read_comment(comment, compilation);
        }
        tags
    }

    /// The free tags whose next token, or one inside the parentheses there, lies in the range.
    pub fn within(&self, start: BytePos, end: BytePos) -> Vec<&Tag> {
        self.free(start, end)
            .filter(|tag| !tag.is_statement)
            .collect()
    }

    pub fn before_statement(&self, start: BytePos, end: BytePos) -> Vec<&Tag> {
        self.free(start, end)
            .filter(|tag| tag.annotation.is_some())
            .collect()
    }

    pub fn untaken(&self) -> impl Iterator<Item = &Tag> {
        self.free(BytePos(0), BytePos(u32::MAX))
    }

    fn free(&self, start: BytePos, end: BytePos) -> impl Iterator<Item = &Tag> {
        let first = self.all.partition_point(|next| next.inner_anchor < start);
        let later = self.all.iter().skip(first);
        let in_range = later.take_while(move |next| next.anchor <= end);
        in_range
            .map(|next| &next.tag)
            .filter(|tag| !tag.is_taken.get())
    }

    fn read_comment(&mut self, comment: Span, compilation: &Compilation) {
        let text = compilation.source.slice(comment);
        if !mentions_tag(text) {
            return;
        }
        let body = match text.strip_suffix("*/") {
            Some(body) if text.starts_with("/*") => body.trim_end_matches('*'),
            _ => text,
        };
        let mut start = comment.lo;
        for line in body.split_inclusive(is_line_break) {
            self.read_line(line, start, comment, compilation);
            start = advance(start, line, "");
        }
    }

    fn read_line(&mut self, line: &str, start: BytePos, comment: Span, compilation: &Compilation) {
        let line = line.trim_end_matches(is_blank);
        let tag = line.trim_start_matches(|c| is_blank(c) || "*/!".contains(c));
        let at = advance(start, line, tag);
        let Some((word, rest)) = split_tag(tag) else {
            return warn_if_misspelt(tag, at, compilation);
        };
        if let Some(meant) = tag_without_hyphen(rest).filter(|_| word == "@trace") {
            compilation.diagnostics.warn(at, Problem::TagAsName(meant));
        }
        let annotation = if word == "@trace-ignore" {
            // The words after it are free to give the reason.
            None
        } else if is_longer_than(rest, MAX_TAG_LENGTH) {
            let problem = Problem::TagTooLong(MAX_TAG_LENGTH);
            compilation.diagnostics.report(at, problem);
            Some(Annotation::default())
        } else if rest.contains(char::REPLACEMENT_CHARACTER) {
            compilation.diagnostics.report(at, Problem::NotUtf8);
            Some(Annotation::default())
        } else {
            let offset = advance(at, tag, rest);
            Some(parse_annotation(rest, offset, &compilation.diagnostics))
        };
        match annotation {
            Some(mut options) if word == "@trace-file" => {
                if options.name.take().is_some() {
                    compilation.diagnostics.report(at, Problem::NamedFileTag);
                }
                let file_annotation = self.file_annotation.get_or_insert_default();
                file_annotation.assign(&options);
            }
            _ => {
                let mut tag = Tag::new(at, annotation);
                let before = if start == comment.lo {
                    compilation.source.code_ended_by(comment)
                } else {
                    ""
                };
                tag.trails = ends_with_function(before);
                tag.ends_line = !before.is_empty();
                tag.is_statement = word == "@trace-statement";
                self.add_tag(tag, comment.hi, &compilation.source);
            }
        }
    }

    /// A run of tags shares its next token, which is then looked for only once.
    fn add_tag(&mut self, tag: Tag, comment_end: BytePos, source: &Source) {
        let previous = self.all.last();
        let anchor = match previous {
            Some(previous) if previous.anchor >= comment_end => previous.anchor,
            _ => source.next_token(comment_end),
        };
        let mut inner_anchor = previous.map_or(anchor, |last| last.inner_anchor.max(anchor));
        while source.after(inner_anchor).starts_with('(') {
            inner_anchor = source.next_token(inner_anchor + BytePos(1));
        }
        self.all.push(Waiting {
            tag,
            anchor,
            inner_anchor,
        });
    }
}

/// The braces of a JSX attribute are not a body's.
fn ends_with_function(code: &str) -> bool {
    let ends_with_body =
        code.trim_end_matches([';', ',', ')']).ends_with(['{', '}']) && !code.contains("={");
    ends_with_body || (code.contains("=>") && code.ends_with([';', ',']))
}

/// The tag that the text starts with, and what follows it.
fn split_tag(text: &str) -> Option<(&'static str, &str)> {
    let words = ["@trace", "@trace-file", "@trace-ignore", "@trace-statement"];
    words.into_iter().find_map(|word| {
        let rest = strip_prefix_ignoring_case(text, word)?;
        ends_tag(rest).then_some((word, rest))
    })
}

fn ends_tag(rest: &str) -> bool {
    let next = rest.chars().next();
    next.is_none_or(|c| is_blank(c) || ":=(\"'`“‘„".contains(c))
}

fn warn_if_misspelt(text: &str, at: BytePos, compilation: &Compilation) {
    if let Some((word, rest)) = text.strip_prefix('@').map(split_word)
        && let Some(intended) = intended_tag(word).filter(|_| ends_tag(rest))
    {
        compilation
            .diagnostics
            .warn(at, Problem::Misspelt(word.to_owned(), intended));
    }
}

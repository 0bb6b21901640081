//! Tells a mistyped tag from the tags of other tools.

use crate::source::strings::{is_space, split_while, strip_prefix_ignoring_case};

const TAGS: [&str; 4] = ["trace", "trace-file", "trace-ignore", "trace-statement"];
/// One slip away from `trace`, but meant as they stand.
const OTHER_WORDS: [&str; 9] = [
    "tracer", "traced", "trade", "truce", "tract", "tracy", "tracey", "trance", "trice",
];

/// The word that the text after an `@` starts with, and the rest.
pub fn split_word(text: &str) -> (&str, &str) {
    split_while(text, |c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
}

/// The tag that `word`, which is none, was probably meant to be.
pub fn intended_tag(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_lowercase();
    let is_other = OTHER_WORDS.contains(&word.as_str()) || word.starts_with("track");
    if TAGS.contains(&word.as_str())
        || is_other
        || !(word.starts_with('t') || word.starts_with("rt"))
    {
        return None;
    }
    // As in `@trace-ignore-next-line`.
    if word.starts_with("trace-ignore-") {
        return Some("trace-ignore");
    }
    let letters = |text: &str| text.replace(['-', '_'], "");
    let typed = letters(&word);
    TAGS.into_iter()
        .find(|tag| is_one_slip_apart(&typed, &letters(tag)))
}

fn is_one_slip_apart(typed: &str, meant: &str) -> bool {
    typed.len().abs_diff(meant.len()) < 2 && strsim::osa_distance(typed, meant) < 2
}

pub fn mentions_tag(text: &str) -> bool {
    let is_near_miss = |rest| intended_tag(split_word(rest).0).is_some();
    after_tags(text).next().is_some() || text.split('@').skip(1).any(is_near_miss)
}

/// The text after each `@trace`, up to the next `@`.
pub fn after_tags(text: &str) -> impl Iterator<Item = &str> {
    let after_signs = text.split('@').skip(1);
    after_signs.filter_map(|rest| strip_prefix_ignoring_case(rest, "trace"))
}

/// The tag that `@trace` and the text after it would be with a hyphen between them.
pub fn tag_without_hyphen(rest: &str) -> Option<&'static str> {
    let word = rest.trim_start_matches(|c| is_space(c) || c == ':');
    TAGS.into_iter().find(|tag| {
        tag.strip_prefix("trace-")
            .is_some_and(|it| it.eq_ignore_ascii_case(word))
    })
}

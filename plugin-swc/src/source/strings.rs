const MAX_QUOTED_LENGTH: usize = 60;
const MAX_TYPO_DISTANCE: usize = 2;

/// Lengths count code points, so that both compilers agree on them.
pub fn is_longer_than(text: &str, limit: usize) -> bool {
    text.len() > limit && text.chars().nth(limit).is_some()
}

pub fn truncate(text: &str, limit: usize) -> String {
    if !is_longer_than(text, limit) {
        return text.to_owned();
    }
    text.chars().take(limit - 1).chain(['…']).collect()
}

/// JavaScript's `\s`.
pub fn is_space(character: char) -> bool {
    character == '\u{feff}' || (character.is_whitespace() && character != '\u{85}')
}

/// A space in a tag, where text that was pasted may hold ones of no width.
pub fn is_blank(character: char) -> bool {
    is_space(character) || character == '\u{200b}'
}

pub fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

/// Whether a character has power over a terminal, beyond making lines and columns.
pub fn is_control(character: char) -> bool {
    (character.is_control() && !matches!(character, '\t' | '\n' | '\r'))
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn without_controls(text: &str) -> String {
    text.replace(is_control, "\u{fffd}")
}

/// `prefix` is ASCII, and matches in either letter case.
pub fn strip_prefix_ignoring_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// The longest start of `text` whose characters pass the test, and the rest.
pub fn split_while(text: &str, test: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.len() - text.trim_start_matches(test).len())
}

/// The user's text, fit for a message.
pub fn quote(text: &str) -> String {
    let printable = without_controls(&truncate(text, MAX_QUOTED_LENGTH));
    format!("`{}`", printable.replace(['\t', '\n', '\r'], " "))
}

/// "Did you mean …? " for the nearest candidate, or nothing if none is near.
pub fn did_you_mean(word: &str, candidates: &[impl AsRef<str>]) -> String {
    let length = word.encode_utf16().count();
    if length > MAX_QUOTED_LENGTH {
        return String::new();
    }
    let word = word.to_lowercase();
    candidates
        .iter()
        .map(AsRef::as_ref)
        .map(|name| (strsim::levenshtein(&word, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= MAX_TYPO_DISTANCE && distance < length)
        .min_by_key(|&(distance, _)| distance)
        .map_or_else(String::new, |(_, name)| format!("Did you mean `{name}`? "))
}

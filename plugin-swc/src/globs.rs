//! Globs, read as plugin-babel has picomatch read them.

use fast_glob::glob_match;

use crate::source::sorting::sorted;

/// A glob also matches all that is inside a folder which it matches.
pub fn matches_any(globs: &[String], file: &str) -> bool {
    globs.iter().any(|glob| {
        let glob = glob.replace('\\', "/");
        let glob = glob.strip_prefix("./").unwrap_or(&glob);
        let glob = glob.strip_suffix('/').unwrap_or(glob);
        // `app/[...slug]` is plain text where the whole glob is the name of a file or folder.
        let is_named = format!("{file}/").starts_with(&format!("{glob}/"));
        let pattern = to_pattern(glob);
        is_named || matches(&pattern, file) || matches(&format!("{pattern}/**"), file)
    })
}

/// A leading `!` is plain text, and `[id]` stands for itself as well as for one of its letters.
fn to_pattern(glob: &str) -> String {
    let mut pieces = glob.split('[');
    let mut pattern = pieces.next().unwrap_or_default().replace('!', r"\!");
    for piece in pieces {
        pattern += &match piece.split_once(']') {
            Some((set, rest)) if set.chars().all(|c| c.is_alphanumeric() || c == '_') => {
                format!(r"{{\[{set}\],[{set}]}}{rest}")
            }
            Some(_) => format!("[{piece}"),
            None => format!(r"\[{piece}"),
        };
    }
    pattern
}

/// The matcher counts bytes, so each character beyond ASCII is given a byte of its own.
fn matches(pattern: &str, file: &str) -> bool {
    let both = pattern.chars().chain(file.chars());
    let mut wide = sorted(both.filter(|character| !character.is_ascii()));
    wide.dedup();
    let narrow = |text: &str| -> Vec<u8> {
        let byte_of = |character| match wide.binary_search(&character) {
            Ok(index) => 0x80 | index as u8,
            Err(_) => character as u8,
        };
        text.chars().map(byte_of).collect()
    };
    glob_match(narrow(pattern), narrow(file))
}

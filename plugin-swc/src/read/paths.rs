use swc_core::atoms::Atom;
use swc_core::common::BytePos;
use swc_core::ecma::ast::Ident;

use crate::source::strings::split_while;

const MAX_INDEX_DIGITS: usize = 9;

/// `user.roles[0]`, as written in a name's `${…}` or in `props`.
#[derive(Clone)]
pub struct Path {
    pub at: BytePos,
    pub root: Atom,
    pub keys: Vec<PathKey>,
    /// Where the root is declared, once the path has been checked at a target.
    pub declared_at: Option<BytePos>,
}

#[derive(Clone)]
pub enum PathKey {
    Name(Atom),
    Private(Atom),
    Index(u32),
}

pub fn parse_path(text: &str, at: BytePos) -> Option<Path> {
    let (root, mut rest) = read_name(text)?;
    let mut keys = Vec::new();
    while !rest.is_empty() {
        let (key, after) = read_key(rest)?;
        keys.push(key);
        rest = after;
    }
    Some(Path {
        at,
        root,
        keys,
        declared_at: None,
    })
}

fn read_key(text: &str) -> Option<(PathKey, &str)> {
    if let Some(inside) = text.strip_prefix("?.").unwrap_or(text).strip_prefix('[') {
        let (index, rest) = read_index(inside)?;
        return Some((index, rest.strip_prefix(']')?));
    }
    let key = text.strip_prefix('?').unwrap_or(text).strip_prefix('.')?;
    if let Some(private) = key.strip_prefix('#') {
        return read_name(private).map(|(name, rest)| (PathKey::Private(name), rest));
    }
    read_index(key).or_else(|| read_name(key).map(|(name, rest)| (PathKey::Name(name), rest)))
}

fn read_name(text: &str) -> Option<(Atom, &str)> {
    let (name, rest) = split_while(text, Ident::is_valid_continue);
    let is_name = name.starts_with(Ident::is_valid_start);
    is_name.then(|| (name.into(), rest))
}

fn read_index(text: &str) -> Option<(PathKey, &str)> {
    let (digits, rest) = split_while(text, |character| character.is_ascii_digit());
    let index = digits.parse().ok()?;
    (digits.len() <= MAX_INDEX_DIGITS).then_some((PathKey::Index(index), rest))
}

//! The options of one annotation, checked in the same way for comments and decorators.

use rustc_hash::FxHashSet;
use swc_core::common::BytePos;
use swc_core::ecma::ast::Lit;

use crate::options::{COLORS, MAX_NAME_LENGTH};
use crate::read::paths::{Path, parse_path};
use crate::source::diagnostics::Diagnostics;
use crate::source::problems::Problem;
use crate::source::strings::{is_longer_than, is_space};

const MAX_TOOLTIP_LENGTH: usize = 1000;
const MAX_PROPS: usize = 32;

pub const KEYS: [&str; 10] = [
    "name", "track", "group", "color", "tooltip", "props", "min", "sample", "await", "keep",
];

/// A name as it is shown in the summary, and the text around its holes if it has any.
#[derive(Clone, Default)]
pub struct Name {
    pub text: String,
    pub parts: Vec<String>,
    pub paths: Vec<Path>,
}

impl Name {
    pub fn plain(text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            text,
            ..Self::default()
        }
    }
}

#[derive(Clone)]
pub enum PropValue {
    Path(Path),
    Literal(Lit),
}

#[derive(Clone, Default)]
pub struct Annotation {
    pub name: Option<Name>,
    pub track: Option<String>,
    pub group: Option<String>,
    pub color: Option<String>,
    pub tooltip: Option<String>,
    pub props: Option<Vec<(String, PropValue)>>,
    pub min: Option<f64>,
    pub sample: Option<f64>,
    pub awaits: Option<bool>,
    pub keep: Option<bool>,
}

impl Annotation {
    /// Takes each option that `other` gives.
    pub fn assign(&mut self, other: &Self) {
        macro_rules! take {
            ($($key:ident)*) => { $(if other.$key.is_some() { self.$key.clone_from(&other.$key) })* };
        }
        take!(name track group color tooltip props min sample awaits keep);
    }

    pub fn paths_mut(&mut self) -> impl Iterator<Item = &mut Path> {
        let in_name = self.name.iter_mut().flat_map(|name| &mut name.paths);
        let props = self.props.iter_mut().flatten();
        in_name.chain(props.filter_map(|(_, value)| match value {
            PropValue::Path(path) => Some(path),
            PropValue::Literal(_) => None,
        }))
    }
}

pub struct Token {
    pub text: String,
    pub at: BytePos,
}

/// Only comments have holes and paths. Code gives the value of a number literal.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Comment,
    Code(Option<f64>),
}

pub struct AnnotationBuilder<'a> {
    pub annotation: Annotation,
    seen: Vec<&'static str>,
    diagnostics: &'a Diagnostics,
}

impl<'a> AnnotationBuilder<'a> {
    pub fn new(diagnostics: &'a Diagnostics) -> Self {
        Self {
            annotation: Annotation::default(),
            seen: Vec::new(),
            diagnostics,
        }
    }

    /// The option that `text` names, unless it is unknown or was given before.
    pub fn claim(&mut self, text: &str, at: BytePos) -> Option<&'static str> {
        let Some(key) = KEYS.into_iter().find(|&known| known == text) else {
            return self.refuse(at, Problem::UnknownOption(text.to_owned(), &KEYS));
        };
        if self.seen.contains(&key) {
            return self.refuse(at, Problem::RepeatedOption(key));
        }
        self.seen.push(key);
        Some(key)
    }

    pub fn set(&mut self, key: &'static str, value: Token, origin: Origin) {
        let at = value.at;
        if let Err(problem) = self.try_set(key, value, origin) {
            self.diagnostics.report(at, problem);
        }
    }

    fn try_set(&mut self, key: &'static str, value: Token, origin: Origin) -> Result<(), Problem> {
        let Token { text, at } = value;
        let limit = match key {
            "props" => usize::MAX,
            "tooltip" => MAX_TOOLTIP_LENGTH,
            _ => MAX_NAME_LENGTH,
        };
        if text.is_empty() {
            return Err(Problem::MissingValue(key));
        } else if is_longer_than(&text, limit) {
            return Err(Problem::ValueTooLong(key, limit));
        }
        let expected = |what| Problem::BadValue(key, text.clone(), what);
        let lower_case = text.to_lowercase();
        let number = |digits: &str, max, what| {
            let number = match origin {
                Origin::Code(Some(number)) => Some(number),
                _ => parse_decimal(digits),
            };
            let valid = number.filter(|number| (0.0..=max).contains(number));
            valid.ok_or_else(|| expected(what))
        };
        let flag = || lower_case.parse().map_err(|_| expected("true or false"));

        let annotation = &mut self.annotation;
        match key {
            "name" if origin == Origin::Comment => annotation.name = Some(parse_name(text, at)?),
            "name" => annotation.name = Some(Name::plain(text)),
            "props" if origin == Origin::Comment => self.set_props(self.parse_props(&text, at), at),
            "props" => return Err(expected("an object")),
            "color" if COLORS.contains(&lower_case.as_str()) => annotation.color = Some(lower_case),
            "color" => return Err(Problem::BadColor(text, &COLORS)),
            "min" => {
                let digits = lower_case.strip_suffix("ms").unwrap_or(&lower_case);
                let what = "a number of milliseconds, such as 0.5";
                annotation.min = Some(number(digits, f64::MAX, what)?);
            }
            "sample" => annotation.sample = Some(number(&text, 1.0, "a number from 0 to 1")?),
            "await" => annotation.awaits = Some(flag()?),
            "keep" => annotation.keep = Some(flag()?),
            "track" => annotation.track = Some(text),
            "group" => annotation.group = Some(text),
            _ => annotation.tooltip = Some(text),
        }
        Ok(())
    }

    pub fn set_props(&mut self, props: Vec<(String, PropValue)>, at: BytePos) {
        if props.len() > MAX_PROPS {
            return self
                .diagnostics
                .report(at, Problem::TooManyProps(MAX_PROPS));
        }
        self.annotation.props = Some(props);
    }

    fn parse_props(&self, text: &str, at: BytePos) -> Vec<(String, PropValue)> {
        let mut seen = FxHashSet::default();
        text.split(',')
            .map(|label| label.trim_matches(is_space))
            .filter(|label| !label.is_empty() && seen.insert(*label))
            .filter_map(|label| match parse_path(label, at) {
                Some(path) => Some((label.to_owned(), PropValue::Path(path))),
                None => self.refuse(at, Problem::BadPath(label.to_owned())),
            })
            .collect()
    }

    fn refuse<T>(&self, at: BytePos, problem: Problem) -> Option<T> {
        self.diagnostics.report(at, problem);
        None
    }
}

fn parse_name(text: String, at: BytePos) -> Result<Name, Problem> {
    let mut pieces = text.split("${");
    let mut parts = Vec::from_iter(pieces.next().map(str::to_owned));
    let mut paths = Vec::new();
    for piece in pieces {
        let (hole, after) = piece.split_once('}').ok_or(Problem::UnclosedHole)?;
        let hole = hole.trim_matches(is_space);
        paths.push(parse_path(hole, at).ok_or_else(|| Problem::BadPath(hole.to_owned()))?);
        parts.push(after.to_owned());
    }
    Ok(Name { text, parts, paths })
}

fn parse_decimal(text: &str) -> Option<f64> {
    let is_plain = text.chars().all(|c| c.is_ascii_digit() || c == '.');
    text.parse().ok().filter(|_| is_plain)
}

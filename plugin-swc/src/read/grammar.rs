//! The text after `@trace`: an optional name, then key=value pairs.

use swc_core::common::BytePos;

use crate::read::annotation::{Annotation, AnnotationBuilder, KEYS, Origin, Token};
use crate::source::diagnostics::Diagnostics;
use crate::source::problems::Problem;
use crate::source::source_text::advance;
use crate::source::strings::{is_blank, split_while};

/// Options that people write with no value, which would then pass for the whole name.
const SWITCHES: [&str; 2] = ["await", "keep"];

/// What may close each opening quote. Editors curl quotes, and not always both.
fn closing_quotes(opening: char) -> Option<&'static str> {
    match opening {
        '"' | '”' => Some("\"”"),
        '“' | '„' => Some("\"”“"),
        '\'' => Some("'"),
        '‘' | '’' => Some("'’"),
        '`' => Some("`"),
        _ => None,
    }
}

/// `text` starts at the position `at` of the file.
pub fn parse_annotation(text: &str, at: BytePos, diagnostics: &Diagnostics) -> Annotation {
    let mut parser = Parser {
        rest: text,
        at,
        builder: AnnotationBuilder::new(diagnostics),
    };
    if let Err((at, problem)) = parser.read_head().and_then(|()| parser.read_options()) {
        diagnostics.report(at, problem);
    }
    parser.builder.annotation
}

/// Fails with an error that ends the line.
type Read<T> = Result<T, (BytePos, Problem)>;

struct Parser<'a> {
    rest: &'a str,
    at: BytePos,
    builder: AnnotationBuilder<'a>,
}

impl<'a> Parser<'a> {
    /// Reads the name, and the parentheses of `@trace(…)`.
    fn read_head(&mut self) -> Read<()> {
        self.skip_spaces();
        let _ = self.eat(':') || self.eat('=');
        self.skip_spaces();
        let (opening, from_opening) = (self.at, self.rest);
        let mut needs_closing = false;
        if self.eat('(') {
            self.skip_spaces();
            let call = self.rest.strip_suffix(';').unwrap_or(self.rest);
            if let Some(inside) = call.strip_suffix(')') {
                self.rest = inside;
            } else if self.closing_quotes().is_some() || self.rest.starts_with(')') {
                needs_closing = true;
            } else {
                (self.at, self.rest) = (opening, from_opening);
            }
        }

        let name = match self.closing_quotes() {
            Some(closing) => Some(self.read_quoted(closing)?),
            None if needs_closing => None,
            None => Some(self.read_words()?),
        };
        if let Some(name) = name.filter(|name| !name.text.is_empty()) {
            self.builder.claim("name", name.at);
            self.builder.set("name", name, Origin::Comment);
        }
        self.skip_spaces();
        if needs_closing && !self.eat(')') {
            return Err((opening, Problem::UnclosedParenthesis));
        }
        Ok(())
    }

    fn read_options(&mut self) -> Read<()> {
        loop {
            self.eat_while(|character| is_blank(character) || character == ',');
            if self.rest.is_empty() {
                return Ok(());
            }
            let at = self.at;
            let Some((written, after)) = self.key() else {
                return Err((at, Problem::StrayText(self.eat_word().to_owned())));
            };
            self.move_to(after);
            let key = self.builder.claim(&written.to_ascii_lowercase(), at);
            let value = self.read_value(key == Some("props"))?;
            if let Some(key) = key {
                self.builder.set(key, value, Origin::Comment);
            }
        }
    }

    fn read_value(&mut self, is_list: bool) -> Read<Token> {
        let after_equals = self.at;
        self.skip_spaces();
        if let Some(closing) = self.closing_quotes() {
            return self.read_quoted(closing);
        }
        let at = self.at;
        if at > after_equals && self.key().is_some() {
            return Ok(bare_token("", after_equals));
        }
        let mut text = self.eat_word().to_owned();
        // A list goes on across spaces beside a comma.
        while is_list && self.is_at_word() && (text.ends_with(',') || self.rest.starts_with(',')) {
            text += self.eat_word();
        }
        Ok(bare_token(&text, at))
    }

    fn read_words(&mut self) -> Read<Token> {
        let at = self.at;
        let mut words = Vec::new();
        while self.is_at_word() {
            let (word_start, word) = (self.at, self.eat_word());
            if is_option_in_other_syntax(word, words.is_empty()) {
                return Err((word_start, Problem::StrayText(word.to_owned())));
            }
            words.push(word);
        }
        let name = bare_token(&words.join(" "), at);
        let key = name.text.to_lowercase();
        if SWITCHES.contains(&key.as_str()) {
            return Err((at, Problem::BareSwitch(key)));
        }
        Ok(name)
    }

    fn read_quoted(&mut self, closing: &str) -> Read<Token> {
        let at = self.at;
        let mut text = String::new();
        let mut characters = self.rest.chars();
        characters.next();
        while let Some(character) = characters.next() {
            let rest = characters.as_str();
            if closing.contains(character) {
                self.move_to(rest);
                return Ok(Token { text, at });
            }
            if character == '\\' && rest.starts_with(|next| next == '\\' || closing.contains(next))
            {
                text.extend(characters.next());
            } else {
                text.push(character);
            }
        }
        Err((at, Problem::UnclosedQuote))
    }

    fn closing_quotes(&self) -> Option<&'static str> {
        self.rest.chars().next().and_then(closing_quotes)
    }

    /// The `key=` that comes next, and the text after it.
    fn key(&self) -> Option<(&'a str, &'a str)> {
        let is_in_key = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
        let (key, rest) = split_while(self.rest, is_in_key);
        let after = rest.trim_start_matches(is_blank).strip_prefix('=')?;
        let is_key = key.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        is_key.then_some((key, after))
    }

    fn is_at_word(&self) -> bool {
        !self.rest.is_empty() && self.key().is_none()
    }

    /// Takes the spaces after the word too.
    fn eat_word(&mut self) -> &'a str {
        let word = self.eat_while(|character| !is_blank(character));
        self.skip_spaces();
        word
    }

    fn skip_spaces(&mut self) {
        self.eat_while(is_blank);
    }

    fn eat_while(&mut self, test: fn(char) -> bool) -> &'a str {
        let (eaten, rest) = split_while(self.rest, test);
        self.move_to(rest);
        eaten
    }

    fn eat(&mut self, character: char) -> bool {
        let rest = self.rest.strip_prefix(character);
        self.move_to(rest.unwrap_or(self.rest));
        rest.is_some()
    }

    fn move_to(&mut self, rest: &'a str) {
        self.at = advance(self.at, self.rest, rest);
        self.rest = rest;
    }
}

/// `{ track: 'Data' }` or `track:Data`, which would otherwise pass for a name.
fn is_option_in_other_syntax(word: &str, is_first: bool) -> bool {
    let is_pair = |(key, value): (&str, &str)| KEYS.contains(&key) && !value.is_empty();
    (is_first && word.starts_with('{')) || word.split_once(':').is_some_and(is_pair)
}

/// Outside quotes, a comma at the end only sets the options apart.
fn bare_token(text: &str, at: BytePos) -> Token {
    let text = text.strip_suffix(',').unwrap_or(text).to_owned();
    Token { text, at }
}

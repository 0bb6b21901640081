//! Every message gives the cause and then the fix. plugin-babel has the same words.

use std::fmt::{self, Display, Formatter};

use swc_core::atoms::Atom;

use crate::source::strings::{did_you_mean, quote};

/// What would have been valid.
type Words = &'static [&'static str];

#[derive(Clone)]
pub enum Problem {
    OptionsNotAnObject(Words),
    UnknownPluginOption(String, Words),
    BadPluginOption(String, &'static str, Words),

    TagTooLong(usize),
    NotUtf8,
    UnclosedQuote,
    UnclosedParenthesis,
    StrayText(String),
    BareSwitch(String),
    UnknownOption(String, Words),
    RepeatedOption(&'static str),
    MissingValue(&'static str),
    BadColor(String, Words),
    BadValue(&'static str, String, &'static str),
    ValueTooLong(&'static str, usize),
    TooManyProps(usize),
    UnclosedHole,
    BadPath(String),
    Misspelt(String, &'static str),
    TagAsName(&'static str),
    NamedFileTag,
    BadDecoratorArguments,

    NoTarget,
    NoStatement,
    RunsNothing,
    Trailing,
    SeveralFunctions(usize),
    NoBody,
    NoMembers,
    TracedTwice,
    Isolated(String),
    Route,
    Screen,
    Group,
    StyledJsx,
    ReadByParent(String),
    TestedByType(String),
    NeedsReact(&'static str),

    UnboundName(Atom, Vec<Atom>),
    InnerName(Atom),
    ErasedImport(Atom),
    UnknownPrivateName(Atom),

    // Babel hands its plugin the source's own tree, and has no need of these two.
    Unreadable(String),
    Rebuilt,
}

impl Display for Problem {
    #[rustfmt::skip]
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let plugin_options = |valid: Words| format!("The options are {}.", valid.join(", "));
        match self {
            Self::OptionsNotAnObject(valid) => write!(f, "The plugin's options must be an object. {}", plugin_options(valid)),
            Self::UnknownPluginOption(key, valid) => write!(f, "Unknown plugin option {}. {}{}", quote(key), did_you_mean(key, valid), plugin_options(valid)),
            Self::BadPluginOption(key, expected, valid) => write!(f, "The plugin option `{key}` must be {expected}. {}", plugin_options(valid)),

            Self::TagTooLong(limit) => write!(f, "This tag is longer than {limit} characters. Shorten it."),
            Self::NotUtf8 => f.write_str("This tag holds a character that could not be decoded. Save the file as UTF-8."),
            Self::UnclosedQuote => f.write_str("This quote is never closed. Close it on the same line."),
            Self::UnclosedParenthesis => f.write_str("This parenthesis is never closed. Close it on the same line."),
            Self::StrayText(text) => write!(f, "Unexpected {}. Write options as key=value, and quote a value that holds spaces.", quote(text)),
            Self::BareSwitch(key) => write!(f, "`{key}` needs a value. Write {key}=true, or put the word in quotes if it is the name."),
            Self::UnknownOption(key, valid) => write!(f, "Unknown option {}. {}The options are {}.", quote(key), did_you_mean(key, valid), valid.join(", ")),
            Self::RepeatedOption(key) => write!(f, "`{key}` is given twice. Remove one."),
            Self::MissingValue(key) => write!(f, "`{key}` has no value. Give it one, or remove it."),
            Self::BadColor(value, valid) => write!(f, "{} is not a DevTools colour. {}The colours are {}.", quote(value), did_you_mean(value, valid), valid.join(", ")),
            Self::BadValue(key, value, expected) => write!(f, "{} is not a value for `{key}`. Give {expected}.", quote(value)),
            Self::ValueTooLong(key, limit) => write!(f, "`{key}` is longer than {limit} characters. Shorten it."),
            Self::TooManyProps(limit) => write!(f, "There are more than {limit} props. Remove some."),
            Self::UnclosedHole => f.write_str("This name has a `${` with no `}`. Close it, as in `${user.id}`."),
            Self::BadPath(text) => write!(f, "{} is not a path. Use names, dots and indexes only, as in `user.roles[0]`.", quote(text)),
            Self::Misspelt(word, tag) => write!(f, "{} is not a tag, and does nothing. Did you mean `@{tag}`?", quote(&format!("@{word}"))),
            Self::TagAsName(tag) => write!(f, "This traces what follows, and takes the word for its name. Did you mean `@{tag}`? If not, put the name in quotes."),
            Self::NamedFileTag => f.write_str("`@trace-file` takes no name, as each function keeps its own. Remove it, or write `track=…` to set the file apart."),
            Self::BadDecoratorArguments => f.write_str("These are not arguments for `@trace`. Give a name, an options object, or both in that order."),

            Self::NoTarget => f.write_str("Nothing that can be traced follows this annotation. Put it directly before a statement, function, class, object literal or JSX element, inside the `map`, `&&` or call if need be."),
            Self::NoStatement => f.write_str("No statement follows this `@trace-statement`. Put it directly before one, or use `@trace` for a function or element."),
            Self::RunsNothing => f.write_str("The statement after this annotation runs nothing that can be timed. Annotate one that calls, computes or loops: for an import, use `await import()`; for a function or class, use `@trace`."),
            Self::Trailing => f.write_str("This annotation ends a line of code, but would apply to the code on the next line. Put it on a line of its own, above what it means."),
            Self::SeveralFunctions(count) => write!(f, "The call after this annotation holds {count} functions. Put the annotation directly before the one that you mean, or write `@trace-statement` to time the whole statement."),
            Self::NoBody => f.write_str("The function after this annotation has no body. Annotate its implementation."),
            Self::NoMembers => f.write_str("The class or object after this annotation has no method to trace. Annotate a function, or remove the annotation."),
            Self::TracedTwice => f.write_str("This is also traced by a `@trace` decorator with computed arguments. Remove one of the two."),
            Self::Isolated(reason) => write!(f, "This cannot be traced: {reason}, where tracemark's runtime is out of reach. Trace the code that calls it, or remove the annotation."),
            Self::Route => f.write_str("A `<Route>` cannot be traced: its parent reads it and never renders it. Annotate what it shows, as in `element={/* @trace */ <Page />}`."),
            Self::Screen => f.write_str("A navigator's screen cannot be traced: the navigator reads it and never renders it. Annotate the component that it shows."),
            Self::Group => f.write_str("This element cannot be traced: a router or navigator looks inside it for its routes, and never renders it. Annotate the components that they show."),
            Self::StyledJsx => f.write_str("A `<style jsx>` cannot be traced: styled-jsx replaces it at build time. Annotate the element around it."),
            Self::ReadByParent(parent) => write!(f, "This element cannot be traced: {0} reads it, and would not know it once traced. Annotate {0} itself, or the element's component.", quote(&format!("<{parent}>"))),
            Self::TestedByType(name) => write!(f, "This element is not traced: this file compares with `{name}`, and a traced element has another `type`. Annotate its parent, or its component."),
            Self::NeedsReact(library) => write!(f, "This element is not traced: elements need React, and this file is for {library}. Annotate the component's function instead."),

            Self::UnboundName(name, visible) => write!(f, "{} is not bound here. {}Start the path with a parameter, `this`, an outer variable or `globalThis`.", quote(name), did_you_mean(name, visible)),
            Self::InnerName(name) => write!(f, "{} is declared inside the function, so it has no value when the call begins. Start the path with a parameter, `this` or an outer variable.", quote(name)),
            Self::ErasedImport(name) => write!(f, "TypeScript removes the import of {}, as no code uses its value. Use it in code too, or read something else.", quote(name)),
            Self::UnknownPrivateName(name) => write!(f, "No class around this annotation declares {}. Check its spelling.", quote(&format!("#{name}"))),

            Self::Unreadable(reason) => write!(f, "tracemark/swc cannot parse this ({reason}), so it cannot read the file's annotations. Use tracemark/babel for this file, or list it under `exclude`."),
            Self::Rebuilt => f.write_str("This cannot be traced: another transform, such as React Compiler, rebuilt it before tracemark/swc ran. Use `withTracemark` in Next.js, and elsewhere tracemark/loader or tracemark/babel."),
        }
    }
}

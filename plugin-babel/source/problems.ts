// Every message gives the cause and then the fix. plugin-swc has the same words.
import { didYouMean, quote } from './strings.js';

export const problems = {
  tagTooLong: (limit: number) => `This tag is longer than ${limit} characters. Shorten it.`,
  notUtf8: () => 'This tag holds a character that could not be decoded. Save the file as UTF-8.',
  unclosedQuote: () => 'This quote is never closed. Close it on the same line.',
  unclosedParenthesis: () => 'This parenthesis is never closed. Close it on the same line.',
  strayText: (text: string) =>
    `Unexpected ${quote(text)}. Write options as key=value, and quote a value that holds spaces.`,
  bareSwitch: (key: string) =>
    `\`${key}\` needs a value. Write ${key}=true, or put the word in quotes if it is the name.`,
  unknownOption: (key: string, valid: readonly string[]) =>
    `Unknown option ${quote(key)}. ${didYouMean(key, valid)}The options are ${valid.join(', ')}.`,
  repeatedOption: (key: string) => `\`${key}\` is given twice. Remove one.`,
  missingValue: (key: string) => `\`${key}\` has no value. Give it one, or remove it.`,
  badColor: (value: string, valid: readonly string[]) =>
    `${quote(value)} is not a DevTools colour. ${didYouMean(value, valid)}The colours are ${valid.join(', ')}.`,
  badValue: (key: string, value: string, expected: string) =>
    `${quote(value)} is not a value for \`${key}\`. Give ${expected}.`,
  valueTooLong: (key: string, limit: number) =>
    `\`${key}\` is longer than ${limit} characters. Shorten it.`,
  tooManyProps: (limit: number) => `There are more than ${limit} props. Remove some.`,
  unclosedHole: () => 'This name has a `${` with no `}`. Close it, as in `${user.id}`.',
  badPath: (text: string) =>
    `${quote(text)} is not a path. Use names, dots and indexes only, as in \`user.roles[0]\`.`,
  misspelt: (word: string, tag: string) =>
    `${quote(`@${word}`)} is not a tag, and does nothing. Did you mean \`@${tag}\`?`,
  tagAsName: (tag: string) =>
    `This traces what follows, and takes the word for its name. Did you mean \`@${tag}\`? If not, put the name in quotes.`,
  namedFileTag: () =>
    '`@trace-file` takes no name, as each function keeps its own. Remove it, or write `track=…` to set the file apart.',
  badDecoratorArguments: () =>
    'These are not arguments for `@trace`. Give a name, an options object, or both in that order.',

  noTarget: () =>
    'Nothing that can be traced follows this annotation. Put it directly before a statement, function, class, object literal or JSX element, inside the `map`, `&&` or call if need be.',
  noStatement: () =>
    'No statement follows this `@trace-statement`. Put it directly before one, or use `@trace` for a function or element.',
  runsNothing: () =>
    'The statement after this annotation runs nothing that can be timed. Annotate one that calls, computes or loops: for an import, use `await import()`; for a function or class, use `@trace`.',
  trailing: () =>
    'This annotation ends a line of code, but would apply to the code on the next line. Put it on a line of its own, above what it means.',
  severalFunctions: (count: number) =>
    `The call after this annotation holds ${count} functions. Put the annotation directly before the one that you mean, or write \`@trace-statement\` to time the whole statement.`,
  noBody: () => 'The function after this annotation has no body. Annotate its implementation.',
  noMembers: () =>
    'The class or object after this annotation has no method to trace. Annotate a function, or remove the annotation.',
  tracedTwice: () =>
    'This is also traced by a `@trace` decorator with computed arguments. Remove one of the two.',
  isolated: (reason: string) =>
    `This cannot be traced: ${reason}, where tracemark's runtime is out of reach. Trace the code that calls it, or remove the annotation.`,
  route: () =>
    'A `<Route>` cannot be traced: its parent reads it and never renders it. Annotate what it shows, as in `element={/* @trace */ <Page />}`.',
  screen: () =>
    "A navigator's screen cannot be traced: the navigator reads it and never renders it. Annotate the component that it shows.",
  group: () =>
    'This element cannot be traced: a router or navigator looks inside it for its routes, and never renders it. Annotate the components that they show.',
  styledJsx: () =>
    'A `<style jsx>` cannot be traced: styled-jsx replaces it at build time. Annotate the element around it.',
  readByParent: (parent: string) =>
    `This element cannot be traced: ${quote(`<${parent}>`)} reads it, and would not know it once traced. Annotate ${quote(`<${parent}>`)} itself, or the element's component.`,
  testedByType: (name: string) =>
    `This element is not traced: this file compares with \`${name}\`, and a traced element has another \`type\`. Annotate its parent, or its component.`,
  needsReact: (library: string) =>
    `This element is not traced: elements need React, and this file is for ${library}. Annotate the component's function instead.`,

  unboundName: (name: string, visible: readonly string[]) =>
    `${quote(name)} is not bound here. ${didYouMean(name, visible)}Start the path with a parameter, \`this\`, an outer variable or \`globalThis\`.`,
  innerName: (name: string) =>
    `${quote(name)} is declared inside the function, so it has no value when the call begins. Start the path with a parameter, \`this\` or an outer variable.`,
  erasedImport: (name: string) =>
    `TypeScript removes the import of ${quote(name)}, as no code uses its value. Use it in code too, or read something else.`,
  unknownPrivateName: (name: string) =>
    `No class around this annotation declares ${quote(name)}. Check its spelling.`,
};

// Decides what gets traced, and with which options. It changes nothing: other transforms may run
// between this step and the rewriting.
import type { Function as FunctionNode, Node } from '@babel/types';
import type { Annotation, Name } from '../read/annotation.js';
import {
  dottedName,
  isCall,
  isClass,
  isElement,
  isFunction,
  unwrap,
  walk,
  type Call,
  type Element,
  type Place,
} from '../source/ast.js';
import { isComponentClass, isComponentOrHook, isReactCode } from './components.js';
import { findIsolated, isolationByDirective, type Isolation } from './isolation.js';
import { Marks, type DecoratorUse, type Mark } from './attachments.js';
import { elementName, Names, shortName, type Keyed } from './names.js';
import { otherJsxLibrary } from './other-jsx.js';
import { PathChecker } from './path-checks.js';
import { problems } from '../source/problems.js';
import { wrappedFunction } from './annotated-nodes.js';
import { findReadElements, type Objection } from './inspected-elements.js';
import type { Position } from '../source/source-text.js';
import { hasKeepOption } from '../strip/calls.js';
import { Tags } from '../read/tags.js';
import type { Unit } from '../source/compilation.js';

export interface Site extends Annotation, Position {
  name: Name;
  /** Annotated by itself, and not through its class, its file or `auto`. */
  direct: boolean;
}

export interface FunctionTarget {
  place: Place<FunctionNode>;
  /** None for the async callback of `measure`, which carries on that call's span. */
  site: Site | undefined;
}

export interface ElementTarget {
  place: Place<Element>;
  site: Site;
}

export interface Targets {
  functions: FunctionTarget[];
  elements: ElementTarget[];
  /** Elements that must stay as they are written. Looked for only where one is annotated. */
  readElements?: Map<Node, Objection>;
  /** The decorators to take out. */
  decorators: DecoratorUse[];
  hasMockFactory: boolean;
}

/** What a class or object passes on to a function that is its member. */
interface Membership {
  mark: Mark | undefined;
  isRender: boolean;
}

/** What holds for all code inside a node. */
interface Region {
  node: Node;
  ignored: boolean;
  isolation: string | undefined;
  reactCodeBefore: number;
}

export function findTargets(unit: Unit): Targets {
  return new Finder(unit).find();
}

class Finder {
  private readonly targets: Targets = {
    functions: [],
    elements: [],
    decorators: [],
    hasMockFactory: false,
  };
  private readonly tags: Tags;
  private readonly marks: Marks;
  private readonly names: Names;
  private readonly paths: PathChecker;
  private readonly memberships = new Map<Node, Membership>();
  private readonly isolated: Map<Node, Isolation>;
  private otherLibrary: string | undefined;
  private readonly measured = new Set<Node>();
  private readonly regions: Region[] = [];
  private reactCode = 0;

  constructor(private readonly unit: Unit) {
    this.isolated = findIsolated(unit);
    this.tags = new Tags(unit.source, unit.diagnostics);
    this.marks = new Marks(this.tags, unit);
    this.names = new Names(unit.source);
    this.paths = new PathChecker(unit);
  }

  find(): Targets {
    walk(this.unit.program, {
      enter: (place) => !this.holdsNoWork(place) && this.enter(place),
      exit: (place) => this.exit(place),
    });
    const { marks, targets, unit } = this;
    marks.reportUnattached();
    const stripped = marks.runtimeDecorators.filter(({ keep }) => !unit.enabled && !keep);
    targets.decorators = [...targets.decorators, ...marks.compiledDecorators, ...stripped];
    return targets;
  }

  /** Most bodies hold no tag, and walking them would be most of this plugin's cost. */
  private holdsNoWork({ node, parent, key }: Place): boolean {
    const { auto, imports } = this.unit;
    if (key !== 'body' || !isFunction(parent!.node) || node.start == null) return false;
    const hasTagsAlone = auto === 'off' && !this.tags.fileAnnotation && !imports.all.length;
    return hasTagsAlone && !this.tags.hasAnyWithin(node.start, node.end!);
  }

  private enter(place: Place): void {
    const { node } = place;
    this.marks.visit(place);
    this.names.visit(node);
    if (isReactCode(node)) this.reactCode++;
    if (isCall(node)) return this.enterCall(node, place);
    const isOwner = isClass(node) || node.type === 'ObjectExpression';
    if (!isOwner && !isFunction(node) && !isElement(node) && node.type !== 'Program') return;

    const outer = this.regions.at(-1);
    const mark = this.marks.get(node);
    const isolated = this.isolated.get(node);
    this.regions.push({
      node,
      ignored: !!(outer?.ignored || mark?.ignored || (isolated && !mark)),
      isolation:
        outer?.isolation ??
        isolationByDirective(node) ??
        (isolated?.isCertain ? isolated.reason : undefined),
      reactCodeBefore: this.reactCode,
    });
    if (isOwner) this.enterOwner(node, isClass(node) ? node.body.body : node.properties);
  }

  private exit(place: Place): void {
    if (this.regions.at(-1)!.node !== place.node) return;
    const region = this.regions.pop()!;
    if (isFunction(place.node)) this.exitFunction(place as Place<FunctionNode>, region);
    else if (isElement(place.node)) this.exitElement(place as Place<Element>, region);
  }

  private enterCall(node: Call, place: Place): void {
    const callbacks = node.arguments.map(unwrap).filter(isFunction);
    if (!callbacks.length) return;
    if (dottedName(node.callee) === 'jest.mock') this.targets.hasMockFactory = true;
    const isMeasure = this.unit.imports.exportOf(node.callee, place) === 'measure';
    if (isMeasure && (this.unit.enabled || hasKeepOption(node.arguments[2])))
      this.measured.add(callbacks[0]!);
  }

  private enterOwner(node: Node, body: Node[]): void {
    const mark = this.marks.get(node);
    const members = body.filter((member): member is Keyed => 'key' in member);
    this.names.bindMembers(
      node,
      members,
      mark?.runtimeDecorators.length ? undefined : mark?.annotation.name,
    );
    let functionCount = 0;
    for (const member of members) {
      const fn = wrappedFunction('value' in member ? member.value : member);
      if (!fn) continue;
      if (!this.isolated.get(fn)?.isCertain) functionCount++;
      const isRender = isComponentClass(node) && this.unit.source.slice(member.key) === 'render';
      this.memberships.set(fn, { mark, isRender });
    }
    if (mark && this.isUsable(mark, this.regions.at(-1)!) && !functionCount) {
      this.unit.diagnostics.report(mark.at!, problems.noMembers());
    }
  }

  private exitFunction(place: Place<FunctionNode>, region: Region): void {
    const { node } = place;
    const mark = this.marks.get(node);
    const membership = this.memberships.get(node);
    const owner = membership?.mark;
    if (mark && owner?.ignored) mark.ignored = true;
    const direct = !!mark && this.isUsable(mark, region);
    if (mark?.ignored || owner?.ignored || region.isolation || mark?.runtimeDecorators.length)
      return;
    if (!direct && this.measured.has(node) && node.async && !node.generator) {
      this.targets.functions.push({ place, site: undefined });
      return;
    }

    const byOwner = owner?.at !== undefined;
    const { fileAnnotation } = this.tags;
    // A class's run-time decorator wraps its methods, and cannot reach its other functions.
    const isWrapped =
      !!owner?.runtimeDecorators.length &&
      node.type === 'ClassMethod' &&
      node.kind !== 'constructor';
    const isCandidate =
      !region.ignored && !isWrapped && (!!fileAnnotation || this.unit.auto !== 'off');
    if (!direct && !byOwner && !isCandidate) return;

    const at = 'key' in node ? node.key.start! : node.start!;
    const { name, identifier } = this.names.ofFunction(node, at, mark?.throughCall === true);
    const byFile = identifier !== undefined && fileAnnotation;
    const isReact =
      membership?.isRender ||
      isComponentOrHook(identifier, this.reactCode > region.reactCodeBefore);
    const byAuto = this.unit.auto === 'all' || (this.unit.auto === 'components' && isReact);
    if (!direct && !byOwner && !byFile && !byAuto) return;

    const inherited = {
      ...(direct || byOwner || byFile ? fileAnnotation : undefined),
      ...owner?.annotation,
    };
    const site = this.createSite(place, at, { ...inherited, name, ...mark?.annotation }, direct);
    if (site) this.targets.functions.push({ place, site });
  }

  private exitElement(place: Place<Element>, region: Region): void {
    const mark = this.marks.get(place.node);
    if (!mark || !this.isUsable(mark, region)) return;
    const tagName = elementName(place.node);
    if (!this.canWrap(place.node, mark.at!)) return;
    const site = this.createSite(
      place,
      place.node.start!,
      { name: shortName(`<${tagName}>`), ...mark.annotation },
      false,
    );
    if (site) this.targets.elements.push({ place, site });
  }

  /** If the element cannot be traced, says why at its tag. */
  private canWrap(node: Element, at: number): boolean {
    const { targets, unit } = this;
    if (!targets.readElements) this.otherLibrary = otherJsxLibrary(unit);
    const objection = (targets.readElements ??= findReadElements(unit)).get(node);
    if (objection?.isError) unit.diagnostics.report(at, objection.message);
    else if (this.otherLibrary) unit.diagnostics.warn(at, problems.needsReact(this.otherLibrary));
    else if (objection) unit.diagnostics.warn(at, objection.message);
    return !objection && !this.otherLibrary;
  }

  /** Whether the node's own `@trace` applies. If it cannot, and is not ignored, that is an error. */
  private isUsable({ at, ignored, runtimeDecorators }: Mark, { isolation }: Region): boolean {
    if (ignored) this.targets.decorators.push(...runtimeDecorators);
    if (at === undefined || ignored) return false;
    const problem = isolation
      ? problems.isolated(isolation)
      : runtimeDecorators.length && problems.tracedTwice();
    if (problem) this.unit.diagnostics.report(at, problem);
    return !problem;
  }

  /** Checks the paths in every build, but gives a site only where it is to be traced. */
  private createSite(
    place: Place,
    at: number,
    annotation: Annotation,
    direct: boolean,
  ): Site | undefined {
    this.paths.check(annotation, place);
    // A name with an error is missing, and the build is about to stop.
    if (!annotation.name || !(this.unit.enabled || annotation.keep)) return undefined;
    return { ...annotation, name: annotation.name, ...this.unit.source.position(at), direct };
  }
}

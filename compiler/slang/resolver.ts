/** Finds what each name stands for, and declares names, a top-level statement at a time. */
import { refuse } from '../source/diagnostics.ts';
import type { Span } from '../source/file.ts';
import { closestSpelling } from '../source/spelling.ts';
import { Definition, Global, Local, UserFunction, type Binding } from './bindings.ts';
import {
  isAddition,
  isAssignable,
  isRedefinable,
  isVariable,
  LOADERS,
  takesCallback,
} from './intrinsics/index.ts';
import { splitDollars } from './literals.ts';
import { statementOfPostfix } from './postfix.ts';
import { isNamespaceName, type Namespace, type Scope } from './scope.ts';
import { bare, headingOf, subexpressions } from './subexpressions.ts';
import type { Expression, Name, Statement, StatementOf } from './syntax.ts';

export interface Observer {
  /** `_auto_declare` is on. */
  declaresOnAssignment(): boolean;
  /** Sees each expression once its names are known. It may replace a call by changing it in place. */
  inspect?(node: Expression, within: Definition): void;
  /** A name in a `$` string that stands for nothing yet. */
  defer?(name: Name, within: Definition): void;
}

/** Declares a name, unless it already is the same kind of thing. */
export function declare<Kind extends Global | UserFunction>(
  home: Namespace,
  fresh: Kind,
  span: Span,
): Kind {
  if (home.isClosed) {
    refuse('bad-form', `${fresh.name} cannot be defined: the environment is frozen`, span);
  }
  const found = home.find(fresh.name);
  const isInherited = found?.kind !== 'intrinsic' && !home.bindings.has(fresh.name);
  const old = isInherited ? undefined : found;
  const isConstant = (binding: Binding): boolean => binding.kind === 'global' && binding.isConstant;
  if (old?.kind === fresh.kind && !isConstant(old) && !isConstant(fresh)) return old as Kind;
  // `import` gives all of a library's names, where slsh's gives only those that are written in C.
  const isOfLibrary = old?.kind === 'intrinsic' && old.library !== undefined;
  const mayReplace = old && (fresh.kind === 'function' || isOfLibrary) && isRedefinable(old);
  if (old && !isAddition(old) && !mayReplace) {
    refuse('duplicate-name', `${fresh.name} cannot be re-defined`, span);
  }
  home.bindings.set(fresh.name, fresh);
  return fresh;
}

export function noteUse(binding: Binding, within: Definition): void {
  if (binding.kind === 'global') {
    binding.isShared ||= within.name !== undefined;
    within.globals.add(binding);
  } else if (binding.kind === 'function') {
    within.callees.add(binding);
    within.callsUnknown ||= binding.varies && !binding.definition;
  } else if (binding.kind === 'intrinsic') {
    const { name } = binding;
    if (name === '_$') for (const local of within.locals.values()) local.isBoxed = true;
    within.usesCount ||= name === '_NARGS';
    within.usesQualifiers ||= /^(qualifier(_exists)?|__qualifiers)$/.test(name);
    within.loadsCode ||= LOADERS.includes(name);
    within.callsUnknown ||= takesCallback(binding);
  } else if (binding.kind === 'foreign') {
    within.callsUnknown = true;
  }
}

export class Resolver {
  private depth = 0;
  private switches = 0;

  /** Names are noted in `within`. */
  constructor(
    private readonly scope: Scope,
    private readonly within: Definition,
    private readonly observer: Observer,
  ) {}

  statement(node: Statement): void {
    const nested = (inner: Statement | undefined): void => {
      this.depth++;
      if (inner) this.statement(inner);
      this.depth--;
    };
    switch (node.kind) {
      case 'expressions':
        return this.all(node.items);
      case 'guard':
        if (this.switches === 0) refuse('bad-syntax', "this ':' is not in a switch", node.span);
        return this.all(node.test);
      case 'block':
        return node.statements.forEach(nested);
      case 'if':
        for (const { test, body } of node.clauses) {
          this.all(test);
          nested(body);
        }
        return nested(node.otherwise);
      case 'loop': {
        const { loop } = node;
        this.within.hasLoop = true;
        if (loop.kind === 'foreach') loop.variables.forEach((name) => this.target(name));
        if (loop.kind === '_for' && loop.variable) this.target(loop.variable);
        if (loop.kind !== 'do') this.all(headingOf(loop));
        nested(node.body);
        if (loop.kind === 'do') this.all(loop.test);
        return nested(node.then);
      }
      case 'switch':
        this.all(node.subject);
        this.switches++;
        node.blocks.forEach(nested);
        this.switches--;
        return;
      case 'return':
        if (this.within.name === undefined) refuse('bad-syntax', 'misplaced return', node.span);
        return this.all(node.values);
      case 'throw':
        return this.all(node.values);
      case 'try':
        if (node.target) this.target(node.target);
        nested(node.body);
        for (const { classes, body } of node.catches) {
          this.all(classes);
          nested(body);
        }
        return nested(node.cleanup);
      case 'handler':
        return nested(node.body);
      case 'variables':
        return this.variables(node);
      case 'define':
        return this.define(node);
      case 'typedef':
        return this.typedef(node);
      case 'postfix':
        return this.statement((node.meaning = statementOfPostfix(node)));
      case 'break':
      case 'continue':
      case 'autoload':
    }
  }

  /** One under `ifnot (is_defined (…))` may be read twice. */
  private typedef({ name, fields, span }: StatementOf<'typedef'>): void {
    checkFields(fields, span);
    const { global } = this.scope.namespaces;
    const old = global.find(name.name);
    const isGuarded = this.depth > 0 && old?.kind === 'global' && old.isConstant;
    name.binding = isGuarded ? old : declare(global, new Global(name.name, true), name.span);
    noteUse(name.binding, this.within);
  }

  private local({ name, span }: Name): Local {
    const { locals } = this.within;
    if (locals.has(name)) {
      refuse('bad-syntax', `Local variable ${name} has already been defined`, span);
    }
    locals.set(name, new Local(name));
    return locals.get(name)!;
  }

  private variables({ visibility, variables, span }: StatementOf<'variables'>): void {
    const isLocal = this.within.name !== undefined;
    if (isLocal && visibility) {
      refuse('unsupported', `${visibility} variables not permitted in functions`, span);
    }
    for (const { name, value } of variables) {
      const fresh = new Global(name.name);
      name.binding = isLocal
        ? this.local(name)
        : declare(this.scope.homeOf(visibility), fresh, name.span);
      if (value) this.expression(value);
      fresh.startsSet = !!value && this.depth === 0 && !this.within.globals.has(fresh);
      noteUse(name.binding, this.within);
    }
  }

  /** The function is declared after its body is read, so it can call only an earlier one of its name. */
  private define(node: StatementOf<'define'>): void {
    const { name, parameters, body, visibility, span } = node;
    if (this.depth > 0 || this.within.name !== undefined) {
      refuse('bad-syntax', 'Function nesting is illegal', name.span);
    }
    if (body) {
      const definition = (node.definition = new Definition(name.name, span, this.scope));
      const resolver = new Resolver(this.scope, definition, this.observer);
      definition.parameters = parameters.map((parameter) => resolver.local(parameter));
      definition.body = [body];
      resolver.statement(body);
    }
    const binding = declare(this.scope.homeOf(visibility), new UserFunction(name.name), name.span);
    name.binding = binding;
    binding.varies ||= !!body && !!binding.definition;
    binding.definition = node.definition ?? binding.definition;
  }

  private all(nodes: Expression[]): void {
    for (const node of nodes) this.expression(node);
  }

  private lookUp({ name, namespace }: Name): Binding | undefined {
    const local = namespace === undefined ? this.within.locals.get(name) : undefined;
    if (local) local.mentions++;
    return local ?? this.scope.find(name, namespace);
  }

  private name(node: Name): Binding {
    const { name, namespace, span } = node;
    node.binding = this.lookUp(node) ?? this.scope.findForeign(name, namespace);
    if (node.binding) {
      noteUse(node.binding, this.within);
      return node.binding;
    }
    const home = namespace === undefined ? undefined : this.scope.namespaces.named.get(namespace);
    if (namespace !== undefined && !home) {
      refuse('bad-syntax', `Unable to find namespace called ${namespace}`, span);
    }
    const close = closestSpelling(
      name,
      home?.names() ?? [...this.within.locals.keys(), ...this.scope.names()],
    );
    const hint =
      name === this.within.name
        ? `for it to call itself, declare it first: define ${name} ();`
        : close && `did you mean ${close}?`;
    const written = namespace === undefined ? name : `${namespace}->${name}`;
    return refuse('unknown-name', `${written} is undefined`, span, hint);
  }

  private target(node: Expression): void {
    if (node.kind === 'group') return node.items.forEach((item) => this.target(item));
    if (node.kind !== 'name') return this.expression(node);
    const mayDeclare = this.within.name === undefined && node.namespace === undefined;
    if (mayDeclare && this.observer.declaresOnAssignment() && !this.lookUp(node)) {
      declare(this.scope.statics, new Global(node.name), node.span);
    }
    if (!isAssignable(this.name(node))) {
      refuse('bad-form', `${node.name} may not be used as an lvalue`, node.span);
    }
    this.observer.inspect?.(node, this.within);
  }

  private dollars(node: Extract<Expression, { kind: 'string' }>): void {
    node.parts = splitDollars(node.bytes, node.span);
    for (const part of node.parts) {
      if (typeof part === 'string') continue;
      part.binding = this.lookUp(part);
      if (part.binding) noteUse(part.binding, this.within);
      else this.observer.defer?.(part, this.within);
      this.observer.inspect?.(part, this.within);
    }
  }

  private expression(node: Expression): void {
    if (node.kind === 'binary') {
      // A sum of thousands of terms is as deep as it is long, and is not nesting.
      const rights: Expression[] = [];
      let left: Expression = node;
      for (; left.kind === 'binary'; left = left.left) rights.push(left.right);
      return this.all([left, ...rights.reverse()]);
    }
    if (node.kind === 'call') referToComparison(node);
    if (node.kind === 'call') this.regroup(node);
    if (node.kind === 'name') this.name(node);
    else if (node.kind === 'string' && node.expands) this.dollars(node);
    else if (node.kind !== 'assignment') this.all(subexpressions(node));
    else {
      if (node.value) this.expression(node.value);
      this.target(node.target);
    }
    this.check(node);
    this.observer.inspect?.(node, this.within);
  }

  /** `@f (x)` calls what a variable refers to. If `f` is a function, it is `@(f (x))`; and so is `@@f (x)`. */
  private regroup(node: Extract<Expression, { kind: 'call' }>): void {
    if (node.callee.kind !== 'dereference') return;
    const { target } = node.callee;
    const binding = target.kind === 'name' ? this.lookUp(target) : undefined;
    if (bare(target).kind !== 'dereference' && (!binding || isVariable(binding))) return;
    Object.assign(node, { kind: 'dereference', target: { ...node, callee: target } });
  }

  private check(node: Expression): void {
    if (node.kind === 'unary' && node.operator === 'case' && this.switches === 0) {
      refuse('bad-syntax', "Misplaced 'case'", node.span);
    } else if (node.kind === 'index') {
      if (node.target.kind === 'name' && node.target.binding?.kind === 'local') {
        node.target.binding.isIndexed = true;
      }
    } else if (node.kind === 'struct') {
      checkFields(
        node.fields.flatMap((field) => ('name' in field ? field.name : [])),
        node.span,
      );
    } else if (node.kind === 'call') {
      this.within.callsUnknown ||= bare(node.callee).kind !== 'name';
    } else if (node.kind === 'reference') {
      const target = bare(node.target);
      const binding = target.kind === 'name' ? target.binding : undefined;
      if (binding?.kind === 'local' || binding?.kind === 'global') binding.isBoxed = true;
    } else if (node.kind === 'take') {
      const binding = node.target.binding!;
      if (binding.kind === 'global') binding.startsSet = false;
      if (isVariable(binding)) return;
      refuse('bad-syntax', `__tmp(${binding.name}) does not specify a variable`, node.span);
    }
  }
}

function checkFields(names: string[], span: Span): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) {
      refuse('duplicate-name', `Field ${name} used more than once in the struct`, span);
    }
    seen.add(name);
  }
}

/** `array_sort (a, "compare")` is the old way to write `&compare`. */
function referToComparison({ callee, operands }: Extract<Expression, { kind: 'call' }>): void {
  const written = operands[1];
  if (callee.kind !== 'name' || callee.name !== 'array_sort' || written?.kind !== 'string') return;
  const { bytes: name, span } = written;
  if (!isNamespaceName(name)) return;
  operands[1] = {
    kind: 'reference',
    target: { kind: 'name', namespace: undefined, name, span },
    span,
  };
}

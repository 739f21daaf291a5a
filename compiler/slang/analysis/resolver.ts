/** Finds what each name stands for, and declares names, a top-level statement at a time. */
import {
  CompileError,
  diagnostic,
  type Diagnostic,
  type DiagnosticCode,
} from '../../source/diagnostics.ts';
import type { Span } from '../../source/file.ts';
import { closestSpelling } from '../../source/spelling.ts';
import { isAssignable, isVariable } from '../intrinsics/index.ts';
import { splitDollars } from '../syntax/literals.ts';
import { statementOfPostfix } from '../syntax/postfix.ts';
import { bare, headingOf, subexpressions } from '../syntax/subexpressions.ts';
import type { Expression, ExpressionOf, Name, Statement, StatementOf } from '../syntax/tree.ts';
import { Definition, Global, Local, UserFunction, type Binding } from './bindings.ts';
import { declare, noteUse } from './declaring.ts';
import { isNamespaceName, type Namespace, type Scope } from './scope.ts';
import { UserBlocks } from './user-blocks.ts';

export interface Observer {
  /** `_auto_declare` is on. */
  declaresOnAssignment(): boolean;
  /** Without it, the first fault is thrown. `unknown` is the name, if the fault is that it stands for nothing. */
  fault?(fault: Diagnostic, unknown: Name | undefined, within: Definition): void;
  /** Sees each name that a statement declares. A local has no `home`. */
  declared?(name: Name, within: Definition, home?: Namespace): void;
  /** Sees each expression once its names are known, and each name in a `$` string, known or not. */
  inspect?(node: Expression, within: Definition): void;
  /** The variable may be given a value here, or through a reference that is taken here. */
  written?(variable: Local | Global, within: Definition, isReference: boolean): void;
}

export class Resolver {
  private depth = 0;
  private switches = 0;
  private userBlocks: UserBlocks | undefined = undefined;

  /** Names are noted in `within`. */
  constructor(
    private readonly scope: Scope,
    private readonly within: Definition,
    private readonly observer: Observer,
  ) {}

  /** A top-level statement, or the body of a function. */
  resolve(node: Statement): void {
    this.statement(node);
    for (const { name, span } of this.userBlocks?.cycles() ?? []) {
      this.refuse('unsupported', `${name} cannot run itself`, span);
    }
  }

  private report(fault: Diagnostic, unknown?: Name): void {
    if (!this.observer.fault) throw new CompileError(fault);
    this.observer.fault(fault, unknown, this.within);
  }

  private refuse(code: DiagnosticCode, message: string, span: Span): void {
    this.report(diagnostic('error', code, message, span));
  }

  private attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.report(error.diagnostic);
    }
  }

  /** If the name cannot be declared, it keeps the meaning that it had. */
  private declare<Kind extends Global | UserFunction>(
    name: Name,
    home: Namespace,
    fresh: Kind,
  ): Kind {
    const binding =
      name.name === '' ? undefined : this.attempt(() => declare(home, fresh, name.span));
    name.binding = binding ?? fresh;
    if (binding) this.observer.declared?.(name, this.within, home);
    return binding ?? fresh;
  }

  private statement(node: Statement): void {
    const nested = (inner: Statement | undefined): void => {
      this.depth++;
      if (inner) this.statement(inner);
      this.depth--;
    };
    switch (node.kind) {
      case 'expressions':
        return this.all(node.items);
      case 'guard':
        if (this.switches === 0) {
          this.refuse('bad-syntax', "this ':' is not in a switch", node.span);
        }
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
        if (this.within.name === undefined) {
          this.refuse('bad-syntax', 'misplaced return', node.span);
        }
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
        return (this.userBlocks ??= new UserBlocks()).inside(node.name, () => nested(node.body));
      case 'variables':
        return this.variables(node);
      case 'define':
        return this.define(node);
      case 'typedef':
        return this.typedef(node);
      case 'postfix':
        node.meaning = this.attempt(() => statementOfPostfix(node));
        return node.meaning && this.statement(node.meaning);
      case 'break':
      case 'continue':
      case 'autoload':
      case 'publish':
    }
  }

  /** One under `ifnot (is_defined (…))` may be read twice. */
  private typedef({ name, fields, span }: StatementOf<'typedef'>): void {
    this.checkFields(fields, span);
    const { global } = this.scope.namespaces;
    const old = global.find(name.name);
    if (this.depth > 0 && old?.kind === 'global' && old.isConstant) name.binding = old;
    else this.declare(name, global, new Global(name.name, true));
    noteUse(name.binding!, this.within);
  }

  private local(node: Name): Local {
    const { name, span } = node;
    const { locals } = this.within;
    if (!locals.has(name)) locals.set(name, new Local(name));
    else if (name) {
      this.refuse('bad-syntax', `Local variable ${name} has already been defined`, span);
    }
    node.binding = locals.get(name)!;
    if (name) this.observer.declared?.(node, this.within);
    return node.binding;
  }

  private variables({ visibility, variables, span }: StatementOf<'variables'>): void {
    const { within } = this;
    const isLocal = within.name !== undefined;
    if (isLocal && visibility) {
      this.refuse('unsupported', `${visibility} variables not permitted in functions`, span);
    }
    for (const { name, value } of variables) {
      const fresh = isLocal ? undefined : new Global(name.name);
      const binding = fresh
        ? this.declare(name, this.scope.homeOf(visibility), fresh)
        : this.local(name);
      if (value) this.expression(value);
      if (value) this.observer.written?.(binding, within, false);
      if (fresh) fresh.startsSet = !!value && this.depth === 0 && !within.globals.has(fresh);
      noteUse(binding, within);
    }
  }

  /** The function is declared after its body is read, so it can call only an earlier one of its name. */
  private define(node: StatementOf<'define'>): void {
    const { name, body, visibility } = node;
    if (this.depth > 0 || this.within.name !== undefined) {
      this.refuse('bad-syntax', 'Function nesting is illegal', name.span);
    }
    if (body) node.definition = this.resolveFunction(node, body);
    const binding = this.declare(name, this.scope.homeOf(visibility), new UserFunction(name.name));
    binding.varies ||= !!body && !!binding.definition;
    binding.definition = node.definition ?? binding.definition;
  }

  /** It declares nothing. */
  resolveFunction({ name, parameters, span }: StatementOf<'define'>, body: Statement): Definition {
    const definition = new Definition(name.name, span, this.within.scope);
    const resolver = new Resolver(this.scope, definition, this.observer);
    definition.parameters = parameters.map((parameter) => resolver.local(parameter));
    definition.body = [body];
    resolver.resolve(body);
    return definition;
  }

  private all(nodes: Expression[]): void {
    for (const node of nodes) this.expression(node);
  }

  private lookUp({ name, namespace }: Name): Binding | undefined {
    const local = namespace === undefined ? this.within.locals.get(name) : undefined;
    return local ?? this.scope.find(name, namespace);
  }

  private name(node: Name): void {
    if (node.name === '') return;
    const binding = this.lookUp(node) ?? this.scope.findForeign(node.name, node.namespace);
    node.binding = binding;
    if (!binding) return this.report(this.unknownName(node), node);
    noteUse(binding, this.within);
    if (binding.kind === 'intrinsic' && UserBlocks.isRunner(binding.name)) {
      (this.userBlocks ??= new UserBlocks()).noteRun(node);
    }
  }

  private unknownName({ name, namespace, span }: Name): Diagnostic {
    const home = namespace === undefined ? undefined : this.scope.namespaces.named.get(namespace);
    if (namespace !== undefined && !home) {
      return diagnostic(
        'error',
        'bad-syntax',
        `Unable to find namespace called ${namespace}`,
        span,
      );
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
    return diagnostic('error', 'unknown-name', `${written} is undefined`, span, hint);
  }

  private noteWrite({ binding }: Name, isReference: boolean): void {
    if (binding?.kind !== 'local' && binding?.kind !== 'global') return;
    binding.isBoxed ||= isReference;
    this.observer.written?.(binding, this.within, isReference);
  }

  /** `isStep` is for `++` and `--`, which need a place where `() =` needs none. */
  private target(node: Expression, isStep = false): void {
    if (node.kind === 'group' && node.items.length > 0) {
      return node.items.forEach((item) => this.target(item, isStep));
    }
    if (node.kind !== 'name') {
      this.expression(node);
      if (node.kind === 'call' || (isStep && (node.kind === 'group' || node.kind === 'omitted'))) {
        this.refuse('bad-syntax', 'this cannot be assigned to', node.span);
      }
      return;
    }
    const mayDeclare = this.within.name === undefined && node.namespace === undefined;
    if (mayDeclare && this.observer.declaresOnAssignment() && !this.lookUp(node)) {
      this.declare(node, this.scope.statics, new Global(node.name));
    }
    this.name(node);
    if (node.binding && !isAssignable(node.binding)) {
      this.refuse('bad-form', `${node.name} may not be used as an lvalue`, node.span);
    }
    this.noteWrite(node, false);
    this.observer.inspect?.(node, this.within);
  }

  private dollars(node: ExpressionOf<'string'>): void {
    node.parts = this.attempt(() => splitDollars(node.bytes, node.span));
    for (const part of node.parts ?? []) {
      if (typeof part === 'string') continue;
      part.binding = this.lookUp(part);
      if (part.binding) noteUse(part.binding, this.within);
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
      this.target(node.target, !node.value);
    }
    this.check(node);
    this.observer.inspect?.(node, this.within);
  }

  /** `@f (x)` calls what a variable refers to. If `f` is a function, it is `@(f (x))`; and so is `@@f (x)`. */
  private regroup(node: ExpressionOf<'call'>): void {
    if (node.callee.kind !== 'dereference') return;
    const { target } = node.callee;
    const binding = target.kind === 'name' ? this.lookUp(target) : undefined;
    if (bare(target).kind !== 'dereference' && (!binding || isVariable(binding))) return;
    Object.assign(node, { kind: 'dereference', target: { ...node, callee: target } });
  }

  private check(node: Expression): void {
    if (node.kind === 'unary' && node.operator === 'case' && this.switches === 0) {
      this.refuse('bad-syntax', "Misplaced 'case'", node.span);
    } else if (node.kind === 'index') {
      if (node.target.kind === 'name' && node.target.binding?.kind === 'local') {
        node.target.binding.isIndexed = true;
      }
    } else if (node.kind === 'struct') {
      this.checkFields(
        node.fields.flatMap((field) => ('name' in field ? field.name : [])),
        node.span,
      );
    } else if (node.kind === 'call') {
      this.within.callsUnknown ||= bare(node.callee).kind !== 'name';
    } else if (node.kind === 'reference') {
      const target = bare(node.target);
      if (target.kind === 'name') this.noteWrite(target, true);
      else if (target.kind !== 'field' && target.kind !== 'index') {
        this.refuse('bad-syntax', 'this cannot be referred to', target.span);
      }
    } else if (node.kind === 'take') {
      const { binding } = node.target;
      if (binding?.kind === 'global') binding.startsSet = false;
      this.noteWrite(node.target, false);
      if (!binding || isVariable(binding)) return;
      this.refuse('bad-syntax', `__tmp(${binding.name}) does not specify a variable`, node.span);
    }
  }

  private checkFields(names: string[], span: Span): void {
    const seen = new Set<string>();
    for (const name of names) {
      if (name !== '' && seen.has(name)) {
        this.refuse('duplicate-name', `Field ${name} used more than once in the struct`, span);
      }
      seen.add(name);
    }
  }
}

/** `array_sort (a, "compare")` is the old way to write `&compare`. */
function referToComparison({ callee, operands }: ExpressionOf<'call'>): void {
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

/** Tells a `SymbolRecorder` of S-Lang's names. */
import { commentAbove } from '../../source/comments.ts';
import type { Span } from '../../source/file.ts';
import type { LexicalScope, SymbolDefinition, SymbolRecorder } from '../../source/symbols.ts';
import { findStatements } from '../syntax/subexpressions.ts';
import type { Expression, Name, Statement, StatementOf } from '../syntax/tree.ts';
import type { Binding, Definition } from './bindings.ts';
import { splitName, type Namespace } from './scope.ts';

const NAME_PART = /[\w$\x80-\uffff]/;

/** Where `name` stands as a whole word in `span`, after `prefix`. */
function* occurrences(name: string, { file, start, end }: Span, prefix: RegExp): Generator<Span> {
  const text = file.text.slice(start, end);
  for (let at = text.indexOf(name); at >= 0 && name; at = text.indexOf(name, at + 1)) {
    const after = text.charAt(at + name.length).replace('$', '');
    if (!prefix.test(text.slice(Math.max(at - 64, 0), at)) || NAME_PART.test(after)) continue;
    yield { file, start: start + at, end: start + at + name.length };
  }
}

/** Only a comment that starts its own line is about what is under it. */
function commentOn(span: Span): string | undefined {
  const before = span.file.text.slice(span.file.text.lastIndexOf('\n', span.start) + 1, span.start);
  return /^\s*((private|static|public)\s+)?((variable|define)\s+)?$/.test(before)
    ? commentAbove(span, '%')
    : undefined;
}

export class SymbolNotes {
  /** What has only been declared so far, as by `define f ();`. Its definition is better, if one comes. */
  private readonly announced = new Map<Binding, SymbolDefinition>();

  constructor(private readonly recorder: SymbolRecorder) {}

  private scopeOf(home: Namespace | undefined, within: Definition): LexicalScope | undefined {
    const { file } = within.span;
    if (home?.name) return undefined;
    const whole = this.recorder.scope({ file, start: 0, end: file.text.length }, undefined);
    return home ? whole : this.recorder.scope(within.span, whole);
  }

  /** `statement` is the top-level one that the declaration is in. */
  declared(
    node: Name,
    within: Definition,
    home: Namespace | undefined,
    statement: Statement,
  ): void {
    const { name, span } = node;
    const binding = node.binding!;
    const isParameter = statement.kind === 'define' && statement.parameters.includes(node);
    const isType = binding.kind === 'global' && binding.isConstant;
    const kind =
      binding.kind === 'function'
        ? 'function'
        : isParameter
          ? 'parameter'
          : isType
            ? 'type'
            : 'variable';
    const comment = isParameter ? undefined : commentOn(isType ? statement.span : span);
    const definition = { name, kind, span, scope: this.scopeOf(home, within), comment } as const;
    if (kind === 'function' && (statement.kind !== 'define' || !statement.body)) {
      if (!this.announced.has(binding)) this.announced.set(binding, definition);
      return this.recorder.refer(binding, name, span);
    }
    this.recorder.define(binding, definition);
  }

  /** For a name that a directive is given as a string. */
  declaredByString(binding: Binding, operand: Span): void {
    const { name } = binding;
    const [span = operand] = occurrences(name, operand, /["`>]$/);
    const kind = binding.kind === 'function' ? 'function' : 'variable';
    if (this.announced.has(binding)) return;
    this.announced.set(binding, { name, kind, span, scope: undefined, comment: undefined });
    if (span !== operand) this.recorder.refer(binding, name, span);
  }

  private refer(binding: Binding, span: Span): void {
    const { file, start, end } = span;
    const isBuiltIn = binding.kind === 'intrinsic' || binding.kind === 'foreign';
    this.recorder.refer(isBuiltIn ? undefined : binding, binding.name, { file, start, end });
  }

  private field(name: string, span: Span): void {
    const definition = { name, kind: 'field', span, scope: undefined, comment: undefined } as const;
    if (name !== '') this.recorder.define({}, definition);
  }

  inspect(node: Expression): void {
    if (node.kind === 'struct') {
      for (const field of node.fields) {
        if ('name' in field && field.span) this.field(field.name, field.span);
      }
    }
    if (node.kind !== 'name' || !node.binding) return;
    const { name, span, binding } = node;
    if (!/["`]/.test(span.file.text[span.start])) {
      return this.refer(binding, { ...span, start: span.end - name.length });
    }
    // It is `$name` in a string, or the string that names `array_sort`'s function.
    const prefix = name.startsWith('$') ? /$/ : /(\$|\$\{([^}]*->)?)$/;
    const isWhole = span.file.text.slice(span.start + 1, span.end - 1) === name;
    for (const each of occurrences(name, span, isWhole ? /$/ : prefix)) this.refer(binding, each);
  }

  /** For `#ifexists name` and `is_defined ("name")`. */
  mentioned(written: string, binding: Binding | undefined, span: Span): void {
    if (!binding) return;
    const [name] = splitName(written.replace(/^&/, ''));
    const [found] = occurrences(name, span, /[\s"`&>]$/);
    if (found) this.refer(binding, found);
  }

  noteStatement(statement: Statement): void {
    const code = statement.kind === 'define' && statement.body ? statement.body : statement;
    const types = findStatements(
      [code],
      ({ kind }) => kind === 'typedef',
    ) as StatementOf<'typedef'>[];
    for (const { fields, fieldSpans } of types) {
      fields.forEach((name, at) => this.field(name, fieldSpans[at]));
    }
    if (statement.kind === 'define' && statement.definition) {
      this.scopeOf(undefined, statement.definition);
    }
  }

  conclude(): void {
    for (const [binding, definition] of this.announced) this.recorder.define(binding, definition);
  }
}

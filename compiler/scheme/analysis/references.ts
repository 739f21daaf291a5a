/** Records definitions, references and scopes for an editor, as the expander binds and resolves them. */
import type { Variable } from '../../ir/nodes.ts';
import { commentAbove } from '../../source/comments.ts';
import type { Span } from '../../source/file.ts';
import type { LexicalScope, SymbolDefinition, SymbolRecorder } from '../../source/symbols.ts';
import type { Identifier, Syntax } from '../syntax/objects.ts';
import type { Binding, Environment } from './bindings.ts';
import type { Transformer } from './macros/transformer.ts';

export type DefinitionKind = SymbolDefinition['kind'];

/** An identifier that a macro or the reader made up has the span of whatever it was made for. */
function writtenAt({ name, span }: Identifier): Span | undefined {
  if (!span || span.end - span.start > 8 * name.length + 2) return undefined;
  const text = span.file.text.slice(span.start, span.end);
  return text[0] === '|' || text.toLowerCase() === name.toLowerCase() ? span : undefined;
}

export class References {
  /** The binding of each variable that the source defines. */
  readonly variables = new Map<Variable, Binding>();
  /** Those that no use has had expanded yet. */
  readonly transformers = new Set<Transformer>();
  private readonly scopes = new Map<Environment, LexicalScope | undefined>();

  constructor(readonly recorder: SymbolRecorder) {}

  /** The environments of one form are one scope. */
  private scopeOf(environment: Environment | undefined): LexicalScope | undefined {
    if (environment && !this.scopes.has(environment)) {
      const { span, parent, isTopLevel } = environment;
      const outer = isTopLevel ? undefined : this.scopeOf(parent);
      this.scopes.set(environment, span ? this.recorder.scope(span, outer) : outer);
    }
    return environment && this.scopes.get(environment);
  }

  /** A name that `isDefinition` is defined by a form of its own, which a comment may stand above. */
  define(
    name: Identifier,
    binding: Binding | object,
    kind: DefinitionKind,
    environment: Environment,
    isDefinition = false,
  ): void {
    const span = writtenAt(name);
    if (!span) return;
    const comment = isDefinition ? commentAbove(span, ';') : undefined;
    const scope = this.scopeOf(environment);
    this.recorder.define(binding, { name: name.name, kind, span, scope, comment });
    if ('variable' in binding) this.variables.set(binding.variable, binding);
  }

  refer(name: Syntax, binding: object): void {
    const span = name.kind === 'identifier' && writtenAt(name);
    if (span) this.recorder.refer(binding, name.name, span);
  }
}

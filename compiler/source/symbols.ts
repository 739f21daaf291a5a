/** What each name in a program means, in terms that are the same for every language. */
import type { Span } from './file.ts';

/** A stretch of source in which definitions are visible. A definition of the whole program has none. */
export interface LexicalScope {
  readonly span: Span;
  readonly parent: LexicalScope | undefined;
}

export interface SymbolDefinition {
  readonly name: string;
  readonly kind: 'function' | 'variable' | 'parameter' | 'macro' | 'type' | 'field';
  /** The name, where it is defined. */
  readonly span: Span;
  readonly scope: LexicalScope | undefined;
  /** The comment lines just above it. */
  readonly comment: string | undefined;
  /** What inference found, in the language's own words. */
  type?: string | undefined;
}

export interface SymbolReference {
  readonly name: string;
  readonly span: Span;
  /** Undefined for a name that is built in. */
  readonly definition: SymbolDefinition | undefined;
}

export interface Symbols {
  definitions: SymbolDefinition[];
  references: SymbolReference[];
  scopes: LexicalScope[];
}

const placeOf = ({ file, start }: Span): string => `${file.name}:${start}`;

/**
 * Collects `Symbols`. A `binding` is whatever object the front end has for a name. Definitions and references may come
 * in any order, and text that is resolved twice, as a macro's template is, counts once for each meaning.
 */
export class SymbolRecorder {
  private readonly definitions = new Map<string, SymbolDefinition>();
  private readonly bindings = new Map<object, SymbolDefinition>();
  private readonly uses: { binding: object | undefined; name: string; span: Span }[] = [];
  private readonly scopes = new Map<string, LexicalScope>();

  scope(span: Span, parent: LexicalScope | undefined): LexicalScope {
    const key = `${placeOf(span)}:${span.end}`;
    if (!this.scopes.has(key)) this.scopes.set(key, { span, parent });
    return this.scopes.get(key)!;
  }

  /** A second definition of one binding, such as a redefinition, is a reference to the first. */
  define(binding: object, definition: SymbolDefinition): void {
    if (this.bindings.has(binding)) return this.refer(binding, definition.name, definition.span);
    const key = `${placeOf(definition.span)}:${definition.name}`;
    if (!this.definitions.has(key)) this.definitions.set(key, definition);
    this.bindings.set(binding, this.definitions.get(key)!);
  }

  refer(binding: object | undefined, name: string, span: Span): void {
    this.uses.push({ binding, name, span });
  }

  setType(binding: object, type: string): void {
    const definition = this.bindings.get(binding);
    if (definition) definition.type = type;
  }

  finish(): Symbols {
    const references = new Map<string, SymbolReference>();
    for (const { binding, name, span } of this.uses) {
      const definition = binding && this.bindings.get(binding);
      const [place, target] = [placeOf(span), definition && placeOf(definition.span)];
      if (place !== target) references.set(`${place}>${target}`, { name, span, definition });
    }
    return {
      definitions: [...this.definitions.values()],
      references: [...references.values()],
      scopes: [...this.scopes.values()],
    };
  }
}

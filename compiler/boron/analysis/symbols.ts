/**
 * Definitions, references, scopes and types, for an editor. They are read off the finished analysis, and
 * cover the words of blocks that are only data too, by where each is written.
 */
import * as kinds from '../../../runtime/boron/kinds.ts';
import { isWord, Word } from '../../../runtime/boron/types/words.ts';
import { commentAbove } from '../../source/comments.ts';
import type { LexicalScope, SymbolDefinition, SymbolRecorder } from '../../source/symbols.ts';
import { allBuiltins } from '../builtins.ts';
import { isSetWord, keyOf, nameSpanOf, type Site, type SourceBlock } from '../syntax/blocks.ts';
import { followsLoop } from './loosening.ts';
import type { Program } from './program.ts';
import type { SourceFunction } from './routines.ts';
import type { ContextScope } from './scopes.ts';
import { describeFunction, describeKnown, knownOfLocal } from './type-names.ts';
import { NEVER, type Known } from './types.ts';

/** What a name means. It has no site if nothing defines it. */
interface Binding {
  readonly environment: Environment;
  readonly key: string;
  site?: Site;
}

interface Environment {
  readonly owner: SourceFunction | ContextScope | undefined;
  readonly bindings: Map<string, Binding>;
  readonly scope: LexicalScope | undefined;
  readonly outer: Environment | undefined;
  /** For a context: the word after `make`. */
  readonly prototype?: Site | undefined;
}

class SymbolFinder {
  private readonly script: Environment = {
    owner: undefined,
    bindings: new Map(),
    scope: undefined,
    outer: undefined,
  };
  /** By the body of a function or the specification of a context. */
  private readonly environments = new Map<SourceBlock, Environment>();
  /** Each word, with the environment that it is written in. */
  private readonly words: (Site & { environment: Environment })[] = [];
  /** The words of all contexts, by name. Filled in on first use. */
  private fields: Map<string, Set<Binding>> | undefined;

  constructor(
    private readonly program: Program,
    private readonly recorder: SymbolRecorder,
  ) {}

  private enter(block: SourceBlock, outer: Environment): Environment {
    const { functions, scopes } = this.program;
    const next = block.parent?.children[block.index + 1];
    const following = next && functions.get(next);
    const owner =
      following?.parameterBlock === block
        ? following
        : (functions.get(block) ?? scopes.contexts.get(block));
    if (!owner) return outer;
    const last = owner.kind === 'function' ? owner.body : block;
    const known = this.environments.get(last);
    if (known) return known;
    const parent = block.parent!;
    const span = { ...parent.spanOf(block.index), end: parent.ends[last.index] };
    const hasPrototype = owner.kind === 'context' && !owner.isExact;
    const environment: Environment = {
      owner,
      bindings: new Map(),
      scope: this.recorder.scope(span, outer.scope),
      outer,
      prototype: hasPrototype ? { block: parent, index: block.index - 1 } : undefined,
    };
    const keys = owner.kind === 'function' ? owner.plain.variables.keys() : owner.fields.keys();
    for (const key of keys) environment.bindings.set(key, { environment, key });
    this.environments.set(last, environment);
    return environment;
  }

  collect(block: SourceBlock, environment = this.script): void {
    block.items.forEach((item, index) => {
      const child = block.children[index];
      if (child) this.collect(child, this.enter(child, environment));
      else if (item instanceof Word) this.words.push({ block, index, environment });
    });
  }

  /** The function or context that is written after the set-word that defines a name. */
  private valueOf(binding: Binding | undefined): Environment | undefined {
    if (!binding?.site) return undefined;
    const { block, index } = binding.site;
    const maker = keyOf(block.items[index + 1]);
    const distance = maker === 'func' || maker === 'make' ? 3 : 2;
    const child = block.children[index + distance];
    return maker && child ? this.environments.get(child) : undefined;
  }

  /** A word of a context, its own or its prototype's, or a variable of a function. */
  private member(environment: Environment | undefined, key: string): Binding | undefined {
    const seen = new Set<Environment>();
    let found: Binding | undefined;
    for (let at = environment; at && !seen.has(at);) {
      seen.add(at);
      found = at.bindings.get(key) ?? found;
      const name = at.prototype && keyOf(at.prototype.block.items[at.prototype.index]);
      at = name ? this.valueOf(this.lexical(at.outer!, name)) : undefined;
    }
    return found;
  }

  private lexical(start: Environment, key: string): Binding | undefined {
    for (let at: Environment | undefined = start; at; at = at.outer) {
      if (at.bindings.has(key)) return at.bindings.get(key);
    }
  }

  /** Undefined for a built-in word. */
  private resolve({ block, index }: Site, start: Environment): Binding | undefined {
    const { key } = (block.items[index] as Word).atom;
    for (let at = start; at.outer; at = at.outer) {
      const found = this.member(at, key);
      if (found) return found;
    }
    if (this.program.sources.builtinAt(key, block, index)) return undefined;
    const { bindings } = this.script;
    if (!bindings.has(key)) bindings.set(key, { environment: this.script, key });
    return bindings.get(key);
  }

  /** A field or an option. If its context is not in sight, it is that of the only one with such a word. */
  private resolveInPath(path: SourceBlock, index: number, start: Environment): Binding | undefined {
    const key = keyOf(path.items[index])!;
    let owner = this.valueOf(this.resolve({ block: path, index: 0 }, start));
    for (let at = 1; at < index && owner?.owner?.kind === 'context'; at++) {
      owner = this.valueOf(this.member(owner, keyOf(path.items[at]) ?? ''));
    }
    if (owner) return this.member(owner, key);
    const candidates = this.fieldsNamed(key);
    return candidates.size === 1 ? [...candidates][0] : undefined;
  }

  private fieldsNamed(name: string): Set<Binding> {
    if (!this.fields) {
      this.fields = new Map();
      for (const environment of this.environments.values()) {
        for (const key of environment.owner!.kind === 'context'
          ? environment.bindings.keys()
          : []) {
          this.fields.set(
            key,
            (this.fields.get(key) ?? new Set()).add(this.member(environment, key)!),
          );
        }
      }
    }
    return this.fields.get(name) ?? new Set();
  }

  /** A set-word, a word of a specification, or the word of a loop or of `set`. */
  private defines({ block, index }: Site, { owner }: Environment): boolean {
    if (isSetWord(block.items[index])) return true;
    if (owner?.kind === 'function' && owner.parameterBlock === block) {
      return owner.plain.variables.has(keyOf(block.items[index])!);
    }
    const isQuoted = (block.items[index] as Word).type.id === kinds.LIT_WORD;
    if (keyOf(block.items[index - 1]) === 'set') return isQuoted;
    if (keyOf(block.items[index - 1]) === 'loop') return false;
    return (
      followsLoop(block, index) ||
      (block.kind === kinds.BLOCK && followsLoop(block.parent, block.index))
    );
  }

  private knownOf({ environment: { owner }, key }: Binding): Known {
    const { variables, fields } = this.program;
    if (owner) return owner.kind === 'function' ? knownOfLocal(owner, key) : fields.valueOf(key);
    return variables.globals.get(key)?.stored.seen ?? NEVER;
  }

  private define(binding: Binding, site: Site): void {
    const { owner, scope } = binding.environment;
    const value = this.valueOf(binding)?.owner;
    const isParameter = owner?.kind === 'function' && owner.plain.variables.get(binding.key)!.given;
    let kind: SymbolDefinition['kind'] = owner?.kind === 'context' ? 'field' : 'variable';
    if (isParameter) kind = 'parameter';
    else if (value?.kind === 'function') kind = 'function';
    const span = nameSpanOf(site);
    const { text } = span.file;
    const startsLine = text.slice(text.lastIndexOf('\n', span.start) + 1, span.start).trim() === '';
    this.recorder.define(binding, {
      name: text.slice(span.start, span.end),
      kind,
      span,
      scope,
      comment: startsLine ? commentAbove(span, ';') : undefined,
      type:
        value?.kind === 'function' ? describeFunction(value) : describeKnown(this.knownOf(binding)),
    });
  }

  record(): void {
    const isSelector = ({ block, index }: Site): boolean =>
      block.kind >= kinds.PATH && index > 0 && isWord(block.items[index]);
    const named = this.words.filter((word) => !isSelector(word));
    // A prototype is found through its word, so the definitions in contexts that have one come second.
    for (const isLate of [false, true]) {
      for (const word of named) {
        if (!!word.environment.prototype !== isLate || !this.defines(word, word.environment)) {
          continue;
        }
        const binding = this.resolve(word, word.environment);
        const isOwn = isSetWord(word.block.items[word.index]) || binding?.environment.owner;
        if (binding && (isOwn || !allBuiltins().has(binding.key))) binding.site ??= word;
      }
    }
    for (const word of this.words) {
      const { block, index, environment } = word;
      const binding = isSelector(word)
        ? this.resolveInPath(block, index, environment)
        : this.resolve(word, environment);
      const span = nameSpanOf(word);
      const name = span.file.text.slice(span.start, span.end);
      const isOption = (block.items[index] as Word).type.id === kinds.OPTION;
      if (binding?.site === word) this.define(binding, word);
      else if (isOption) continue;
      else if (binding?.site) this.recorder.refer(binding, name, span);
      else if (!isSelector(word) && allBuiltins().has(keyOf(block.items[index])!)) {
        this.recorder.refer(undefined, name, span);
      }
    }
  }
}

export function recordSymbols(program: Program, recorder: SymbolRecorder): void {
  const finder = new SymbolFinder(program, recorder);
  for (const file of program.sources.files) finder.collect(file);
  finder.record();
}

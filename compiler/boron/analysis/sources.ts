/** The files of the program, in the order that they are loaded, and what their text alone shows. */
import { atomOf, type Atom } from '../../../runtime/boron/types/words.ts';
import type { SourceFile } from '../../source/file.ts';
import type { DiagnosticSink } from '../../source/sink.ts';
import { allBuiltins, type Builtin } from '../builtins.ts';
import { isSetWord, type SourceBlock } from '../syntax/blocks.ts';
import { readSource } from '../syntax/reader.ts';

export class Sources {
  readonly files: SourceBlock[] = [];
  readonly atoms = new Map<string, Atom>();
  /** The names that are written in more than one way. */
  readonly respelled = new Set<string>();
  /** For each name, where its first set-word is. From there on it hides any built-in word. */
  readonly firstAssignments = new Map<string, number>();
  private size = 0;

  /** `hides` tells whether a running script has a variable in place of a built-in word. */
  constructor(
    private readonly nesting: number,
    hides: (key: string) => boolean,
  ) {
    for (const key of allBuiltins().keys()) {
      atomOf(key, this.atoms);
      if (hides(key)) this.firstAssignments.set(key, -1);
    }
  }

  read(file: SourceFile, diagnostics: DiagnosticSink): SourceBlock {
    const { atoms, nesting, firstAssignments } = this;
    const root = readSource(file, { atoms, nesting, diagnostics }, this.size);
    const { text } = root.source.file;
    this.size += text.length + 1;
    this.files.push(root);
    root.forEachWord((word, block, index) => {
      const { key, name } = word.atom;
      const start = block.starts[index];
      if (!text.startsWith(name, start) && !text.startsWith(name, start + 1)) {
        this.respelled.add(name);
      }
      if (isSetWord(word) && !firstAssignments.has(key)) {
        firstAssignments.set(key, block.orderOf(index));
      }
    });
    return root;
  }

  /** The built-in meaning of a word, if no set-word has hidden it by that item. */
  builtinAt(key: string, block: SourceBlock, index: number): Builtin | undefined {
    const builtin = allBuiltins().get(key);
    if (!builtin) return undefined;
    return block.orderOf(index) < (this.firstAssignments.get(key) ?? Infinity)
      ? builtin
      : undefined;
  }
}

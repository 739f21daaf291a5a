/** What slsh writes in S-Lang, and loads when it is first used. A script may define its own. */
import type { Declarations } from './declaration.ts';

export const SLSH: Declarations = {
  print: 'printValue(qualifiers, any, any?): void',
  print_set_pager: 'setPager(string): void',
  print_set_pager_lines: 'setPagerLines(any): void',
  glob: 'filesMatching(...any): string[]',
  readascii: 'readColumns(qualifiers, any, ...ref): int',
  reverse: 'pure reversed(any): any',
  shift: 'rotated(any, int): any',
  rearrange: 'rearrange(any, array): void',
  list_sort: 'sortList(qualifiers, list): stack',
  struct_filter: 'filterFields(qualifiers, struct, any): stack',
  struct_combine: 'pure combineStructs(...any): struct',
  struct_field_exists: 'pure hasField(struct, string): flag',
  sldb: { unsupported: 'the interactive debugger is not part of cellc' },
  __slsh_startup_hook: { unsupported: 'cellc reads no start-up file' },
};

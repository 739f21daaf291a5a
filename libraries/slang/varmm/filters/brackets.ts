/** What the brackets after a file's name ask for: `evt.fits[events][energy=500:7000][cols x,y]`. */
import { chooseColumns, type Request } from '../dataset.ts';
import { badRequest, quoted, unsupported, within } from '../faults.ts';
import type { Block } from '../fits/blocks.ts';
import type { Section } from '../fits/image.ts';
import type { FitsColumn, FitsTable, Selection } from '../fits/table.ts';
import { exists } from '../source.ts';
import { parseCondition } from './conditions.ts';
import { columnsCalled, selectRows } from './rows.ts';

export interface Bracket {
  /** The word that it starts with, if that is a keyword. */
  kind: 'cols' | 'bin' | 'exclude' | 'filter' | undefined;
  text: string;
  whole: string;
}

const KEYWORD = /^(cols?|columns|bin|exclude|filter|opt|subspace)(?:\s+(?![\s=<>]|!=)|(?=[(@])|$)/i;

/** A path may have brackets of its own, so the filter starts after the first part that is a file. */
export function splitName(name: string): { path: string; filter: string } {
  const starts = [...name.matchAll(/\[|$/g)].map(({ index }) => index);
  const ends = /\]\s*$/.test(name) ? starts : [name.length];
  const end = ends.find((each) => exists(name.slice(0, each)));
  const [path, filter] = [name.slice(0, end ?? starts[0]), name.slice(end ?? starts[0])];
  return { path: end === undefined && exists(path + '.gz') ? path + '.gz' : path, filter };
}

export function bracketsIn(filter: string): Bracket[] {
  const brackets: Bracket[] = [];
  const pattern = /\[((?:"[^"]*"|'[^']*'|[^[\]"'])*)\]\s*/y;
  for (let at = 0; at < filter.length; at = pattern.lastIndex) {
    const [whole, inside] =
      pattern.exec(filter) ??
      badRequest(`${quoted(filter.slice(at))} is not a filter between [ and ]`);
    const [start = '', word] = KEYWORD.exec(inside.trim()) ?? [];
    const keyword = word?.toLowerCase().replace(/^col.*/, 'cols');
    if (keyword === 'opt' || keyword === 'subspace') unsupported(`[${keyword}] is not supported`);
    const text = inside.trim().slice(start.length);
    if (keyword && !text) badRequest(`${whole} says nothing after its keyword`);
    if (text) brackets.push({ kind: keyword as Bracket['kind'], text, whole: whole.trim() });
  }
  return brackets;
}

/** Neither a condition nor a section of an image. */
export const namesBlock = ({ kind, text }: Bracket): boolean =>
  !kind && !/[=<>@:*(]|^\d+\s*,/.test(text);

/** Names, numbers or `*`; `-name` to leave one out; `new=old` to rename one. */
function listedColumns(table: FitsTable, text: string): FitsColumn[] {
  const parts = text.split(',').map((part) => part.trim());
  const isRemoval = (part: string): boolean => /^[-!]/.test(part);
  const removed = parts.filter(isRemoval).flatMap((part) => columnsCalled(table, part.slice(1)));
  const kept = (parts.every(isRemoval) ? ['*'] : parts.filter((part) => !isRemoval(part))).flatMap(
    (part) => {
      const [, name, old] = /^(\w+)\s*=\s*(.*)$/.exec(part) ?? [];
      if (name) return [{ ...chooseColumns(table.columns, [old])[0], name }];
      return part === '*' ? table.columns : columnsCalled(table, part);
    },
  );
  return [...new Set(kept)].filter((column) => !removed.includes(column));
}

export interface View {
  columns: FitsColumn[];
  selection: Selection;
}

function withoutFirst({ first, count, list }: Selection, wanted: number): Selection {
  const skipped = Math.min(wanted, count);
  return { first: first + skipped, count: count - skipped, list: list?.subarray(skipped) };
}

/** Each filter sees the rows that those before it have left, and every column of the file. */
export function viewOfTable(table: FitsTable, brackets: Bracket[], request: Request): View {
  let selection: Selection = { first: 0, count: table.rows };
  let columns: FitsColumn[] | undefined;
  for (const { kind, text, whole } of brackets) {
    within(whole, () => {
      if (kind === 'cols') {
        columns = listedColumns({ ...table, columns: columns ?? table.columns }, text);
      } else if (kind === 'bin') badRequest('this must come last');
      else {
        const part = parseCondition(text);
        const visible = { ...table, columns: [...table.columns, ...(columns ?? [])] };
        selection = selectRows(
          visible,
          selection,
          kind === 'exclude' ? { kind: 'not', part } : part,
        );
      }
    });
  }
  if (columns) return { columns, selection };
  const chosen = request.columns?.flatMap((name) => columnsCalled(table, name));
  return {
    columns: chosen ? [...new Set(chosen)] : table.columns,
    selection: withoutFirst(selection, request.skipped),
  };
}

/** `[101:200,*]` or `[#1=101:200]`: pixels from 1, with both ends. */
export function sectionOf({ axes }: Block, brackets: Bracket[]): Section {
  const section = axes.map((count) => ({ first: 0, count }));
  for (const { kind, text, whole } of brackets) {
    within(whole, () =>
      text.split(',').forEach((part, at) => {
        const found = /^(?:#(\d+)=)?(?:\*|(\d*)(:?)(\d*))$/.exec(part.replace(/\s/g, ''));
        if (!found || (kind && kind !== 'filter')) {
          unsupported('the only filter for an image is a section, such as [1:100,51:150]');
        }
        const [, number = at + 1, low, colon, high] = found!;
        const axis = section[Number(number) - 1] ?? badRequest(`the image has no axis ${number}`);
        const [first, last] = [Number(low || 1), Number((colon ? high : low) || axis.count)];
        if (first < 1 || first > last || last > axis.count) {
          badRequest(`axis ${number} has the pixels 1:${axis.count}, and not ${first}:${last}`);
        }
        axis.first += first - 1;
        axis.count = last - first + 1;
      }),
    );
  }
  return section;
}

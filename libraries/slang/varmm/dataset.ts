/** What the readers are asked for, and what they give. */
import type { NdArray } from '../../../runtime/slang/index.ts';
import { badRequest, counted, quoted } from './faults.ts';

export interface Named {
  name: string;
  /** Another name that it answers to. */
  alias?: string | undefined;
}

export interface Column extends Named {
  values: NdArray;
}

export interface Table {
  rows: number;
  columns: Column[];
}

export interface Request {
  /** Names, or numbers from 1. Undefined means all. */
  columns: string[] | undefined;
  /** How many rows to drop from the start. */
  skipped: number;
}

const MOST_LISTED = 40;

export function listed(names: string[]): string {
  const shown = names.slice(0, MOST_LISTED).map((name) => quoted(name).slice(1, -1));
  return shown.join(', ') + (names.length > MOST_LISTED ? ', ...' : '');
}

/** By name, in any case if none has it exactly, or by number: `3` or `#3`. */
export function findColumn<Each extends Named>(columns: Each[], wanted: string): Each | undefined {
  const lower = wanted.toLowerCase();
  return (
    columns.find(({ name }) => name === wanted) ??
    (/^#?\d+$/.test(wanted) ? columns[Number(wanted.replace('#', '')) - 1] : undefined) ??
    columns.find(({ name, alias }) => [name, alias].some((each) => each?.toLowerCase() === lower))
  );
}

export function columnCalled<Each extends Named>(columns: Each[], wanted: string): Each {
  return (
    findColumn(columns, wanted) ??
    badRequest(
      `there is no column ${quoted(wanted)}; the table has ${counted(columns.length, 'column')}: ` +
        listed(columns.map(({ name, alias }) => alias || name)),
    )
  );
}

export function chooseColumns<Each extends Named>(all: Each[], wanted?: string[]): Each[] {
  return wanted ? [...new Set(wanted.map((name) => columnCalled(all, name)))] : all;
}

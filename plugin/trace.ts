/** Turns a stack trace from any engine into source positions, by a bundle's source map. */
import { stripVTControlCharacters } from 'node:util';
import { SourceMapConsumer, type RawSourceMap } from 'source-map';
import { NO_SITE } from '../compiler/emit/positions.ts';
import { SOURCE_EXTENSION } from '../compiler/source/languages.ts';
import { framesOf, siteAt } from '../runtime/core/traceback.ts';
import type { TraceData } from './outputs.ts';

/** `at f (file:1:2)` in V8, QuickJS and, without the column, Duktape; `f@file:1:2` in the others. */
const FRAME = /^\s*at\s|^[^\s@]*@/;
const POSITION = /([^\s(@]*?)(?:\?[^\s:]*)?:(\d+)(?::(\d+))?\)?(?:\s[\w\s]*)?$/;
const WAITING = /at (\S+) \(waiting\)/;

type Lookup = (line: number, column: number | undefined) => string[];

/** For a map that another tool has written, which knows positions but not procedures. */
function standardLookup(consumer: SourceMapConsumer): Lookup {
  return (line, column) => {
    const bias = column
      ? SourceMapConsumer.GREATEST_LOWER_BOUND
      : SourceMapConsumer.LEAST_UPPER_BOUND;
    const found = consumer.originalPositionFor({ line, column: column ? column - 1 : 0, bias });
    const isOwn = found.source !== null && !/dist\/runtime\/\w+\.js$/.test(found.source);
    return isOwn ? [`${found.source}:${found.line}:${found.column! + 1}`] : [];
  };
}

/** Frames of the runtime and of the engine are dropped. Other lines stay as they are. */
export function translateTrace(
  text: string,
  map: RawSourceMap & { x_cellc?: TraceData },
): Promise<string> {
  const data = map.x_cellc;
  return SourceMapConsumer.with(map, null, (consumer) => {
    const standard = standardLookup(consumer);
    const lookup: Lookup = (line, column) => {
      const own = data ? framesOf(data, siteAt(data, line, column)) : [];
      return own.length > 0
        ? own
        : standard(line, column).filter(
            (frame) => !data || !SOURCE_EXTENSION.test(frame.replace(/(:\d+)+$/, '')),
          );
    };
    const translate = (line: string): string[] => {
      if (!FRAME.test(line)) return [line];
      const waiting = WAITING.exec(line)?.[1];
      const [, file, row, column] = POSITION.exec(line) ?? [];
      const isForeign = file === undefined || Number(row) < 1 || /^node:|\.c$/.test(file);
      const frames =
        waiting && data
          ? framesOf(data, Object.hasOwn(data.waiting, waiting) ? data.waiting[waiting] : NO_SITE)
          : isForeign
            ? []
            : lookup(Number(row), column ? Number(column) : undefined);
      return frames.map((frame) => `  at ${frame}`);
    };
    return stripVTControlCharacters(text).split(/\r?\n/).flatMap(translate).join('\n');
  });
}

import {
  COLORS,
  isCommand,
  isComment,
  isCurveOfArrays,
  SCALES,
  STYLES,
} from '../../../libraries/slang/chips/vocabulary.ts';
import type { Declarations } from '../intrinsics/declaration.ts';
import type { Library } from './library.ts';

const numbered = (names: readonly string[]): Declarations =>
  Object.fromEntries(names.map((name, at) => [name, at]));

const axisFunctions = ['x', 'y', 'z'].flatMap((axis) => [
  [`chips_get_${axis}range`, `get${axis.toUpperCase()}Range(): [any, any]`],
  [`chips_set_${axis}range`, `set${axis.toUpperCase()}Range(...any): int`],
  [`chips_get_${axis}scale`, `get${axis.toUpperCase()}Scale(): int`],
  [`chips_set_${axis}scale`, `set${axis.toUpperCase()}Scale(...any): int`],
]);

export const chips: Library = {
  requires: ['varmm'],
  declarations: {
    chips: 'variable getSettings(): struct',
    set_state: 'setState(string, struct): void',
    set_state_defaults: 'setStateDefaults(string): void',
    _chips_version: 30000,
    _chips_version_string: { string: '3.0' },
    curve: 'curve(...any): int',
    chips_auto_redraw: 'setAutoRedraw(...any): int',
    chips_clear: 'clear(): int',
    chips_color_name: 'colorName(...any): string',
    chips_color_value: 'colorValue(...any): int',
    chips_eval: 'evaluate(...any): int',
    chips_get_pane: 'getPane(): int',
    chips_get_drawing_area: 'getPane(): int',
    chips_label: 'label(...any): int',
    chips_line: 'line(...any): int',
    chips_pickpoints: 'pick(...any): any',
    chips_redraw: 'redrawNow(): int',
    chips_set_pane: 'setPane(...any): int',
    chips_set_drawing_area: 'setPane(...any): int',
    chips_split: 'splitPanes(...any): int',
    ...Object.fromEntries(axisFunctions),
  },
  namespaces: {
    _chips: {
      ...numbered(COLORS),
      ...numbered(SCALES),
      ...numbered(STYLES),
      defcolor: COLORS.indexOf('default'),
    },
  },
  optionalResults: ['chips_clear', 'chips_redraw'],
  evaluators: {
    chips_eval: (text) =>
      text.split('\n').some((line) => (isCommand(line) ? isCurveOfArrays(line) : !isComment(line))),
  },
};

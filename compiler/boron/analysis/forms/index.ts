/** The built-in functions of which the analysis knows more than their declarations say. */
import type { Native } from '../../builtins.ts';
import type { Form } from '../natives.ts';
import { ARITHMETIC_FORMS } from './arithmetic.ts';
import { CONTROL_FORMS } from './control.ts';
import { conversion, DATA_FORMS, typeTest } from './data.ts';
import { functionLiteral } from './functions.ts';
import { doValue } from './loading.ts';
import { LOOP_FORMS } from './loops.ts';
import { parse } from './parsing.ts';
import { TEXT_FORMS } from './text.ts';
import { WORD_FORMS } from './words.ts';

const FORMS: ReadonlyMap<string, Form> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries({
    ...CONTROL_FORMS,
    ...LOOP_FORMS,
    ...ARITHMETIC_FORMS,
    ...WORD_FORMS,
    ...DATA_FORMS,
    ...TEXT_FORMS,
    func: functionLiteral,
    does: functionLiteral,
    do: doValue,
    parse,
  }),
);

export function formOf({ name, tests, converts }: Native): Form | undefined {
  if (tests !== undefined) return typeTest;
  return converts !== undefined ? conversion : FORMS.get(name);
}

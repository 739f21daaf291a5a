/** A line that starts with a dot is in postfix form: `. 1 2 + =x`. Its words work on the stack. */
import { refuse } from '../../source/diagnostics.ts';
import type { Expression, Name, Statement, StatementOf } from './tree.ts';
import { KEYWORDS } from './tokens.ts';

const BINARY = '+ - * / ^ & | mod shl shr xor and or'.split(' ');
const COMPARISONS = '== != < <= > >='.split(' ');
const ASSIGNMENTS = '= += -= ++ --'.split(' ');

export function statementOfPostfix({ words, span: whole }: StatementOf<'postfix'>): Statement {
  const items: Expression[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (word.kind !== 'word') {
      items.push(word);
      continue;
    }
    const { text, span } = word;
    const top: Expression = { kind: 'group', items: [], span };
    const nameAt = (index: number): Name => {
      const found = words[index];
      if (found?.kind === 'word' && /^[\w$]+$/.test(found.text) && !KEYWORDS.has(found.text)) {
        return { kind: 'name', namespace: undefined, name: found.text, span: found.span };
      }
      const message = 'a postfix line may have only literals, names, operators and assignments';
      return refuse('unsupported', message, span, 'write this in the usual infix form');
    };
    if (BINARY.includes(text)) {
      items.push({ kind: 'binary', operator: text, left: top, right: top, span });
    } else if (COMPARISONS.includes(text)) {
      items.push({ kind: 'comparison', operators: [text], operands: [top, top], span });
    } else if (ASSIGNMENTS.includes(text)) {
      const value = text.endsWith('=') ? top : undefined;
      items.push({ kind: 'assignment', operator: text, target: nameAt(++at), value, span });
    } else if (text === 'not' || text === '~') {
      items.push({ kind: 'unary', operator: text, operand: top, span });
    } else if (text === 'pop' || text === 'exch') {
      items.push({ kind: 'stack', operation: text, span });
    } else {
      items.push(nameAt(at));
    }
  }
  return { kind: 'expressions', items, span: whole };
}

/** ESTree to text, noting where each call came from. */
import { generate, GENERATOR, type State } from 'astring';
import type * as ES from 'estree';
import type { Origin } from '../ir/nodes.ts';
import type { Annotations } from './estree.ts';

/** From this generated position on, the code is from `origin`. The column counts from 0. */
export interface Mark {
  line: number;
  column: number;
  origin: Origin | undefined;
}

export interface GeneratedText {
  code: string;
  marks: Mark[];
  /** It would mean the same inside a function: no export can change, and no inline JavaScript names a global. */
  isEnclosable?: boolean;
}

type Printer = Record<string, (node: ES.Node, state: State) => void>;
const standard = GENERATOR as unknown as Printer;

/** Gives their lines to marks whose columns count from the start of the code. */
function placeMarks(marks: Mark[], code: string): void {
  let line = 1;
  let start = 0;
  let end = code.indexOf('\n');
  for (let at = 0; at < marks.length; at++) {
    const mark = marks[at];
    for (; end >= 0 && end < mark.column; end = code.indexOf('\n', start)) {
      line++;
      start = end + 1;
    }
    mark.line = line;
    mark.column -= start;
  }
}

export function generateText(body: ES.Program['body']): GeneratedText {
  const marks: Mark[] = [];
  const mark = ({ output }: State, { origin }: Annotations): void => {
    marks.push({ line: 0, column: output.length, origin });
  };

  const generator = {
    ...standard,
    // Engines give a call's position as that of its callee or of its parenthesis.
    CallExpression(this: Printer, node: ES.CallExpression & Annotations, state: State) {
      if (node.pure) state.write('/* @__PURE__ */ ');
      mark(state, node);
      const { callee } = node;
      if (!('origin' in node)) return standard.CallExpression.call(this, node, state);
      const isPlain = callee.type === 'Identifier' || callee.type === 'MemberExpression';
      if (!isPlain) state.write('(');
      this[callee.type](callee, state);
      if (!isPlain) state.write(')');
      if (callee.type !== 'Identifier') mark(state, node);
      state.write('(');
      node.arguments.forEach((operand, index) => {
        if (index > 0) state.write(', ');
        this[operand.type](operand, state);
      });
      state.write(')');
    },
    NewExpression(this: Printer, node: ES.NewExpression & Annotations, state: State) {
      if (node.pure) state.write('/* @__PURE__ */ ');
      if (node.origin) mark(state, node);
      standard.NewExpression.call(this, node, state);
    },
    // One as small as a pair stays on its line.
    ObjectExpression(this: Printer, node: ES.ObjectExpression, state: State) {
      if (node.properties.length !== 2) return standard.ObjectExpression.call(this, node, state);
      node.properties.forEach((property, index) => {
        state.write(index > 0 ? ', ' : '{ ');
        this[property.type](property, state);
      });
      state.write(' }');
    },
    FunctionDeclaration(this: Printer, node: ES.FunctionDeclaration & Annotations, state: State) {
      mark(state, node);
      standard.FunctionDeclaration.call(this, node, state);
    },
    FunctionExpression(this: Printer, node: ES.FunctionExpression & Annotations, state: State) {
      if (node.origin) mark(state, node);
      standard.FunctionExpression.call(this, node, state);
    },
    ForStatement(this: Printer, node: ES.ForStatement, state: State) {
      if (node.init || node.test || node.update) {
        return standard.ForStatement.call(this, node, state);
      }
      state.write('for (;;) ');
      this[node.body.type](node.body, state);
    },
  };

  const options = { generator } as unknown as { output?: undefined };
  const code = generate({ type: 'Program', body, sourceType: 'module' } as ES.Program, options);
  placeMarks(marks, code);
  // A user's template literal or regular expression must not end an HTML script element either.
  return { code: code.replace(/<(?=\/script)/gi, '<\\').replace(/<!--/g, '\\x3c!--'), marks };
}

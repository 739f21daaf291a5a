/**
 * S-Lang's syntax tree. Any expression may leave any number of values on the stack. The optional
 * fields that say what something means are filled in by the resolver.
 */
import type { Span } from '../../source/file.ts';
import type { Binding, Definition, Global, UserFunction } from '../analysis/bindings.ts';

interface Node {
  span: Span;
}

export type IntegerType = 'UChar' | 'Short' | 'UShort' | 'Int' | 'UInt' | 'Long' | 'ULong';

/** A string's `bytes` have one code unit for each byte. With `expands`, `$name` in it is replaced. */
export type Literal =
  | { kind: 'integer'; type: IntegerType; value: bigint }
  | { kind: 'real'; type: 'Float' | 'Double' | 'Imaginary'; value: number }
  | {
      kind: 'string';
      type: 'String' | 'BString';
      bytes: string;
      expands: boolean;
      parts?: (string | Name)[] | undefined;
    };

/** `name`, or `namespace->name`. The name is empty where the parser found a fault instead. */
export interface Name extends Node {
  kind: 'name';
  namespace: string | undefined;
  name: string;
  binding?: Binding | undefined;
}

/** A field of a structure, or a qualifier. `@value` stands for all the fields of another. */
export type Field =
  { name: string; span?: Span; value: Expression | undefined } | { spread: Expression };

export type Expression =
  | (Literal & Node)
  | Name
  | (Node &
      (
        | { kind: 'omitted' }
        /** `(a, b)`. The empty one, `()`, stands for what is already on the stack. */
        | { kind: 'group'; items: Expression[] }
        | { kind: 'array'; items: Expression[] }
        /** `[first:last:step]`, or `[first:last:#count]`. `*` has no part at all. */
        | {
            kind: 'range';
            first?: Expression;
            last?: Expression;
            step?: Expression;
            count?: Expression;
          }
        | { kind: 'list'; items: Expression[] }
        | { kind: 'struct'; fields: Field[] }
        | { kind: 'index'; target: Expression; indices: Expression[] }
        | { kind: 'field'; target: Expression; name: string }
        /** Qualifiers are listed after `;`, or given as one structure after `;;`. */
        | {
            kind: 'call';
            callee: Expression;
            operands: Expression[];
            qualifiers: Field[] | Expression;
          }
        | { kind: 'reference' | 'dereference'; target: Expression }
        /** `__tmp (x)` gives the variable's value, and leaves it without one. */
        | { kind: 'take'; target: Name }
        | { kind: 'stack'; operation: 'pop' | 'exch' }
        | { kind: 'unary'; operator: string; operand: Expression }
        | { kind: 'binary'; operator: string; left: Expression; right: Expression }
        /** `a < b <= c` has one more operand than it has operators. */
        | { kind: 'comparison'; operators: string[]; operands: Expression[] }
        | {
            kind: 'conditional';
            clauses: { test: Expression; value: Expression }[];
            otherwise: Expression;
          }
        | { kind: 'andelse' | 'orelse'; operands: Expression[][] }
        /** `++` and `--` have no value operand. */
        | {
            kind: 'assignment';
            operator: string;
            target: Expression;
            value: Expression | undefined;
          }
      ));

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;

export type Visibility = 'private' | 'static' | 'public';

export type Loop =
  | { kind: 'while' | 'do'; test: Expression[] }
  | { kind: 'for'; start: Expression[]; test: Expression[]; step: Expression[] }
  | { kind: 'forever' }
  | { kind: 'loop'; count: Expression[] }
  /** Without variables, these two push each value. */
  | { kind: '_for'; variable: Name | undefined; bounds: Expression[] }
  | { kind: 'foreach'; variables: Name[]; source: Expression[]; using: Expression[] | undefined };

/** A word of a line that starts with a dot, which is written in the interpreter's postfix form. */
export type PostfixWord = (Literal | { kind: 'word'; text: string }) & Node;

export type Statement = Node &
  (
    | { kind: 'expressions'; items: Expression[] }
    /** `test:` in a block of a switch: if it fails, the next block is tried. */
    | { kind: 'guard'; test: Expression[] }
    | { kind: 'block'; statements: Statement[] }
    | {
        kind: 'if';
        clauses: { test: Expression[]; negated: boolean; body: Statement }[];
        otherwise: Statement | undefined;
      }
    /** `then` runs if the loop ends without a `break`. */
    | { kind: 'loop'; loop: Loop; body: Statement; then: Statement | undefined }
    | { kind: 'switch'; subject: Expression[]; blocks: Statement[] }
    | { kind: 'break' | 'continue'; levels: number }
    | { kind: 'return' | 'throw'; values: Expression[] }
    | {
        kind: 'try';
        target: Expression | undefined;
        body: Statement;
        catches: Catch[];
        cleanup: Statement | undefined;
      }
    /** `ERROR_BLOCK`, `EXIT_BLOCK`, or `USER_BLOCK0` to `USER_BLOCK4`. */
    | { kind: 'handler'; name: string; body: Statement }
    | {
        kind: 'variables';
        visibility: Visibility | undefined;
        variables: { name: Name; value: Expression | undefined }[];
      }
    /** Without a body it is a declaration. */
    | {
        kind: 'define';
        visibility: Visibility | undefined;
        name: Name;
        parameters: Name[];
        body: Statement | undefined;
        definition?: Definition;
      }
    | { kind: 'typedef'; name: Name; fields: string[]; fieldSpans: Span[] }
    | { kind: 'postfix'; words: PostfixWord[]; meaning?: Statement | undefined }
    /** What a call of `autoload` becomes, when the file is compiled with the program. */
    | { kind: 'autoload'; binding: UserFunction; file: Definition }
    /** Copies a global's value, or its lack of one, to a global that has a box. */
    | { kind: 'publish'; variable: Global; copy: Global }
  );

export type StatementOf<Kind> = Statement & { kind: Kind };

/** With no classes, it catches everything. */
export interface Catch {
  classes: Expression[];
  body: Statement | undefined;
}

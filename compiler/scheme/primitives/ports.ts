import * as T from '../types.ts';
import {
  any,
  bytevector,
  char,
  end,
  index,
  port,
  predicate,
  start,
  string,
  textOf,
  unchecked,
  type Declaration,
  reaching,
  type Declarations,
  type Parameter,
  type Use,
} from './declaration.ts';

/** Writes the text that `text` gives code for, to the port that follows the operands it `takes`. */
function writing(takes: Parameter[], text: (use: Use) => string): Declaration {
  const code = (use: Use): string =>
    use.fixedOutput && use.types.length === takes.length
      ? `writeStandardOutput(${text(use)})`
      : `writeText($who, ${text(use)}, $${takes.length})`;
  return { takes, optional: [port], gives: T.UNSPECIFIED, code };
}

const showing = (text: (use: Use) => string): Declaration => ({
  ...writing([any], text),
  vectors: { roles: ['shown'] },
});

const reading = (gives: number, name: string): Declaration => ({
  takes: [],
  optional: [port],
  gives: gives | T.EOF,
  code: `${name}($0)`,
});
const opening = (takes: Parameter[], name: string): Declaration => ({
  takes,
  gives: T.OTHER,
  code: `${name}($0)`,
});
const ofPort = (gives: number, code: string): Declaration => ({ takes: [port], gives, code });
const kindOfPort = (code: string): Declaration => predicate(code, T.OTHER, 0);

export const portPrimitives: Declarations = {
  'port?': kindOfPort('$0 instanceof Port'),
  'input-port?': kindOfPort('isInputPort($0)'),
  'output-port?': kindOfPort('isOutputPort($0)'),
  'textual-port?': kindOfPort('isTextualPort($0)'),
  'binary-port?': kindOfPort('isBinaryPort($0)'),
  'input-port-open?': ofPort(T.BOOLEAN, 'isOpenForInput($0)'),
  'output-port-open?': ofPort(T.BOOLEAN, 'isOpenForOutput($0)'),
  'close-port': ofPort(T.UNSPECIFIED, 'closePort($0)'),
  'close-input-port': ofPort(T.UNSPECIFIED, 'closePort(checkInputPort($who, $0))'),
  'close-output-port': ofPort(T.UNSPECIFIED, 'closePort(checkOutputPort($who, $0))'),

  'open-input-string': opening([string], 'openInputString'),
  'open-output-string': opening([], 'openOutputString'),
  'get-output-string': ofPort(T.STRING, 'getOutputString($0)'),
  'open-input-bytevector': opening([bytevector], 'openInputBytevector'),
  'open-output-bytevector': opening([], 'openOutputBytevector'),
  'get-output-bytevector': ofPort(T.BYTEVECTOR, 'getOutputBytevector($0)'),
  ...reaching(['files'], {
    'open-input-file': opening([string], 'openInputFile'),
    'open-binary-input-file': opening([string], 'openBinaryInputFile'),
    'open-output-file': opening([string], 'openOutputFile'),
    'open-binary-output-file': opening([string], 'openBinaryOutputFile'),
    'file-exists?': { takes: [string], gives: T.BOOLEAN, code: 'isExistingFile($0)' },
    'delete-file': { takes: [string], gives: T.UNSPECIFIED, code: 'deleteFile($0)' },
  }),

  'eof-object': { takes: [], gives: T.EOF, code: 'EOF', timeless: true },
  'eof-object?': predicate('$0 === EOF', T.EOF),
  read: reading(T.ANY, 'read'),
  'read-char': reading(T.CHAR, 'readChar'),
  'peek-char': reading(T.CHAR, 'peekChar'),
  'read-line': reading(T.STRING, 'readLine'),
  'read-u8': reading(T.COUNTER, 'readByte'),
  'peek-u8': reading(T.COUNTER, 'peekByte'),
  'char-ready?': { takes: [], optional: [port], gives: T.BOOLEAN, code: 'isCharReady($0)' },
  'u8-ready?': { takes: [], optional: [port], gives: T.BOOLEAN, code: 'isByteReady($0)' },
  'read-string': {
    takes: [index],
    optional: [port],
    gives: T.STRING | T.EOF,
    code: 'readString($0, $1)',
  },
  'read-bytevector': {
    takes: [index],
    optional: [port],
    gives: T.BYTEVECTOR | T.EOF,
    code: 'readBytevector($0, $1)',
  },
  'read-bytevector!': {
    takes: [bytevector],
    optional: [port, start, end],
    gives: T.COUNTER | T.EOF,
    code: 'readIntoBytevector($0, $1, $2, $3)',
  },

  display: showing((use) => textOf(use, 0)),
  write: showing(() => 'printed($0, true)'),
  'write-shared': writing([any], () => `printed($0, true, 'shared')`),
  'write-simple': writing([any], () => `printed($0, true, 'none')`),
  newline: writing([], () => `'\\n'`),
  'write-char': writing([char], () => '$0.text'),
  'write-string': {
    ...writing([string], (use) =>
      use.types.length > 2 ? 'textBetween($who, $0, $2, $3)' : '$0.toString()',
    ),
    optional: [port, start, end],
  },
  'write-u8': {
    takes: [unchecked({ ...index, name: 'byte' })],
    optional: [port],
    gives: T.UNSPECIFIED,
    code: 'writeByte($0, $1)',
  },
  'write-bytevector': {
    takes: [bytevector],
    optional: [port, start, end],
    gives: T.UNSPECIFIED,
    code: 'writeBytevector($0, $1, $2, $3)',
  },
  'flush-output-port': {
    takes: [],
    optional: [port],
    gives: T.UNSPECIFIED,
    code: 'flushOutput($0)',
  },
};

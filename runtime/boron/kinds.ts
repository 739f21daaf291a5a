/** The numbers of Boron's datatypes. They are its own, since serialized data holds them. */
export const UNSET = 0;
export const DATATYPE = 1;
export const NONE = 2;
export const LOGIC = 3;
export const CHAR = 4;
export const INT = 5;
export const DOUBLE = 6;
export const TIME = 8;
export const DATE = 9;
export const COORD = 10;
export const VEC3 = 11;
export const WORD = 13;
export const LIT_WORD = 14;
export const SET_WORD = 15;
export const GET_WORD = 16;
export const OPTION = 17;
export const BINARY = 18;
export const BITSET = 19;
export const STRING = 20;
export const FILE = 21;
export const VECTOR = 22;
export const BLOCK = 23;
export const PAREN = 24;
export const PATH = 25;
export const LIT_PATH = 26;
export const SET_PATH = 27;
export const CONTEXT = 28;
export const HASH_MAP = 29;
export const ERROR = 30;
export const FUNC = 31;
export const CFUNC = 32;
export const AFUNC = 33;
export const PORT = 34;
export const JS_OBJECT = 35;

/** By number. Two numbers are not in use. */
export const TYPE_NAMES: readonly string[] = /* @__PURE__ */ (
  'unset! datatype! none! logic! char! int! double!  time! date! coord! vec3!  word! lit-word! ' +
  'set-word! get-word! option! binary! bitset! string! file! vector! block! paren! path! ' +
  'lit-path! set-path! context! hash-map! error! func! cfunc! afunc! port! js-object!'
).split(' ');

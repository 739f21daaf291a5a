import { functions, lines } from './lines.mjs';

export default {
  'functions.b': (count) => `f0: func [x] [x] total: 0
${functions(
  count,
  (own, other) => `f${own}: func [x] [
  either lt? x 0 [
    mul f${other} sub x 1 ${own}
  ] [x]]
total: add total f${own} 5`,
)}
prin total`,
  'body.b': (count) => `main: func [b] [total: 0
${lines(count, (at) => `either lt? b/1 ${at + 1} [++ total] [print ${at}]`)}
total] prin main [0]`,
  'clauses.b': (count) => `name: func [n] [case [
${lines(count, (at) => `eq? n ${at} [${at + 1}]`)}]]
prin name to-int "${count - 1}"`,
  'literal.b': (count) => `rows: [
${lines(count, (at) => `[row-${at} ${at}.5 "text ${at}"]`)}]
prin size? rows`,
  'locals.b': (count) => `main: func [v0] [
${lines(count, (at) => `v${at + 1}: add v${at} 1 if lt? v${at >> 1} 0 [v${at + 1}: 0]`)}
v${count}] prin main to-int "0"`,
  'globals.b': (count) => `v0: 0
${lines(
  count / 2,
  (at) => `get${at}: does [add v${at} 2]
v${at + 1}: get${at}`,
)}
prin v${count / 2}`,
  'script.b': (count) => `items: []
${lines(count, (at) => `foreach x [${at}] [append items join "item " x]`)}
prin size? items`,
  'chain.b': (count) => `f0: func [n] [0]
${lines(count, (at) => `f${at + 1}: func [n] [either eq? n 0 [${at + 1}] [add 1 f${at} sub n 1]]`)}
prin f${count} 100`,
  'switch.b': (count) => `name: func [key] [switch key [
${lines(count, (at) => `key-${at} [${at + 1}]`)}]]
prin name to-word "key-${count - 1}"`,
  'operands.b': (count) => `rows: func [x] [reduce [
${lines(count, (at) => `add x ${at}`)}]]
prin size? rows to-int "1"`,
  'objects.b': (count) => `total: 0
${lines(
  count / 5,
  (at) => `o${at}: context [
  size: 4 name${at}: "${at}"
  grow: func [by /extern size] [size: add size by]
]
total: add total o${at}/grow 1`,
)}
prin total`,
};

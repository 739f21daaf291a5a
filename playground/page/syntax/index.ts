/** Highlighting. The colours of the classes are in `styles/editor.css`. */
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import type { LanguageName } from '../../program.ts';
import { boron } from './boron.ts';
import { scheme } from './scheme.ts';
import { slang } from './slang.ts';

const PARSERS = { scheme, lamblisp: scheme, slang, boron };

export function syntaxOf(language: LanguageName): Extension {
  return StreamLanguage.define<unknown>(PARSERS[language]);
}

export const highlighting = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, class: 'token-comment' },
    { tag: [tags.keyword, tags.meta], class: 'token-keyword' },
    { tag: [tags.string, tags.character, tags.regexp], class: 'token-string' },
    { tag: [tags.number, tags.bool, tags.atom, tags.null], class: 'token-constant' },
    { tag: tags.typeName, class: 'token-type' },
    {
      tag: [tags.function(tags.variableName), tags.standard(tags.variableName)],
      class: 'token-call',
    },
    { tag: tags.function(tags.definition(tags.variableName)), class: 'token-definition' },
    { tag: tags.bracket, class: 'token-bracket' },
  ]),
);

import schemeRuntime from '#scheme-runtime';
import { defineLanguage } from '../language.ts';

export const language = defineLanguage('scheme', () => schemeRuntime);

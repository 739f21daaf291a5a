import * as runtime from '../../runtime/boron/index.ts';
import { defineLanguage } from '../language.ts';

export const language = defineLanguage('boron', () => runtime);

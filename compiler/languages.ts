/** Every language's descriptor. A tool that needs only one imports that one, and so stays small. */
import { boron } from './boron/index.ts';
import type { Language } from './language.ts';
import { scheme } from './scheme/index.ts';
import { slang } from './slang/index.ts';
import type { SourceLanguage } from './source/languages.ts';

export const LANGUAGES: Record<SourceLanguage, Language> = { scheme, slang, boron };

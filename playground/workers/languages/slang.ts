import * as all from 'cellc/embed/libraries';

export { slang as language } from 'cellc/embed';

export const libraries = Object.values(all);

/** `node --import cellc/register`: lets Node import source files. */
import { register } from 'node:module';

process.setSourceMapsEnabled(true);
register('./hooks.js', import.meta.url);

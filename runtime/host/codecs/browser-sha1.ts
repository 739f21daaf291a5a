/** The build wraps this module, so that its package does no work until it is called; see `build/hosts.mjs`. */
export { sha1 } from '@noble/hashes/legacy.js';

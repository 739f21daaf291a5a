/** `#codecs` gives SHA-1 and zlib's format. Each result has a buffer of its own. */

export function sha1(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(
    process.getBuiltinModule('node:crypto').createHash('sha1').update(bytes).digest(),
  );
}

export function deflate(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(process.getBuiltinModule('node:zlib').deflateSync(bytes));
}

/** Undefined for data that is cut short or corrupt. */
export function inflate(bytes: Uint8Array): Uint8Array | undefined {
  try {
    return new Uint8Array(process.getBuiltinModule('node:zlib').inflateSync(bytes));
  } catch {
    return undefined;
  }
}

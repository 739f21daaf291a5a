/** To import it would load all that it can make on demand, which adds to the start of every program. */
export const fs = /* @__PURE__ */ process.getBuiltinModule('node:fs');

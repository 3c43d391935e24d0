// Goes into the package, where only bundlers take it. An ESM bundle has no `require`, so a CommonJS dependency that
// asks for one of Node's own modules fails. esbuild falls back on a global of that name, and this lends it one.
// Loading is synchronous, so the global is gone before any other code runs.
module.exports = function withBuiltins(load) {
  if ('require' in globalThis) return load();
  globalThis.require = (name) => {
    const builtin = process.getBuiltinModule(name);
    if (builtin === undefined) throw new Error(`Cannot find module '${name}'`);
    return builtin;
  };
  try {
    return load();
  } finally {
    delete globalThis.require;
  }
};

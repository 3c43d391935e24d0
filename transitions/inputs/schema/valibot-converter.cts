// CommonJS, because a plain `require` is the one way to load on use, at once, that bundlers and tracers follow.

/** Valibot keeps its JSON Schema converter in a package of its own, which is an optional peer. */
function valibotConverter(): ((schema: unknown, options: object) => Record<string, unknown>) | undefined {
  try {
    return require('@valibot/to-json-schema').toJsonSchema;
  } catch {
    return undefined;
  }
}

export = valibotConverter;

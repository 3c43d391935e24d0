/** Gives each name the spelling that a format allows, with a number after it where that spelling is taken. */
export function uniqueNames(
  spell: (name: string) => string,
  reserved: readonly string[] = [],
): (name: string) => string {
  const taken = new Set(reserved);
  return (name) => {
    const stem = spell(name);
    let unique = stem;
    for (let count = 2; taken.has(unique); count++) unique = `${stem}${count}`;
    taken.add(unique);
    return unique;
  };
}

/** A name in ASCII letters and digits, each word with a capital. */
export function typeName(name: string): string {
  const words =
    name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[a-z\d]+/gi) ?? [];
  const joined = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  return /^[A-Z]/.test(joined) ? joined : `Row${joined}`;
}

/** The id of a kind on the reference page. */
export function kindId(name: string): string {
  return `westl-kind-${name.replace(/\s/g, '_')}`;
}

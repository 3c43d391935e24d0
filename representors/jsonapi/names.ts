// JSON:API's rules on names.

/** The names that its schema allows, which are those that are safe in a URL. */
export function isMemberName(name: string): boolean {
  return /^[a-z\d](?:[-\w]*[a-z\d])?$/i.test(name);
}

/** Fields share one namespace with each other and with `type` and `id`. */
export function isFieldName(name: string): boolean {
  return name !== 'type' && name !== 'id' && isMemberName(name);
}

/** The field stays an attribute, so its relationship needs another name: `ownerId` gives `owner`, `owner` `ownerLink`. */
export function relationshipName(field: string, isTaken: (name: string) => boolean): string {
  const short = field.replace(/(?<=.)(?:Id|_id)$/, '');
  if (isFieldName(short) && short !== field && !isTaken(short)) return short;
  let name = `${field.replace(/[^-\w]+/g, '-').replace(/^[-_]+/, '')}Link`;
  while (isTaken(name)) name += 'Link';
  return name;
}

const loosely = (name: string): string => name.toLowerCase().replace(/[-_.]/g, '');

/** The entry that a caller means. Clients change case and put dashes in names, as in `unit-price`. */
export function namedLike<T extends { readonly name: string }>(entries: readonly T[], sent: string): T | undefined {
  return entries.find(({ name }) => name === sent) ?? entries.find(({ name }) => loosely(name) === loosely(sent));
}

/** The inputs that a relationship may stand for. */
export function inputNamesOf(relationship: string): string[] {
  return [relationship, `${relationship}Id`, `${relationship}_id`, relationship.replace(/(?<=.)Link$/, '')];
}

/** Whether a type that was sent names a kind. Clients commonly change its case and make it plural. */
export function namesKind(type: string, kind: string): boolean {
  const [sent, own] = [type, kind].map(loosely);
  return [own, `${own}s`, `${own}es`, own?.replace(/y$/, 'ies')].includes(sent);
}

/** "Content Negotiation": `profile` may be ignored, we have no extension, and any other parameter is refused. */
export function acceptsParameters(parameters: Readonly<Record<string, string>>): boolean {
  return Object.entries(parameters).every(([name, value]) => name === 'profile' || (name === 'ext' && value === ''));
}

/** The families of query parameters that the specification defines ("Fetching Data"). */
export function reservesQuery(name: string): boolean {
  return /^(?:include|sort|fields|page|filter)(?:$|\[)/.test(name);
}

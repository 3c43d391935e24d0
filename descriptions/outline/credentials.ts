// How a caller signs in, as the service's challenge says it.
import type { Header } from '../../transitions/model.js';
import { type Phrases, say } from '../../transitions/phrases/catalogue.js';

export interface Scheme {
  /** A plain word, such as `Basic`. */
  readonly name: string;
  /** The request header that carries the credentials. */
  readonly header: 'Authorization' | 'Cookie';
  /** The name of the cookie, where the challenge gives it. */
  readonly cookie?: string;
}

const QUOTED = /"(?:[^"\\]|\\.)*"/g;

/** The schemes of a `WWW-Authenticate` header (RFC 9110, section 11.6.1). `Cookie cookie-name=NAME` is a session. */
export function schemesOf(challenge = ''): [Scheme, ...Scheme[]] {
  // What is quoted may hold anything, so only a single word is kept of it.
  const bare = challenge.replace(QUOTED, (quoted) => /^"([\w.-]+)"$/.exec(quoted)?.[1] ?? '-');
  const names = Array.from(bare.matchAll(/(?:^|,)\s*([\w.-]+)(?=\s*(?:,|$)|\s+[^\s=])/g), ([, name = '']) => name);
  const cookie = /[\s,]cookie-name\s*=\s*(\w[\w.-]*)\s*(?:,|$)/i.exec(bare)?.[1];
  const schemeOf = (name: string): Scheme =>
    /^cookie$/i.test(name) ? { name, header: 'Cookie', cookie } : { name, header: 'Authorization' };
  const [first = 'Bearer', ...others] = new Set(names);
  return [schemeOf(first), ...others.map(schemeOf)];
}

/** The headers that carry credentials. Where there are two, either will do, so neither is required. */
export function credentialHeaders(schemes: readonly Scheme[], isRequired: boolean, phrases: Phrases): Header[] {
  const headers = [...new Set(schemes.map(({ header }) => header))];
  return headers.map((name) => {
    const carried = schemes.filter(({ header }) => header === name);
    const cookie = carried[0]?.cookie;
    const description =
      name === 'Authorization'
        ? say(phrases['reference.authorization'], { schemes: carried.map((scheme) => scheme.name) })
        : say(phrases[cookie ? 'reference.cookie-named' : 'reference.cookie'], { cookie });
    return { name, description, required: isRequired && headers.length === 1 };
  });
}

export function carriesCredentials({ name }: Header, schemes: readonly Scheme[]): boolean {
  return /^authorization$/i.test(name) || schemes.some(({ header }) => header.toLowerCase() === name.toLowerCase());
}

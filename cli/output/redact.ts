// Keeps credentials out of dumps and messages: those that were sent, and whatever is named like one.
import { isSecretParameter, looksSecret, namesSecret, partsOf, spellingsOf } from '../../check/secrets/recognise.js';
import { isRow } from '../../transitions/row.js';

const MARK = 'REDACTED';
/** Anything shorter would match ordinary text. */
const SHORTEST = 6;

/** The credentials in a command line, in the spellings in which a server might repeat them. */
export function secretsIn(url: string, headers: readonly [name: string, value: string][] = []): string[] {
  const { username, password, searchParams } = new URL(url);
  const inHeaders = headers.filter(([name]) => looksSecret(name)).flatMap(([, value]) => [value, ...partsOf(value)]);
  const inQuery = [...searchParams].filter(([name]) => isSecretParameter(name)).map(([, value]) => value);
  const [user = '', pass = ''] = [username, password].map(
    (part) => new URLSearchParams(`v=${part.replaceAll('+', '%2B')}`).get('v') ?? '',
  );
  const inUrl = user || pass ? [pass || user, Buffer.from(`${user}:${pass}`).toString('base64')] : [];
  const secrets = [...inHeaders, ...inQuery, ...inUrl].filter((secret) => secret.length >= SHORTEST);
  return [...new Set(secrets.flatMap(spellingsOf))].sort((a, b) => b.length - a.length);
}

export function redactText(text: string, secrets: readonly string[] = []): string {
  const plain = text
    .replace(/(https?:\/\/)[^\s/@]+@/gi, '$1')
    .replace(/([?&]([\w-]+)=)[^&#\s>{]+/g, (pair, start: string, name: string) =>
      isSecretParameter(name) ? start + MARK : pair,
    );
  return secrets.reduce((result, secret) => result.replaceAll(secret, MARK), plain);
}

export function redact(value: unknown, secrets: readonly string[]): unknown {
  if (typeof value === 'string') return redactText(value, secrets);
  if (Array.isArray(value)) return value.map((entry) => redact(entry, secrets));
  if (!isRow(value)) return value;
  const isSecretInput = typeof value.name === 'string' && namesSecret(value.name);
  const entries = Object.entries(value).map(([key, entry]) => {
    // A row lists its actions as name and URL, and one of them may well be "changePassword".
    const isSecret =
      typeof entry === 'string' && (key === 'value' ? isSecretInput : namesSecret(key) && !/^https?:/.test(entry));
    return [redactText(key, secrets), isSecret ? MARK : redact(entry, secrets)];
  });
  return Object.fromEntries(entries);
}

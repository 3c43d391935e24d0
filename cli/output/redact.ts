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

/** `isHeld` says that the value is part of what a secret input holds, as the value objects of Siren are. */
export function redact(value: unknown, secrets: readonly string[], isHeld = false): unknown {
  if (typeof value === 'string') return redactText(value, secrets);
  if (Array.isArray(value)) return value.map((entry) => redact(entry, secrets));
  if (!isRow(value)) return value;
  const isSecretInput = isHeld || (typeof value.name === 'string' && namesSecret(value.name));
  const entries = Object.entries(value).map(([key, entry]) => {
    // A row lists its actions as name and URL, and one of them may well be "changePassword".
    const isSecret = (text: unknown): boolean =>
      typeof text === 'string' && (key === 'value' ? isSecretInput : namesSecret(key) && !/^https?:/.test(text));
    const hidden = (each: unknown): unknown =>
      isSecret(each) ? MARK : redact(each, secrets, key === 'value' && isSecretInput);
    return [redactText(key, secrets), Array.isArray(entry) ? entry.map(hidden) : hidden(entry)];
  });
  return Object.fromEntries(entries);
}

// Learns which names and values are secret, and takes them out of whatever is reported.

import { type Call, fieldsIn } from '../http/exchange.js';
import { looksSecret, partsOf, spellingsOf } from './recognise.js';

const PLAIN_HEADER =
  /^(?:accept(?:-.*)?|content-(?:type|language)|if-.*|cache-control|prefer|range|user-agent|origin|date)$/;
const JSON_MEMBER = /"([^"\\]{1,100})"(\s*:\s*)("(?:[^"\\]|\\.)*"|-?\d[\d.]*|\[(?:\s*"(?:[^"\\]|\\.)*"\s*,?)+\])/g;
const PARAMETER = /(^|[?&])([^\s?&="]{1,100})=([^\s&#"]+)/g;

/** Gives what stands in a secret's place, from the name of its shell variable. */
type Mask = (variable: string) => string;

export interface Secrets {
  /** Every value of a field or a parameter of this name is secret. */
  addName(name: string): void;
  addValue(name: string, value: string): void;
  addHeader(name: string, value: string): void;
  /** Whatever `sent` has and `call` lacks came from the user or from a plugin. */
  learn(call: Call, sent: Call): void;
  isSecretHeader(name: string): boolean;
  isSecretName(name: string): boolean;
  /** Masks by name, and by value where the value has at least `shortest` characters. */
  hide(text: string, mask: Mask, shortest: number): string;
}

export function variableFor(name: string): string {
  return `SECRET_${name.toUpperCase().replace(/[^A-Z\d]+/g, '_')}`;
}

function lastPart(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

function decoded(text: string): string {
  return [...new URLSearchParams(`x=${text}`).values()].join('&');
}

export function createSecrets(): Secrets {
  const [names, headers] = [new Set<string>(), new Set<string>()];
  const values = new Map<string, string>();
  const isSecretName = (name: string): boolean => names.has(name) || names.has(lastPart(name)) || looksSecret(name);
  const addValue = (name: string, value: string): void => {
    for (const spelling of spellingsOf(value)) if (!values.has(spelling)) values.set(spelling, variableFor(name));
  };
  const addHeader = (name: string, value: string): void => {
    if (PLAIN_HEADER.test(name)) return;
    headers.add(name);
    addValue(name, value);
    for (const part of partsOf(value)) addValue(`${name}_part`, part);
  };
  const addName = (name: string): void => {
    names.add(name).add(lastPart(name));
  };

  return {
    addName,
    addValue,
    addHeader,
    isSecretName,
    isSecretHeader: (name) => headers.has(name),
    learn(call, sent) {
      for (const [name, value] of Object.entries(sent.headers ?? {}))
        if (call.headers?.[name] !== value || looksSecret(name)) addHeader(name, value);
      const ours = new Set(fieldsIn(call).map((pair) => pair.join('=')));
      for (const [name, value] of fieldsIn(sent)) {
        if (!ours.has(`${name}=${value}`)) addName(name);
        if (isSecretName(name)) addValue(name, value);
      }
    },
    hide(text, mask, shortest) {
      const byName = text
        .replace(JSON_MEMBER, (all, name: string, colon: string) =>
          isSecretName(name) ? `"${name}"${colon}"${mask(variableFor(name))}"` : all,
        )
        .replace(PARAMETER, (all, before: string, name: string) =>
          isSecretName(decoded(name)) ? `${before}${name}=${mask(variableFor(decoded(name)))}` : all,
        );
      const found = [...values.keys()].filter((value) => value.length >= shortest && byName.includes(value));
      if (found.length === 0) return byName;
      // Longest first, so that no part of a secret is left beside the mask of a shorter one.
      const patterns = found
        .sort((a, b) => b.length - a.length)
        .map((value) => {
          const literal = value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
          return value.length < 8 ? `(?<![A-Za-z\\d])${literal}(?![A-Za-z\\d])` : literal;
        });
      return byName.replace(new RegExp(patterns.join('|'), 'g'), (value) => mask(values.get(value) ?? 'SECRET'));
    },
  };
}

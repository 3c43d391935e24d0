// A plan as the text of a TypeScript program.
import { claim, pascal } from '../../resources/model/names.js';
import type { ResourceOptions } from '../../resources/options.js';
import type { Column, Store } from '../../resources/store.js';
import { isRow } from '../../transitions/row.js';
import { type AddressFlags, allowedHostsOn, hostInUrl } from '../input/address.js';
import { jsonText } from '../output/print.js';
import type { Plan } from './plan.js';

export interface Setting extends AddressFlags {
  readonly title: string;
  /** Of a SQLite file. A URL is never written down. */
  readonly path: string | undefined;
  readonly write: boolean;
}

const WIDTH = 120;
/** The lines between a resource's first and its last. */
const MOST_LINES = 8;

const TYPES: Readonly<Partial<Record<Column['type'], string>>> = {
  integer: 'number',
  number: 'number',
  boolean: 'boolean',
  binary: 'Uint8Array',
};

function quoted(text: string): string {
  const escapes: Record<string, string> = { '\\"': '"', "'": "\\'", '\u2028': '\\u2028', '\u2029': '\\u2029' };
  const inner = jsonText(text).slice(1, -1);
  return `'${inner.replace(/\\.|['\u2028\u2029]/g, (found) => escapes[found] ?? found)}'`;
}

function keyOf(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : quoted(name);
}

function literal(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (!isRow(value)) return String(value);
  if (typeof value.select === 'function') return `db.table(${literal(value.name)})`;
  return `{ ${propertiesOf(value).join(' ').slice(0, -1)} }`;
}

function propertiesOf(object: object): string[] {
  return Object.entries(object).map(([name, value]) => `${keyOf(name)}: ${literal(value)},`);
}

/** As many pieces on a line as fit. */
function filled(pieces: readonly string[], indent: string, hanging = indent): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + piece.length < WIDTH) lines[lines.length - 1] = `${last} ${piece}`;
    else lines.push((last === undefined ? indent : hanging) + piece);
  }
  return lines;
}

/** A list that is too long for a line goes on in the next. */
function wrapped(name: string, value: unknown): string[] {
  if (!Array.isArray(value)) return [`  ${name}: ${literal(value)},`];
  const pieces = value.map(
    (each, at) => `${at === 0 ? `${name}: [` : ''}${literal(each)}${at === value.length - 1 ? ']' : ''},`,
  );
  return filled(pieces, '  ', '    ');
}

function resourceText(variable: string, { name, plural, path, prompt, store, ...rest }: ResourceOptions): string {
  const head = Object.entries({ name, plural, path, prompt, store }).filter(([, value]) => value !== undefined);
  const first = propertiesOf(Object.fromEntries(head));
  const roomy = [...filled(first, '  '), ...Object.entries(rest).flatMap(([key, value]) => wrapped(key, value))];
  const lines =
    roomy.length <= MOST_LINES ? roomy : [first.join(' '), ...propertiesOf(rest)].map((line) => `  ${line}`);
  return [`const ${variable} = defineResource({`, ...lines, '});'].join('\n');
}

function typeOf({ type, options, multiple, required, hasDefault, generated }: Column, isKey: boolean): string {
  const one = options?.map(literal).join(' | ') || (TYPES[type] ?? 'string');
  const whole = multiple ? `${options ? `(${one})` : one}[]` : one;
  const value = required || isKey ? whole : `${whole} | null`;
  return hasDefault || generated ? `Generated<${value}>` : value;
}

function tableText({ name, columns, key }: Store): string {
  const members = columns.map((column) => `${keyOf(column.name)}: ${typeOf(column, key.includes(column.name))};`);
  const short = `  ${keyOf(name)}: { ${members.join(' ').slice(0, -1)} };`;
  return short.length <= WIDTH ? short : [`  ${keyOf(name)}: {`, ...filled(members, '    '), '  };'].join('\n');
}

export function programOf({ resources, stores }: Plan, { title, path, write, host, port }: Setting): string {
  const taken = new Set(['defineResource']);
  const variableOf = ({ name }: ResourceOptions): string => {
    const word = pascal(name).replace(/^./u, (first) => first.toLowerCase());
    return claim(`${word.replace(/^\P{ID_Start}|\P{ID_Continue}/gu, '_')}Resource`, taken);
  };
  const named = resources.map((resource) => ({ resource, variable: variableOf(resource) }));
  const variables = named.map(({ variable }) => `${variable},`);
  const hasDefaults = stores.some(({ columns }) =>
    columns.some(({ hasDefault, generated }) => hasDefault || generated),
  );
  const allowedHosts = allowedHostsOn(host);
  const source = path === undefined ? 'process.env.DATABASE_URL' : quoted(path);
  return `${[
    "import { createServer } from 'node:http';",
    ...(hasDefaults ? ["import type { Generated } from 'kysely';"] : []),
    "import { createService, defineResource } from 'westl';",
    "import { openDatabase } from 'westl/sql';",
    '',
    'interface Tables {',
    ...stores.map(tableText),
    '}',
    '',
    ...(write ? [] : ['// Without readOnly, rows can be added, edited and removed.']),
    `const db = await openDatabase<Tables>(${source}${write ? '' : ', { readOnly: true }'});`,
    '',
    ...named.map(({ variable, resource }) => `${resourceText(variable, resource)}\n`),
    '// Nobody signs in. Before others can reach this, give the service `identify` and the resources `allow`.',
    'const service = createService({',
    `  title: ${quoted(title)},`,
    ...(allowedHosts ? [`  allowedHosts: ${literal(allowedHosts)},`] : []),
    '  resources: [',
    ...filled(variables, '    '),
    '  ],',
    '});',
    '',
    `const server = createServer(service.handler()).listen(Number(process.env.PORT ?? ${port}), ${quoted(host)}, () => {`,
    '  const { port } = server.address() as { port: number };',
    `  console.log(${quoted(`Serving at http://${hostInUrl(host)}:%d/`)}, port);`,
    '});',
  ].join('\n')}\n`;
}

// Runs written cases in their order, and derives variations from each.
import { flatFields } from '../../transitions/inputs/field-names.js';
import { isRow, own, textOf } from '../../transitions/row.js';
import { type CheckCase, type Expectation, fill, placeholdersIn } from '../case.js';
import { learnDesign, noteForeign } from '../crawl/crawl.js';
import { type Call, type Exchange, isAccepted, isSafe, jsonOf, locationOf } from '../http/exchange.js';
import { isWithin } from '../http/scope.js';
import { pageOf, readPage } from '../pages/page.js';
import { look, ownerOf, write } from '../rows/own-rows.js';
import { unmet, writtenCase } from '../rules/expectations.js';
import { apply, RULES } from '../rules/index.js';
import type { Run } from '../run/run.js';
import { failed, skipped } from '../run/verdict.js';
import { Stopped } from '../run/wire.js';
import { looksSecret } from '../secrets/recognise.js';
import { parametersOf, requestOf } from './request.js';
import { deriveWrites, type Written } from './variations.js';

/** What is kept back from variations: for each case that is still to come, and for one rule's requests. */
const RESERVE = { case: 3, rule: 30 };

interface Sequence {
  readonly run: Run;
  readonly values: Map<string, unknown>;
  readonly writes: Written[];
  /** How many cases have not been sent or skipped yet. */
  toCome: number;
  isRationed: boolean;
}

function nameOf({ name, method = 'GET', path }: CheckCase): string {
  return String(name || `${method.toUpperCase()} ${path}`);
}

function partOf(exchange: Exchange, source: string): unknown {
  if (source.toLowerCase() === 'headers.location') return locationOf(exchange);
  if (source.startsWith('headers.')) return exchange.headers.get(source.slice('headers.'.length)) ?? undefined;
  const steps = source.split('.').slice(1);
  return steps.reduce<unknown>(
    (value, step) => (isRow(value) ? own(value, step) : Array.isArray(value) ? value[Number(step)] : undefined),
    jsonOf(exchange) ?? exchange.text,
  );
}

/** Keeps what the case saves, and gives the first part that the answer lacks. */
function save({ run, values }: Sequence, written: CheckCase, exchange: Exchange): string | undefined {
  const parts = Object.entries(written.save ?? {}).map(([name, source]) => ({
    name,
    source,
    value: partOf(exchange, source),
  }));
  for (const { name, source, value } of parts) {
    if (value !== undefined) values.set(name, value);
    if (looksSecret(name) || looksSecret(source)) run.secrets.addValue(name, textOf(value));
  }
  return parts.find(({ value }) => value === undefined)?.source;
}

async function deriveReads(sequence: Sequence, label: string, exchange: Exchange): Promise<void> {
  const { run, toCome } = sequence;
  const page = pageOf(run, exchange);
  noteForeign(run, page);
  for (const rule of RULES.filter(({ on }) => on === 'page')) {
    const left = run.settings.maxRequests - run.wire.state.requests;
    if (toCome > 0 && left < toCome * RESERVE.case + RESERVE.rule) sequence.isRationed = true;
    else await apply(run, 'page', label, page, rule);
  }
}

/** Why a case is passed over. An earlier one that failed has said so already. */
function reasonToSkip(
  { run, values }: Sequence,
  { path, parameters, headers, expect, method = 'GET' }: CheckCase,
): string | undefined {
  if (!isSafe(method.toUpperCase()) && !run.settings.write) return 'it needs --write';
  const missing = placeholdersIn([path, parameters, headers, expect]).find((name) => !values.has(name));
  return missing && `it needs "${missing}", which an earlier case did not get to save`;
}

/** The case's request, or why it cannot be sent. */
function prepare({ run, values }: Sequence, written: CheckCase): Call | string {
  const { parameters, headers } = written;
  try {
    const call = requestOf(written, values, run.settings);
    // A value from the environment is secret wherever it is put.
    for (const [name, value] of Object.entries(headers ?? {}))
      if (isFromEnvironment(value)) run.secrets.addHeader(name.toLowerCase(), call.headers?.[name.toLowerCase()] ?? '');
    for (const [name, value] of Object.entries(parameters ?? {}).flatMap((field) => flatFields(...field)))
      if (isFromEnvironment(value)) run.secrets.addName(name);
    return isWithin(call.url, run.settings.scope) ? call : `${call.url} is out of the scope`;
  } catch (error) {
    if (error instanceof RangeError) return error.message;
    throw error;
  }
}

function isFromEnvironment(value: unknown): boolean {
  return placeholdersIn(value).some((name) => name.startsWith('env.'));
}

async function send(run: Run, call: Call, { status = 200 }: Expectation): ReturnType<typeof write> {
  if (!isSafe(call.method)) return write(run, call, status === 201);
  const follows = call.method === 'GET' && (status < 300 || status >= 400);
  return { exchange: await (follows ? run.wire.follow(call) : run.wire.send(call)) };
}

async function runCase(sequence: Sequence, written: CheckCase): Promise<void> {
  const { run, values, writes } = sequence;
  const [label, reason] = [nameOf(written), reasonToSkip(sequence, written)];
  const call = reason ?? prepare(sequence, written);
  const expect = fill(written.expect ?? {}, values) as Expectation;
  const parameters = parametersOf(written, values);
  // A value from an earlier case of the same name must not stand in for one that this case fails to give.
  for (const name of Object.keys(written.save ?? {})) values.delete(name);
  if (typeof call === 'string') {
    sequence.toCome--;
    if (reason === undefined) run.unsentCases++;
    return run.record(writtenCase.name, label, skipped(call));
  }

  const owner = ownerOf(run, call.url);
  const { exchange, row: made } = await send(run, call, expect);
  sequence.toCome--;
  const isMet = unmet(expect, exchange) === undefined;
  const lacking = isMet ? save(sequence, written, exchange) : undefined;
  if (lacking === undefined) await apply(run, 'case', label, { expect, exchange });
  else run.record(writtenCase.name, label, failed(exchange, `${lacking}, to save it`, 'an answer without it'));
  if (isMet && call.method === 'GET' && exchange.status === 200) await deriveReads(sequence, label, exchange);
  if (isSafe(call.method) || !isAccepted(exchange)) return;
  if (!made) owner?.changes.push(exchange);
  if (owner && call.method === 'DELETE') await look(run, owner, true);
  if (isMet) writes.push({ label, call, values: call.body === undefined ? {} : parameters, made, owner });
}

export async function runCases(run: Run, cases: readonly CheckCase[]): Promise<void> {
  const sequence: Sequence = { run, values: new Map(), writes: [], toCome: cases.length, isRationed: false };
  for (const name of placeholdersIn(cases).filter((each) => each.startsWith('env.'))) {
    const value = own(process.env, name.slice(4)) ?? '';
    sequence.values.set(name, value);
    run.secrets.addValue(name.slice(4), value);
  }
  try {
    await learnDesign(run, await readPage(run, run.settings.entry));
    for (const written of cases) await runCase(sequence, written);
    await deriveWrites(run, sequence.writes);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
  if (sequence.isRationed)
    run.wire.stop(`variations were left out to keep within the bound of ${run.settings.maxRequests} requests`);
  for (const written of cases.slice(cases.length - sequence.toCome))
    run.record(writtenCase.name, nameOf(written), skipped('the run stopped before its turn'));
  run.unsentCases += sequence.toCome;
}

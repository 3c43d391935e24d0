// The form of one operation, and the request that its values make.
import { type Body, MULTIPART, type Operation, type Parameter, URLENCODED } from '../../../transitions/import/api.js';
import { namer, oneWord } from '../../../transitions/import/names.js';
import { inputError } from '../../../transitions/inputs/check.js';
import { defined, isRow, nest, textOf, toJson } from '../../../transitions/row.js';
import { completeTransition, mapLeaves } from '../../../transitions/transition.js';
import { encodePayload, type Values } from '../../actions/encode.js';
import type { Call, ClientAction, ClientInput } from '../../document.js';
import { invalidInput } from '../../error.js';
import { isJsonType } from '../../readers/parse-body.js';
import { headerValue, PLAIN_ACCEPT } from '../entrance.js';
import { fieldsOf, headerOf, pairsOf } from './styles.js';

type Sent = readonly [name: string, value: unknown, parameter: Partial<Parameter>];

/** By the names that a caller gives. Those of the path and the body are kept, and one in both is given once. */
function byName({ parameters }: Operation): [name: string, parameter: Parameter][] {
  const keeps = ({ in: place }: Parameter): boolean => place === 'path' || place === 'body';
  const words = parameters.map(({ input }) => oneWord(input.name));
  const taken = new Set(parameters.filter(keeps).map(({ input }) => oneWord(input.name)));
  const unique = namer(words);
  return parameters.map((parameter) => {
    const word = oneWord(parameter.input.name);
    // Dots nest, and "a" cannot both hold a value and be the parent of "a.b".
    if (word.includes('.') && words.some((other) => word.startsWith(`${other}.`)))
      return [unique(word.replaceAll('.', '_')), parameter];
    const name = !keeps(parameter) && taken.has(word) ? unique(`${parameter.in}_${word}`) : word;
    taken.add(name);
    return [name, parameter];
  });
}

function onlyOption({ suggest }: ClientInput): ClientInput['value'] {
  return Array.isArray(suggest) && suggest.length === 1 ? suggest[0].value : undefined;
}

function inputOf(name: string, { input, in: place, isLoose, isNeeded, isNullable }: Parameter): ClientInput {
  // The client's own headers, its cookies or a plugin may send these.
  const required = (isNeeded && !isNullable && place !== 'header' && place !== 'cookie') || undefined;
  const { inputs } = completeTransition({ name, action: 'append', inputs: [{ ...input, name }] });
  // A default is the server's to apply, and a URI need not be a web address.
  const [own = { name }] = mapLeaves(inputs, (leaf) =>
    defined({
      ...leaf,
      value: leaf.required ? (leaf.value ?? onlyOption(leaf)) : undefined,
      type: leaf.type === 'url' ? undefined : leaf.type,
    }),
  );
  const isWhole = isLoose || (own.inputs !== undefined && place !== 'body');
  const loose = isWhole && { untyped: true, inputs: undefined, ...(own.inputs && { multiple: undefined }) };
  const isFilled = place === 'body' ? own.required : required;
  return defined({ ...own, ...loose, required: isFilled, needed: place === 'body' ? undefined : required });
}

function bodyOf({ type }: Body, fields: readonly Sent[]): Pick<Call, 'headers' | 'body'> {
  if (type === URLENCODED)
    return { headers: { 'content-type': type }, body: fields.flatMap((field) => pairsOf(...field)).join('&') };
  if (type !== MULTIPART) return encodePayload(Object.fromEntries(fields), type);
  const body = new FormData();
  for (const [name, value] of fields.flatMap((field) => fieldsOf(...field)))
    body.append(
      name,
      value instanceof Blob ? value : value instanceof Uint8Array ? new Blob([value.slice()]) : textOf(value),
    );
  return { body };
}

function wholeBody({ type }: Body, payload: unknown): Pick<Call, 'headers' | 'body'> {
  const isText = typeof payload !== 'object';
  if (isJsonType(type) && isText) return encodePayload(toJson(payload), type);
  return encodePayload(isText ? textOf(payload) : payload, type.includes('*') ? undefined : type);
}

/** Its inputs, and the `prepare` that puts each where it belongs. */
export function formOf(operation: Operation): Pick<ClientAction, 'inputs' | 'params' | 'open' | 'prepare'> {
  const { name: action, method, body, accept } = operation;
  const named = byName(operation);
  const inPath = named.filter(([, parameter]) => parameter.in === 'path');
  const others = named.filter(([, parameter]) => parameter.in !== 'path');
  const hasFields = others.some(([, parameter]) => parameter.in === 'body');
  const hasPayload = body !== undefined && body.form !== 'fields' && !hasFields;
  const isNeeded = (body?.form === 'whole' && body.isRequired) || undefined;
  const payload = hasPayload ? [defined({ name: 'payload', untyped: true, required: isNeeded, needed: isNeeded })] : [];
  const inputs = [...others.map(([name, parameter]) => inputOf(name, parameter)), ...payload];

  /** A form leaves out a null, and does not ask for a list. */
  function fieldsIn(values: Values): Sent[] {
    return others.flatMap(([name, parameter]): Sent[] => {
      const { input, in: place, isNeeded: isWanted, isNullable } = parameter;
      if (place !== 'body') return [];
      if (values.has(name)) return [[input.name, values.get(name), parameter]];
      if (!isWanted || method === 'PATCH') return [];
      if (isNullable) return isJsonType(body?.type ?? '') ? [[input.name, null, parameter]] : [];
      throw invalidInput(action, [inputError({ name, prompt: input.prompt }, 'required')]);
    });
  }

  function contentOf(values: Values): Pick<Call, 'headers' | 'body'> {
    if (body === undefined) return {};
    const extra = [...values].filter(
      ([key]) => ![...inputs.map(({ name }) => name), ...inPath.map(([name]) => name)].includes(key),
    );
    const whole = hasPayload ? values.get('payload') : undefined;
    if (whole !== undefined && extra.length > 0)
      throw invalidInput(action, [
        { name: 'payload', code: 'exclusive', detail: 'Give the whole body or its fields.' },
      ]);
    if (
      whole !== undefined &&
      (body.form === 'whole' || !isRow(whole) || whole instanceof Blob || whole instanceof Uint8Array)
    )
      return body.form === 'whole' ? wholeBody(body, whole) : encodePayload(whole, body.type);
    const free = Object.entries(isRow(whole) ? whole : nest(extra)).map(([name, value]): Sent => [name, value, {}]);
    const fields = [...fieldsIn(values), ...free];
    const isEmpty =
      body.form === 'whole' || (fields.length === 0 && whole === undefined && !hasFields && !body.isRequired);
    return isEmpty ? {} : bodyOf(body, fields);
  }

  const prepare: ClientAction['prepare'] = (values, usual) => {
    const sentIn = (place: Parameter['in']): Sent[] =>
      others
        .filter(([name, parameter]) => parameter.in === place && (values.get(name) ?? undefined) !== undefined)
        .map(([name, parameter]) => [parameter.input.name, values.get(name), parameter]);
    const variables = new Map([...values].filter(([key]) => inPath.some(([name]) => name === key)));
    const [path = ''] = usual(variables).url.split('?');
    const query = [operation.query ?? [], ...sentIn('query').map((sent) => pairsOf(...sent))].flat().join('&');
    const cookie = sentIn('cookie').flatMap((sent) => pairsOf(...sent));
    const headers = sentIn('header').map(([name, value, style]) => [
      name.toLowerCase(),
      headerValue(action, name, headerOf(value, style)),
    ]);
    const content = contentOf(values);
    return {
      method,
      url: query === '' ? path : `${path}?${query}`,
      accept: accept === undefined ? PLAIN_ACCEPT : `${accept}, */*;q=0.1`,
      headers: {
        ...content.headers,
        ...Object.fromEntries(headers),
        ...(cookie.length > 0 && { cookie: cookie.join('; ') }),
      },
      body: content.body,
    };
  };

  const params = inPath.map(([name, parameter]) => inputOf(name, parameter));
  return defined({ inputs, params, open: body?.form === 'open' || undefined, prepare });
}

// What an OpenAPI operation takes: its parameters, its body and its credentials.
import { defined } from '../../row.js';
import { type Parameter, URLENCODED } from '../api.js';
import { child, type Node, textAt } from '../source/node.js';
import { type Content, readBody } from './content.js';
import { type Draft, IMPLIED_HEADER, type Reading } from './reading.js';

/** The styles of each place. The first is its default. */
const STYLES = {
  path: ['simple', 'label', 'matrix'],
  query: ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'],
  header: ['simple'],
  cookie: ['form'],
} as const;
const PLACES = ['path', 'query', 'header', 'cookie'] as const;

export function contentsOf(holder: Node, { notes }: Reading): Content[] {
  return notes.members(child(holder, 'content')).map(([type, at]) => {
    notes.unread(at, ['schema', 'encoding'], ['example', 'examples']);
    const schema = child(at, 'schema');
    return { at, type, schema: schema.value === undefined ? undefined : schema };
  });
}

function styleOf(at: Node, place: keyof typeof STYLES, { notes }: Reading): Pick<Parameter, 'style' | 'explode'> {
  const [given, explode] = [textAt(at, 'style'), child(at, 'explode').value];
  const known = STYLES[place].find((each) => each === given);
  if (given !== undefined && known === undefined)
    notes.fault(child(at, 'style'), `"${given}" is no style for the ${place}, so "${STYLES[place][0]}" is used.`);
  const style = known ?? STYLES[place][0];
  return { style, explode: typeof explode === 'boolean' ? explode : style === 'form' };
}

function parameterOf(at: Node, reading: Reading): Parameter | undefined {
  const { notes, derive, follow } = reading;
  const [name, place] = [textAt(at, 'name'), PLACES.find((each) => each === textAt(at, 'in'))];
  if (name === undefined || place === undefined)
    return notes.fault(at, 'A parameter needs a "name", and an "in" that is path, query, header or cookie.');
  if (place === 'header' && IMPLIED_HEADER.test(name)) return undefined;
  notes.unread(
    at,
    ['name', 'in', 'description', 'required', 'style', 'explode', 'schema', 'content', 'example', 'examples'],
    ['deprecated', 'allowEmptyValue', 'allowReserved'],
  );
  const [content] = contentsOf(at, reading);
  const [sample] = notes.members(child(at, 'examples')).flatMap(([, each]) => follow(each) ?? []);
  const said = {
    description: textAt(at, 'description'),
    example: child(at, 'example').value ?? (sample && child(sample, 'value').value),
  };
  const isNeeded = place === 'path' || textAt(at, 'required') === 'true';
  return {
    ...derive(name, content?.schema ?? child(at, 'schema'), isNeeded, said),
    at,
    in: place,
    ...(content?.type.includes('json') ? { style: 'json' } : styleOf(at, place, reading)),
  };
}

/** `holders` are the path and the operation, whose own take the place of the path's. */
export function parametersOf(holders: readonly Node[], reading: Reading): Parameter[] {
  const all = holders
    .flatMap((holder) => reading.notes.entries(child(holder, 'parameters')))
    .flatMap((entry) => reading.follow(entry) ?? [])
    .flatMap((at) => parameterOf(at, reading) ?? []);
  const keyOf = ({ in: place, input: { name } }: Parameter): string =>
    `${place} ${place === 'header' ? name.toLowerCase() : name}`;
  return [...new Map(all.map((parameter) => [keyOf(parameter), parameter])).values()];
}

export function bodyOf(operation: Node, reading: Reading): Pick<Draft, 'body' | 'parameters'> {
  const given = child(operation, 'requestBody');
  if (given.value === undefined) return { parameters: [] };
  const at = reading.follow(given);
  // What cannot be followed may be any body.
  if (at === undefined) return readBody([{ at: given, type: '*/*', schema: undefined }], false, reading);
  reading.notes.unread(at, ['content', 'required'], ['description']);
  const { body, parameters, chosen } = readBody(contentsOf(at, reading), textAt(at, 'required') === 'true', reading);
  const encoded = (parameter: Parameter): Parameter => {
    const encoding = chosen && child(chosen.at, 'encoding', parameter.input.name);
    if (encoding?.value === undefined) return parameter;
    const isStyled = body?.type === URLENCODED;
    reading.notes.unread(encoding, isStyled ? ['style', 'explode'] : []);
    return isStyled ? { ...parameter, ...styleOf(encoding, 'query', reading) } : parameter;
  };
  return { body, parameters: parameters.map(encoded) };
}

/** Whether a caller has to be known, and the API keys that may say who it is. */
export function securityOf(
  root: Node,
  operation: Node,
  reading: Reading,
): Pick<Draft, 'authentication' | 'parameters'> {
  const { notes, follow } = reading;
  const holder = child(operation, 'security').value === undefined ? root : operation;
  const choices = notes.entries(child(holder, 'security')).map((choice) => notes.members(choice));
  const keys = [...new Map(choices.flat())].flatMap(([scheme, use]): Parameter[] => {
    const at = follow(child(root, 'components', 'securitySchemes', scheme));
    if (at?.value === undefined) return notes.fault(use, `There is no security scheme "${scheme}".`) ?? [];
    notes.design(at, `Of the security scheme "${scheme}", only the need to sign in is kept.`);
    const [name, place] = [textAt(at, 'name'), PLACES.find((each) => each === textAt(at, 'in'))];
    if (textAt(at, 'type') !== 'apiKey' || name === undefined || place === undefined || place === 'path') return [];
    return [{ at, in: place, isShared: true, input: defined({ name, description: textAt(at, 'description') }) }];
  });
  const isNeeded = choices.length > 0 && choices.every((choice) => choice.length > 0);
  return { authentication: isNeeded || undefined, parameters: keys };
}

// One action of an API Blueprint as an action on offer.
import type { Row } from '../../../transitions/model.js';
import { defined } from '../../../transitions/row.js';
import { encodePayload } from '../../actions/encode.js';
import type { Call, ClientAction } from '../../document.js';
import { invalidInput } from '../../error.js';
import { tryTemplate, withVariables } from '../../links/url.js';
import { mediaTypeOf } from '../../readers/index.js';
import { isJsonType } from '../../readers/parse-body.js';
import { startingFrom } from '../../readers/parts/fields.js';
import { fromMethod } from '../../readers/parts/method.js';
import { PLAIN_ACCEPT } from '../entrance.js';
import type { BlueprintAction } from './model.js';

/** "List All Questions" gives `listAllQuestions`, and an untitled `GET /message` gives `getMessage`. */
export function titleName({ title, method, href }: BlueprintAction): string {
  const words = (title ?? `${method} ${href.replace(/\{[?&].*/, '')}`).toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return words
    .map((word, index) => (index === 0 ? word : word.replace(/^./u, (first) => first.toUpperCase())))
    .join('');
}

/** `template` is the action's absolute URI template, with as many variables filled as are known. */
export function blueprintAction(
  name: string,
  source: BlueprintAction,
  template: string,
  row: Row,
  readPlain: Call['readPlain'],
): ClientAction {
  const verb = fromMethod(source.method);
  const { pathVariables = [], queryVariables = [] } = tryTemplate(template) ?? {};
  // With no attributes there is no telling what the body may hold, so it takes any fields, or a whole payload.
  const isOpen = source.attributes === undefined && verb.type === 'unsafe' && verb.action !== 'remove';
  const sampled = isOpen ? source.sampleKeys.map((key) => ({ name: key, untyped: true })) : [];
  const fields = (source.attributes ?? sampled).map((input) =>
    verb.action === 'replace' ? startingFrom(row, input) : input,
  );
  const takesPayload = isOpen && !fields.some((field) => field.name === 'payload');
  const parameters = source.parameters.filter(
    (input) =>
      [...pathVariables, ...queryVariables].includes(input.name) && !fields.some((field) => field.name === input.name),
  );
  const jsonType = source.requestTypes.find((type) => isJsonType(mediaTypeOf(type)));
  const accept = source.responseTypes.map(mediaTypeOf).sort((a, b) => Number(isJsonType(b)) - Number(isJsonType(a)));

  const action: ClientAction = withVariables(
    defined({
      name,
      ...verb,
      prompt: source.title,
      rel: source.relation === undefined ? undefined : [source.relation],
      ...(template.includes('{') ? { template } : { href: template }),
      inputs: [...parameters, ...fields, ...(takesPayload ? [{ name: 'payload', untyped: true }] : [])],
      encoding: jsonType ?? source.requestTypes[0],
      open: isOpen || undefined,
    }),
  );
  const prepare: ClientAction['prepare'] = (values, usual) => {
    const payload = takesPayload ? values.get('payload') : undefined;
    const named = new Map([...values].filter(([key]) => key !== 'payload' || !takesPayload));
    const isInUrl = (key: string): boolean => action.inputs.some((input) => input.name === key && input.inUrl);
    const { body, headers, ...call } = usual(named);
    const hasFields = [...named.keys()].some((key) => !isInUrl(key));
    if (payload !== undefined && hasFields && verb.action !== 'replace')
      throw invalidInput(name, [{ name: 'payload', code: 'exclusive', detail: 'Give a payload or fields, not both.' }]);
    const textType =
      typeof payload === 'string' ? source.requestTypes.find((type) => type.startsWith('text/')) : undefined;
    const content =
      payload === undefined
        ? (hasFields || !isOpen) && { body, headers }
        : encodePayload(payload, textType ?? action.encoding);
    const preferred = accept.map((type, rank) => (rank === 0 ? type : `${type};q=0.5`));
    return {
      ...call,
      ...content,
      accept: accept.length > 0 ? [...preferred, '*/*;q=0.1'].join(', ') : PLAIN_ACCEPT,
      readPlain,
    };
  };
  return { ...action, prepare };
}

// A design worked out for describing: an operation for each transition, and a resource for each path.
import type { Action } from '../../transitions/document.js';
import type { Design } from '../../transitions/model.js';
import { ENGLISH } from '../../transitions/phrases/catalogue.js';
import { own } from '../../transitions/row.js';
import { compileTemplate } from '../../transitions/template.js';
import { completeTransition, isOutside } from '../../transitions/transition.js';
import { type DescribeContext, formatsNamed } from '../context.js';
import { bulkOperation, resultKind } from './bulk.js';
import { type Scheme, schemesOf } from './credentials.js';
import { generalHeaders } from './headers.js';
import { type Operation, operationOf, type Surroundings } from './operation.js';
import { fieldNamed, type Parameter, pathParameter } from './parameters.js';
import { addressOf, routeOf, variablesOf } from './paths.js';
import { generalStatuses, type Status } from './statuses.js';

export interface Resource {
  /** The name of the read at this path, or else of its first write. */
  readonly name: string;
  readonly path: string;
  /** One for each method. Reads that share the path are one operation, with the inputs of them all. */
  readonly operations: readonly Operation[];
}

export interface Outline extends Surroundings {
  readonly title: string;
  readonly version: string;
  readonly schemes: readonly [Scheme, ...Scheme[]];
  /** Whether any transition may ask for credentials. */
  readonly isSecured: boolean;
  readonly statuses: readonly Status[];
  /** One for each transition that the service answers itself, and one more if it also takes several rows. */
  readonly operations: readonly Operation[];
  readonly resources: readonly Resource[];
  /** The transitions that lead to an outside URL. */
  readonly outside: readonly Operation[];
}

/** The transitions of one path, and the read that has the handler. */
interface Route {
  readonly actions: readonly Action[];
  readonly read: Action | undefined;
}

const pathOf = ({ href = '' }: Action): string => addressOf(href).path;

function routesOf(actions: readonly Action[], { behaviours }: DescribeContext): Map<string, Route> {
  const routes = new Map<string, Route>();
  for (const action of actions) {
    const key = routeOf(pathOf(action));
    const { actions: earlier = [], read } = routes.get(key) ?? {};
    const answers = action.type === 'safe' && (read === undefined || behaviours?.get(action.name)?.handler === true);
    routes.set(key, { actions: [...earlier, action], read: answers ? action : read });
  }
  return routes;
}

/** A variable is filled from a row of the resource whose path ends with it, or else from the transition's own. */
function pathParameters(action: Action, spelling: string, routes: ReadonlyMap<string, Route>, { kinds }: Design) {
  const names = variablesOf(pathOf(action));
  const ends = Array.from(spelling.matchAll(/\}/g), ({ index }) => index + 1);
  return variablesOf(spelling).map((name, index): Parameter => {
    const read = routes.get(routeOf(spelling.slice(0, ends[index])))?.read;
    const field =
      (read && fieldNamed(own(kinds, read.kind ?? ''), variablesOf(pathOf(read))[index])) ??
      fieldNamed(own(kinds, action.kind ?? ''), names[index] ?? name);
    const declared = action.params?.find((param) => param.name === (names[index] ?? name));
    return pathParameter(name, field, declared);
  });
}

/** The read with the inputs of its search forms, which are optional since the plain link does not send them. */
function withForms(read: Action, { actions }: Route): Action {
  const theirs = actions.flatMap(({ type, inputs }) => (type === 'safe' ? inputs : []));
  const all = [...read.inputs, ...theirs.map((input) => ({ ...input, required: false, value: undefined }))];
  return { ...read, inputs: all.filter(({ name }, index) => all.findIndex((input) => input.name === name) === index) };
}

/** The rules that a read has for the variables of its path, under the names that a form gives these. */
function paramsAs(form: Action, read: Action): Action['params'] {
  const [ours, theirs] = [variablesOf(pathOf(form)), variablesOf(pathOf(read))];
  return (
    read.params?.map((param) => ({ ...param, name: ours[theirs.indexOf(param.name)] ?? param.name })) ?? form.params
  );
}

/** Every read on a path has the rules and the rows of the one with the handler. */
function answeredBy(form: Action, read: Action, route: Route): Action {
  const { kind, paging, sort, export: hasExport, returns, authentication, statuses, formats } = read;
  const { query } = addressOf(form.href ?? '');
  const optional = compileTemplate(form.href ?? '').queryVariables.filter((name) => !variablesOf(query).includes(name));
  const borrowed = withForms(read, route).inputs.filter(
    ({ name, required }) => (required || optional.includes(name)) && !form.inputs.some((input) => input.name === name),
  );
  return {
    ...form,
    kind,
    paging,
    sort,
    export: hasExport,
    returns,
    authentication,
    formats,
    params: paramsAs(form, read),
    statuses: { ...statuses, ...form.statuses },
    inputs: [...form.inputs, ...borrowed],
  };
}

/** The design has to be one that a service could start on, so every transition has its href. */
export function outlineOf(
  given: Design,
  context: DescribeContext,
  described: Surroundings['described'] = (served) => served,
): Outline {
  const { phrases = ENGLISH, languages, base: url = 'http://localhost:3000' } = context;
  const [results, result] = resultKind(given, phrases);
  const design: Design = {
    ...given,
    ...generalHeaders(given, languages, phrases),
    ...(given.transitions.some(({ bulk }) => bulk) && { kinds: { ...given.kinds, [results]: result } }),
  };
  const formats = described(formatsNamed(context.formats, design.formats));
  const surroundings: Surroundings = { ...context, design, phrases, url, formats, known: context.formats, described };
  const actions = design.transitions.map((each) => completeTransition({ ...each, once: each.once ?? design.once }));
  const inside = actions.filter(({ href = '' }) => !isOutside(href));
  const routes = routesOf(inside, context);

  const single = (action: Action): Operation => {
    const { path, query } = addressOf(action.href ?? '');
    const route = action.type === 'safe' ? routes.get(routeOf(path)) : undefined;
    const answered = route?.read ? answeredBy(action, route.read, route) : action;
    const inPath = pathParameters({ ...action, params: answered.params }, path + query, routes, design);
    return operationOf(answered, inPath, (route?.read ?? action).name, surroundings);
  };
  const resource = (route: Route): Resource[] => {
    const writes = route.actions.filter(({ type }) => type === 'unsafe');
    const answering = route.read ? [withForms(route.read, route), ...writes] : writes;
    return answering.slice(0, 1).map((first) => {
      const path = pathOf(first);
      const operations = answering.map((action) =>
        operationOf(action, pathParameters(action, path, routes, design), action.name, surroundings, {
          path,
          query: '',
        }),
      );
      return { name: first.name, path, operations };
    });
  };

  const operations = inside
    .map(single)
    .flatMap((one) => (one.action.bulk ? [one, bulkOperation(one, results, surroundings)] : [one]));
  const inBulk = operations.flatMap((one) => (one.isBulk ? { name: one.name, path: one.path, operations: [one] } : []));
  return {
    ...surroundings,
    title: design.title?.trim() || 'API',
    version: design.version?.trim() || '1',
    schemes: schemesOf(context.challenge),
    statuses: generalStatuses(design, surroundings.phrases),
    isSecured: operations.some(({ authentication }) => authentication !== 'none'),
    operations,
    resources: [...[...routes.values()].flatMap(resource), ...inBulk],
    outside: actions.filter(({ href = '' }) => isOutside(href)).map(single),
  };
}

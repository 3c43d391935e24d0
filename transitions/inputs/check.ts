// Checks what was sent against a transition's inputs. The server and the client both run this.

import type { Action, ActionInput } from '../document.js';
import type { Row } from '../model.js';
import { ENGLISH, labelOf, type Phrases, say } from '../phrases/catalogue.js';
import type { InputError } from '../problem.js';
import { fieldOf, isRow, nest, own, textOf, toJson } from '../row.js';
import { isEdit } from '../transition.js';
import type { ErrorCode } from '../values/read-as-type.js';
import { type CheckContext, checkOne, counted, isEmpty, type Outcome } from './check-one.js';
import { byInput } from './field-names.js';
import { fillInputs, formValue, heldIn, inputsOfLine } from './fill.js';
import { isSpare, linesOf, storedLines } from './lines.js';
import { checkPresence } from './presence.js';

/** An input as a request has it: a line's input is named by the index that was sent. */
export interface Place {
  readonly name: string;
  readonly label: string;
}

export interface Checked {
  /** Typed and nested; declared inputs only. */
  readonly input: Record<string, unknown>;
  readonly errors: InputError[];
  /** Each input by its path in `input`, where the lines that were spare or missing do not count. */
  readonly places: ReadonlyMap<string, Place>;
}

/** Some inputs that are checked together: those of an action, of a group, or of one line. */
type Form = Pick<Action, 'action' | 'inputs' | 'constraints'>;

/** Where a form is in the whole, and where its findings go. */
interface Scope extends Pick<Checked, 'errors'> {
  readonly places: Map<string, Place>;
  /** What comes before an input's name, as it was sent and in `input`. */
  readonly sent: string;
  readonly path: string;
  /** Says in words which line something is about. */
  readonly within: (text: string) => string;
}

function presenceErrors(
  action: Form,
  values: ReadonlyMap<string, unknown>,
  refused: readonly InputError[],
  context: CheckContext,
): InputError[] {
  const isPatch = action.action === 'diff';
  const row = isPatch ? context.subject?.row : undefined;
  const given = new Set(refused.filter(({ code }) => code !== 'required').map(({ name }) => name));
  for (const { name } of action.inputs) {
    const value = values.has(name) ? values.get(name) : fieldOf(row, name);
    // A form sends false for a box that nobody touched, and a row holds false for one.
    const isUnticked = value === false && (context.fromForm || !values.has(name));
    if (!isEmpty(value) && !isUnticked) given.add(name);
  }
  const inputOf = (name: string): ActionInput => action.inputs.find((input) => input.name === name) ?? { name };
  return checkPresence(action.constraints ?? [], given)
    .filter(({ code }) => !isPatch || row !== undefined || code === 'exclusive')
    .filter(({ name }) => !refused.some((error) => error.name === name))
    .map(({ name, code, others }) =>
      inputError(inputOf(name), code, context.phrases, { others: others.map(inputOf).map(labelOf) }),
    );
}

/** A built-in error on an input, in the catalogue's words. */
export function inputError(
  input: ActionInput,
  code: ErrorCode,
  phrases: Phrases = ENGLISH,
  values: Row = {},
): InputError {
  return {
    name: input.name,
    code,
    detail: say(phrases[`input.${code}`], { ...input, label: labelOf(input), ...values }),
  };
}

function errorOf(
  input: ActionInput,
  { code, lostPlus, details }: Extract<Outcome, { code: unknown }>,
  { phrases = ENGLISH }: CheckContext,
): InputError {
  const error = inputError(input, code, phrases, details);
  return lostPlus ? { ...error, detail: `${error.detail} ${phrases['hint.plus']}` } : error;
}

/** The inside of a group. A server compares with the stored object; a client has its values in the inputs. */
function checkInside(
  form: Form,
  group: ActionInput,
  sent: Row,
  stored: Row | undefined,
  context: CheckContext,
  scope: Scope,
): Row {
  const { subject } = context;
  if (subject === undefined) return checkForm({ ...form, inputs: inputsOfLine(group, stored) }, sent, context, scope);
  const lookup = (name: string): unknown => fieldOf(stored, name) ?? subject.lookup(name);
  return checkForm(form, sent, { ...context, subject: { row: stored, lookup } }, scope);
}

function checkObject(
  { action }: Form,
  group: ActionInput,
  sent: unknown,
  stored: Row | undefined,
  context: CheckContext,
  scope: Scope,
): Outcome {
  const { name, inputs = [], constraints, required } = group;
  if (sent !== undefined && sent !== null && (!isRow(sent) || sent instanceof Blob)) return { code: 'object' };
  const given = isRow(sent) ? byInput(inputs, sent) : {};
  const starts = context.subject ? fillInputs({ action: 'append', inputs }, undefined, context.subject.lookup) : inputs;
  const isLeftBlank =
    (context.fromForm || context.fromTemplate) &&
    isSpare({ ...group, inputs: starts }, { index: '', sent: given, stored });
  const isAbsent = sent === undefined || sent === null || isLeftBlank;
  if (isAbsent && action === 'diff' && (sent === undefined || !required))
    return { value: sent === undefined || (isLeftBlank && !stored) ? undefined : null };
  if (isAbsent && !required) return { value: undefined };
  if (sent === null) return { code: 'required' };
  // A patch of an object that is not there has to give all that is required.
  const isNew = action === 'diff' && context.subject?.row !== undefined && stored === undefined;
  const inside = { ...scope, sent: `${scope.sent}${name}.`, path: `${scope.path}${name}.` };
  return {
    value: checkInside(
      { action: isNew ? 'replace' : action, inputs, constraints },
      group,
      given,
      stored,
      context,
      inside,
    ),
  };
}

/** For a line that is no stored one: the values in it that some stored line holds, and that so need no check. */
function alreadyHeld({ inputs = [] }: ActionInput, sent: Row, stored: readonly Row[]): Row | undefined {
  const held = inputs.flatMap((input) => {
    const { name } = input;
    const isChosen = input.type === 'select' && !input.readOnly && !isEmpty(own(sent, name));
    const text = isChosen ? textOf(sent[name]) : undefined;
    const line = isChosen && stored.find((each) => textOf(formValue(input, fieldOf(each, name))) === text);
    return line ? [[name, fieldOf(line, name)] as const] : [];
  });
  return held.length > 0 ? nest(held) : undefined;
}

function checkLines(
  form: Form,
  group: ActionInput,
  sent: unknown,
  stored: readonly Row[],
  context: CheckContext,
  scope: Scope,
): Outcome {
  const { name, inputs = [], constraints, required } = group;
  const { phrases = ENGLISH, subject } = context;
  if (sent === undefined && form.action === 'diff') return { value: undefined };
  const all = sent === undefined || sent === null ? [] : linesOf(group, sent, stored);
  if (all === undefined) return { code: 'list' };
  const starts = {
    ...group,
    inputs: subject ? fillInputs({ action: 'append', inputs }, undefined, subject.lookup) : inputs,
  };
  const values: Row[] = [];
  for (const [position, line] of all.entries()) {
    // Only a form has spare lines, and it sends its fields one by one.
    if (!Array.isArray(sent) && isSpare(starts, line)) continue;
    const label = say(phrases['line.name'], { label: labelOf(group), number: position + 1 });
    const [at, path] = [`${scope.sent}${name}.${line.index}`, `${scope.path}${name}.${values.length}`];
    scope.places.set(path, { name: at, label: scope.within(label) });
    if (line.sent === undefined) {
      const error = inputError({ name: at, prompt: label }, 'object', phrases);
      scope.errors.push({ ...error, detail: scope.within(error.detail) });
    }
    const within = (detail: string): string => scope.within(say(phrases['line.error'], { line: label, detail }));
    const given = line.sent ?? {};
    // A new line has no read-only value of its own to send back.
    const typed = line.stored
      ? given
      : Object.fromEntries(
          Object.entries(given).filter(([key]) => !inputs.some((input) => input.readOnly && input.name === key)),
        );
    const inside = { action: 'replace', inputs, constraints } as const;
    const lineScope = { ...scope, errors: line.sent ? scope.errors : [], sent: `${at}.`, path: `${path}.`, within };
    values.push(
      checkInside(
        inside,
        group,
        typed,
        line.stored ?? (subject && alreadyHeld(group, given, stored)),
        context,
        lineScope,
      ),
    );
  }
  if (required && values.length === 0) return { code: 'required' };
  const outcome = counted(group, values);
  return 'code' in outcome || (sent !== undefined && sent !== null)
    ? outcome
    : { value: form.action === 'diff' ? sent : undefined };
}

function checkGroup(form: Form, group: ActionInput, given: unknown, context: CheckContext, scope: Scope): Outcome {
  const { subject } = context;
  const stored = subject ? storedLines(group, isEdit(form) ? subject.row : undefined) : (group.rows ?? []);
  // A client sends what its form holds, unless it is told otherwise or sends only changes.
  const sent = given === undefined && !subject && form.action !== 'diff' ? heldIn(group) : given;
  return group.multiple
    ? checkLines(form, group, sent, stored, context, scope)
    : checkObject(form, group, sent, stored[0], context, scope);
}

/** In a template a group's own entry is always blank, so that says nothing of its lines. */
function withoutBlankGroups({ inputs }: Form, sent: Row): Row {
  const isGroup = (name: string): boolean => inputs.some((input) => input.inputs && input.name === name);
  return Object.fromEntries(Object.entries(sent).filter(([name, value]) => value !== '' || !isGroup(name)));
}

/** Text is JSON text already, and null clears. */
function withJsonText({ alsoTakes }: ActionInput, sent: unknown): unknown {
  const isJson = ['object', 'number', 'boolean'].includes(typeof sent) && sent !== null && !(sent instanceof Blob);
  return alsoTakes === 'json' && isJson ? toJson(sent) : sent;
}

function checkForm(form: Form, sent: Row, context: CheckContext, scope: Scope): Record<string, unknown> {
  const values = new Map<string, unknown>();
  const errors: InputError[] = [];
  const report = (error: InputError): void => {
    errors.push(error);
    scope.errors.push({ ...error, name: scope.sent + error.name, detail: scope.within(error.detail) });
  };
  const given = byInput(form.inputs, context.fromTemplate ? withoutBlankGroups(form, sent) : sent);
  for (const input of form.inputs) {
    const value = own(given, input.name);
    scope.places.set(scope.path + input.name, { name: scope.sent + input.name, label: scope.within(labelOf(input)) });
    const outcome = input.inputs
      ? checkGroup(form, input, value, context, scope)
      : checkOne(form, input, context.fromForm ? value : withJsonText(input, value), context);
    if ('code' in outcome) report(errorOf(input, outcome, context));
    else if (outcome.value !== undefined) values.set(input.name, outcome.value);
  }
  if (form.constraints) presenceErrors(form, values, errors, context).forEach(report);
  return nest(values);
}

/** Checks every input and reports all the errors at once. */
export function checkInput(action: Action, sent: Row, context: CheckContext = {}): Checked {
  const scope: Scope = { errors: [], places: new Map(), sent: '', path: '', within: (text) => text };
  const input = checkForm(
    action,
    sent,
    { indexed: new Map(), isUnloaded: isEdit(action) && context.subject?.row === undefined, ...context },
    scope,
  );
  return { input, errors: scope.errors, places: scope.places };
}

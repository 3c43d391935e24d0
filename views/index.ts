// The views: which there are, and how they are compiled. Handlebars is loaded when the first one is needed.
import type Handlebars from 'handlebars';
import { ASSETS } from './assets.js';
import privateHandlebars from './private-handlebars.cjs';

/** Sources to use in place of the built-in ones. All but the last two are Handlebars templates. */
export interface Views {
  /** The whole HTML document: head, menu and footer. */
  readonly layout?: string;
  /** What is inside `<main>`. */
  readonly page?: string;
  /** A collection. */
  readonly table?: string;
  /** A collection with no rows. */
  readonly empty?: string;
  /** One row of a table. */
  readonly row?: string;
  /** One link or button. */
  readonly control?: string;
  /** A single resource. */
  readonly detail?: string;
  /** The total, and the links to neighbouring pages. */
  readonly pager?: string;
  /** The filters that are in force. */
  readonly filters?: string;
  /** The form for the ticked rows. */
  readonly bulk?: string;
  /** How far long work has come. */
  readonly progress?: string;
  /** One action with its inputs. */
  readonly form?: string;
  /** One input of a form, with its label, hints and errors. */
  readonly field?: string;
  /** A group of inputs: one object, or a list of lines. */
  readonly group?: string;
  /** Why a request was refused. */
  readonly problem?: string;
  /** What is inside `<main>` in the API reference. */
  readonly reference?: string;
  /** CSS in place of the built-in stylesheet. */
  readonly stylesheet?: string;
  /** CSS to add after the stylesheet. */
  readonly extraCss?: string;
}

/** The views of one service, each compiled on its first use. */
export interface Templates {
  readonly views: Views;
  /** Renders the user's view of that name, or else `NAME.hbs` in this folder. Each is also a partial. */
  render(name: string, model: object): string;
  /** Escapes text as `{{…}}` does. */
  escape(text: string): string;
}

const TEMPLATES: readonly string[] = [
  'layout',
  'page',
  'table',
  'empty',
  'row',
  'control',
  'detail',
  'pager',
  'filters',
  'bulk',
  'progress',
  'form',
  'field',
  'group',
  'problem',
  'reference',
];
const NAMES = [...TEMPLATES, 'stylesheet', 'extraCss'];

// Without preventIndent a partial indents the lines of a textarea's value.
const COMPILING = { preventIndent: true, knownHelpersOnly: true };

/** The text of a file in this folder. */
export function builtIn(file: string): string {
  const text = ASSETS[file];
  if (text === undefined) throw new Error(`There is no file views/${file}.`);
  return text;
}

/** The stylesheet: the user's or else the built-in one, and then what the user adds. */
export function stylesheetOf({ stylesheet, extraCss }: Views): string {
  const css = stylesheet ?? `${builtIn('style.css')}\n${builtIn('reference.css')}`;
  return extraCss === undefined ? css : `${css}\n${extraCss}`;
}

function faultOf(name: string, source: unknown): string | undefined {
  if (!NAMES.includes(name)) return `There is no view "${name}". Choose from: ${NAMES.join(', ')}.`;
  if (source === undefined) return undefined;
  if (typeof source !== 'string') return `The view "${name}" must be its source, as a string.`;
  if (/^\S+\.(?:hbs|handlebars|css)$/.test(source))
    return `The view "${name}" must be its source, not a file's name. Use readFileSync('${source}', 'utf8').`;
  try {
    if (TEMPLATES.includes(name)) privateHandlebars().precompile(source, { ...COMPILING });
    return undefined;
  } catch (error) {
    return `The view "${name}" does not compile. ${error instanceof Error ? error.message : error}`;
  }
}

/** What is wrong with a user's views: unknown names, and templates that do not compile. */
export function viewFaults(views: Views): string[] {
  return Object.entries(views).flatMap(([name, source]) => faultOf(name, source) ?? []);
}

/** Keep the result, as in `context.memo(context.views, templatesOf)`. */
export function templatesOf(views: Views): Templates {
  const faults = viewFaults(views);
  if (faults.length > 0) throw new TypeError(faults.join('\n'));
  const handlebars = privateHandlebars();
  const replaced = new Map<string, string | undefined>(Object.entries(views));
  const compiled = new Map<string, Handlebars.TemplateDelegate>();
  for (const file of Object.keys(ASSETS).filter((entry) => entry.endsWith('.hbs'))) {
    const name = file.slice(0, -'.hbs'.length);
    const template = handlebars.compile(replaced.get(name) ?? builtIn(file), { ...COMPILING });
    compiled.set(name, template);
    handlebars.registerPartial(name, template);
  }
  return {
    views,
    render(name, model) {
      const template = compiled.get(name);
      if (template === undefined) throw new Error(`There is no file views/${name}.hbs.`);
      return template(model);
    },
    escape: handlebars.escapeExpression,
  };
}

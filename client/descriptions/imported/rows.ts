// Which operations the rows of an answer offer. A description does not say, so it follows from the paths.
import type { Operation } from '../../../transitions/import/api.js';
import type { Row } from '../../../transitions/model.js';
import { fieldOf } from '../../../transitions/row.js';
import { compileTemplate, linkTo } from '../../../transitions/template.js';

/** An operation on one row, as `/shops/{shop}/books/{id}/loan` is on one of the books. */
interface OnRow {
  readonly operation: Operation;
  /** The path of the rows, with `{}` for each variable. */
  readonly home: string;
  /** The segment that picks the row, and what comes after it. */
  readonly segment: string;
  readonly rest: string;
}

export interface Rows {
  readonly operations: readonly Operation[];
  /** The read of the row itself. */
  readonly self: string | undefined;
  urlsOf(row: Row): Map<string, string | undefined>;
}

const keyOf = (path: string): string => path.replace(/\{[^}]*\}/g, '{}').replace(/\/$/, '');
const depthOf = (path: string): number => path.split('/').length - 1;

function onRow(operation: Operation): OnRow[] {
  const [, home, segment = '', rest = ''] = /^(.*)\/([^/{]*\{[^/}]*\}[^/{]*)([^{]*)$/s.exec(operation.path) ?? [];
  return home === undefined ? [] : [{ operation, home: keyOf(home), segment, rest }];
}

/** `/pets/{petId}` takes a row's `id`. `/users/{username}` does not, since that would name somebody else. */
function keyIn(row: Row, variable: string): unknown {
  return fieldOf(row, variable) ?? (/id$/i.test(variable) ? fieldOf(row, 'id') : undefined);
}

/** `asked` is the URL that the source was sent to, and `baseOf` gives an operation's. */
export function rowFinder(
  operations: readonly Operation[],
  baseOf: (operation: Operation) => string,
): (source: Operation, asked: string, isList: boolean) => Rows {
  const all = operations.flatMap(onRow);
  const reads = all.filter(({ operation, rest }) => operation.method === 'GET' && /^\/?$/.test(rest));

  return (source, asked, isList) => {
    const path = keyOf(source.path);
    const segments = (asked.split('?')[0] ?? '').slice(baseOf(source).length).split('/');
    const own = onRow(source).find(({ rest }) => /^\/?$/.test(rest) && !isList);
    const kindAt = (home: string): string | undefined => reads.find((read) => read.home === home)?.operation.kind;
    const isParent = all.some(({ home }) => home === path) && (isList || source.method === 'POST');
    const isOther = !isList && source.kind !== undefined && (kindAt(path) ?? source.kind) !== source.kind;
    // Elsewhere only the kind tells, and only of rows whose parents are in the path that was asked.
    const byKind = reads.find(
      ({ operation: { kind }, home }) =>
        kind !== undefined && kind === source.kind && (!home.includes('{}') || path.startsWith(`${home}/`)),
    );
    const home = own?.home ?? (isParent && !isOther ? path : byKind?.home);
    const offered = all.filter((other) => other.home === home);
    const templates = offered.map(({ operation, home: above, segment, rest }) => {
      const start = above.includes('{}') ? segments.slice(0, depthOf(above) + 1).join('/') : above;
      const picked = own && keyOf(own.segment) === keyOf(segment) ? segments[depthOf(above) + 1] : undefined;
      return [operation, baseOf(operation), compileTemplate(`${start}/${picked ?? segment}${rest}`)] as const;
    });
    return {
      operations: offered.map(({ operation }) => operation),
      self: reads.find((read) => read.home === home)?.operation.name,
      urlsOf: (row) =>
        new Map(
          templates.map(([{ name }, base, template]) => {
            const link = linkTo(template, (variable) => keyIn(row, variable));
            return [name, link && base + link];
          }),
        ),
    };
  };
}

// Everything about a service that is worked out once, at start-up.

import { createMemo } from '../../representors/common/memo.js';
import { withFormats } from '../../representors/formats.js';
import { withPhrases } from '../../representors/render.js';
import type { RenderContext, Representor } from '../../representors/representor.js';
import { schemaForm } from '../../transitions/inputs/schema/form.js';
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { defined } from '../../transitions/row.js';
import type { ChangeNotices, Waiters } from './changes.js';
import { createNegotiator, type Format } from './negotiator.js';
import { DEFAULT_LIMITS, type Limits, type ServiceOptions } from './options.js';
import { buildTable, type Registration, type Table } from './table/endpoints.js';
import { verifyService } from './verify.js';

export interface Runtime {
  readonly options: ServiceOptions;
  readonly table: Table;
  readonly formats: readonly Representor[];
  readonly negotiate: (accept: string | undefined) => Format<Representor> | undefined;
  readonly phrases: Phrases;
  readonly limits: Limits;
  readonly views: RenderContext['views'];
  readonly memo: RenderContext['memo'];
  readonly publicUrl: URL | undefined;
  readonly changes: ChangeNotices;
  readonly waiters: Waiters;
}

export function prepare(
  given: ServiceOptions,
  registrations: ReadonlyMap<string, Registration>,
  changes: ChangeNotices,
  waiters: Waiters,
): Runtime {
  const schemas = new Map(
    given.transitions.flatMap(({ name, schema, inputs }) =>
      schema === undefined ? [] : [[name, schemaForm(schema, inputs)] as const],
    ),
  );
  const transitions = given.transitions.map((transition) =>
    schemas.has(transition.name) ? { ...transition, inputs: schemas.get(transition.name)?.inputs } : transition,
  );
  const options = { ...given, transitions };
  verifyService(options, registrations, schemas);
  const formats = withFormats(options.representors);
  return {
    options,
    table: buildTable(options, registrations, schemas, options.formatSuffix ? formats.map(({ name }) => name) : []),
    formats,
    negotiate: createNegotiator(formats),
    phrases: withPhrases(options.phrases),
    limits: { ...DEFAULT_LIMITS, ...defined(options.limits ?? {}) },
    views: options.views ?? {},
    memo: createMemo(),
    publicUrl: options.publicUrl === undefined ? undefined : new URL(options.publicUrl),
    changes,
    waiters,
  };
}

export { type RenderOptions, render } from './representors/render.js';
export type { ReadContext, RenderContext, Representor } from './representors/representor.js';
export { defineResource, type Resource } from './resources/define.js';
export { memoryStore } from './resources/memory-store.js';
export {
  type Column,
  type Condition,
  type ForeignKey,
  type Query,
  type Store,
  StoreRefusal,
} from './resources/store.js';
export { createService, type Service, type TransitionsOf } from './server/service.js';
export type { ChangeNotices } from './server/setup/changes.js';
export type { Guards, Outcome, Paging, RequestContext, Result } from './server/setup/handler-types.js';
export type { KeyStore } from './server/setup/key-store.js';
export type { Limits, SearchedList, ServiceOptions } from './server/setup/options.js';
export type { Action, ActionInput, Item, Option, Progress, RuntimeDocument, Sort } from './transitions/document.js';
export { actionsOf, optionsOf } from './transitions/inputs/fill.js';
export type { Constraint, Content, Design, Field, Input, Kind, Transition } from './transitions/model.js';
export type { GivenPhrases as Phrases } from './transitions/phrases/given.js';
export { type InputError, type Problem, type ProblemDetails, problem } from './transitions/problem.js';
export { defineKinds, defineTransitions, methodOf } from './transitions/transition.js';
export { loadDesign } from './transitions/wstl/load-design.js';
export type { Views } from './views/index.js';

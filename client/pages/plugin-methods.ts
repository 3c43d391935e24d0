// What plugins give to a client, a page or a row: the switches, and their own methods.
import { type PluginSelector, switchPlugins } from '../plugins/plugin.js';
import { type Session, withPlugins } from '../transport/session.js';
import type { Pluggable, Plugin } from '../types.js';

export type PluggedSession = Session<Plugin>;

export interface Switches<Self> extends Pick<Pluggable, 'plugins'> {
  using(...plugins: PluginSelector[]): Self;
  omitting(...plugins: PluginSelector[]): Self;
}

export function switchesOf<Self>(session: PluggedSession, copy: (session: PluggedSession) => Self): Switches<Self> {
  const turn =
    (enabled: boolean) =>
    (...selectors: PluginSelector[]): Self =>
      copy(withPlugins(session, switchPlugins(session.plugins, selectors, enabled)));
  const plugins = session.plugins.map((plugin) => ({ ...plugin, enabled: plugin.enabled !== false }));
  return { plugins, using: turn(true), omitting: turn(false) };
}

/** Members that came after plugins were free to take their names, and so give way to a plugin's. */
const YIELDING = ['download', 'sortBy', 'export', 'bulk', 'withForms'];

/** Adds the methods of the plugins that are on. None may replace a member that is there. */
export function extended<Target extends object>(
  target: Target,
  { plugins }: PluggedSession,
  methodsOf: (extend: NonNullable<Plugin['extend']>) => (object | undefined)[],
): Target {
  const free = new Set(YIELDING);
  for (const { name, enabled, extend } of plugins) {
    for (const methods of extend && enabled !== false ? methodsOf(extend) : []) {
      const taken = Object.keys(methods ?? {}).find((key) => !free.delete(key) && key in target);
      if (taken !== undefined)
        throw new TypeError(`The plugin "${name}" adds "${taken}", which is there already. Rename it.`);
      Object.defineProperties(target, Object.getOwnPropertyDescriptors(methods ?? {}));
    }
  }
  return target;
}

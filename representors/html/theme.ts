// A service's views with its phrases, and the HTML that follows from those and the table alone.
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { type Templates, templatesOf, type Views } from '../../views/index.js';
import { phrasesIn, type RenderContext } from '../representor.js';

export interface Theme extends Templates {
  readonly phrases: Phrases;
  /** Present where pages write numbers and times as their reader does. */
  readonly timeZone: string | undefined;
  /** Gives `make(key, theme)`, worked out once. */
  keep<Key extends object, Value>(key: Key, make: (key: Key, theme: Theme) => Value): Value;
}

function createTheme({ views, memo, timeZone }: RenderContext, phrases: Phrases): Theme {
  // A memo's function takes the key alone, so each maker gets one lasting function that adds the theme.
  const themed = <Key, Value>(make: (key: Key, theme: Theme) => Value) => {
    return (key: Key): Value => make(key, theme);
  };
  const theme: Theme = {
    ...memo(views, templatesOf),
    phrases,
    timeZone,
    keep: <Key extends object, Value>(key: Key, make: (key: Key, theme: Theme) => Value): Value =>
      memo(key, memo(make, themed<Key, Value>)),
  };
  return theme;
}

/** Each zone that readers are in has a theme of its own. Past this many they are all made anew. */
const ZONES_KEPT = 64;

function themesByPhrases(_views: Views): WeakMap<Phrases, Map<string | undefined, Theme>> {
  return new WeakMap();
}

export function themeOf(context: RenderContext): Theme {
  const { views, timeZone, memo } = context;
  const phrases = phrasesIn(context);
  const byPhrases = memo(views, themesByPhrases);
  const themes = byPhrases.get(phrases) ?? new Map<string | undefined, Theme>();
  const known = themes.get(timeZone);
  if (known) return known;
  if (themes.size >= ZONES_KEPT) themes.clear();
  const theme = createTheme(context, phrases);
  byPhrases.set(phrases, themes.set(timeZone, theme));
  return theme;
}

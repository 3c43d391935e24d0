// A service's views with its phrases, and the HTML that follows from those and the table alone.
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { type Templates, templatesOf, type Views } from '../../views/index.js';
import type { RenderContext } from '../representor.js';

export interface Theme extends Templates {
  readonly phrases: Phrases;
  /** Gives `make(key, theme)`, worked out once. */
  keep<Key extends object, Value>(key: Key, make: (key: Key, theme: Theme) => Value): Value;
}

function createTheme({ views, phrases, memo }: RenderContext): Theme {
  // A memo's function takes the key alone, so each maker gets one lasting function that adds the theme.
  const themed = <Key, Value>(make: (key: Key, theme: Theme) => Value) => {
    return (key: Key): Value => make(key, theme);
  };
  const theme: Theme = {
    ...memo(views, templatesOf),
    phrases,
    keep: <Key extends object, Value>(key: Key, make: (key: Key, theme: Theme) => Value): Value =>
      memo(key, memo(make, themed<Key, Value>)),
  };
  return theme;
}

function themesByPhrases(_views: Views): WeakMap<Phrases, Theme> {
  return new WeakMap();
}

export function themeOf(context: RenderContext): Theme {
  const themes = context.memo(context.views, themesByPhrases);
  const theme = themes.get(context.phrases) ?? createTheme(context);
  themes.set(context.phrases, theme);
  return theme;
}

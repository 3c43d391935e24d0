// CommonJS, because a plain `require` is the one way to load on use, at once, that bundlers and tracers follow.
import type Handlebars from 'handlebars';

/** An instance that shares nothing with the host app's. The package's main file would also patch `require`. */
function privateHandlebars(): typeof Handlebars {
  const shared: typeof Handlebars = require('handlebars/dist/cjs/handlebars.js');
  return shared.create();
}

export = privateHandlebars;

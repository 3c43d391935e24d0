// YAML that readers of 1.1 and of 1.2 take for the same value. Many still speak 1.1, PyYAML among them.
import { Document, type Node, Scalar, type ScalarTag, type ToStringOptions, visit } from 'yaml';

/** What 1.1 forbids in a document, or takes for a line break, and JSON leaves unescaped. */
const UNPRINTABLE = /[\x7F-\x9F\u2028\u2029\uFEFF\uFFFE\uFFFF]/g;

/** Bare, these would be a number or a time to some reader, the marks `=` and `<<` of 1.1, or lose a tab. */
const DOUBTFUL = /^[+-]?\.?\d[\d_.:+\-a-fotxz ]*$|^[+-]?\.[\d_.]*(?:e.*)?$|^(?:=|<<)$|[\t\n\r]/i;

/** 1.1 reads an exponent only after a point. */
const EXPONENT: ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  identify: (value) => typeof value === 'number' && /^-?\de/.test(String(value)),
  test: /^-?\d\.0e[+-]\d+$/,
  resolve: Number,
  stringify: ({ value }) => String(value).replace('e', '.0e'),
};

export interface YamlWriter {
  /** Takes what JSON can hold. */
  nodeOf(value: unknown, tag?: string): Node;
  write(node: Node): string;
}

export function yamlWriter(options: ToStringOptions = {}): YamlWriter {
  const document = new Document<Node>(null, { compat: 'yaml-1.1', customTags: (tags) => [EXPONENT, ...tags] });
  return {
    nodeOf: (value, tag) => Object.assign(document.createNode(value, { aliasDuplicateObjects: false }), tag && { tag }),
    write(node) {
      visit(node, {
        Scalar(_key, scalar) {
          const { value } = scalar;
          if (typeof value === 'string' && (DOUBTFUL.test(value) || value.search(UNPRINTABLE) !== -1))
            scalar.type = Scalar.QUOTE_DOUBLE;
        },
      });
      document.contents = node;
      return document
        .toString({ lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true, ...options })
        .replace(UNPRINTABLE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
    },
  };
}

// What two servers' pages must have in common before their speeds are compared.
const withoutExtensions = (text) => JSON.parse(text, (key, value) => (key === 'x-westl' ? undefined : value));

/** The whole document, but for what westl says beyond HAL. */
export const halContent = withoutExtensions;

export function rowsAlone(text) {
  const body = withoutExtensions(text);
  return body.wstl?.data ?? body;
}

/** The same tags, attributes and text, however they are spaced or escaped. */
export const htmlContent = (text) => text.replaceAll('&#x3D;', '=').replace(/>\s+</g, '><').trim();

export const jsonApiContent = (text) =>
  JSON.parse(text).data.map(({ id, attributes, links }) => ({ id: String(id), attributes, self: links.self }));

/** A resource's answer, whose cursors each side makes in its own way. */
export const resourceContent = (text) => withoutExtensions(text.replace(/_cursor=[^"]*/, '_cursor='));

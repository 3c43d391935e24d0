// What can be sent as a header (RFC 9110, section 5). `fetch` refuses the rest, and quotes the value when it does.

export function isHeaderName(name: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(name);
}

export function isHeaderValue(value: string): boolean {
  return /^[\t -~\u0080-\u00ff]*$/.test(value);
}

// What the formats say when they refuse a request.
export const FORMAT_PHRASES = {
  'refuse.reserved-query': 'This address does not support the query parameter "{name}".',
  'refuse.cj-template': 'A Collection+JSON body looks like {"template":{"data":[{"name":"…","value":"…"}]}}.',
  'refuse.jsonapi-document': 'A JSON:API body looks like {"data":{"type":"…","attributes":{…}}}.',
  'refuse.jsonapi-relationship':
    'The relationship "{name}" needs "data": null, {"type":"…","id":"…"} or a list of those.',
  'refuse.jsonapi-parameters': 'The JSON:API media type takes no parameter but "profile" here.',
  'refuse.jsonapi-type': 'This address takes the type "{expected}", not "{type}".',
  'refuse.jsonapi-id': 'This address has the id "{expected}", not "{id}".',
  'refuse.jsonapi-new-id': 'The service chooses the id of a new resource. Leave "id" out.',
  'refuse.jsonapi-name': '{parameter} cannot name "{name}". It takes {names}.',
  'refuse.jsonapi-none': '{parameter} cannot name "{name}" here.',
  'refuse.jsonapi-twice': '{parameter} and {other} say the same thing. Send one.',
  'refuse.jsonapi-depth': 'A path in include may have at most {limit} relationships.',
  'refuse.jsonapi-included': 'That would include over {limit} resources. Ask for a smaller page, or include less.',
  'refuse.jsonapi-apart': 'That takes a request of its own: {request}',
  'refuse.jsonapi-fixed': 'The relationship "{name}" cannot be changed here.',
  'refuse.jsonapi-long': 'The relationship "{name}" is too long for that. Add to it, or remove one member at a time.',
  'refuse.xml-doctype': 'An XML body may not have a DOCTYPE.',
  'refuse.xml-text': 'The element <{name}> holds text where only elements can stand.',
};

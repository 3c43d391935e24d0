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
  'refuse.xml-doctype': 'An XML body may not have a DOCTYPE.',
  'refuse.xml-text': 'The element <{name}> holds text where only elements can stand.',
};

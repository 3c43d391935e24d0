// The phrases of the HTML pages.
export const PAGE_PHRASES = {
  'page.untitled': 'Untitled',
  'page.skip': 'Skip to the content',
  'page.menu': 'Menu',
  'page.back': 'Back',
  'page.formats': 'This page as',
  'page.reference': 'API reference',
  'page.current': 'See it as it is now',
  'page.error': 'Error: {title}',

  // Data.
  'page.actions': 'Actions',
  'page.empty': 'There is nothing to show.',
  'page.yes': 'Yes',
  'page.no': 'No',
  'page.utc': '{time} UTC',
  'page.pages': 'Pages',
  'page.first': 'First',
  'page.prev': 'Previous',
  'page.next': 'Next',
  'page.total': '{total} in all',

  // Long work.
  'page.running': 'In progress',
  'page.done': 'Finished',
  'page.failed': 'Failed',
  'page.progress': '{completed} of {total}',

  // Forms.
  'page.search': 'Search',
  'page.cancel': 'Cancel',
  'page.confirm': 'Are you sure?',
  'page.any': 'Any',
  'page.none': 'None',
  'page.choose': 'Choose…',
  'page.entry': '{label} ({number})',
  'page.hint-utc': 'The time is in UTC.',
  'page.hint-keep': 'Leave it blank to keep the current one.',
  'page.hint-again': 'If you gave one, give it again: it was not kept.',
  'page.hint-boxes': 'One in each box.',
  'page.hint-several': 'Hold Ctrl or ⌘ to choose several.',
  'page.hint-partial': 'Only some of the options are suggested. Any other can be typed.',
  'page.one-of': 'Fill in one of these: {choices}.',
  'page.at-most-one': 'Fill in at most one of these: {choices}.',
  'page.together': 'If you fill in any of {all}, you need {needed}.',
  'page.and': '{first} and {second}',
  'page.or': '{first}, or {second}',
};

import { defineTransitions } from 'westl';

const bookingInputs = [
  { name: 'purpose', required: true, maxLength: 80 },
  { name: 'start', type: 'datetime', required: true, example: '2030-01-07T09:00:00Z' },
  { name: 'end', type: 'datetime', required: true, example: '2030-01-07T10:00:00Z' },
  { name: 'attendees', type: 'integer', required: true, min: 1, example: 2 },
] as const;

const bookingList = {
  kind: 'booking',
  paging: 'offset',
  sort: ['purpose', 'start', 'attendees', 'owner', 'status'],
  export: true,
} as const;

export const transitions = defineTransitions([
  {
    name: 'listRooms',
    href: '/',
    prompt: 'Rooms',
    target: 'menu',
    kind: 'room',
    paging: 'offset',
    sort: ['name', 'capacity'],
  },
  { name: 'readRoom', href: '/rooms/{id}', prompt: 'Open', target: 'item', rel: ['item'], kind: 'room' },
  {
    name: 'addRoom',
    href: '/',
    action: 'append',
    prompt: 'Add a room',
    kind: 'room',
    done: 'The room is added.',
    inputs: [
      { name: 'name', required: true, maxLength: 40 },
      { name: 'capacity', type: 'integer', required: true, min: 1, example: 8 },
    ],
  },
  { name: 'removeRoom', href: '/rooms/{id}', action: 'remove', prompt: 'Remove', target: 'item', kind: 'room' },

  // A room's own `id` fills these two, and a booking's `roomId` and `id` fill the others.
  { name: 'listBookings', href: '/rooms/{id}/bookings', prompt: 'Bookings', target: 'item', ...bookingList },
  {
    name: 'requestBooking',
    href: '/rooms/{id}/bookings',
    action: 'append',
    prompt: 'Request a booking',
    kind: 'booking',
    inputs: bookingInputs,
    done: 'The booking waits for approval.',
  },
  { name: 'listMyBookings', href: '/my-bookings', prompt: 'My bookings', target: 'menu', ...bookingList },
  {
    name: 'readBooking',
    href: '/rooms/{roomId}/bookings/{id}',
    prompt: 'Open',
    target: 'item',
    rel: ['item'],
    kind: 'booking',
  },
  {
    name: 'downloadBooking',
    href: '/rooms/{roomId}/bookings/{id}/calendar',
    prompt: 'Add to calendar',
    target: 'item',
    returns: 'file',
  },
  {
    name: 'editBooking',
    href: '/rooms/{roomId}/bookings/{id}',
    action: 'replace',
    prompt: 'Edit',
    target: 'item',
    kind: 'booking',
    inputs: bookingInputs,
    done: 'The booking is changed.',
  },
  {
    name: 'cancelBooking',
    href: '/rooms/{roomId}/bookings/{id}',
    action: 'remove',
    prompt: 'Cancel booking',
    target: 'item',
    kind: 'booking',
    bulk: true,
    done: 'The booking is cancelled.',
  },

  { name: 'listQueue', href: '/queue', prompt: 'Queue', target: 'menu', ...bookingList },
  {
    name: 'approveBooking',
    href: '/rooms/{roomId}/bookings/{id}/approval',
    action: 'append',
    prompt: 'Approve',
    target: 'item',
    kind: 'booking',
    bulk: true,
    done: 'The booking is approved.',
  },
  {
    name: 'rejectBooking',
    href: '/rooms/{roomId}/bookings/{id}/rejection',
    action: 'append',
    prompt: 'Reject',
    target: 'item',
    kind: 'booking',
    bulk: true,
    done: 'The booking is rejected.',
    inputs: [{ name: 'reason', type: 'textarea', required: true, maxLength: 200 }],
  },

  {
    name: 'signIn',
    href: '/sign-in',
    action: 'append',
    prompt: 'Sign in',
    authentication: false,
    done: 'You are signed in.',
    inputs: [
      { name: 'name', required: true },
      { name: 'password', type: 'password', required: true },
    ],
  },
  {
    name: 'signOut',
    href: '/sign-out',
    action: 'append',
    prompt: 'Sign out',
    target: 'menu',
    done: 'You are signed out.',
  },
]);

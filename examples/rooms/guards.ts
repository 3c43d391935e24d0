import type { User } from './sign-in.js';
import type { Booking, Store } from './store.js';

export const isManager = ({ user }: { user: User }) => user.role === 'manager';
export const isOwner = ({ user, item }: { user: User; item: Booking }) => item.owner === user.name;
export const isPending = ({ item }: { item: Booking }) => item.status === 'pending';
export const isApproved = ({ item }: { item: Booking }) => item.status === 'approved';
export const version = ({ item }: { item: Booking }) => item.revision;

export const maySee = (user: User, booking: Booking) => user.role === 'manager' || booking.owner === user.name;

/** Somebody else's booking is a 404 for a member, which does not give away that it exists. */
export const bookingLoader =
  (store: Store) =>
  ({ params, user }: { params: { roomId: string; id: string }; user: User }) => {
    const booking = store.bookings.get(params.id);
    return booking?.roomId === params.roomId && maySee(user, booking) ? booking : undefined;
  };

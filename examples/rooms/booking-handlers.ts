import { randomUUID } from 'node:crypto';
import { misfitsOf } from './booking-rules.js';
import { calendarOf } from './calendar.js';
import { bookingLoader, isApproved, isManager, isOwner, isPending, maySee, version } from './guards.js';
import type { RoomService } from './service.js';
import type { Booking, Store } from './store.js';

export function addBookingHandlers(service: RoomService, store: Store) {
  const loadRoom = ({ params }: { params: { id: string } }) => store.rooms.get(params.id);
  const load = bookingLoader(store);
  const whilePending = { load, version, requireVersion: true, when: isPending };

  service
    .on('listBookings', { load: loadRoom }, ({ item: room, user, page }) => ({
      title: `Bookings of ${room.name}`,
      ...page.slice(store.findBookings((booking) => booking.roomId === room.id && maySee(user, booking))),
      actions: ['requestBooking', 'readBooking', 'downloadBooking', 'editBooking', 'cancelBooking'],
    }))
    .on('listMyBookings', ({ user, page }) => ({
      ...page.slice(store.findBookings(({ owner }) => owner === user.name)),
      actions: ['readBooking', 'downloadBooking', 'editBooking', 'cancelBooking'],
    }))
    .on('listQueue', { allow: isManager }, ({ page }) => ({
      ...page.slice(store.findBookings(({ status }) => status === 'pending')),
      actions: ['readBooking', 'approveBooking', 'rejectBooking'],
    }))
    .on('readBooking', { load }, ({ item }) => ({
      data: item,
      actions: ['downloadBooking', 'editBooking', 'cancelBooking', 'approveBooking', 'rejectBooking'],
    }))
    .on('downloadBooking', { load, when: isApproved }, ({ item, file }) =>
      file(calendarOf(item), { type: 'text/calendar', name: `${item.purpose}.ics` }),
    )
    .on('requestBooking', { load: loadRoom }, ({ item: room, user, input, invalid, created }) => {
      const booking: Booking = {
        ...input,
        id: randomUUID(),
        roomId: room.id,
        roomName: room.name,
        owner: user.name,
        status: 'pending',
        revision: 0,
      };
      const errors = misfitsOf(store, booking);
      if (errors.length > 0) throw invalid(errors);
      store.saveBooking(booking);
      return created('readBooking', booking);
    })
    .on('editBooking', { ...whilePending, allow: isOwner }, ({ item, input, invalid, updated }) => {
      const booking = { ...item, ...input };
      const errors = misfitsOf(store, booking);
      if (errors.length > 0) throw invalid(errors);
      store.saveBooking(booking);
      return updated('readBooking');
    })
    .on('cancelBooking', { ...whilePending, allow: isOwner }, ({ item, removed }) => {
      store.bookings.delete(item.id);
      return removed('listMyBookings');
    })
    .on('approveBooking', { ...whilePending, allow: isManager }, ({ item, updated }) => {
      store.saveBooking({ ...item, status: 'approved' });
      return updated('readBooking');
    })
    .on('rejectBooking', { ...whilePending, allow: isManager }, ({ item, input, updated }) => {
      store.saveBooking({ ...item, status: 'rejected', reason: input.reason });
      return updated('readBooking');
    });
}

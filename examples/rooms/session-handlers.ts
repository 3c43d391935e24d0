import type { RoomService } from './service.js';
import type { Sessions } from './sign-in.js';

export function addSessionHandlers(service: RoomService, sessions: Sessions) {
  service
    .on('signIn', ({ input, invalid, redirect }) => {
      const cookie = sessions.open(input.name, input.password);
      if (cookie === undefined) throw invalid('password', 'The name or the password is wrong.');
      // A person who was on their way to another page goes there instead.
      return redirect('listRooms', {}, { headers: { 'set-cookie': cookie } });
    })
    .on('signOut', { allow: ({ user }) => user.session !== undefined }, ({ user, redirect }) =>
      redirect('listRooms', {}, { headers: { 'set-cookie': sessions.close(user) } }),
    );
}

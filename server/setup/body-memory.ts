// The memory that large request bodies share. A body that finds none waits unread, in the order of arrival.
import type { Limits } from './options.js';

/** So much of each body is read at once, so that a small write never waits. A sender has to keep up this much too. */
const SMALL = 64 * 2 ** 10;

/** What a body of unknown length asks for at a time. */
const STEP = 2 ** 20;

/** While any body waits, all are looked at this often in `limits.bodyWait`. A sender gets a third of that. */
const TICKS = 30;
const PATIENCE = TICKS / 3;

/** Node takes a longer delay for one millisecond. */
const LONGEST_TIMER = 2 ** 31 - 1;

export interface Sender {
  /** The length that it has announced, if that is what it will come to. */
  readonly length: number | undefined;
  resume(): void;
  /** Its turn did not come in time, or it held memory that others need and sent next to nothing. */
  refuse(why: 'busy' | 'slow'): void;
}

export interface Reading {
  /** Says how much has been read. False means that the sender has to pause until it is resumed. */
  hasRoom(size: number): boolean;
  /** No more will be read. What has been stays counted until it is released. */
  end(): void;
}

export interface BodyMemory {
  begin(request: object, sender: Sender): Reading;
  release(request: object): void;
}

interface Share {
  readonly sender: Sender;
  size: number;
  granted: number;
  isReading: boolean;
  /** What it is waiting to have granted, and for how many ticks it has. */
  wanted?: number;
  waited: number;
  /** Its size at the last tick, and when it last kept up; and the ticks since then. */
  lastSize?: number;
  keptUpAt: number;
  behind: number;
}

export function createBodyMemory({ bodyMemory, bodyWait }: Required<Limits>): BodyMemory {
  const shares = new Map<object, Share>();
  let total = 0;
  /** The one body that may pass the limit. Without it, bodies that grow could each wait for the others for ever. */
  let excepted: Share | undefined;
  let timer: NodeJS.Timeout | undefined;

  function grant(share: Share, bytes: number): void {
    total += bytes - share.granted;
    share.granted = bytes;
  }

  function settle(): void {
    if (total <= bodyMemory) excepted = undefined;
    let isBlocked = false;
    for (const share of shares.values()) {
      if (share.wanted === undefined) continue;
      const fits = !isBlocked && total - share.granted + share.wanted <= bodyMemory;
      if (!fits && (share.granted > 0 || total === 0)) excepted ??= share;
      if (fits || share === excepted) {
        grant(share, share.wanted);
        Object.assign(share, { wanted: undefined, waited: 0, lastSize: undefined });
        share.sender.resume();
      } else isBlocked = true;
    }
    if (isBlocked) timer ??= setInterval(tick, Math.min((bodyWait * 1000) / TICKS, LONGEST_TIMER)).unref();
    else if (timer) {
      clearInterval(timer);
      timer = undefined;
    }
  }

  /** A slow sender keeps only the room that it will soon fill, and one that has stalled keeps none. */
  function pace(share: Share): void {
    const { size, lastSize, granted } = share;
    if (lastSize !== undefined) grant(share, Math.min(granted, size + (size - lastSize) * PATIENCE));
    share.lastSize = size;
    if (size - share.keptUpAt >= SMALL) Object.assign(share, { keptUpAt: size, behind: 0 });
    else if (++share.behind >= PATIENCE) share.sender.refuse('slow');
  }

  function tick(): void {
    for (const share of shares.values()) {
      if (share.wanted !== undefined && ++share.waited >= TICKS) share.sender.refuse('busy');
      else if (share.wanted === undefined && share.isReading) pace(share);
    }
    settle();
  }

  return {
    begin(request, sender) {
      const share: Share = { sender, size: 0, granted: 0, isReading: true, waited: 0, keptUpAt: 0, behind: 0 };
      return {
        hasRoom(size) {
          share.size = size;
          if (size <= Math.max(SMALL, share.granted)) return true;
          const { length = Number.POSITIVE_INFINITY } = sender;
          // Room for all of it is set aside at first, so that bodies finish in turn and do not all stick halfway.
          const isFirst = share.granted === 0 && sender.length !== undefined;
          share.wanted = Math.min(length, isFirst ? Math.max(size, bodyMemory / 2) : size + STEP);
          shares.set(request, share);
          settle();
          return share.wanted === undefined;
        },
        end() {
          Object.assign(share, { isReading: false, wanted: undefined });
          if (!shares.has(request)) return;
          grant(share, Math.min(share.granted, share.size));
          settle();
        },
      };
    },
    release(request) {
      const share = shares.get(request);
      if (share === undefined) return;
      shares.delete(request);
      grant(share, 0);
      settle();
    },
  };
}

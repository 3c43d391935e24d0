// What is kept with an item or a request for as long as that lives, where nothing that copies or lists it can see.

interface Notes<Value> {
  get(on: object): Value | undefined;
  set(on: object, value: Value): void;
}

/** A class that extends this one puts its private fields on the object that is given. */
class Onto {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is its one job.
    return target;
  }
}

/** Works as a `WeakMap` does, which is slow to take, and for the collector to drop, a key for every row of every page. */
export function createNotes<Value>(): Notes<Value> {
  class Noted extends Onto {
    #value: Value | undefined;

    static get(on: object): Value | undefined {
      return #value in on ? on.#value : undefined;
    }

    static set(on: object, value: Value): void {
      (#value in on ? on : new Noted(on)).#value = value;
    }
  }
  return Noted;
}

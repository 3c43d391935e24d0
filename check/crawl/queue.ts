// Runs tasks a few at a time, the shallowest first.

type Task = () => Promise<void>;

export interface Queue {
  /** Tasks of one depth go in the order of their `stage`. A task may add more. */
  add(depth: number, stage: number, task: Task): void;
  /** Runs all that is less deep than `limit`. If a task throws, so does this, once the others under way have ended. */
  drain(limit: number): Promise<void>;
}

export function createQueue(concurrency: number): Queue {
  const waiting: Task[][][] = [];
  const next = (limit: number): Task | undefined => {
    for (const stages of waiting.slice(0, limit)) {
      const task = stages?.find((tasks) => tasks?.length)?.shift();
      if (task) return task;
    }
    return undefined;
  };

  return {
    add(depth, stage, task) {
      const stages = waiting[depth] ?? [];
      const tasks = stages[stage] ?? [];
      tasks.push(task);
      stages[stage] = tasks;
      waiting[depth] = stages;
    },
    async drain(limit) {
      const running = new Set<Promise<unknown>>();
      const errors: unknown[] = [];
      for (;;) {
        const task = errors.length === 0 && running.size < concurrency ? next(limit) : undefined;
        if (task) {
          const promise: Promise<unknown> = task()
            .catch((error) => errors.push(error))
            .finally(() => running.delete(promise));
          running.add(promise);
        } else if (running.size > 0) await Promise.race(running);
        else break;
      }
      if (errors.length > 0) throw errors[0];
    },
  };
}

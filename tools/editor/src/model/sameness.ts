// Tells whether things have changed. Nothing in a project is changed in place, so comparing identities is enough.

export function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** Gives a function that says whether any of its arguments differs from the last time. */
export function changeWatcher(): (...values: unknown[]) => boolean {
  let last: unknown[] | undefined;
  return (...values) => {
    const hasChanged = last === undefined || !areSame(last, values);
    last = values;
    return hasChanged;
  };
}

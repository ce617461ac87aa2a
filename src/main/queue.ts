/** Makes a function that runs asynchronous steps one at a time, in order. A failure does not stop later ones. */
export function createQueue(): <Result>(step: () => Promise<Result>) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (step) => {
    const result = last.then(step);
    last = result.catch(() => undefined);
    return result;
  };
}

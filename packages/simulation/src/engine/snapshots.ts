import { catchError, concat, defer, filter, map, of, throwError, type Observable } from "rxjs";

const MILLISECONDS_BETWEEN_SNAPSHOTS = 100;

/** The state as `steps` go by, up to ten times a second, and once more at their end or error. */
export function snapshots<State>(
  steps: Observable<unknown>,
  snapshot: (done: boolean) => State,
): Observable<State> {
  let last = -Infinity;
  const now = (done: boolean): Observable<State> => defer(() => of(snapshot(done)));
  const running = steps.pipe(
    filter(() => performance.now() - last >= MILLISECONDS_BETWEEN_SNAPSHOTS),
    map(() => {
      const state = snapshot(false);
      last = performance.now();
      return state;
    }),
    catchError((error: unknown) =>
      concat(
        now(false),
        throwError(() => error),
      ),
    ),
  );
  return concat(running, now(true));
}

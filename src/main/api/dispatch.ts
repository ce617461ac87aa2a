import type { ApiCall, ApiInput } from '@contract/api';
import type { SetName } from '@contract/data-sets';
import type { Session } from '../session/session';
import type { Handler } from './handlers';
import { routes } from './routes/index';

/** Calls that do not wait for a project's columns: they need no project, or see to the waiting themselves. */
const AT_ONCE = /^(app\/|files\/|import\/(open|discard)$|tables\/preview$)/;

/** Calls that change the project or hand something over, and so would be lost if the opening were given up. */
const WORK =
  /^project\/(?!reopen$)|export$|^data\/(attach|add-set)$|^import\/update$|^tables\/(refresh|copy|clipboard)$/;

/** Answers a valid call, once the project on show can. */
export async function dispatch(session: Session, call: ApiCall, input: ApiInput<ApiCall>, set?: SetName) {
  const answer = () => (routes[call] as Handler<ApiCall>)(input, session, set);
  const { opening } = session;
  return opening && !AT_ONCE.test(call) ? opening.hold(answer, { isWork: WORK.test(call) }) : answer();
}

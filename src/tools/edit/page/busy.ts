import { byId } from './dom.js';

const underWay = new Set<Promise<unknown>>();

/** Shows that the page is busy until `work` has ended. */
export async function whileBusy<T>(work: Promise<T>): Promise<T> {
  const show = (): void => {
    byId('busy').hidden = underWay.size === 0;
    document.body.ariaBusy = String(underWay.size > 0);
  };
  underWay.add(work);
  show();
  return work.finally(() => (underWay.delete(work), show()));
}

export const untilIdle = (): Promise<unknown> => Promise.allSettled(underWay);

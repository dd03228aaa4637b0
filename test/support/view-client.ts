import { once } from 'node:events';
import { useDebugger } from './debug-client';

/** Gives each test a new adapter, which is asked as the views ask it. */
export function useViews(receive) {
  useDebugger((client) => {
    client.view = (request, args = {}) => client.ask(`modcomp/view/${request}`, { processor: 0, ...args });
    /** Makes a request that ends in a stop, and waits for that. */
    client.viewAndStop = (request, args) => client.go(`modcomp/view/${request}`, { processor: 0, ...args });
    client.lastRun = async () => {
      const event = once(client, 'modcomp/view/lastRun');
      await client.send('terminate');
      return (await event)[0].body;
    };
    receive(client);
  });
}

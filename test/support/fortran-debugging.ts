import { useDebugger } from './debug-client';

/** Lines without a statement number or a continuation mark may be written without their six blanks. */
export const cards = (text) => text.replace(/^(?=[A-Z])/gm, '      ');

/** As `useDebugger`, but the client's program is FORTRAN. */
export function useFortranDebugger(receive) {
  useDebugger((client) => {
    Object.defineProperty(client, 'program', { value: client.scratch('sub földer/main.for') });
    client.write = (source) => {
      client.lines = source.split('\n');
      client.scratch('sub földer/main.for', source);
    };
    client.runTo = async (source, text, settings = {}) => {
      await client.load(source, settings);
      await client.breakAt(text);
      const stop = await client.go('configurationDone');
      await client.breakAt();
      return stop;
    };
    client.walk = async (...commands) => {
      const stops = [];
      for (const command of commands) stops.push((await client.go(command)).replace('step: ', ''));
      return stops;
    };
    client.stack = async (threadId = 1) =>
      (await client.ask('stackTrace', { threadId })).stackFrames.map(({ name, line }) => `${name}:${line}`);
    client.on('exited', ({ body }) => (client.exitCode = body.exitCode));
    receive(client);
  });
}

/** Its subroutine runs off the end of K, and so overwrites LIMIT. */
export const OVERWRITING = cards(`PROGRAM TALLY
COMMON /SUMS/ TOTAL,K(3),LIMIT
DIMENSION A(2,3)
LIMIT=7
DO 10 I=1,2
DO 10 J=1,3
   10 A(I,J)=I*10+J
CALL ADD(A,
     1  2,3)
WRITE(6,100) TOTAL,HALF(TOTAL)
  100 FORMAT(1X,2F8.2)
STOP
END
SUBROUTINE ADD(V,M,N)
COMMON /SUMS/ TOTAL,K(3),LAST
DIMENSION V(M,N)
TOTAL=0
DO 20 I=1,M
DO 10 J=1,N
   10 TOTAL=TOTAL+V(I,J)
   20 K(I+2)=I*M+1
RETURN
END
FUNCTION HALF(X)
HALF=X/2
RETURN
END`);

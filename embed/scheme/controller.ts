/** LambLisp's control loop, for a program whose top level is an embedded environment's. */
import * as runtime from '../../runtime/index.ts';
import type { Outcome, Procedure, Value } from '../../runtime/scheme/values.ts';

const hadLoop = (): boolean => true;

function callLoop(fuel: number, _value: Value, loop: Procedure): Outcome {
  runtime.push(hadLoop);
  return loop(fuel);
}

/** Gives a function that ends the program. `finish` is told how it ended, whatever the cause. */
export function startController(
  main: Procedure,
  valueNamed: (name: string) => Value | undefined,
  finish: (thrown?: unknown) => void,
): () => void {
  const controller = new runtime.Controller((thrown) => {
    runtime.state.controller = runtime.state.safeStateActions = undefined;
    finish(thrown);
  });
  controller.step = () => {
    const loop = valueNamed('loop');
    controller.deadline = valueNamed('loop-deadline-ms') ?? false;
    return typeof loop === 'function' && runtime.unwind(callLoop, loop as Procedure);
  };
  (runtime.state.controller = controller).start(main);
  return () => controller.end();
}

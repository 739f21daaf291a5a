/**
 * The compile-time half of the unwinding protocol; `runtime/core/trampoline.ts` is the other.
 *
 * It follows Pettyjohn and others, "Continuations from generalized stack inspection" (2005), with a
 * sentinel in place of exceptions. The function itself is left as it is, but for a test after each
 * call. Beside it go resume functions, which together hold one more copy of the code after calls:
 *
 *   const t = f(fuel, x);                         function g$1(fuel, t, y) {
 *   if (t === null) return save(g$1, y);            return new Pair(t, y);
 *   return new Pair(t, y);                        }
 *
 * A resume function runs on an empty stack, so for a further call it pushes the next frame and
 * makes a tail call. At the head of a loop it goes back to direct style: to the function itself if
 * the loop is the whole function, else to a copy of the loop.
 */
import { Variable, type Callable, type Lambda, type Module } from '../ir/nodes.ts';
import { forEachUse } from '../ir/traversal.ts';
import { addDeepForm, recursesOnlyOnItself } from './deep-recursion.ts';
import { closuresOf, lambdasOf } from './effects.ts';
import { Splitter } from './splitting.ts';

export function addResumption(module: Module, forSpeed: boolean): void {
  const names = new Map<Callable, Variable>([[module.main, new Variable('top-level')]]);
  for (const { variable, lambda } of module.functions) {
    names.set(lambda, variable);
    for (const closure of closuresOf(lambda)) names.set(closure.callable, closure.variable);
  }
  const resumes = new Map<Variable, Lambda>();
  const lambdas = lambdasOf(module).filter((lambda) => lambda.unwinds);
  for (const lambda of lambdas) {
    const self = names.get(lambda)!;
    if (forSpeed && recursesOnlyOnItself(self, lambda)) {
      module.functions.push(...addDeepForm(self, lambda));
      continue;
    }
    const splitter = new Splitter(lambda, self);
    const resumed = splitter.resumed(lambda.body, undefined);
    // The top level runs once, on an empty stack, so it needs only its resumed form.
    if (lambda === module.main) lambda.body = resumed;
    for (const [variable, resume] of splitter.made) resumes.set(variable, resume);
  }

  // The code before a function's first call is never resumed.
  for (const root of lambdas) {
    const reached = [root];
    for (const lambda of reached) {
      forEachUse(lambda, (variable) => {
        const resume = resumes.get(variable);
        if (!resume) return;
        resumes.delete(variable);
        module.functions.push({ variable, lambda: resume });
        reached.push(resume);
      });
    }
  }
}

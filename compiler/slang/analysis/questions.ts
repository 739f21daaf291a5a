/** `is_defined ("name")`, `__get_reference ("name")` and `_featurep ("name")`, answered without a table of names. */
import { definitionKindOf, needsCompiler } from '../intrinsics/index.ts';
import { mayEvaluate } from '../libraries/calls.ts';
import type { Expression, ExpressionOf } from '../syntax/tree.ts';
import type { Binding } from './bindings.ts';
import { noteUse } from './declaring.ts';
import { isSameBinding } from './loader.ts';
import { mayRunLater, regionAround, type Reader, type Site } from './reading.ts';
import { splitName, type Scope } from './scope.ts';
import { choice, integer, intrinsic, nameOf, referenceTo } from './synthesis.ts';

export type Question = 'is_defined' | '__get_reference';

function find(question: Question, scope: Scope, written: string): Binding | undefined {
  return question === 'is_defined' ? scope.findPublic(written) : scope.findReferent(written);
}

export class Questions {
  /** Those about code that runs when the present step does, and about code that may run at any later time. */
  private readonly waiting: Record<'step' | 'end', (() => void)[]> = { step: [], end: [] };

  constructor(
    private readonly reader: Reader,
    /** Puts an answer in a call's place. */
    private readonly settle: (call: Expression, answer: Expression) => void,
  ) {}

  private lookUp(
    question: Question,
    written: string,
    site: Site,
    call: Expression,
  ): Binding | undefined {
    const binding = find(question, site.step ? site.reading.scope : site.within.scope, written);
    this.reader.dynamism.askedNames.add(splitName(written.replace(/^&/, ''))[0]);
    this.reader.symbols?.mentioned(written, binding, call.span);
    return binding;
  }

  /** What `is_defined` is sure to give. `isFirst` says that nothing has run since its step was read. */
  knownKind(written: string, site: Site, call: Expression, isFirst: boolean): number | undefined {
    const binding = this.lookUp('is_defined', written, site, call);
    const { presences } = this.reader;
    if (binding && presences.isCertain(binding, regionAround(this.reader, site))) {
      // A function may yet take the place of one that is built in, and be of another kind.
      const isStable = binding.kind !== 'intrinsic' || !mayRunLater(site);
      return isStable ? definitionKindOf(binding) : undefined;
    }
    const isAbsent = !binding || presences.find(binding)!.points.length === 0;
    return isAbsent && isFirst && !mayRunLater(site) && site.reading.topLevel.isMain
      ? 0
      : undefined;
  }

  /** Gives whether the call will be answered. What is not declared yet may be by the time that it runs. */
  ask(question: Question, written: string, site: Site, call: ExpressionOf<'call'>): boolean {
    const { reader } = this;
    const { span } = call;
    const scope = site.step ? site.reading.scope : site.within.scope;
    const early = this.lookUp(question, written, site, call);
    const isReference = question === '__get_reference';
    // A function sees the names of the file that is being loaded when it runs, whichever that is.
    const mayAnswer = (binding: Binding | undefined): boolean =>
      !binding ||
      !isReference ||
      ((!!site.step || binding === scope.findPublic(written.replace(/^&/, ''))) &&
        !(
          binding.kind === 'intrinsic' &&
          (needsCompiler(binding) || mayEvaluate(nameOf(binding, span)))
        ));
    if (!mayAnswer(early)) return false;
    const wasCertain = !!early && reader.presences.isCertain(early, regionAround(reader, site));
    if (isReference && early) this.refer(early, site);

    const isLate = mayRunLater(site) || !site.reading.topLevel.isMain;
    this.waiting[isLate ? 'end' : 'step'].push(() => {
      const found = find(question, scope, written);
      const isSame = isReference
        ? isSameBinding(early, found)
        : definitionKindOf(early) === definitionKindOf(found);
      const binding = wasCertain && isSame ? early : found;
      const isHiding = !!binding && reader.presences.hiders.has(binding) && !wasCertain;
      if ((early && !isSame) || !mayAnswer(binding) || isHiding) {
        return reader.dynamism.giveUp(question, span);
      }
      if (isReference && binding && !early) {
        // Its directives have been obeyed as if it could not be called so soon.
        if (binding.kind === 'function' && isLate && reader.survey.callsDirectives(binding)) {
          reader.dynamism.giveUp(question, span);
        }
        this.refer(binding, site);
      }
      const absent = isReference ? intrinsic('NULL', span) : integer(0, span);
      if (!binding) return this.settle(call, absent);
      const answer = isReference
        ? referenceTo(binding, span)
        : integer(definitionKindOf(binding), span);
      const presence = wasCertain ? undefined : reader.presences.find(binding);
      this.settle(call, presence ? choice(presence.test(span), answer, absent) : answer);
    });
    return true;
  }

  private refer(binding: Binding, { within, reading }: Site): void {
    const { variables, survey } = this.reader;
    noteUse(binding, within);
    survey.inspect(nameOf(binding, within.span), within);
    if (binding.kind === 'global') {
      binding.isBoxed = true;
      variables.noteWrite(binding, undefined);
    } else if (binding.kind === 'function') {
      survey.referred.add(binding);
      this.reader.reach(binding, reading);
    }
  }

  feature(key: string, site: Site, { span }: Expression): Expression {
    const presence = this.reader.presences.obtain(key, key);
    return presence.isCertainIn(regionAround(this.reader, site))
      ? integer(1, span)
      : presence.test(span);
  }

  answerAll(when: 'step' | 'end'): void {
    const waiting = this.waiting[when];
    while (waiting.length > 0) waiting.shift()!();
  }
}

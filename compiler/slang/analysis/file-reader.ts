/** Reads one file of a whole program: parses, resolves and obeys each statement in turn, and adds it to a top level. */
import { byteStringOfText } from '../../../runtime/slang/values/byte-strings.ts';
import type { Diagnostic } from '../../source/diagnostics.ts';
import type { Span } from '../../source/file.ts';
import { intrinsicNamed } from '../intrinsics/index.ts';
import { LIBRARIES } from '../libraries/index.ts';
import { Parser } from '../syntax/parser.ts';
import { findStatements } from '../syntax/subexpressions.ts';
import type { Expression, Name, Statement, StatementOf } from '../syntax/tree.ts';
import {
  Definition,
  type Binding,
  type Global,
  type Local,
  type UserFunction,
} from './bindings.ts';
import { conditionsOf } from './conditions.ts';
import { noteUse } from './declaring.ts';
import { DirectiveWalk, isDirective, type Subject } from './directive-walk.ts';
import type { Directives } from './directives.ts';
import type { Known } from './known-values.ts';
import { isSameBinding } from './loader.ts';
import type { Presence } from './presence.ts';
import type { Continuation, Reader, Reading, Step } from './reading.ts';
import { Resolver, type Observer } from './resolver.ts';
import type { Namespace, Scope } from './scope.ts';
import { block, evaluating, raising, when } from './synthesis.ts';

/** What the resolver says of one top-level statement. */
interface Findings {
  statement: Statement;
  declared: [Global | UserFunction, Namespace][];
  /** The first mention of each name that may not have been declared. */
  doubtful: Map<Presence, Name>;
  /** Names in `$` strings that stand for nothing yet. */
  unbound: Name[];
  /** The statement's own, and that of the function which it defines. */
  subjects: Map<Definition, Subject>;
  /** It defines a function that has `eval` in it. */
  definesEvaluator?: boolean;
  /** The values that variables had before it. */
  before: Map<Local | Global, () => Known>;
}

const isInString = ({ span }: Name): boolean => /["`]/.test(span.file.text[span.start]);

export class FileReader implements Observer {
  private readonly parser: Parser;
  private findings!: Findings;
  /** The statement is not S-Lang, and is there only because a condition was guessed. */
  private isMisread = false;
  /** What each name that the file uses meant when it did, in case the file runs at another time. */
  private readonly lookUps = new Map<
    string,
    { find(): Binding | undefined; found: Binding | undefined; span: Span }
  >();

  /** `unreached` collects the functions whose directives are to be obeyed when they can first run. */
  constructor(
    private readonly reader: Reader,
    private readonly directives: Directives,
    private readonly reading: Reading,
    private readonly unreached: Map<Definition, Subject>,
  ) {
    const { options, faults } = reader;
    const onFault = (fault: Diagnostic): void =>
      void (this.isMisread = !faults.syntax(fault, reading));
    this.parser = new Parser(
      reading.file,
      conditionsOf(reader, reading, (...lookUp) => this.noteLookUp(...lookUp)),
      options.limits.nesting,
      { onFault: options.runsUpToFault ? undefined : onFault },
    );
  }

  read(): void {
    const { parser, reading } = this;
    for (let statement; !reading.topLevel.isCutShort && (statement = parser.next());) {
      this.add(statement);
    }
    this.assumeNamesStay();
  }

  declaresOnAssignment(): boolean {
    return this.directives.declaresOnAssignment;
  }

  fault(fault: Diagnostic, unknown: Name | undefined, within: Definition): void {
    const { faults } = this.reader;
    if (this.isMisread) return;
    if (!unknown) faults.meaning(fault, this.reading);
    else if (!this.parser.skipped.has(unknown.name)) {
      faults.unknownName(fault, unknown, within, this.reading);
    }
  }

  private subjectOf(within: Definition): Subject {
    const { subjects } = this.findings;
    const { region } = this.reading.topLevel;
    if (!subjects.has(within)) {
      subjects.set(within, {
        within,
        step: undefined,
        region,
        writes: new Map(),
        hasDirectives: false,
      });
    }
    return subjects.get(within)!;
  }

  declared(name: Name, within: Definition, home?: Namespace): void {
    const { presences, symbols, namespaces } = this.reader;
    symbols?.declared(name, within, home, this.findings.statement);
    if (!home) return;
    const binding = name.binding as Global | UserFunction;
    this.findings.declared.push([binding, home]);
    if (presences.find(binding)) return;
    presences.obtain(binding, binding.name);
    const isBuiltIn = (each: string): boolean =>
      !!intrinsicNamed(each) ||
      [...home.libraries].some((library) => each in LIBRARIES[library].declarations);
    const hidden = [this.reading.scope.statics, namespaces.global].some(
      (other) => (other.find(binding.name) ?? binding) !== binding,
    );
    if (hidden || isBuiltIn(binding.name)) presences.hiders.add(binding);
  }

  written(variable: Local | Global, within: Definition, isReference: boolean): void {
    const { writes } = this.subjectOf(within);
    const { variables } = this.reader;
    const { topLevel } = this.reading;
    writes.set(variable, (writes.get(variable) ?? 0) + 1);
    if (variable.kind === 'local') return;
    const isAtTop = within.name === undefined && !isReference;
    const { before } = this.findings;
    if (isAtTop && !before.has(variable)) {
      before.set(variable, variables.snapshot(variable, topLevel.code, topLevel.region));
    }
    variables.noteWrite(variable, isAtTop ? topLevel.code : undefined);
    this.reader.survey.noteWrite(variable, within);
  }

  inspect(node: Expression, within: Definition): void {
    const { survey, symbols, presences, dynamism } = this.reader;
    survey.inspect(node, within);
    symbols?.inspect(node);
    if (node.kind !== 'name' || node.binding?.kind === 'local') return;
    const { binding, name, namespace, span } = node;
    this.noteLookUp(name, namespace, span);
    if (!binding) return isInString(node) ? this.bindLater(node, within) : undefined;
    if (binding.kind === 'foreign') dynamism.askedNames.add(name);
    if (isDirective(node)) {
      this.subjectOf(within).hasDirectives = true;
      this.findings.definesEvaluator ||= name === 'eval' && within.name !== undefined;
    }
    const isOfOneModule = binding.kind === 'foreign' && binding.specifiers.length === 1;
    const presence = presences.find(isOfOneModule ? `module ${binding.specifiers[0]}` : binding);
    if (!presence || presence.isCertainIn(this.reading.topLevel.region)) return;
    if (this.findings.declared.some(([each]) => each === binding)) return;
    if (presences.hiders.has(binding) || isInString(node)) {
      dynamism.giveUp(`${name}, which a file that may not be loaded defines,`, span);
    }
    if (binding.kind === 'global') binding.startsSet = false;
    if (!this.findings.doubtful.has(presence)) this.findings.doubtful.set(presence, node);
  }

  /** A `$` string in a function sees what has been defined by the time that it runs. */
  private bindLater(node: Name, within: Definition): void {
    const { dynamism, presences } = this.reader;
    dynamism.askedNames.add(node.name);
    if (within.name === undefined) return void this.findings.unbound.push(node);
    dynamism.boundLater.add(node);
    dynamism.beforeChecking(() => {
      const binding = (node.binding = within.scope.find(node.name, node.namespace));
      if (!binding) return;
      noteUse(binding, within);
      if (binding.kind === 'global') binding.startsSet = false;
      if (!presences.isCertain(binding, presences.root)) {
        dynamism.giveUp(`$${node.name}`, node.span);
      }
    });
  }

  private noteLookUp(name: string, namespace: string | undefined, span: Span): void {
    const { scope, topLevel } = this.reading;
    if (topLevel.isMain) return;
    const key = `${scope.statics.name} ${namespace} ${name}`;
    const find = (): Binding | undefined => scope.find(name, namespace);
    if (!this.lookUps.has(key)) this.lookUps.set(key, { find, found: find(), span });
  }

  /** A file that runs later must find the names as they are now, and one that runs again as they were at first. */
  private assumeNamesStay(): void {
    const { topLevel } = this.reading;
    const { dynamism, presences } = this.reader;
    const pointsOf = (binding: Binding | undefined): number =>
      (binding && presences.find(binding)?.points.length) ?? 0;
    for (const { find, found, span } of this.lookUps.values()) {
      const left = find();
      const points = pointsOf(left);
      const holds = (): boolean =>
        !topLevel.mayRunLater ||
        (isSameBinding(find(), topLevel.mayRunAgain ? found : left) &&
          (!!found || pointsOf(left) === points));
      dynamism.assume(holds, 'a name whose meaning depends on when its file is loaded', span);
    }
  }

  private continuationFrom(from: Continuation['from'], scope: Scope): Continuation {
    const { file, outer } = this.reading;
    return { file, scope, from, outer };
  }

  private add(statement: Statement): void {
    const { reader, reading, parser } = this;
    const { scope, topLevel } = reading;
    const { span } = statement;
    const findings: Findings = {
      statement,
      declared: [],
      doubtful: new Map(),
      unbound: [],
      subjects: new Map(),
      before: new Map(),
    };
    const code = new Definition(undefined, span, scope);
    this.findings = findings;
    new Resolver(scope, code, this).resolve(statement);
    reader.symbols?.noteStatement(statement);

    const checks = [...findings.doubtful].map(([presence, name]) => {
      const failure = raising(
        'UndefinedNameError',
        byteStringOfText(`${name.name} is undefined`),
        name.span,
      );
      return when(presence.test(name.span), block([], name.span), evaluating([failure], name.span));
    });
    if (checks.length > 0) topLevel.mayFail();
    const place = {
      before: this.continuationFrom(parser.start, scope),
      after: this.continuationFrom(parser.bookmark, scope),
    };
    const point = reader.presences.point(topLevel.region, span);
    const step: Step = { code, checks, point, statement, isQuiet: true, place };
    topLevel.steps.push(step);
    reader.dynamism.mayDeclare ||= !!findings.definesEvaluator;
    this.isMisread = false;
    this.declare(step, findings);
    this.run(step, findings);
  }

  private declare({ point, statement }: Step, findings: Findings): void {
    const { presences } = this.reader;
    if (statement.kind === 'define' && statement.definition) this.define(statement, point);
    for (const [binding, home] of findings.declared) {
      // A type is declared when its `typedef` runs.
      if (binding.kind === 'global' && binding.isConstant) continue;
      presences.obtain(binding, binding.name).declareAt(point);
      point.changes.push({ kind: 'name', home, binding });
    }
  }

  private define({ name, definition }: StatementOf<'define'>, point: Step['point']): void {
    const { presences, survey } = this.reader;
    const binding = name.binding as UserFunction;
    const { start, answers } = this.parser;
    // Code that has seen only `define f ();` may call it whether or not this file is loaded.
    binding.varies ||=
      !this.reading.topLevel.isMain &&
      !!presences.find(binding)?.points.some(({ region }) => region !== point.region);
    point.changes.push({ kind: 'definition', binding, definition: definition!, start, answers });
    survey.noteDefinition(binding, definition!, point.region);
  }

  private run(step: Step, { statement, subjects, declared, unbound, before }: Findings): void {
    const { reader, reading, directives } = this;
    const { variables, survey, dynamism } = reader;
    const { topLevel } = reading;
    const { code } = step;
    const subject = this.subjectOf(code);
    const own = statement.kind === 'define' ? (statement.definition?.body ?? []) : [statement];
    const notable = findStatements(
      own,
      ({ kind }) => kind === 'try' || kind === 'handler' || kind === 'typedef',
    );
    const owner = (statement.kind === 'define' && statement.definition) || code;
    if (notable.some(({ kind }) => kind !== 'typedef')) survey.catchers.add(owner);
    for (const each of notable) if (each.kind === 'try') survey.noteTry(each);
    const hasTypedef = notable.some(({ kind }) => kind === 'typedef');
    subject.step = step;
    if (hasTypedef) {
      this.subjectOf(owner).hasDirectives = true;
    }
    for (const each of subjects.values()) {
      if (each === subject || !each.hasDirectives) continue;
      this.unreached.set(each.within, each);
      survey.withDirectives.add(each.within);
    }

    const topLevels = reader.topLevels.length + directives.loader.autoloadsRead;
    if (statement.kind !== 'define') reader.reach(code, reading);
    else if (statement.definition && survey.isReached(statement.name.binding as UserFunction)) {
      reader.reach(statement.definition, reading);
    }
    const runsOthers = code.callees.size > 0 || code.callsUnknown || survey.hasHooks;
    if (runsOthers) variables.noteCall();
    const values = new DirectiveWalk(reader, directives, reading, subject, before).run([statement]);
    if (topLevel.isMain) directives.questions.answerAll('step');
    if (dynamism.isLeft(code)) variables.noteCall();
    for (const [variable, value] of values) {
      const isLast = !(runsOthers || subject.hasDirectives) || !variables.isVolatile(variable);
      if (variable.kind === 'global' && value !== undefined && isLast) {
        variables.assign(variable, value, topLevel.region, topLevel.code);
      }
    }

    // A file that the statement loads, or code that runs after it has failed, may find its variables unset.
    const hasLoaded = reader.topLevels.length + directives.loader.autoloadsRead > topLevels;
    if (hasLoaded || (!topLevel.isMain && !step.isQuiet)) {
      for (const [binding] of declared) if (binding.kind === 'global') binding.startsSet = false;
    }
    for (const { name, namespace, span } of unbound) {
      if (code.scope.find(name, namespace)) dynamism.giveUp(`$${name}`, span);
    }
  }
}

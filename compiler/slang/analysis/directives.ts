/** The calls that load code or change what names mean, and can be obeyed at compile time if their arguments are known. */
import { textOfByteString } from '../../../runtime/slang/values/byte-strings.ts';
import { CompileError, diagnostic } from '../../source/diagnostics.ts';
import type { Span } from '../../source/file.ts';
import type { Expression, ExpressionOf, Statement, StatementOf } from '../syntax/tree.ts';
import { Global, reaches } from './bindings.ts';
import { OLD_LOAD_PATH } from './changes.ts';
import { declare, noteUse } from './declaring.ts';
import type { Known } from './known-values.ts';
import { Loader, type Request } from './loader.ts';
import type { Presence } from './presence.ts';
import { Questions } from './questions.ts';
import { mayRunLater, pointAt, type Reader, type Site } from './reading.ts';
import { featureKey, GLOBAL, isNamespaceName } from './scope.ts';
import {
  assignment,
  block,
  either,
  evaluating,
  group,
  raising,
  replace,
  runtimeCall,
} from './synthesis.ts';

type Call = ExpressionOf<'call'>;

/** The fewest and the most arguments. */
const ARITIES = new Map<string, [number, number]>([
  ['evalfile', [1, 2]],
  ['require', [1, 3]],
  ['provide', [1, 2]],
  ['_featurep', [1, 2]],
  ['import', [1, 2]],
  ['is_defined', [1, 1]],
  ['__get_reference', [1, 1]],
  ['implements', [1, 1]],
  ['use_namespace', [1, 1]],
  ['prepend_to_slang_load_path', [1, 1]],
  ['append_to_slang_load_path', [1, 1]],
  ['set_slang_load_path', [1, 1]],
]);

const isText = (value: Known): value is string =>
  typeof value === 'string' && !value.includes(OLD_LOAD_PATH);

export class Directives {
  readonly loader: Loader;
  readonly questions: Questions;
  declaresOnAssignment = false;

  constructor(private readonly reader: Reader) {
    this.loader = new Loader(reader);
    this.questions = new Questions(reader, (call, answer) => this.settle(call, answer));
  }

  /** Gives whether there was a replacement. */
  settle<Node extends Expression | Statement>(node: Node, replacement: Node | undefined): boolean {
    if (replacement) this.reader.dynamism.originals.set(node, replace(node, replacement));
    return replacement !== undefined;
  }

  /** In a function, that is the namespace of whichever file is being loaded when it is called. */
  currentNamespace({ step, reading, within }: Site, span: Span): string {
    const { name } = reading.scope.statics;
    if (step) return name;
    const { dynamism, topLevels } = this.reader;
    const isAlways = (): boolean =>
      topLevels.every(({ steps }) =>
        steps.every(
          ({ code }) =>
            (code.scope.statics.name || GLOBAL) === (name || GLOBAL) ||
            !reaches(
              code,
              (each) => each === within || (each.callsUnknown && this.isReferred(within)),
            ),
        ),
      );
    dynamism.assume(isAlways, 'loading into the namespace of the caller', span);
    return name;
  }

  private isReferred(function_: Site['within']): boolean {
    const { survey } = this.reader;
    return [...survey.referred].some(
      ({ definition }) => definition && reaches(definition, (each) => each === function_),
    );
  }

  /** Gives whether the call has been dealt with. */
  obey(call: Call, name: string, operands: Known[], site: Site): boolean {
    const { span } = call;
    const [fewest, most] = ARITIES.get(name) ?? [Infinity, 0];
    const [first, second, third = first] = operands;
    if (operands.length < fewest || operands.length > most || operands.includes(undefined)) {
      return false;
    }
    if (name.endsWith('_load_path')) {
      return this.settle(call, this.changeLoadPath(name, first, site, span));
    }
    if (!isText(first) || !isText(third)) return false;
    if (name === 'is_defined' || name === '__get_reference') {
      return this.questions.ask(name, textOfByteString(first), site, call);
    }
    if (name === 'implements' || name === 'use_namespace') {
      return this.settle(call, this.changeNamespace(name, first, site, span));
    }

    const takesNull = name !== 'evalfile' && name !== 'import';
    const namespace =
      second === undefined && name !== 'evalfile'
        ? this.currentNamespace(site, span)
        : (second ?? (second === undefined || takesNull ? '' : undefined));
    if (!isText(namespace) || (namespace !== '' && !isNamespaceName(namespace))) return false;
    const request: Request = { site, span, name: textOfByteString(third), namespace };
    const { loader } = this;
    switch (name) {
      case 'evalfile':
        return this.settle(call, loader.load(request));
      case 'require':
        return this.settle(call, loader.require(textOfByteString(first), request));
      case 'provide':
        return this.settle(call, loader.provide(request));
      case 'import':
        return this.settle(call, loader.import(request));
      default:
        return this.settle(
          call,
          this.questions.feature(featureKey(request.name, namespace), site, call),
        );
    }
  }

  private changeLoadPath(
    name: string,
    path: Known,
    site: Site,
    span: Span,
  ): Expression | undefined {
    if (typeof path !== 'string') return undefined;
    const directories = textOfByteString(path).split(':').filter(Boolean);
    if (name.startsWith('prepend')) directories.push(OLD_LOAD_PATH);
    if (name.startsWith('append')) directories.unshift(OLD_LOAD_PATH);
    if (directories.some((each) => each !== OLD_LOAD_PATH && !isText(each))) return undefined;
    // The path can gain a directory that it may not have, but cannot lose one that it may have.
    if (!directories.includes(OLD_LOAD_PATH) && !isSure(site)) return undefined;
    const point = pointAt(this.reader, site, span);
    this.reader.loadPath.change(directories, point.region);
    point.changes.push({ kind: 'load-path', directories });
    return group(point.items, span);
  }

  private changeNamespace(
    verb: string,
    name: string,
    site: Site,
    span: Span,
  ): Expression | undefined {
    const { reading } = site;
    if (!site.isCertain || !isNamespaceName(name)) return undefined;
    const isNew = verb === 'implements';
    const scope = isNew ? reading.scope.implementing(name) : reading.scope.using(name);
    if (!scope && (site.isGuarded || this.reader.dynamism.mayDeclare)) return undefined;
    const point = pointAt(this.reader, site, span);
    if (scope) {
      reading.scope = scope;
      point.changes.push({ kind: 'namespace', name, owner: isNew ? scope.file : undefined });
    } else {
      const message = `Namespace ${name} ${isNew ? 'already exists' : 'does not exist'}`;
      this.reader.faults.meaning(diagnostic('error', 'bad-import', message, span), reading);
    }
    return group(point.items, span);
  }

  setAutoDeclare(node: Expression, setting: Known, site: Site): boolean {
    if (typeof setting !== 'number' || !isSure(site)) return false;
    this.declaresOnAssignment = setting !== 0;
    const point = pointAt(this.reader, site, node.span);
    point.changes.push({ kind: 'auto-declare', setting });
    return this.settle(node, group(point.items, node.span));
  }

  /** `autoload` has to be a whole statement. */
  autoload(statement: Statement, call: Call, [written, name]: Known[], site: Site): boolean {
    if (!isText(written) || !isText(name) || call.operands.length !== 2) return false;
    const request = { site, span: call.span, name: textOfByteString(name) };
    try {
      return this.settle(
        statement,
        this.loader.autoload(textOfByteString(written), request, call.operands[0].span),
      );
    } catch (error) {
      if (!(error instanceof CompileError) || error.diagnostic.code !== 'duplicate-name') {
        throw error;
      }
      if (!site.whole) return false;
      this.reader.faults.meaning(error.diagnostic, site.reading);
      return this.settle(statement, block([], call.span));
    }
  }

  /** Declares a type or a class of error. Gives the test that refuses a second one, and what notes the first. */
  private declareConstant(
    binding: Global,
    site: Site,
    span: Span,
    refusal: Expression,
  ): [Expression, Expression] {
    const presence: Presence = this.reader.presences.obtain(binding, binding.name);
    const isOnly =
      presence.points.length === 0 && !mayRunLater(site) && site.reading.topLevel.isMain;
    const point = pointAt(this.reader, site, span);
    presence.declareAt(point);
    point.changes.push({ kind: 'name', home: this.reader.namespaces.global, binding });
    const nothing = group([], span);
    return [
      isOnly ? nothing : either(presence.test(span), [refusal], []),
      group(point.items, span),
    ];
  }

  /** Gives whether the type may exist already, so that the statement fails. */
  typedef(node: StatementOf<'typedef'>, site: Site): boolean {
    const { name, span } = node;
    if (name.binding?.kind !== 'global') return false;
    const { points } = this.reader.presences.obtain(name.binding, name.name);
    const mayExist = points.length > 0 || site.repeats || site.reading.topLevel.mayRunAgain;
    const refusal = raising(
      'DuplicateDefinitionError',
      `Type name ${name.name} already exists`,
      span,
    );
    const [check, note] = this.declareConstant(name.binding, site, span, refusal);
    replace<Statement>(
      node,
      block([evaluating([check], span), { ...node }, evaluating([note], span)], span),
    );
    return mayExist;
  }

  /** It becomes the definition of a constant. `site` is as it is once the other arguments have been evaluated. */
  newException(call: Call, name: Known, site: Site): boolean {
    const { span, operands } = call;
    const { namespaces, symbols } = this.reader;
    if (!isText(name) || !isNamespaceName(name) || operands.length !== 3) return false;
    const old = namespaces.global.find(name);
    if (old && !(old.kind === 'global' && old.isConstant)) return false;
    const binding = old ?? declare(namespaces.global, new Global(name, true), span);
    binding.startsSet = true;
    noteUse(binding, site.within);
    symbols?.declaredByString(binding, operands[0].span);
    const refusal = raising(
      'RunTimeError',
      `Exception ${name} already exists and may not be redefined`,
      span,
    );
    const [check, note] = this.declareConstant(binding, site, span, refusal);
    const value = runtimeCall('defineErrorClass(int, string): int', operands.slice(1), span);
    return this.settle<Expression>(call, group([check, assignment(binding, value), note], span));
  }
}

/** It runs just once, and the rest of the program runs after it. */
const isSure = ({ isCertain, repeats, reading }: Site): boolean =>
  isCertain && !repeats && reading.topLevel.isMain;

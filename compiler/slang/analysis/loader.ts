/**
 * Compiles `require`, `evalfile`, `import` and `autoload` of what is known, wherever they stand. Each method gives
 * the code that takes the call's place, or undefined if the call has to be left to run time.
 *
 * A file whose load is a whole top-level statement is read in place. Any other has a `TopLevel` of its own, which
 * the site calls. `if (x) require ("a");` becomes `if (x) ifnot (has_a) { top_level_of_a; has_a = 1; }`.
 */
import { byteStringOfText } from '../../../runtime/slang/values/byte-strings.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { directoryOf } from '../../source/paths.ts';
import { declareLibrary, libraryNamed, withRequirements } from '../libraries/index.ts';
import type { Expression, Statement } from '../syntax/tree.ts';
import { Definition, UserFunction, type Binding } from './bindings.ts';
import { declare, noteUse } from './declaring.ts';
import { Region, type Point } from './presence.ts';
import { mayRunLater, pointAt, regionAround, TopLevel, type Reader, type Site } from './reading.ts';
import { featureKey, GLOBAL, splitName } from './scope.ts';
import {
  absentModuleMessage,
  candidatePaths,
  fileOrLibrary,
  filesNamed,
  javaScriptSpecifier,
  missingModuleMessage,
  moduleSpecifier,
} from './search.ts';
import { block, either, evaluating, group, integer, nameOf, raising, when } from './synthesis.ts';

export interface Request {
  site: Site;
  span: Span;
  /** The name of the file, library or module. */
  name: string;
  namespace: string;
}

/** What `require` is to make sure of. `isProvided` says that the load provides it, and does not leave that to the file. */
interface Feature {
  key: string;
  isProvided: boolean;
}

interface Autoloaded {
  file: SourceFile;
  topLevel: TopLevel;
  isRead: boolean;
}

/** A library's `print` may be the very one that is built in. */
export const isSameBinding = (a: Binding | undefined, b: Binding | undefined): boolean =>
  a === b ||
  (a?.kind === 'intrinsic' && b?.kind === 'intrinsic' && a.declaration === b.declaration);

export class Loader {
  /** By feature. `isSole` says that nothing else could have provided it. */
  private readonly required = new Map<
    string,
    { file: SourceFile; topLevel: TopLevel; isSole: boolean }
  >();
  /** The features that `provide` names. */
  private readonly provided = new Set<string>();
  private readonly autoloadedFiles = new Map<string, Autoloaded>();
  /** A file is read when one of its functions can first be called, so that it sees the names that it would. */
  readonly autoloads = new Map<UserFunction, Autoloaded>();

  autoloadsRead = 0;

  constructor(private readonly reader: Reader) {}

  /** Null if there is no such thing, and undefined if that depends on how the program runs. */
  private find({ site, span, name }: Request): SourceFile | string | null | undefined {
    const { loadPath, readings, dynamism, imports } = this.reader;
    const loading = readings.map(({ file }) => file);
    const search = (region?: Region): SourceFile | string | undefined =>
      fileOrLibrary(name, filesNamed(name, loadPath.searchFrom(span.file, region)), loading);
    const found = search();
    if (found !== search(regionAround(this.reader, site))) return undefined;
    const { topLevel } = site.reading;
    const isLate = mayRunLater(site);
    dynamism.assume(
      () => !(isLate || topLevel.mayRunLater) || search() === found,
      `loading ${name}`,
      span,
    );
    if (typeof found === 'object') imports.files.set(name, found);
    return found ?? null;
  }

  private fail({ site, span }: Request, message: string): Expression {
    this.reader.dynamism.mayDeclare = true;
    this.noteFailure(site, true);
    return raising('ImportError', byteStringOfText(message), span);
  }

  private noteFailure({ step, isCertain, isGuarded, reading }: Site, isSure: boolean): void {
    if (!step) return;
    step.isQuiet = false;
    reading.topLevel.mayFail();
    if (isSure && isCertain && !isGuarded && !reading.topLevel.isMain) {
      reading.topLevel.isCutShort = true;
    }
  }

  private noteNamespace(name: string, point: Point): void {
    if (name === '') return;
    this.reader.namespaces.obtain(name);
    point.changes.push({ kind: 'namespace', name, owner: undefined });
  }

  private library(name: string, { site, span, namespace }: Request): Point {
    const { namespaces, presences, imports } = this.reader;
    const home = namespaces.obtain(namespace || GLOBAL);
    const point = pointAt(this.reader, site, span);
    for (const library of withRequirements(name)) {
      if (!imports.libraries.has(library)) imports.libraries.set(library, span);
      const presence = presences.obtain(`library ${home.name} ${library}`, library);
      presence.declareAt(point);
      point.changes.push({ kind: 'library', name: library, namespace });
      declareLibrary(library, home, namespaces, (binding, into) => {
        const old =
          into.find(binding.name) ??
          (into === home ? namespaces.global.find(binding.name) : undefined);
        if (isSameBinding(old, binding) && presences.isCertain(old!, presences.root)) return;
        presences.share(binding, presence);
        if (old) presences.hiders.add(binding);
      });
    }
    return point;
  }

  private declareFeature(key: string, point: Point): void {
    this.reader.presences.obtain(key, key).declareAt(point);
    point.changes.push({ kind: 'feature', key });
  }

  provide({ site, span, name, namespace }: Request): Expression {
    const [key, point] = [featureKey(name, namespace), pointAt(this.reader, site, span)];
    this.provided.add(key);
    this.declareFeature(key, point);
    return group(point.items, span);
  }

  require(feature: string, request: Request): Expression | undefined {
    const key = featureKey(feature, request.namespace);
    const region = regionAround(this.reader, request.site);
    if (this.reader.presences.obtain(key, key).isCertainIn(region)) return group([], request.span);
    return this.load(request, { key, isProvided: feature === request.name });
  }

  /** Without a `feature`, it is `evalfile`, which gives 1. */
  load(request: Request, feature?: Feature): Expression | undefined {
    const { site, span, name } = request;
    const found = this.find(request);
    const result = feature ? [] : [integer(1, span)];
    if (typeof found === 'string') {
      const point = this.library(found, request);
      if (feature?.isProvided) this.declareFeature(feature.key, point);
      return group([group(point.items, span), ...result], span);
    }
    const absence = found === null && absentModuleMessage(name);
    if (absence) return group([this.fail(request, absence), ...result], span);
    if (found === null) this.noteMissing(request);
    if (!found) return undefined;

    const shared = feature && this.required.get(feature.key);
    if (shared) return shared.file === found ? this.callRequired(request, feature) : undefined;
    if (this.reader.readings.some(({ file }) => file.name === found.name)) return undefined;
    const isUnprovided = !feature || this.reader.presences.find(feature.key)!.points.length === 0;
    const isInPlace = site.whole && isUnprovided && (!feature || site.reading.topLevel.isMain);
    if (this.mayHaveChanged(found, request, !feature)) {
      if (!isInPlace) return undefined;
      const { loadPath } = this.reader.loadPath.searchFrom(span.file);
      const paths = candidatePaths(name, loadPath, directoryOf(span.file.name));
      site.step!.expects = { file: found, paths: paths.slice(0, paths.indexOf(found.name) + 1) };
      this.reader.dynamism.note(`loading ${name}, which the program may have changed,`, span);
    }
    if (isInPlace) return this.readInPlace(found, request, feature);
    if (!feature) {
      const topLevel = this.topLevelFor(found, request, !!site.step);
      topLevel.repeats = site.repeats;
      this.readApart(found, topLevel);
      return group([this.call(topLevel, request, true), ...result], span);
    }
    const topLevel = this.topLevelFor(found, request, false);
    this.required.set(feature.key, { file: found, topLevel, isSole: isUnprovided });
    this.readApart(found, topLevel);
    return this.callRequired(request, feature, true);
  }

  private noteMissing({ site, name, span }: Request): void {
    const { faults, survey, dynamism } = this.reader;
    const mayAppear = survey.mayHaveChangedAnyFile || survey.hasNamed(name) || dynamism.reason;
    if (site.whole && site.reading.topLevel.isMain && !mayAppear) faults.missingFile(name, span);
  }

  /** A program that writes a file and loads it uses `evalfile`, so `require` is doubted only on better evidence. */
  private mayHaveChanged(
    file: SourceFile,
    { site, span, name }: Request,
    isEvalfile: boolean,
  ): boolean {
    const { survey, dynamism } = this.reader;
    const mayHave = (): boolean =>
      survey.hasNamed(file.name) ||
      (isEvalfile && (survey.mayHaveChangedAnyFile || dynamism.runsUnseenCode));
    if (mayHave()) return true;
    const [isLate, { topLevel }] = [mayRunLater(site), site.reading];
    const what = `loading ${name}, which the program may have changed,`;
    dynamism.assume(() => !(isLate || topLevel.mayRunLater) || !mayHave(), what, span);
    return false;
  }

  private readInPlace(file: SourceFile, request: Request, feature?: Feature): Expression {
    const { site, span, namespace } = request;
    const { reader } = this;
    const { topLevel } = site.reading;
    const pushesResult = !feature && site.whole === 'alone';
    const provided = feature?.isProvided ? feature.key : undefined;
    const outer = { ...site.step!.place!.after, pushesResult, feature: provided };
    this.noteNamespace(namespace, site.step!.point);
    reader.read({ file, scope: reader.namespaces.scopeOf(file.name, namespace), topLevel, outer });
    const point = reader.presences.point(topLevel.region, span);
    if (provided) this.declareFeature(provided, point);
    const statement = evaluating(pushesResult ? [integer(1, span)] : [], span);
    const code = new Definition(undefined, span, site.reading.scope);
    topLevel.steps.push({ code, checks: [], point, statement, isQuiet: true, place: undefined });
    return group([], span);
  }

  /** Unless it `staysAtSite`, other places may come to run it, so it counts only on what the main file has done. */
  private topLevelFor(
    file: SourceFile,
    request: Request,
    staysAtSite: boolean,
    excuses: 'names' | 'all' = 'all',
  ): TopLevel {
    const { namespaces, presences, topLevels } = this.reader;
    const { site, namespace, span } = request;
    const scope = namespaces.scopeOf(file.name, namespace);
    const outer = site.step && site.reading.topLevel;
    const topLevel = new TopLevel(
      file,
      scope,
      staysAtSite ? outer!.region : presences.root,
      excuses,
      staysAtSite ? outer : undefined,
    );
    topLevel.isLate = mayRunLater(site);
    // The file that asks may turn out to be late itself.
    if (outer) this.reader.dynamism.beforeChecking(() => (topLevel.isLate ||= outer.mayRunLater));
    const point = presences.point(topLevel.region, span);
    this.noteNamespace(namespace, point);
    const code = new Definition(undefined, span, scope);
    const statement = evaluating([], { file, start: 0, end: 0 });
    topLevel.steps.push({ code, checks: [], point, statement, isQuiet: true, place: undefined });
    topLevels.push(topLevel);
    return topLevel;
  }

  private readApart(file: SourceFile, topLevel: TopLevel): void {
    this.reader.read({ file, scope: topLevel.code.scope, topLevel, outer: undefined });
    topLevel.isFinished = true;
  }

  /** If it `surelyRuns` when the site is reached, what it declares is certain after a site that is. */
  private call(topLevel: TopLevel, { site, span }: Request, surelyRuns: boolean): Expression {
    const follows = surelyRuns && site.isCertain && topLevel.isFinished;
    const current = site.reading.topLevel;
    if (follows) topLevel.opening.followers.push(current.region);
    if (!topLevel.isQuiet || !topLevel.isFinished) {
      this.noteFailure(site, follows && topLevel.isCutShort);
      if (follows && !site.isGuarded) topLevel.region.followers.push(current.region);
    }
    this.reader.variables.noteCall();
    noteUse(topLevel.callee, site.within);
    topLevel.calls.push(nameOf(topLevel.callee, span));
    return topLevel.calls.at(-1)!;
  }

  private callRequired(
    request: Request,
    { key, isProvided }: Feature,
    isFirst = false,
  ): Expression {
    const { site, span } = request;
    const { presences } = this.reader;
    const { topLevel, isSole } = this.required.get(key)!;
    topLevel.isLate ||= !isFirst;
    topLevel.repeats ||= !isProvided && !this.provided.has(key) && (site.repeats || !isFirst);
    // A file that has provided its feature is not run again, even if it failed afterwards.
    const surelyRuns = isSole && (isFirst || topLevel.isQuiet || !this.provided.has(key));
    const call = this.call(topLevel, request, surelyRuns);
    const point = presences.point(
      topLevel.isFinished ? topLevel.region : new Region(presences.root),
      span,
    );
    if (isProvided) this.declareFeature(key, point);
    const isLoaded = presences.obtain(key, key).test(span);
    return either(isLoaded, [], [call, group(point.items, span)]);
  }

  import(request: Request): Expression | undefined {
    const { site, span, name, namespace } = request;
    const library = libraryNamed(name);
    if (library) return group(this.library(library, request).items, span);
    const { loadPath, namespaces, presences, imports } = this.reader;
    const specifier = moduleSpecifier(name, loadPath.searchFrom(span.file));
    if (!specifier) return this.fail(request, missingModuleMessage(name));
    const point = pointAt(this.reader, site, span);
    namespaces.obtain(namespace || GLOBAL).modules.unshift(specifier);
    presences.obtain(`module ${specifier}`, 'module').declareAt(point);
    point.changes.push({ kind: 'module', specifier, namespace });
    imports.modules.set(specifier, span);
    if (!javaScriptSpecifier(name)) imports.moduleNames.set(name, specifier);
    return group(point.items, span);
  }

  /** `written` is the function. A built-in library is loaded at once. */
  autoload(
    written: string,
    given: Omit<Request, 'namespace'>,
    operand: Span,
  ): Statement | undefined {
    const [name, namespace = ''] = splitName(written);
    const request = { ...given, namespace };
    const { site, span } = request;
    const { namespaces, presences, survey, dynamism, symbols } = this.reader;
    const home = namespaces.obtain(namespace || GLOBAL);
    const old = home.find(name);
    if (old?.kind === 'function' && old.definition) {
      return survey.isDefinedIn(old, regionAround(this.reader, site)) ? block([], span) : undefined;
    }
    const file = this.find(request);
    if (typeof file === 'string') return evaluating(this.library(file, request).items, span);
    if (!file) return undefined;

    const binding = declare(home, new UserFunction(name), span);
    binding.varies = true;
    symbols?.declaredByString(binding, operand);
    const point = pointAt(this.reader, site, span);
    if (old !== binding && (old ?? namespaces.global.find(name) ?? binding) !== binding) {
      presences.hiders.add(binding);
    }
    presences.obtain(binding, name).declareAt(point);
    this.noteNamespace(namespace, point);
    point.changes.push(
      { kind: 'name', home, binding },
      { kind: 'autoload', binding, file: request.name, namespace },
    );

    const key = `${namespace} ${file.name}`;
    if (!this.autoloadedFiles.has(key)) {
      const topLevel = this.topLevelFor(file, request, false, 'names');
      topLevel.isLate = true;
      this.autoloadedFiles.set(key, { file, topLevel, isRead: false });
    }
    const autoloaded = this.autoloadedFiles.get(key)!;
    this.autoloads.set(binding, autoloaded);
    survey.noteAutoload(binding, autoloaded.topLevel.code);
    if (survey.isReached(binding)) this.readAutoloaded(binding);

    const stub: Statement = { kind: 'autoload', binding, file: autoloaded.topLevel.code, span };
    const declaring = block([stub, evaluating(point.items, span)], span);
    if (!mayRunLater(site) && site.reading.topLevel.isMain) return declaring;
    // By the time that this runs, or runs again, the function may have a definition, which it must keep.
    const isOwn = (definition: Definition): boolean =>
      autoloaded.topLevel.steps.some(
        ({ statement }) => statement.kind === 'define' && statement.definition === definition,
      );
    const isLate = mayRunLater(site);
    dynamism.assume(
      () =>
        !(isLate || site.reading.topLevel.mayRunLater) ||
        survey.definitionsOf(binding).every(isOwn),
      'autoload',
      span,
    );
    const once = presences.obtain(`autoload ${key} ${name}`, `autoload_${name}`);
    once.declareAt(point);
    return when(once.test(span), block([], span), declaring);
  }

  readAutoloaded(binding: UserFunction): void {
    const autoloaded = this.autoloads.get(binding);
    const { survey, presences } = this.reader;
    if (!autoloaded || autoloaded.isRead || survey.isDefinedIn(binding, presences.root)) return;
    autoloaded.isRead = true;
    this.autoloadsRead++;
    this.readApart(autoloaded.file, autoloaded.topLevel);
  }
}

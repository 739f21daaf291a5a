/**
 * Methods that share their body. `make point []` copies each method, and binds the copy's words to the
 * new context. Compiled code needs only a few things of that copy: the slots of the words that may be
 * bound anew, and the literals that may be changed. So a function keeps a list of each, and `x` in
 * `does [add x 1]` is `slots[0].value`.
 */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Program } from '../analysis/program.ts';
import type { Instance } from '../analysis/routines.ts';
import { isWithinKind } from '../analysis/scopes.ts';
import type { Place } from '../analysis/tree.ts';
import { wordAt, type Site, type SourceBlock } from '../syntax/blocks.ts';
import { numbers, op } from './operations.ts';

export function sharesBody({ options, loose }: Program, { source, findings }: Instance): boolean {
  return (
    options.optimize &&
    source.hasBody.isRaised &&
    !isWithinKind(source.scope, 'open') &&
    !findings.needsBlocks &&
    !findings.specifications.some((block) => loose.materialized.has(block)) &&
    !(source.sharesInnerBlocks && findings.hasNestedBindings)
  );
}

class PartList {
  readonly variable: ir.Variable;
  readonly sites: Site[] = [];
  private readonly positions = new Map<unknown, number>();

  constructor(name: string) {
    this.variable = new ir.Variable(name);
  }

  /** Sites with the same key have the same part. */
  partAt(site: Site, key: unknown): ir.Expression {
    if (!this.positions.has(key)) this.positions.set(key, this.sites.push(site) - 1);
    return op('item', [build.reference(this.variable), build.constant(this.positions.get(key))]);
  }
}

export class OwnParts {
  private readonly slots = new PartList('slots');
  private readonly literals = new PartList('literals');

  constructor(private readonly body: SourceBlock) {}

  slotOf(place: Place & { kind: 'bound' }): ir.Expression {
    return this.slots.partAt(place, place.variable ?? wordAt(place).atom.key);
  }

  literalAt(site: Site): ir.Expression {
    return this.literals.partAt(site, site.block.orderOf(site.index));
  }

  /** What starts the function, once its body has been lowered. */
  bindings(): ir.Statement[] {
    const { slots, literals } = this;
    return [
      ...(slots.sites.length > 0 ? [build.bind(slots.variable, op('ownSlots', []))] : []),
      ...(literals.sites.length > 0 ? [build.bind(literals.variable, op('ownLiterals', []))] : []),
    ];
  }

  private pathTo({ block, index }: Site): number[] {
    return block === this.body
      ? [index]
      : [...this.pathTo({ block: block.parent!, index: block.index }), index];
  }

  /** As the runtime's `PartPaths`. */
  description(): ir.Expression {
    const paths = ({ sites }: PartList): ir.Expression =>
      op(
        'array',
        sites.map((site) => op('array', numbers(this.pathTo(site)))),
      );
    const keys = this.slots.sites.map((site) => build.constant(wordAt(site).atom.key));
    return op('array', [op('array', keys), paths(this.slots), paths(this.literals)]);
  }
}

import { makeCell } from '../../../../runtime/scheme/control/evaluation.ts';
import type { Value } from '../../../../runtime/scheme/values.ts';
import type { Expression } from '../../../ir/nodes.ts';
import type { Syntax } from '../../syntax/objects.ts';
import { Environment } from '../bindings.ts';
import type { Expander } from '../expander.ts';

/**
 * The expression that gives a macro its procedure. It is expanded one phase above the macro's definition, and at the
 * macro's first use, by when the helpers below it are defined too.
 */
export class Transformer {
  /** It outlives an expander, of which `eval` has one for each form. */
  readonly cell = makeCell();
  private readonly environment: Environment;
  private isMaking = false;

  constructor(
    expander: Expander,
    readonly source: Syntax,
    home: Environment,
    private readonly name?: string,
  ) {
    this.environment = new Environment(home, undefined, 'transformer');
    expander.references?.transformers.add(this);
  }

  expand(expander: Expander): Expression {
    const { environment, name } = this;
    expander.references?.transformers.delete(this);
    return expander.faults.withoutWarnings(() =>
      expander.expand(environment.enter(this.source), environment, name),
    );
  }

  procedure(expander: Expander): Value {
    if (this.isMaking) {
      expander.faults.refuse('macro-error', 'this transformer needs its own macro', this.source);
    }
    this.isMaking = true;
    try {
      return expander.compileTime.procedureOf(this);
    } finally {
      this.isMaking = false;
    }
  }
}

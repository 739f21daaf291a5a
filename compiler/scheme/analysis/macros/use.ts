import type { Identifier, List } from '../../syntax/objects.ts';
import { Scope } from '../../syntax/scopes.ts';
import type { Environment } from '../bindings.ts';
import type { Expander } from '../expander.ts';

/** One use of a macro, as every kind of transformer sees it. */
export class MacroUse {
  private readonly scope = new Scope(true);

  constructor(
    readonly expander: Expander,
    readonly form: List,
    readonly environment: Environment,
  ) {}

  /** An identifier of the macro's own text, as this use puts it in its result. */
  introduce({ key, name, scopes, span = this.form.span }: Identifier): Identifier {
    return { kind: 'identifier', key, name, scopes: this.scope.addedTo(scopes), span };
  }
}

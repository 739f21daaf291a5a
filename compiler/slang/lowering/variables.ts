/** Where a routine keeps each variable: in a slot, in a box, or in a variable of the module that functions share. */
import type { Global, Local } from '../analysis/bindings.ts';
import * as ir from '../ir/builders.ts';
import { Register, Slot, type Expression } from '../ir/nodes.ts';
import type { LoweringOptions } from './lowering.ts';
import type { StackCode } from './stack.ts';

export class Variables {
  readonly slots: Slot[] = [];
  private readonly slotsByBinding = new Map<Local | Global, Slot>();
  private readonly registers = new Map<string | Local, Register>();

  /** The routine keeps the `promoted` globals as its own variables. */
  constructor(
    private readonly code: StackCode,
    private readonly options: LoweringOptions,
    private readonly promoted: ReadonlySet<Global>,
  ) {}

  newSlot(name: string, binding?: Local | Global): Slot {
    const slot = new Slot(this.slots.length, name, binding);
    this.slots.push(slot);
    return slot;
  }

  isInSlot(binding: Local | Global): boolean {
    if (binding.kind === 'global') return this.promoted.has(binding);
    return !binding.isBoxed && !this.options.debugs;
  }

  slotOf(binding: Local | Global): Slot {
    const { slotsByBinding } = this;
    if (!slotsByBinding.has(binding)) {
      slotsByBinding.set(binding, this.newSlot(binding.name, binding));
    }
    return slotsByBinding.get(binding)!;
  }

  /** The routine's register of that name, or the one that has a local's box. */
  register(key: string | Local): Register {
    const name = typeof key === 'string' ? key : key.name;
    if (!this.registers.has(key)) this.registers.set(key, new Register(name));
    return this.registers.get(key)!;
  }

  valueIn(register: Register): Expression {
    return this.code.apply({ op: 'register', register });
  }

  setting(register: Register, value: Expression): Expression {
    return this.code.apply({ op: 'set-register', register }, value);
  }

  set(register: Register, value: Expression): void {
    this.code.emit(ir.effect(this.setting(register, value)));
  }

  /** The `Box` of a variable that has one. */
  boxOf(binding: Local | Global): Expression | undefined {
    if (this.isInSlot(binding)) return undefined;
    if (binding.kind === 'local') return this.valueIn(this.register(binding));
    return this.options.hasBox(binding)
      ? this.code.apply({ op: 'box', global: binding })
      : undefined;
  }

  read(binding: Local | Global): Expression {
    const { code } = this;
    if (this.isInSlot(binding)) return ir.read(this.slotOf(binding), code.span);
    const box = this.boxOf(binding);
    return box
      ? code.service('readBox', box)
      : code.apply({ op: 'global', global: binding as Global });
  }

  /** What a global that has no box holds as a `Value`, or undefined. */
  contents(global: Global): Expression {
    const isInSlot = this.isInSlot(global);
    return this.code.apply(
      isInSlot ? { op: 'contents', slot: this.slotOf(global) } : { op: 'global-contents', global },
    );
  }

  /** With no value, the variable is left without one. */
  write(binding: Local | Global, value?: Expression): void {
    const { code } = this;
    if (this.isInSlot(binding)) return code.emit(ir.write(this.slotOf(binding), value));
    const box = this.boxOf(binding);
    if (box) return code.run('writeBox', box, value ?? ir.OMITTED);
    const operation = { op: 'set-global', global: binding as Global } as const;
    code.emit(ir.effect(code.applyAll(operation, value ? [value] : [])));
  }
}

/** The pins of the simulated board: a lamp for each output, and a switch or a knob for each input. */
import type { Pin } from '../messages.ts';
import { byId, element } from './elements.ts';

const FULL_DUTY = 255;
const FULL_READING = 4095;

const ROLES: Record<Pin['role'], string> = {
  output: 'output',
  duty: 'PWM',
  tone: 'tone',
  input: 'input',
  analog: 'analog',
};

function readingOf({ role, value }: Pin): string {
  if (role === 'tone') return value ? `${value} Hz` : 'silent';
  if (role === 'output' || role === 'input') return value ? 'HIGH' : 'LOW';
  return String(Math.round(value));
}

interface Card {
  node: HTMLElement;
  update(pin: Pin): void;
}

export class BoardView {
  private readonly list = byId('pins');
  private cards = new Map<string, Card>();

  constructor(private readonly drive: (pin: number, value: number) => void) {}

  private controlFor({ number, role }: Pin): Card {
    if (role !== 'input' && role !== 'analog') {
      const lamp = element('span', { className: 'lamp' });
      const full = role === 'duty' ? FULL_DUTY : 1;
      return {
        node: lamp,
        update: ({ value }) => lamp.style.setProperty('--glow', `${Math.min(value / full, 1)}`),
      };
    }
    const input = element(
      'input',
      role === 'input'
        ? { type: 'checkbox', role: 'switch' }
        : { type: 'range', max: `${FULL_READING}` },
    );
    input.ariaLabel = `Pin ${number}`;
    input.oninput = () =>
      this.drive(number, Number(role === 'input' ? input.checked : input.value));
    return {
      node: input,
      update({ value }) {
        if (role === 'input') input.checked = value !== 0;
        else if (!input.matches(':active')) input.value = `${value}`;
      },
    };
  }

  private cardFor(pin: Pin): Card {
    const control = this.controlFor(pin);
    const reading = element('span', { className: 'reading' });
    const heading = element(
      'span',
      {},
      `Pin ${pin.number} `,
      element('small', {}, ROLES[pin.role]),
    );
    return {
      node: element('li', {}, heading, element('div', {}, control.node), reading),
      update(now) {
        control.update(now);
        reading.textContent = readingOf(now);
      },
    };
  }

  show(pins: Pin[]): void {
    const before = this.cards;
    this.cards = new Map();
    for (const pin of pins.toSorted((a, b) => a.number - b.number)) {
      const key = `${pin.number} ${pin.role}`;
      const card = before.get(key) ?? this.cardFor(pin);
      this.cards.set(key, card);
      card.update(pin);
    }
    // To put back a control that is in use would take it from the user's hand.
    if ([...before.keys()].join() === [...this.cards.keys()].join()) return;
    this.list.replaceChildren(...[...this.cards.values()].map(({ node }) => node));
  }
}

/** What a thread runs. The build makes it into the text that `#boron-thread` gives. */
import { writeStandardStream } from '#host';
import { serveThread } from '#system';
import { flushOutputs } from '../core/program.ts';
import { state } from '../core/state.ts';
import { scriptOf, variableOf } from './binding.ts';
import { allBuiltins } from './builtins.ts';
import { messageOf, Problem, signalOf } from './errors.ts';
import { doAnything } from './natives/loading.ts';
import { portOfChannel } from './natives/threads.ts';
import { toText } from './printing.ts';
import { stringOf } from './types/strings.ts';

serveThread((text, channel) => {
  const script = (state.script = scriptOf(allBuiltins()));
  if (channel) variableOf(script, 'thread-port').value = portOfChannel(channel);
  try {
    doAnything(stringOf(text));
    flushOutputs();
  } catch (thrown) {
    flushOutputs();
    const signal = signalOf(thrown);
    const report = signal.value instanceof Problem ? toText(signal.value) : messageOf(signal);
    if (signal.name !== 'quit' && signal.name !== 'halt') {
      writeStandardStream(2, `In a thread: ${report}\n`);
    }
  }
});

/** Each thread is an engine of its own, which is given its routine as text. */
import program from '#boron-thread';
import { startThread } from '#system';
import { flushOutputs } from '../../core/program.ts';
import { state } from '../../core/state.ts';
import type { Channel } from '../../host/system/records.ts';
import { bindToBuiltins } from '../binding.ts';
import { typeError } from '../errors.ts';
import { CONTENTS } from '../formatting.ts';
import { STRING } from '../kinds.ts';
import { toData, toText } from '../printing.ts';
import { kindOf } from '../scalars.ts';
import { binaryOf, bytesOf } from '../types/binaries.ts';
import { blockOf, isBlock } from '../types/blocks.ts';
import { Port } from '../types/ports.ts';
import { Series } from '../types/series.ts';
import type { Value } from '../values.ts';
import { free } from './editing.ts';
import { accessing } from './files.ts';
import { serialize } from './serializing.ts';
import { unserialize } from './unserializing.ts';

/** A series that is written becomes the reader's, and is left empty. */
export function portOfChannel(channel: Channel): Port {
  return new Port({
    read() {
      flushOutputs();
      const message = channel.receive();
      return message
        ? bindToBuiltins(unserialize(binaryOf(message)), state.script!).store.items[0]
        : null;
    },
    write(value) {
      flushOutputs();
      channel.send(bytesOf(serialize(blockOf([value]))));
      if (value instanceof Series) free(value);
    },
    isReady: channel.isReady,
    close() {
      flushOutputs();
      channel.close();
    },
    join: channel.join,
  });
}

export function thread(routine: Value, hasPort?: Value): Value {
  if (!isBlock(routine) && kindOf(routine) !== STRING) typeError('thread expected string!/block!');
  const text = isBlock(routine) ? toData(routine, CONTENTS) : toText(routine);
  flushOutputs();
  const channel = accessing(() => startThread(program, text, !!hasPort));
  return hasPort ? portOfChannel(channel) : undefined;
}
